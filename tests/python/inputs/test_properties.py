"""Properties of the reader over generated files."""

import csv
import io
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from salmonrun.inputs.conversion import Fault
from salmonrun.inputs.dates import convert_dates
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.numbers import NumberClues, convert_numbers

days = st.dates(date(1950, 1, 1), date(2049, 12, 31))
ids = st.text("0179Eaé,;\"' \t-", min_size=1, max_size=6).map(lambda text: f"0{text}1")
fish = st.tuples(days, ids, st.integers(1, 99_999), st.integers(200, 1500))
DATE_FORMS = ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%d-%b-%y", "%B %d, %Y"]


def has_error(conversion):
    is_faulty = any(isinstance(value, Fault) for value in conversion.values)
    return is_faulty or any(remark.severity == "error" for remark in conversion.remarks)


@settings(max_examples=300)
@given(st.lists(days, min_size=1, max_size=3), st.sampled_from(DATE_FORMS))
def test_dates_are_read_right_or_called_ambiguous(values, form):
    conversion = convert_dates([value.strftime(form) for value in values], has_time=False)
    if has_error(conversion):
        assert form[:2] in ("%m", "%d")
        assert max(value.day for value in values) <= 12
    else:
        assert conversion.values == values


@settings(max_examples=300)
@given(
    st.lists(st.integers(0, 10**7), min_size=1, max_size=3),
    st.integers(0, 4),
    st.sampled_from(["", ","]),
    st.sampled_from([(",", "."), (";", "."), (";", ",")]),
)
def test_numbers_are_read_right_or_called_ambiguous(wholes, decimals, grouping, locale):
    delimiter, mark = locale
    values = [whole / 10**decimals for whole in wholes]
    swap = str.maketrans(".,", ",.") if mark == "," else {}
    texts = [f"{value:{grouping}.{decimals}f}".translate(swap) for value in values]
    column = Column("x", "double", "")
    conversion = convert_numbers(texts, column, NumberClues(delimiter=delimiter))
    assert conversion.values == values or (delimiter == ";" and has_error(conversion))
    assert convert_numbers(texts, column, NumberClues(mark, delimiter)).values == values


@settings(max_examples=25)
@given(
    rows=st.lists(fish, min_size=1, max_size=5),
    delimiter=st.sampled_from(",;\t"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    order=st.permutations(range(6)),
    title_lines=st.integers(0, 3),
)
def test_a_table_survives_any_way_of_saving(
    read, rows, delimiter, line_end, encoding, order, title_lines
):
    header = ["population", "year", "surveyed_on", "tag_id", "count", "fork_length_mm"]
    table = [["Elk", day.year, day, *rest] for day, *rest in rows]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, lineterminator=line_end)
    writer.writerows([["Survey; fall, 2012"]] * title_lines)
    writer.writerows([row[index] for index in order] for row in [header, *table])
    result = read(stream.getvalue().encode(encoding))
    assert result.problems == []
    assert [[row[name] for name in header] for row in result.rows()] == table
    assert result.column("input_line") == [title_lines + 2 + n for n in range(len(rows))]


@settings(max_examples=25)
@given(st.lists(st.lists(st.text("01.,-/:eE# aé%", max_size=8), max_size=6), max_size=4))
def test_no_row_is_lost_without_a_finding_on_its_line(read, rows):
    lines = [";".join(["Elk", "2012", "2012-10-25", *row]) for row in rows]
    result = read("\n".join(["population;year;surveyed_on;count;fork_length_mm;sex", *lines]))
    accounted = {*result.column("input_line"), *(line for _, line in result.problems)}
    assert accounted == set(range(2, len(rows) + 2))


@settings(max_examples=30)
@given(st.data())
def test_a_damaged_file_never_raises(read, workbook, data):
    rows = [["population", "year", "surveyed_on"], ["Elk", 2012, "10/25/12"]]
    sound = [b'population,year,surveyed_on\n"Elk",2012,10/25/12\n', workbook({"a": rows})]
    content = sound[data.draw(st.integers(0, 1))]
    start = data.draw(st.integers(0, 1000)) * len(content) // 1000
    damaged = content[:start] + data.draw(st.binary(max_size=4)) + content[start + 2 :]
    result = read(damaged)
    assert result.problems or result.rows() or damaged.count(b"\n") < 2
