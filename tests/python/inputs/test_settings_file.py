"""salmonrun.toml: loading it, its faults, and the mapping of a user's own export."""

from datetime import date

import pytest

from salmonrun.inputs.settings_file import load_settings

DAY_FIRST = '# Río\n[input]\ndate_order = "day_first"\n'
EXPORT = (
    "Season,Date,FL,Sex code,Clip,Crew\n2012,10/25/2012,78.3,1,AD,x\n2012,10/26/2012,-99,9,,y\n"
)
MAPPING = """
[input]
ignore = ["crew*"]
[input.tables.carcasses]
files = ["Export [final] *.csv"]
columns = { year = "season", surveyed_on = "Date", fork_length_mm = "FL", sex = "Sex code", is_ad_clipped = "Clip" }
units.fork_length_mm = "cm"
constants = { population = "Elk", count = 2 }
codes.sex = { 1 = "male", 9 = "" }
codes.fork_length_mm = { "-99" = "" }
codes.is_ad_clipped = { ad = true, "" = false }
ignore_columns = ["Crew"]
"""  # noqa: E501


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["salmonrun.toml", "Salmonrun.toml.txt"])
def test_however_notepad_saved_it(make_folder, name, encoding):
    folder = make_folder({name: DAY_FIRST.replace("\n", "\r\n").encode(encoding)})
    settings, findings = load_settings(folder)
    assert (settings.input.date_order, findings) == ("day_first", [])


@pytest.mark.parametrize(
    ("text", "line", "advice"),
    [
        ("[input]\n\ndate_ordr = 1", 3, 'Did you mean "date_order"?'),
        ("[inptu]\ndate_order = 1", 1, 'Did you mean "input"?'),
        ("date_order = 1", 1, 'Did you mean "date_order" under [input]?'),
        ("[input.carcasses]\nfiles = []", 1, "Did you mean [input.tables.carcasses]?"),
        ("[input.tables.carcases]", 1, 'Did you mean "carcasses"?'),
        ("[input.tables.redds]\ncolums.year = 'Y'", 2, 'Did you mean "columns"?'),
        ("[input.tables.redds.columns]\nyear = 'Y'\nyaer = 'Y'", 3, 'Did you mean "year"?'),
        ("[input.tables.redds]\ncolumns = { Season = 'year' }", 2, 'year = "Season"'),
        ("[input.tables.carcasses]\nunits.fork_length_mm = 'kg'", 2, "Expected mm, cm"),
        ("[input.tables.carcasses]\ncodes.sex = { 1 = [2] }", 2, "cannot be [2]"),
        ("[input]\ndate_order = 'us'", 2, "Expected 'month_first', 'day_first'"),
        ("[input]\nencoding = 'ansii'", 2, "Expected an encoding"),
        ("[input]\nignore = [1]", 2, "cannot be 1"),
        ("input = 3", 1, "is a section"),
        ("[input]\ndate_order = day_first", 2, "quotation marks"),
        ("[input]\ndate_order = “day_first”\n", 2, "not curly"),
        ('[input]\nignore = ["old\\carcasses.csv"]', 2, "Write /"),
        ("[input]\n[input]", 2, "only once"),
    ],
)
def test_a_fault_is_one_error_with_its_line_and_remedy(make_folder, text, line, advice):
    (finding,) = load_settings(make_folder({"salmonrun.toml": text}))[1]
    assert (finding.severity, finding.file, finding.line) == ("error", "salmonrun.toml", line)
    assert advice in finding.message


def test_every_fault_is_reported_and_the_sound_settings_still_hold(make_folder):
    folder = make_folder({"salmonrun.toml": DAY_FIRST + "decimal_mark = 1\nx = 2\n[y]"})
    settings, findings = load_settings(folder)
    assert [finding.line for finding in findings] == [4, 5, 6]
    assert settings.input.date_order == "day_first"


def test_two_settings_files_are_an_error(make_folder):
    folder = make_folder({"salmonrun.toml": "", "salmonrun.toml.txt": DAY_FIRST})
    assert "Keep one" in load_settings(folder)[1][0].message


def test_an_export_is_read_through_its_mapping(read):
    result = read({"export [final] 2012.csv": EXPORT, "crew hours.csv": "x"}, MAPPING)
    assert result.findings == []
    names = ("population", "surveyed_on", "count", "fork_length_mm", "sex", "is_ad_clipped")
    assert [[row[name] for name in names] for row in result.rows()] == [
        ["Elk", date(2012, 10, 25), 2, 783.0, "male", True],
        ["Elk", date(2012, 10, 26), 2, None, None, False],
    ]


def test_a_mapping_leaves_a_file_with_the_declared_headers_as_it_is(read):
    text = "population,year,surveyed_on,fork_length_mm\nEel,2012,2012-10-25,783\n"
    result = read(text, MAPPING)
    assert (result.column("population"), result.column("fork_length_mm")) == (["Eel"], [783])
    assert result.problems == [("missing_mapped_column", 1)] * 2


def test_a_header_may_name_its_own_unit(read):
    result = read("population,year,surveyed_on,Fork length (in)\nElk,2012,2012-10-25,30\n")
    assert (result.findings, result.column("fork_length_mm")) == ([], [762])


def test_a_bad_constant_is_reported_once(read):
    text = "population,surveyed_on\nElk,2012-10-25\nElk,2012-10-26\n"
    (finding,) = read(text, "[input.tables.carcasses]\nconstants.year = 12").findings
    assert (finding.check_name, finding.value) == ("out_of_range", "12")
    assert "constant in salmonrun.toml" in finding.message
