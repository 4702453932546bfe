"""However a table was saved, it reads as the clean file does."""

import gzip
import io
from datetime import date, datetime

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from salmonrun.inputs.formats import read_grid
from salmonrun.inputs.text import read_text

HEADER = ["population", "year", "surveyed_on", "tag_id", "count", "sex", "fork_length_mm"]
CLEAN = """\
population,year,surveyed_on,tag_id,count,sex,fork_length_mm
Río Seco,2012,2012-10-25,052888,1,female,812.5
Río Seco,2012,2012-11-03,63E123,1,male,1005
Río Seco,2012,2012-11-03,,1210,,
"""
TYPED = [
    ["Río Seco", 2012, date(2012, 10, 25), "052888", 1, "female", 812.5],
    ["Río Seco", 2012, date(2012, 11, 3), "63E123", 1, "male", 1005.0],
    ["Río Seco", 2012, date(2012, 11, 3), None, 1210, None, None],
]
LINES = CLEAN.splitlines()
SEMICOLONS = CLEAN.replace(",", ";")


def each_line(change):
    return "".join(change(number, line) + "\n" for number, line in enumerate(LINES))


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-16 big-endian": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "two encodings": CLEAN.encode().replace("í".encode(), b"\xed", 1),
    "stray byte in UTF-8": CLEAN.encode().replace(b"\n", b",caf\xe9\n"),
    "decomposed accents": CLEAN.replace("í", "i\u0301"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "end-of-file mark": CLEAN + "\x1a",
    "gzip": gzip.compress(CLEAN.encode()),
    "semicolons": SEMICOLONS,
    "decimal commas": SEMICOLONS.replace("812.5", "812,5").replace("1210", "1.210"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "title": "Carcass survey, year 2012\n\nExported 1/2/2013,,,\n" + CLEAN,
    "title with commas over semicolons": "Carcasses, fall, 2012\n" + SEMICOLONS,
    "empty rows": "\n" + CLEAN.replace("\n", "\n,,,,,,\n \n"),
    "headers as typed": CLEAN.replace(
        LINES[0], "POPULATION, Year ,Surveyed On,Tag.ID,Count,Sex,Fork length (mm)"
    ),
    "columns reversed": each_line(lambda _, line: ",".join(line.split(",")[::-1])),
    "extra columns": each_line(lambda n, line: line + (',"a, b\nc",x' if n else ",Notes,Crew")),
    "write.csv row names": each_line(lambda n, line: f'"{n or ""}",{line}'),
    "write.table row names": each_line(lambda n, line: f'"{n}",{line}' if n else line),
    "write.table spaces": each_line(lambda _, s: " ".join(f'"{c}"' for c in s.split(","))),
    "comma ends each row": each_line(lambda n, line: line + "," * bool(n)),
    "padded": CLEAN.replace(",", "\u00a0, "),
    "thousands": CLEAN.replace("1210", '"1,210"').replace("1005", '"1,005"'),
    "thousands between tabs": CLEAN.replace(",", "\t").replace("1210", "1,210"),
    "spaced thousands": CLEAN.replace("1210", "1\u202f210"),
    "whole floats": CLEAN.replace("1210", "1210.0").replace(",2012,", ",2012.0,"),
    "NA": CLEAN.replace(",,1210,,", ",NA,1210,N/A,n/a"),
    "short sexes": CLEAN.replace("female", "F").replace(",male", ",m"),
    "capital sexes": CLEAN.replace("female", "Female").replace("1210,", "1210,Unknown"),
    "name respelled": CLEAN.replace("Río Seco", "RÍO  SECO", 1),
    "header repeated": CLEAN.replace(LINES[2], f"{LINES[0]}\n{LINES[2]}"),
    "default left empty": CLEAN.replace(",1,", ",,"),
}
DATES = {
    "US": ("10/25/2012", "11/3/2012"),
    "two-digit years": ("10/25/12", "11/03/12"),
    "day first": ("25.10.2012", "03.11.2012"),
    "month names": ("25-Oct-2012", "3-NOV-12"),
    "long": ('"Thursday, October 25, 2012"', "Nov 3rd 2012"),
    "Excel serial": ("41207", "41216.0"),
    "Access": ("10/25/2012 0:00:00", "11/3/2012 2:30 PM"),
    "compact": ("20121025", "2012/11/3"),
    "ISO time": ("2012-10-25T23:00:00Z", "2012-11-03 00:00:00.000"),
}
FORMS |= {
    f"{name} dates": CLEAN.replace("2012-10-25", first).replace("2012-11-03", second)
    for name, (first, second) in DATES.items()
}


def assert_clean(result):
    assert result.problems == []
    assert [[row[name] for name in HEADER] for row in result.rows()] == TYPED


def parquet(columns):
    stream = io.BytesIO()
    pq.write_table(pa.table(columns), stream)
    return stream.getvalue()


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_reads_as_the_clean_file(read, form):
    assert_clean(read(FORMS[form]))


@pytest.mark.parametrize(
    "name", ["Carcasses.CSV", "carcasses.tsv", "carcasses.txt", "carcasses.csv.gz"]
)
def test_a_file_is_known_by_its_name_in_any_case(read, name):
    assert_clean(read({name: CLEAN}))


@pytest.mark.parametrize(
    ("file", "sheet"),
    [("season.xlsx", "Carcasses"), ("carcasses.xlsx", "Sheet1"), ("carcasses/2012.xlsx", "Fall")],
)
def test_a_workbook_reads_as_the_clean_file(read, workbook, file, sheet):
    rows = [["Carcass survey"], [], HEADER, *TYPED]
    result = read({file: workbook({sheet: rows, "Empty": []}, first_cell=(2, 1))})
    assert_clean(result)
    assert result.column("input_line") == [6, 7, 8]
    assert result.column("input_file")[0] == f"{file}/{sheet}"


def test_parquet_reads_as_the_clean_file(read):
    columns = dict(zip(HEADER, map(list, zip(*TYPED, strict=True)), strict=True))
    columns["sex"] = pa.array(columns["sex"]).dictionary_encode()
    columns["count"] = [1.0, float("nan"), 1210.0]
    columns["surveyed_on"] = pa.array(
        [datetime(2012, 10, 26, 3), datetime(2012, 11, 3, 20), datetime(2012, 11, 3, 20)],
        pa.timestamp("ns", "America/Los_Angeles"),
    )
    assert_clean(read({"carcasses.parquet": parquet(columns | {"photos": [[1], [], None]})}))


def test_a_subfolder_holds_a_file_a_season_each_saved_its_own_way(read):
    later = FORMS["decimal commas"].replace("2012", "2013")
    result = read({"carcasses/2012.csv": CLEAN, "carcasses/2013.csv": later})
    assert result.problems == []
    assert result.column("year") == [2012] * 3 + [2013] * 3
    assert result.column("count") == [1, 1, 1210] * 2


def test_ids_that_became_numbers_gain_no_decimals(read, workbook):
    ids = [1210, 985121012345678, 12.5]
    rows = [HEADER[:4], *(["Elk", 2012, "2012-10-25", tag] for tag in ids)]
    columns = dict(zip(rows[0], map(list, zip(*rows[1:], strict=True)), strict=True))
    for files in (
        {"a.xlsx": workbook({"carcasses": rows})},
        {"carcasses.parquet": parquet(columns)},
    ):
        assert read(files).column("tag_id") == ["1210", "985121012345678", "12.5"]


def test_a_workbook_number_is_never_taken_for_thousands(read, workbook):
    rows = [["population", "reach", "length_km"], ["Elk", "1", 1.234]]
    result = read({"a.xlsx": workbook({"reaches": rows})}, '[input]\ndecimal_mark = ","')
    assert result.column("length_km", "reaches") == [1.234]


def test_lines_are_numbered_as_an_editor_does(read):
    text = f'sep=,\nTitle\n\n{LINES[0]},notes\n{LINES[1]},"two\nlines"\n\n{LINES[2]},\x0c\u2028x\n'
    assert read(text + LINES[3] + ",").column("input_line") == [5, 8, 9]


@pytest.mark.parametrize(
    ("texts", "value"),
    [(["Y", "yes", "TRUE", "1", "t", "-1", "1.0"], True), (["N", "No", "FALSE", "0"], False)],
)
def test_yes_and_no(read_column, texts, value):
    assert read_column("is_ad_clipped", texts).column("is_ad_clipped") == [value] * len(texts)


def test_origins(read):
    origins = ["wild", "NOR", "Natural", "HOR", "H", "unknown"]
    rows = "".join(f"{n},Elk,2012,Spawner,{origin}\n" for n, origin in enumerate(origins))
    result = read({"genetic_samples.csv": "sample_id,population,year,role,origin\n" + rows})
    assert result.column("origin", "genetic_samples") == [*["natural"] * 3, *["hatchery"] * 2, None]


def test_times_of_day(read, workbook):
    evening = datetime(2012, 3, 25, 18, 30)
    starts = [
        evening,
        "3/25/12 6:30 PM",
        "2012-03-25T18:30:00",
        40993.7708333333,
        "25-Mar-12 18:30",
    ]
    rows = [["population", "year", "period_id", "started_at", "ended_at"]]
    rows += [["Elk", 2011, n, start, "2012-03-25 24:00"] for n, start in enumerate(starts)]
    result = read({"trap_periods.xlsx": workbook({"Sheet1": rows})})
    assert result.column("started_at", "trap_periods") == [evening] * 5
    assert set(result.column("ended_at", "trap_periods")) == {datetime(2012, 3, 26)}


def test_a_header_alone_is_an_empty_table(read):
    result = read("population,year\n")
    assert (result.findings, result.rows()) == ([], [])


def test_one_spelling_of_a_population_serves_every_table(read):
    tallies = "population,year,tagged,captured,recovered\nríoseco,2012,5,9,2\n"
    result = read({"carcasses.csv": CLEAN, "carcass_tallies.csv": tallies})
    assert result.column("population", "carcass_tallies") == ["Río Seco"]
    assert result.only("name_respelled").value == "ríoseco"


def test_an_assumed_encoding_is_noted_and_can_be_set(read):
    assert read(CLEAN.encode("cp1252")).only("assumed_encoding").line == 2
    result = read(CLEAN.encode("mac_roman"), '[input]\nencoding = "mac_roman"')
    assert_clean(result)
    assert "assumed_encoding" not in [finding.check_name for finding in result.findings]


def test_importers_get_text_and_grids(make_folder):
    folder = make_folder({"run.out": "Río\r\rid;a\r1;NA;x\r".encode("utf-16")})
    assert read_text(folder / "run.out") == "Río\n\nid;a\n1;NA;x\n"
    grid = read_grid(folder / "run.out", headers=["id"])
    assert grid.rows() == [["Río"], ["id", "a"], ["1", "NA", "x"]]
    assert grid.lines.tolist() == [1, 3, 4]
