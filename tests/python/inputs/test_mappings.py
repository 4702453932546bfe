"""Filters, joined and computed columns, years, footers, and weeks across columns."""

from datetime import date, datetime, time

import pytest

REDDS = '[input.tables.redds]\nconstants = { population = "Elk", year = 2023 }\n'
PERIODS = '[input.tables.trap_periods]\nconstants = { population = "Elk", year = 2022 }\n'
SURVEY = """\
surveyed_on,Species,Use,Up,Down
2023-10-03,Chinook,Y,5,1
2023-10-10,chinook,n,7,2
someday,Coho,Y,x,
2023-10-17,Chinook/hybrid,,9,3
"""


def checks(result, severity="warning"):
    return [f.check_name for f in result.findings if f.severity == severity]


@pytest.mark.parametrize(
    ("setting", "lines"),
    [
        ('keep = { Species = "CHINOOK" }', [2, 3]),
        ('keep = { species = ["Chin*"], Use = [true, ""] }', [2, 5]),
        ('drop = { Species = ["Coho"], Use = ["N"] }', [2, 5]),
        ("keep = { Down = [1.0, 3] }", [2, 5]),
        ('keep = { Down = "*" }', [2, 3, 5]),
        ("keep_if = 'try_cast(Up as int) > 5'", [3, 5]),
    ],
)
def test_rows_that_are_filtered_out_are_counted_and_need_not_be_valid(read, setting, lines):
    result = read({"redds.csv": SURVEY}, REDDS + setting)
    assert (result.column("input_line", "redds"), checks(result, "error")) == (lines, [])
    notes = [f.message for f in result.findings if f.check_name == "rows_left_out"]
    assert sum(int(note.split("leaves out ")[1].split()[0]) for note in notes) == 4 - len(lines)


def test_a_filter_on_a_header_that_the_file_lacks_is_an_error(read):
    finding = read({"redds.csv": SURVEY}, REDDS + 'keep.Specie = "Chinook"').only("missing_column")
    assert (finding.severity, 'Did you mean "Species"?' in finding.message) == ("error", True)


def test_a_filter_does_not_pass_over_an_error_cell(read):
    text = "surveyed_on,Species\n2023-10-03,#REF!\n2023-10-03,Chinook"
    result = read({"redds.csv": text}, REDDS + 'keep.Species = "Chinook"')
    assert result.problems == [("spreadsheet_error", 2)]


def test_catches_go_with_the_visits_that_a_filter_leaves_out(read):
    files = {
        "trap_periods.csv": "period_id,Station,ended_at\n1,Upper,2023-03-05\n2,Lower,2023-03-05",
        "trap_catches.csv": "population,year,period_id\nElk,2022,1\nElk,2022,2\nElk,2022,3",
    }
    result = read(files, PERIODS + 'keep.Station = "Upper"')
    assert result.column("period_id", "trap_catches") == ["1", "3"]


@pytest.mark.parametrize(
    ("day", "clock"),
    [
        ("2023-03-05", "9:30"),
        ("3/5/2023 0:00", "12/30/1899 9:30:00 AM"),
        ("5-Mar-23", "0930"),
        ("2023-03-05", "930.0"),
        ("44990", "0.395833333"),
        (date(2023, 3, 5), time(9, 30)),
    ],
)
def test_a_date_and_a_time_are_joined(read, workbook, day, clock):
    rows = [
        ["period_id", "Day", "Clock"],
        ["1", day, clock if isinstance(clock, str) else 9.5 / 24],
    ]
    settings = f'[input]\ndate_order = "month_first"\n{PERIODS}combine.ended_at = ["Day", "Clock"]'
    result = read({"trap_periods.xlsx": workbook({"Sheet1": rows})}, settings)
    assert (result.findings, result.column("ended_at", "trap_periods")) == (
        [],
        [datetime(2023, 3, 5, 9, 30)],
    )


def test_a_date_without_its_time_is_not_midnight(read):
    files = {"trap_periods.csv": "period_id,Day,Clock\n1,2023-03-05,"}
    finding = read(files, PERIODS + 'combine.ended_at = ["Day", "Clock"]').only("not_a_date")
    assert (finding.line, finding.message.endswith('"Day" and "Clock".')) == (2, True)


def test_times_beside_dates_that_are_read_alone_get_a_warning(read):
    files = {"trap_periods.csv": "period_id,ended_at,Clock\n1,2023-03-05,9:30"}
    assert checks(read(files, PERIODS)) == ["time_not_read"]


def test_parts_of_dates_and_ids_are_joined(read):
    text = "Y,M,D,No\n2023,10,3,1\n2023,10,4,1.0\n2023,10,5,"
    result = read(
        {"redds.csv": text},
        REDDS + 'combine = { surveyed_on = ["Y", "M", "D"], redd_id = ["D", "No"] }',
    )
    assert result.column("redd_id", "redds") == ["3 1", "4 1", None]
    assert result.column("surveyed_on", "redds")[0] == date(2023, 10, 3)


@pytest.mark.parametrize(
    ("rule", "years"),
    [
        ('column = "surveyed_on"', [2022, 2023, 2023]),
        ('column = "surveyed_on", season_starts = "07-01"', [2022, 2022, 2023]),
        ('column = "Entered", offset = -1', [2023, 2023, 2023]),
        ("file_name = true", [2022, 2022, 2023]),
    ],
)
def test_years_come_from_dates_or_names_and_headers_may_change(read, rule, years):
    files = {
        "redds/2022-2023.csv": "Day,Nests,Entered\n2022-12-20,3,2024-01-01\n"
        "2023-01-04,5,2024-01-01",
        "redds/BY2023.csv": "Day,New nests,Entered\n2023-07-01,6,2024-01-01",
    }
    settings = f"""[input.tables.redds]
        columns = {{ surveyed_on = "Day", count = ["Nests", "New nests"] }}
        constants.population = "Elk"
        year_from = {{ {rule} }}"""
    result = read(files, settings)
    assert (result.column("year", "redds"), result.column("count", "redds")) == (years, [3, 5, 6])


@pytest.mark.parametrize(
    ("rule", "check_name"),
    [('column = "surveyed_on"', "not_a_date"), ("file_name = true", "missing_column")],
)
def test_no_year_is_one_error(read, rule, check_name):
    text = "population,surveyed_on\nElk," + ("soon" if "column" in rule else "2023-10-03")
    result = read({"redds.csv": text}, f"[input.tables.redds]\nyear_from = {{ {rule} }}")
    assert checks(result, "error") == [check_name]


def test_sql_computes_a_column_and_names_the_row_on_which_it_fails(read):
    sql = """sql.count = '{0}("Up" as int) - {0}("down" as int)'\n"""
    result = read({"redds.csv": SURVEY}, REDDS + sql.format("try_cast") + 'keep.Species = "Chin*"')
    assert result.column("count", "redds") == [4, 5, 6]
    finding = read({"redds.csv": SURVEY}, REDDS + sql.format("cast")).only("failed_expression")
    assert (finding.line, finding.value) == (4, "Up: x, down: ")


@pytest.mark.parametrize(
    "expression",
    [
        "(select count(*) from read_csv('redds.csv'))",
        "1) from read_csv('redds.csv') where (true",
        "1; copy (select 1) to 'out.csv'",
        "length(getenv('HOME'))",
        "length(current_setting('home_directory'))",
        "sum(cast(Up as int)) over ()",
        "random()",
        "columns(*)",
    ],
)
def test_sql_reads_nothing_but_its_own_row(read, expression):
    (finding,) = read({"redds.csv": SURVEY}, f'{REDDS}sql.count = "{expression}"').findings
    assert (finding.check_name, finding.file, finding.line) == (
        "invalid_setting",
        "salmonrun.toml",
        3,
    )


def test_two_mappings_may_count_two_columns_of_a_row_but_not_one_twice(read):
    files = {"day.csv": "population,year,surveyed_on,M,F\nElk,2023,2023-10-03,4,6"}
    mapping = '[[input.tables.carcasses]]\nfiles = "day.csv"\n'
    mapping += 'columns.count = "{0}"\nconstants.sex = "{0}"\n'
    result = read(files, mapping.format("M") + mapping.format("F"))
    assert (result.findings, result.column("count"), result.column("sex")) == (
        [],
        [4, 6],
        ["male", "female"],
    )
    assert checks(read(files, mapping.format("M") * 2), "error") == ["row_read_twice"]


def test_one_sheet_of_a_workbook_gives_visits_and_their_fish(read, workbook):
    rows = [["period_id", "ended_at", "count"], *(["V1", "2023-03-05", n] for n in (4, 6))]
    settings = (PERIODS + 'files = "Trap *"\n').replace("periods", "catches")
    settings += PERIODS + 'files = "Trap *"\ndistinct = true'
    result = read({"Trap 1.xlsx": workbook({"About": [["Crew"]], "Data": rows})}, settings)
    assert (result.problems, result.column("count", "trap_catches")) == ([], [4, 6])
    assert result.column("period_id", "trap_periods") == ["V1"]


def test_without_a_filter_a_shared_sheets_other_rows_are_no_recoveries(read):
    text = "population,year,surveyed_on,On,Seen\nElk,2023,2023-10-03,a,\nElk,2023,2023-10-10,,a"
    mapping = '[input.tables.{}]\nfiles = "s.csv"\ncolumns.tag_id = "{}"\n'
    result = read(
        {"s.csv": text},
        mapping.format("carcasses", "On") + mapping.format("carcass_recoveries", "Seen"),
    )
    assert [result.column("input_line", name) for name in ("carcasses", "carcass_recoveries")] == [
        [2],
        [3],
    ]
    assert checks(result) == ["rows_of_another_table"] * 2


@pytest.mark.parametrize(
    ("headers", "setting", "days"),
    [
        ("44,45,46", "", [(2023, 10, 29), (2023, 11, 12)]),
        ("Wk 51,Wk 52,Wk 1", "", [(2023, 12, 17), (2024, 1, 1)]),
        ("20-Dec,27-Dec,3-Jan", "", [(2023, 12, 20), (2024, 1, 3)]),
        ("10/3,10/10,10/17", "", [(2023, 10, 3), (2023, 10, 17)]),
        ("X2023.10.03,X2023.10.10,X2023.10.17", "", [(2023, 10, 3), (2023, 10, 17)]),
        ("New 44,New 45,New 46", 'across.headers = "New *"', [(2023, 10, 29), (2023, 11, 12)]),
    ],
)
def test_weeks_or_dates_across_columns(read, headers, setting, days):
    result = read(
        {"redds.csv": f"reach,{headers},Total\nLower,2,,0,2\nUpper,NA,,,0"}, REDDS + setting
    )
    assert (result.problems, result.column("count", "redds")) == ([], [2, 0])
    assert result.column("surveyed_on", "redds") == [date(*day) for day in days]


def test_any_column_may_run_across_and_a_bad_cell_names_its_header(read):
    text = "population,year,Age 2,Age 3\nElk,2022,4,9\nElk,2023,1,x"
    settings = "[input.tables.scale_ages]\n"
    settings += 'across = { column = "age", values = "count", headers = "Age *" }'
    result = read({"scale_ages.csv": text}, settings)
    assert result.column("age", "scale_ages") == [2, 3, 2, 3]
    finding = result.only("not_a_whole_number")
    assert (finding.line, finding.message.endswith('Your column is "Age 3".')) == (3, True)


@pytest.mark.parametrize(
    ("headers", "problem"),
    [
        ("1,2,3", "missing_column"),
        ("44,44,45", "repeated_column"),
        ("44,45 flood,46", "misspelled_column"),
    ],
)
def test_doubtful_headers_across_are_not_guessed(read, headers, problem):
    assert read({"redds.csv": f"reach,{headers}\nLower,2,2,3"}, REDDS).problems == [(problem, 1)]


@pytest.mark.parametrize(
    ("footer", "setting", "problems"),
    [
        ("Exported by the district office", "", []),
        ("Total redds,7\nMean,3.5", 'footer_starts = "total*"', []),
        ("Total redds,7\nMean,3.5", "footer_rows = 2", []),
        ("October total,7", "", [("totals_row", 4)]),
        ("2023-10-17,1", "footer_rows = 1", [("footer_rows", 4)]),
    ],
)
def test_footers(read, footer, setting, problems):
    result = read(
        {"redds.csv": f"surveyed_on,count\n2023-10-03,3\n2023-10-10,4\n{footer}"}, REDDS + setting
    )
    assert (result.problems, result.column("count", "redds")) == (problems, [3, 4])


@pytest.mark.parametrize(
    ("setting", "check_name"),
    [
        ('files = ["redds.csv", "Nests *.csv"]', "unmatched_setting"),
        ('keep.Crew = ["AB", "CD"]', "unmatched_setting"),
        ('codes.reach = { Uper = "Top" }', "unmatched_setting"),
        ('codes.redd_id = { x = "y" }', "unmatched_setting"),
        ('footer_starts = "Total"', "unmatched_setting"),
        ("across = {}", "unmatched_setting"),
        ("constants.year = 2022", "shadowed_setting"),
        ('columns.count = "New"', "shadowed_setting"),
        ('combine.surveyed_on = ["Day", "Month"]', "shadowed_setting"),
        ('[input]\nignore = "old.csv"', "unmatched_setting"),
        ("[input.tables.carcasses]", "unmatched_setting"),
    ],
)
def test_a_setting_that_does_nothing_says_so_at_its_line(read, setting, check_name):
    text = "population,year,surveyed_on,reach,count,Crew\nElk,2023,2023-10-03,Upper,4,AB"
    result = read({"redds.csv": text}, f"[input.tables.redds]\n{setting}")
    assert result.problems == [(check_name, 2 + setting.count("\n"))]


def test_a_narrow_pattern_still_comes_before_a_wide_one_but_not_in_silence(read):
    text = "population,year,surveyed_on,tag_id\nElk,2023,2023-10-03,a"
    settings = '[input.tables.carcass_recoveries]\nfiles = "s again*"\n'
    settings += '[input.tables.carcasses]\nfiles = "s*"'
    result = read({"s.csv": text, "s again.csv": text}, settings)
    assert (result.column("input_file"), checks(result)) == (["s.csv"], ["shadowed_setting"])


def test_a_name_matches_however_its_accents_are_stored(read):
    text = "population,year,surveyed_on,count\nElk,2023,2023-10-03,{}"
    files = {"redds/a.csv": text.format(40), "redds/pre\u0301vu.csv": text.format(500)}
    result = read(files, '[input]\nignore = "pr\u00e9vu.csv"')
    assert (result.findings, result.column("count", "redds")) == ([], [40])


@pytest.mark.parametrize(
    "fault",
    [
        "kep.Use = 'Y'",
        "year_from = { season_starts = '13-01' }",
        "combine.count = ['Up']",
        "sql.cuont = '1'",
        "keep.Use = Y",
    ],
)
def test_a_fault_in_the_second_mapping_is_one_error_at_its_line(read, fault):
    settings = f"[[input.tables.redds]]\n[[input.tables.redds]]\nfiles = 'a.csv'\n{fault}"
    result = read({"a.csv": SURVEY}, settings)
    assert {(f.severity, f.file, f.line) for f in result.findings} == {
        ("error", "salmonrun.toml", 4)
    }


def test_a_sheet_of_weeks_may_end_with_totals_and_its_source(read):
    result = read({"redds.csv": "reach,44,45\nA,1,4\nTotal,1,4\nFrom the crew's notes"}, REDDS)
    assert (result.problems, result.column("count", "redds")) == ([("totals_row", 3)], [1, 4])
