"""Errors, formulas and hidden rows in the records of .xls ([MS-XLS])."""

import io
from collections.abc import Iterator, Sequence
from struct import unpack_from

from olefile import OleFileIO

from salmonrun.inputs.grid import UNCALCULATED
from salmonrun.inputs.sheets.survey import SheetSurvey, Survey, error_text

_FORMULA, _END, _DATE_SYSTEM, _SHEET = 0x0006, 0x000A, 0x0022, 0x0085
_CALCULATED_BY, _BOOLEAN_OR_ERROR, _ROW, _BEGIN = 0x01C1, 0x0205, 0x0208, 0x0809
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_EMPTY_TEXT_TOKEN = b"\x17\x00"


def survey_xls(data: bytes, sheet_names: Sequence[str]) -> Survey:
    """`sheet_names` has every sheet, in the workbook's order."""
    stream = _workbook_stream(data)
    book = list(_records(stream, 0))
    # Excel signs its results. Other programs save "" or 0 for a formula that they cannot work out.
    is_unsigned = all(kind != _CALCULATED_BY for kind, _ in book)
    starts = [unpack_from("<I", record)[0] for kind, record in book if kind == _SHEET]
    return Survey(
        {
            name: _survey_sheet(stream, start, is_unsigned)
            for name, start in zip(sheet_names, starts, strict=False)
        },
        is_1904=any(kind == _DATE_SYSTEM and record[0] == 1 for kind, record in book),
        may_await_calculation=is_unsigned,
    )


def _survey_sheet(stream: bytes, start: int, is_unsigned: bool) -> SheetSurvey:
    sheet = SheetSurvey()
    for kind, record in _records(stream, start):
        if kind not in (_ROW, _BOOLEAN_OR_ERROR, _FORMULA):
            continue
        row, column = unpack_from("<2H", record)
        address = row + 1, column
        result = record[6] if record[12:14] == b"\xff\xff" else None
        if kind == _ROW:
            sheet.hidden_lines += [row + 1] * bool(record[12] & 0x20)
        elif kind == _BOOLEAN_OR_ERROR:
            sheet.errors |= {address: error_text(record[6])} if record[7] else {}
        elif result == _ERROR_RESULT:
            sheet.errors[address] = error_text(record[8])
        elif result == _EMPTY_RESULT and is_unsigned and _EMPTY_TEXT_TOKEN not in record[22:]:
            sheet.errors[address] = UNCALCULATED
        elif not any(record[6:14]):
            sheet.zeros.append(address)
        else:
            sheet.results += 1
    return sheet


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The type and content of one part's records. A chart is a part within its sheet."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<2H", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    with OleFileIO(io.BytesIO(data)) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        return container.openstream(name).read()
