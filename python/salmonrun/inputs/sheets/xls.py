"""Errors, formulas and hidden rows in the records of .xls ([MS-XLS] and [MS-CFB])."""

from collections.abc import Iterator, Sequence
from struct import unpack, unpack_from

from salmonrun.inputs.grid import UNCALCULATED
from salmonrun.inputs.sheets.survey import SheetSurvey, Survey, error_text

_FORMULA, _END, _DATE_SYSTEM, _SHEET = 0x0006, 0x000A, 0x0022, 0x0085
_CALCULATED_BY, _BOOLEAN_OR_ERROR, _ROW, _BEGIN = 0x01C1, 0x0205, 0x0208, 0x0809
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_EMPTY_TEXT_TOKEN = b"\x17\x00"
_SMALL_STREAM_BYTES, _SMALL_SECTOR_BYTES = 4096, 64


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
    """An .xls file is a small file system, whose files are chains of sectors."""
    size = 1 << unpack_from("<H", data, 30)[0]
    directory, _, _, small_table, _, more = unpack_from("<6I", data, 48)
    sectors = _split(data[size:], size)
    listed = _numbers(data[76:512])
    while more < len(sectors) and len(listed) < 2 * len(sectors):
        *numbers, more = _numbers(sectors[more])
        listed += numbers
    table = _numbers(b"".join(sectors[n] for n in listed if n < len(sectors)))
    entries = _split(_chain(sectors, table, directory), 128)
    for name in ("workbook\0", "book\0"):
        for entry in entries:
            if entry[:64].decode("utf-16-le", "replace").lower().startswith(name):
                start, length = unpack_from("<2I", entry, 116)
                if length >= _SMALL_STREAM_BYTES:
                    return _chain(sectors, table, start)[:length]
                store = _chain(sectors, table, unpack_from("<I", entries[0], 116)[0])
                links = _numbers(_chain(sectors, table, small_table))
                return _chain(_split(store, _SMALL_SECTOR_BYTES), links, start)[:length]
    raise ValueError("no workbook")


def _split(data: bytes, size: int) -> list[bytes]:
    return [data[at : at + size] for at in range(0, len(data), size)]


def _numbers(data: bytes) -> list[int]:
    return list(unpack(f"<{len(data) // 4}I", data))


def _chain(sectors: Sequence[bytes], links: Sequence[int], at: int) -> bytes:
    parts: list[bytes] = []
    while at < len(sectors) and len(parts) < len(sectors):
        parts.append(sectors[at])
        at = links[at]
    return b"".join(parts)
