"""Data that could be misread or passed over with no warning."""

from datetime import date

import pytest

HEADER = ["population", "year", "surveyed_on"]
CARCASS = "population,year,surveyed_on\nElk,2012,2012-10-25\n"


def dated(*dates):
    return [HEADER, *(["Elk", 2012, day] for day in dates)]


def test_the_code_for_an_empty_cell_does_not_fill_a_column_that_the_file_lacks(read):
    files = {
        "carcasses/2012.csv": CARCASS,
        "carcasses/2013.csv": "population,year,surveyed_on,is_ad_clipped\nElk,2013,2013-10-25,\n",
    }
    result = read(files, '[input.tables.carcasses]\ncodes.is_ad_clipped = { "" = false }')
    assert result.column("is_ad_clipped") == [None, False]


def test_nat_is_natural_and_only_the_spelling_of_pandas_is_empty(read):
    origins = ["NAT", "Nat", "HAT", "NaT"]
    rows = [f"{place},Elk,2012,spawner,{origin}" for place, origin in enumerate(origins)]
    text = "\n".join(["sample_id,population,year,role,origin", *rows])
    result = read({"genetic_samples.csv": text})
    assert result.column("origin", "genetic_samples") == ["natural", "natural", "hatchery", None]


@pytest.mark.parametrize("as_text", ["10/25/2012", "25/10/2012"])
def test_dates_that_excel_read_in_the_wrong_order_stop_the_build(read, workbook, as_text):
    # 3 October and 2 November, as Excel reads them where the other order is the custom.
    rows = dated(date(2012, 3, 10), as_text, date(2012, 2, 11))
    result = read({"carcasses.xlsx": workbook({"Sheet1": rows})})
    assert result.problems == [("swapped_day_and_month", 2)]


@pytest.mark.parametrize(
    "dates",
    [
        (date(2012, 10, 3), "10/25/2012", date(2012, 11, 2)),
        (date(2012, 3, 10), "10/25/2012", date(2012, 3, 20)),
        (date(2012, 3, 10), "10/25/2012", "10/2/2012"),
    ],
)
def test_other_mixtures_of_dates_and_text_are_read(read, workbook, dates):
    assert read({"carcasses.xlsx": workbook({"Sheet1": dated(*dates)})}).problems == []


@pytest.mark.parametrize(
    ("header", "column"),
    [("Number", "count"), ("N", "count"), ("Tag #", "tag_id"), ("FL", "fork_length_mm")],
)
def test_a_customary_header_for_an_absent_column_is_a_warning(read, header, column):
    result = read(f"population,year,surveyed_on,{header}\nElk,2012,2012-10-25,400\n")
    finding = result.only("misspelled_column")
    assert (finding.severity, finding.column_name) == ("warning", column)


def test_a_filled_column_with_no_header_is_named_but_row_numbers_are_not(read):
    result = read(",population,year,surveyed_on,,\n1,Elk,2012,2012-10-25,14,\n")
    assert result.only("unread_column").message.endswith("not read: column 5 (no header).")


def test_a_seasons_sheet_with_one_wrong_header_is_a_warning(read, workbook):
    later = [["population", "year", "Date", "sex"], ["Elk", 2013, "2013-10-25", "F"]]
    sheets = {"2012": dated("2012-10-25"), "2013": later, "Crew": [["name", "year"]]}
    result = read({"carcasses.xlsx": workbook(sheets)})
    unread = {f.file: f.severity for f in result.findings if f.check_name == "unknown_sheet"}
    assert unread == {"carcasses.xlsx/2013": "warning", "carcasses.xlsx/Crew": "note"}


@pytest.mark.parametrize(
    "name",
    ["2013/field data.xlsx", "last season/inputs.xlsx", "qryFish.txt", "redds.prn", "redds.xltx"],
)
def test_a_file_that_may_hold_a_season_is_not_passed_over(read, name):
    result = read({"carcasses.csv": CARCASS, name: CARCASS})
    assert [(f.severity, f.file) for f in result.findings] == [("warning", name)]


def test_prose_with_commas_is_no_table(read):
    notes = "Rain, wind, and snow.\nElk, Bear, and Cow were high.\n"
    assert read({"carcasses.csv": CARCASS, "notes.txt": notes}).findings == []
