"""Errors, unsaved results, hidden sheets and the 1904 calendar, in each of the workbook formats.

Each workbook is written here from its specification, and has a header and one row a count.
"""

import io
import re
import zipfile
from datetime import date
from struct import pack

import pytest
import xlsxwriter

HEADER = ["population", "year", "surveyed_on", "count"]
ROW = ["Elk", "2021", "43011"]  # 4 October 2021, counted from 1904


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for name, content in parts.items():
            package.writestr(name, content)
    return stream.getvalue()


def xlsx(counts, is_hidden=False, edit=lambda xml: xml):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "date_1904": True}) as book:
        book.add_worksheet("Empty")
        sheet = book.add_worksheet("redds")
        if is_hidden:
            sheet.hide()
            sheet.set_row(1, options={"hidden": True})
        sheet.write_row(0, 0, HEADER)
        for line, count in enumerate(counts, start=1):
            sheet.write_row(line, 0, ROW)
            sheet.write_formula(
                line, 3, "=1+1", None, {"error": "#DIV/0!", "none": ""}.get(count, count)
            )
    with zipfile.ZipFile(stream) as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    return zipped(
        {
            name: edit(xml) if re.search(r"(sheet2|workbook)\.xml$", name) else xml
            for name, xml in parts.items()
        }
    )


def xls(counts, is_hidden=False):
    def record(kind, content=b""):
        return pack("<2H", kind, len(content)) + content

    def begin(kind):
        return record(0x0809, pack("<4H2I", 0x0600, kind, 0, 1997, 0, 6))

    def texts(row, cells):
        return b"".join(
            record(0x0204, pack("<4HB", row, i, 0, len(t), 0) + t.encode())
            for i, t in enumerate(cells)
        )

    def book(start):
        sheet = record(0x0085, pack("<I4B", start, is_hidden, 0, 5, 0) + b"redds")
        return begin(5) + record(0x0022, b"\1\0") + sheet + record(0x000A)

    results = {"error": b"\2\0\7\0\0\0\xff\xff", "none": b"\3\0\0\0\0\0\xff\xff"}
    stream = book(len(book(0))) + begin(16) + texts(0, HEADER)
    stream += record(0x0208, pack("<6HI", 1, 0, 4, 255, 0, 0, 0x20 * is_hidden))
    for row, count in enumerate(counts, start=1):
        result = results.get(count) or pack("<d", count)
        stream += texts(row, ROW) + record(
            6, pack("<3H", row, 3, 0) + result + pack("<HIHBH", 0, 0, 3, 0x1E, 2)
        )
    stream = (stream + record(0x000A)).ljust(4096, b"\0")
    end, free = 0xFFFFFFFE, 0xFFFFFFFF

    def entry(name, kind, child, start, size):
        head = (name + "\0").encode("utf-16-le").ljust(64, b"\0")
        return head + pack(
            "<H2B3I36xIQ", 2 * len(name) + 2, kind, 1, free, free, child, start, size
        )

    top = bytes.fromhex("d0cf11e0a1b11ae1") + pack(
        "<16x5H6x9I", 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0
    )
    table = pack("<10I", 0xFFFFFFFD, end, *range(3, 10), end).ljust(512, b"\xff")
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, 4096)
    return (top + pack("<I", 0)).ljust(512, b"\xff") + table + directory.ljust(512, b"\0") + stream


def xlsb(counts, is_hidden=False):
    def record(kind, content=b""):
        return (
            bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7])
            + bytes([len(content)])
            + content
        )

    def text(value):
        return pack("<I", len(value)) + value.encode("utf-16-le")

    def row(number, cells):
        start = record(
            0, pack("<2IH3BI", number, 0, 300, 0, 16 * (is_hidden and number == 1), 0, 0)
        )
        return start + b"".join(record(6, pack("<2I", i, 0) + text(t)) for i, t in enumerate(cells))

    sheet = (
        record(129) + record(148, pack("<4I", 0, len(counts), 0, 3)) + record(145) + row(0, HEADER)
    )
    for number, count in enumerate(counts, start=1):
        kind, result = (11, b"\7") if count == "error" else (9, pack("<d", count))
        sheet += row(number, ROW) + record(
            kind, pack("<2I", 3, 0) + result + pack("<HIBHI", 0, 3, 0x1E, 2, 0)
        )
    book = record(131) + record(153, pack("<2I", 1, 0) + text("")) + record(143)
    book += record(156, pack("<2I", is_hidden, 1) + text("rId1") + text("redds")) + record(144)
    book += record(157, pack("<3IdIH", 0, 1, 100, 0.001, 1, 1)) + record(132)
    relations = (
        '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    )
    parts = {"xl/workbook.bin": book, "xl/_rels/workbook.bin.rels": relations}
    return zipped(parts | {"xl/worksheets/sheet1.bin": sheet + record(146) + record(130)})


def ods(counts, is_hidden=False):
    def row(cells, last="", attributes=""):
        texts = (
            f'<table:table-cell office:value-type="string"><text:p>{t}</text:p></table:table-cell>'
            for t in cells
        )
        return f"<table:table-row{attributes}>{''.join(texts)}{last}</table:table-row>"

    def formula(count):
        saved = {
            "error": 'office:value-type="string" office:string-value=""><text:p>#DIV/0!</text:p>',
            "none": ">",
        }.get(count, f'office:value-type="float" office:value="{count}">')
        return f'<table:table-cell table:formula="of:=1+1" {saved}</table:table-cell>'

    spaces = (
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text", "style")
    )
    rows = (
        row(ROW, formula(count), ' table:visibility="collapse"' * is_hidden) for count in counts
    )
    content = (
        f"<office:document-content {' '.join(spaces)}><office:automatic-styles>"
        '<style:style style:name="t" style:family="table">'
        f'<style:table-properties table:display="{str(not is_hidden).lower()}"/></style:style>'
        "</office:automatic-styles><office:body><office:spreadsheet><table:calculation-settings>"
        '<table:null-date table:date-value="1904-01-01"/></table:calculation-settings>'
        f'<table:table table:name="redds" table:style-name="t">{row(HEADER)}{"".join(rows)}'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(
        {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content}
    )


def read_book(read, write, *arguments, **options):
    return read({f"book.{write.__name__}": write(*arguments, **options)})


@pytest.mark.parametrize("write", [xlsx, xls, xlsb, ods])
def test_saved_results_are_read_and_days_count_from_1904(read, write):
    result = read_book(read, write, [40, 55])
    assert (result.findings, result.column("count", "redds")) == ([], [40, 55])
    assert result.column("surveyed_on", "redds")[0] == date(2021, 10, 4)


@pytest.mark.parametrize("write", [xlsx, xls, xlsb, ods])
def test_an_error_cell_is_an_error(read, write):
    finding = read_book(read, write, [40, "error"]).only("spreadsheet_error")
    assert (finding.line, finding.column_name, finding.value) == (3, "count", "#DIV/0!")


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_formula_with_no_result_is_an_error(read, write):
    assert read_book(read, write, [40, "none"]).problems == [("spreadsheet_error", 3)]


@pytest.mark.parametrize(
    ("write", "check_name"),
    [
        (xlsx, "spreadsheet_error"),
        (xlsb, "spreadsheet_error"),
        (xls, "placeholder_zero"),
        (ods, "placeholder_zero"),
    ],
)
def test_zeros_that_stand_in_for_results_are_not_counts(read, write, check_name):
    assert read_book(read, write, [0, 0]).problems == [(check_name, 2), (check_name, 3)]


@pytest.mark.parametrize("write", [xlsx, xls, xlsb, ods])
def test_hidden_sheets_and_rows_are_announced(read, write):
    findings = read_book(read, write, [40], is_hidden=True).findings
    assert [(f.severity, f.check_name) for f in findings] == [
        ("warning", "hidden_sheet"),
        ("note", "hidden_rows"),
    ]


def as_excel_saves_it(xml):
    return xml.replace(' fullCalcOnLoad="1"', "")


def test_a_zero_that_excel_worked_out_is_a_zero(read):
    result = read_book(read, xlsx, [0, 0], edit=as_excel_saves_it)
    assert (result.findings, result.column("count", "redds")) == ([], [0, 0])
    assert read_book(read, xlsx, [40, 0]).problems == [("placeholder_zero", 3)]


@pytest.mark.parametrize(
    "edit",
    [
        lambda xml: xml.replace("><f>1+1</f><v>7</v>", ' t="str"><f>1+1</f>'),
        lambda xml: xml.replace("<f>1+1</f><v>7</v>", "\n <f>1+1</f>\n"),
        lambda xml: re.sub(
            r' r="[A-D]?\d"', "", xml.replace("<v>7</v></c></row></s", "</c></row></s")
        ),
        lambda xml: re.sub(
            r"<(/?)(?=(sheetData|row|c|f|v)\b)", r"<\1x:", xml.replace("</f><v>7</v>", "</f>")
        ),
    ],
)
def test_however_a_program_writes_a_formula_with_no_result(read, edit):
    result = read_book(read, xlsx, [40, 7], edit=lambda xml: edit(as_excel_saves_it(xml)))
    assert result.problems == [("spreadsheet_error", 3)]
