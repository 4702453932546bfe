"""Errors, formulas, merged cells and hidden rows in the records of .xlsb ([MS-XLSB])."""

from collections.abc import Iterator
from struct import unpack_from
from zipfile import ZipFile

from salmonrun.inputs.sheets.survey import SheetSurvey, Survey, error_text
from salmonrun.inputs.sheets.xlsx import related_parts

_ROW, _ERROR, _MERGED = 0, 3, 176
_TEXT_FORMULA, _NUMBER_FORMULA, _BOOLEAN_FORMULA, _ERROR_FORMULA = 8, 9, 10, 11
_BOOK_PROPERTIES, _SHEET, _CALCULATION = 153, 156, 157


def survey_xlsb(package: ZipFile) -> Survey:
    survey = Survey()
    parts = related_parts(package, "xl/_rels/workbook.bin.rels")
    book = package.read("xl/workbook.bin")
    for kind, at, size in _records(book):
        if kind == _BOOK_PROPERTIES:
            survey.is_1904 = bool(book[at] & 1)
        elif kind == _CALCULATION and size > 24:
            survey.awaits_calculation = bool(book[at + 24] & 1)
        elif kind == _SHEET:
            relation, end = _text(book, at + 8)
            if relation in parts:
                survey.sheets[_text(book, end)[0]] = _survey_sheet(package.read(parts[relation]))
    return survey


def _survey_sheet(data: bytes) -> SheetSurvey:
    sheet, line = SheetSurvey(), 0
    for kind, at, _ in _records(data):
        if kind == _ROW:
            line = unpack_from("<I", data, at)[0] + 1
            if data[at + 11] & 0x10:
                sheet.hidden_lines.append(line)
        elif kind in (_ERROR, _ERROR_FORMULA):
            sheet.errors[line, unpack_from("<I", data, at)[0]] = error_text(data[at + 8])
        elif kind == _NUMBER_FORMULA and unpack_from("<d", data, at + 8)[0] == 0:
            sheet.zeros.append((line, unpack_from("<I", data, at)[0]))
        elif kind in (_TEXT_FORMULA, _NUMBER_FORMULA, _BOOLEAN_FORMULA):
            sheet.results += 1
        elif kind == _MERGED:
            top, bottom, left = unpack_from("<3I", data, at)
            sheet.merged += [(top + 1, left)] * (bottom > top)
    return sheet


def _records(data: bytes) -> Iterator[tuple[int, int, int]]:
    """Each record's type, and the start and size of its content."""
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, at, size
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, in up to four bytes."""
    number = 0
    for shift in (0, 7, 14, 21):
        number |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            break
    return number, at


def _text(data: bytes, at: int) -> tuple[str, int]:
    length = unpack_from("<i", data, at)[0]
    end = at + 4 + 2 * max(length, 0)
    return data[at + 4 : end].decode("utf-16-le"), end
