"""Each check of cells, rows and columns fires, and says where and why."""

import io
from datetime import date

import openpyxl
import pytest

from salmonrun.inputs import limits

TALLIES = "population,year,tagged,captured,recovered\n"
CARCASSES = "population,year,surveyed_on,count,tag_id\n"
ROW = "Elk,2012,2012-10-25"


@pytest.mark.parametrize(
    ("column", "text", "check_name"),
    [
        ("count", "2.6", "not_a_whole_number"),
        ("count", "1,21", "not_a_whole_number"),
        ("count", "-", "not_a_whole_number"),
        ("count", "1_000", "not_a_whole_number"),
        ("count", "-3", "out_of_range"),
        ("count", "99999999999", "out_of_range"),
        ("year", "12", "out_of_range"),
        ("year", "NA", "missing_value"),
        ("fork_length_mm", "about 810", "not_a_number"),
        ("fork_length_mm", "inf", "not_a_number"),
        ("fork_length_mm", "1e999", "out_of_range"),
        ("surveyed_on", "2012", "not_a_date"),
        ("surveyed_on", "25-Oct", "not_a_date"),
        ("surveyed_on", "Oct 2012", "not_a_date"),
        ("surveyed_on", "2012-02-30", "not_a_date"),
        ("surveyed_on", "10/25/0212", "not_a_date"),
        ("surveyed_on", "1899-12-30", "not_a_date"),
        ("surveyed_on", "2012-10-25 25:00", "not_a_date"),
        ("surveyed_on", "13-10-25", "date_far_from_year"),
        ("is_ad_clipped", "2", "not_yes_or_no"),
        ("sex", "femal", "not_allowed"),
        ("tag_id", "#REF!", "spreadsheet_error"),
        ("count", "########", "spreadsheet_error"),
    ],
)
def test_a_bad_cell_is_one_error_with_its_place(read_column, column, text, check_name):
    (finding,) = read_column(column, [text]).findings
    assert (finding.severity, finding.check_name) == ("error", check_name)
    assert (finding.table_name, finding.file, finding.line) == ("carcasses", "carcasses.csv", 2)
    assert (finding.column_name, finding.value) == (column, text)


def test_messages_say_what_is_expected(read_column):
    assert read_column("year", ["12"]).findings[0].message == "Expected a number from 1900 to 2200."
    message = read_column("sex", ["femal"]).findings[0].message
    assert message == 'Expected female or male. Did you mean "female"?'


def test_every_problem_is_found_in_one_run_and_the_sound_rows_still_load(read):
    carcasses = CARCASSES + f"{ROW},x,a\nElk,,2012-10-25,1,b\n{ROW},-1,c\n{ROW},4,d\n"
    tallies = TALLIES + "Elk,2012,5,9,2\nElk,2013,-5,9,2\nelk,2012,6,9,2\n"
    result = read({"carcasses.csv": carcasses, "carcass_tallies.csv": tallies})
    assert {
        (f.table_name, f.line, f.check_name) for f in result.findings if f.severity != "note"
    } == {
        ("carcasses", 2, "not_a_whole_number"),
        ("carcasses", 3, "missing_value"),
        ("carcasses", 4, "out_of_range"),
        ("carcass_tallies", 3, "out_of_range"),
        ("carcass_tallies", 4, "repeated_key"),
    }
    assert result.column("count") == [None, None, 4]
    assert result.column("tagged", "carcass_tallies") == [5]
    assert result.only("repeated_key").message.startswith("Line 2 has the same population and year")


def test_a_key_spans_files_and_an_empty_cell_equals_another(read):
    header = "population,year,week,captured,sex\n"
    result = read(
        {
            "carcass_weekly_tallies/a.csv": header + "Elk,2012,40,5,\nElk,2012,40,5,F\n",
            "carcass_weekly_tallies/b.csv": header + "Elk,2012,41,5,\nElk,2012,40,6,\n",
        }
    )
    finding = result.only("repeated_key")
    assert (finding.file, finding.line) == ("carcass_weekly_tallies/b.csv", 3)
    assert "Line 2 of carcass_weekly_tallies/a.csv" in finding.message


def test_past_the_limit_problems_are_counted_and_none_gets_through(read_column):
    result = read_column("count", range(-1, -limits.MAX_FINDINGS_OF_A_KIND - 251, -1))
    errors = [finding for finding in result.findings if finding.severity == "error"]
    assert len(errors) == limits.MAX_FINDINGS_OF_A_KIND + 1
    assert errors[-1].message.startswith("250 more")
    assert set(result.column("count")) == {None}


def test_dates_that_read_both_ways_need_the_setting(read_column):
    texts = ["10/10/2012", "10/11/2012", "12/11/2012"]
    finding = read_column("surveyed_on", texts).only("ambiguous_date")
    assert (finding.severity, finding.line, finding.value) == ("error", 3, "10/11/2012")
    assert "date_order" in finding.message
    for order, second in [("month_first", date(2012, 10, 11)), ("day_first", date(2012, 11, 10))]:
        result = read_column("surveyed_on", texts, f'[input]\ndate_order = "{order}"')
        assert (result.problems, result.column("surveyed_on")[1]) == ([], second)


def test_the_year_may_come_first(read_column):
    result = read_column("surveyed_on", ["12-10-25"], '[input]\ndate_order = "year_first"')
    assert (result.problems, result.column("surveyed_on")) == ([], [date(2012, 10, 25)])


def test_another_date_column_settles_the_order(read):
    text = "population,year,week,starts_on,ends_on\nElk,2012,10,7/3/2012,13/3/2012\n"
    result = read({"statistical_weeks.csv": text})
    assert result.column("starts_on", "statistical_weeks") == [date(2012, 3, 7)]
    assert result.only("day_first_dates").severity == "note"


def test_two_orders_of_date_do_not_mix(read_column):
    texts = ["10/25/2012", "26/10/2012", "10/27/2012"]
    assert read_column("surveyed_on", texts).problems == [("mixed_date_orders", 3)]
    result = read_column("surveyed_on", texts[:1], '[input]\ndate_order = "day_first"')
    assert "date_order" in result.only("mixed_date_orders").message


def test_two_digit_years_run_from_1950(read):
    result = read(CARCASSES + "Elk,1950,10/25/50,1,\nElk,2049,25-Oct-49,1,\n")
    assert [day.year for day in result.column("surveyed_on")] == [1950, 2049]


@pytest.mark.parametrize(
    ("delimiter", "texts", "mark", "expected"),
    [
        (";", ["1,210"], None, None),
        (";", ["1.210"], None, None),
        ("\t", ["1,210"], None, None),
        (";", ["1,210"], ",", 1.21),
        (";", ["1,210"], ".", 1210),
        (";", ["1,210", "0,125"], None, 1.21),
        (";", ["1,210", "3.5"], None, 1210),
        (";", ["1.210", "3,5"], None, 1210),
        (",", ["1,210"], None, 1210),
        (",", ["1,210", "3,5"], None, 1.21),
        ("\t", ["1.210"], None, 1.21),
    ],
)
def test_a_mark_before_three_digits(read, delimiter, texts, mark, expected):
    rows = [
        ["population", "year", "estimate"],
        *(["E", f"200{n}", f'"{t}"'] for n, t in enumerate(texts)),
    ]
    files = {"reported_estimates.csv": "\n".join(map(delimiter.join, rows))}
    result = read(files, mark and f'[input]\ndecimal_mark = "{mark}"')
    if expected is None:
        assert "decimal_mark" in result.only("ambiguous_number").message
    else:
        assert (result.problems, result.column("estimate", "reported_estimates")[0]) == (
            [],
            expected,
        )


def test_two_decimal_marks_do_not_mix(read_column):
    result = read_column("fork_length_mm", ["812.5", "1,20", "640.5"])
    assert result.problems == [("mixed_decimal_marks", 3)]


def test_a_cell_may_name_its_unit(read_column):
    result = read_column("fork_length_mm", ["812.5 mm", "78.3cm", "30 IN"])
    assert (result.problems, result.column("fork_length_mm")) == ([], [812.5, 783, 762])


def test_names_that_differ_only_in_accents_or_punctuation_get_a_warning(read_column):
    result = read_column("reach", ["Río", "Río", "Rio", "Río.", "1.1", "11"])
    assert result.problems == [("similar_names", 4), ("similar_names", 5)]
    assert len(set(result.column("reach"))) == 5


def test_another_script_in_a_code_page_gets_a_warning(read):
    text = f"{CARCASSES}Камчатка,2012,2012-10-25,1,a\n"
    assert read(text.encode("cp1251")).problems == [("assumed_encoding", 2)]


def test_cells_merged_down_a_column_get_a_warning(read):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    header = ["population", "year", "surveyed_on", "reach"]
    for row in (["Title"], [], header, [*ROW.split(","), "Upper"], ROW.split(",")):
        book.active.append(row)
    book.active.merge_cells("A1:D2")
    book.active.merge_cells("D4:D5")
    book.save(stream)
    assert read({"carcasses.xlsx": stream.getvalue()}).problems == [("merged_cells", 4)]


def test_a_share_may_be_a_percentage(read):
    result = read({"scale_ages.csv": "population,year,age,share\nElk,2012,3,12.3%\n"})
    assert result.column("share", "scale_ages") == [0.123]


def test_an_unquoted_thousand_does_not_shift_its_row(read):
    assert read(CARCASSES + f"{ROW},3,\n{ROW},1,210,\n{ROW},4,\n").problems == [
        ("too_many_cells", 3)
    ]
    result = read({"carcass_tallies.csv": TALLIES + "Elk,2012,500,1,210,90\n"})
    assert result.problems == [("too_many_cells", 2)]


def test_a_short_row_is_read_with_a_warning(read):
    result = read(CARCASSES + f"{ROW},3,a\n{ROW},4\n")
    assert (result.problems, result.column("count")) == ([("too_few_cells", 3)], [3, 4])


@pytest.mark.parametrize("second", ['"', "b"])
def test_a_stray_quotation_mark_swallows_no_rows(read, second):
    result = read(CARCASSES + f'{ROW},1,a\n{ROW},1,"\n{ROW},1,{second}\n')
    assert ("unclosed_quote", 3) in result.problems


@pytest.mark.parametrize(
    ("row", "severity"),
    [
        ("Total,,11,19,5", "warning"),
        (",TOTALS:,11,19,5", "warning"),
        ("Total,2012,11,19,5", "error"),
    ],
)
def test_a_totals_row_is_never_counted(read, row, severity):
    result = read({"carcass_tallies.csv": f"{TALLIES}Elk,2012,5,9,2\nEel,2012,6,10,3\n{row}\n"})
    assert result.problems == [("totals_row", 4)]
    assert result.only("totals_row").severity == severity
    assert result.column("tagged", "carcass_tallies") == [5, 6]


def test_a_days_subtotal_is_not_taken_for_a_reach(read_column):
    assert read_column("reach", ["Upper", "Lower", "Subtotal"]).problems == [("totals_row", 4)]


def test_rows_sorted_above_the_header_are_not_taken_for_a_title(read):
    finding = read(f"{ROW},3,a\n{CARCASSES}Rogue,2012,2012-10-25,1,b\n").only("row_above_header")
    assert (finding.severity, finding.line) == ("error", 1)


def test_a_repeated_header_is_an_error_only_where_its_columns_differ(read):
    header = "population,year,surveyed_on,count,Count,notes,notes\n"
    assert read(header + f"{ROW},1,2,a,b\n").problems == [("repeated_column", 1)]
    assert read(header + f"{ROW},2,2,a,b\n").problems == []


def test_a_missing_column_hides_no_other_problem(read):
    result = read("populaton,surveyed_on,count\nElk,2012-10-25,x\n")
    assert result.problems == [("missing_column", 1)] * 2 + [("not_a_whole_number", 2)]
    assert 'Did you mean "population"?' in result.findings[0].message
    assert "constants.year" in result.findings[1].message
    assert result.rows() == []


def test_a_misspelled_optional_column_is_not_ignored_in_silence(read):
    result = read(f"population,year,surveyed_on,fork_length,Crew\n{ROW},800,AB\n")
    finding = result.only("misspelled_column")
    assert (finding.severity, finding.column_name) == ("warning", "fork_length_mm")
    assert result.only("unread_column").message == "These columns are not read: Crew."


def test_a_file_needs_a_header(read):
    assert read(f"{ROW},1,a\n").problems == [("missing_header", 1)]
    assert read("").problems == [("empty_file", None)]


def test_error_cells_of_a_workbook_are_not_read_as_empty(read, workbook):
    cells = [("=1/0", "#DIV/0!"), ("=NA()", "#N/A"), ("=1+2", 3)]
    rows = [["population", "year", "surveyed_on", "count"], *([*ROW.split(","), c] for c in cells)]
    result = read({"a.xlsx": workbook({"carcasses": rows}, first_cell=(1, 2))})
    assert sorted(result.problems) == [
        ("empty_count", 4),
        ("failed_lookup", 4),
        ("spreadsheet_error", 3),
    ]
    assert result.column("count") == [None, 3]


def test_a_formula_that_was_never_calculated_is_not_read_as_empty(read):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["population", "year", "surveyed_on", "count"])
    book.active.append([*ROW.split(","), "=2+3"])
    book.save(stream)
    assert "no saved result" in read({"carcasses.xlsx": stream.getvalue()}).findings[0].message


def test_ids_that_a_spreadsheet_spoiled_get_a_warning(read_column):
    result = read_column("cwt_code", ["6.3E+124", "63E123", "4-Mar"])
    assert result.problems == [("spoiled_by_spreadsheet", 2), ("spoiled_by_spreadsheet", 4)]
