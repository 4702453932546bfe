"""Excel and OpenDocument workbooks, a grid a sheet."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from salmonrun.inputs import limits
from salmonrun.inputs.grid import UNCALCULATED, Grid, grid_of_rows
from salmonrun.inputs.text import too_large, unreadable

_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')
_FAR_COLUMN = re.compile(rb' r="[A-Z]{2,3}\d')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_ERROR_CELL = re.compile(
    rb'<(?:\w+:)?c ([^>]*\bt="e"[^>]*)(?<!/)>.*?(?:<(?:\w+:)?v>([^<]*)<|</(?:\w+:)?c>)', re.DOTALL
)
_UNCALCULATED_CELL = re.compile(rb"<c ([^>]*)><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError),
    *(EOFError, KeyError, OSError, OverflowError, RuntimeError, ValueError),
)

_ErrorCells = dict[int, dict[int, str]]  # by line, then by column from 0


def read_workbook(data: bytes, file: str) -> list[Grid]:
    """Every sheet that has any cell, with each value as text that loses nothing."""
    try:
        errors = _inspect_package(data, file) if data.startswith(b"PK") else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            grids = [_read_sheet(book, name, file, errors.get(name, {})) for name in names]
    except PasswordError:
        raise unreadable(file, "The workbook has a password. Save a copy without it.") from None
    except BaseException as error:
        # A panic in calamine's Rust is no Exception, and its class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        message = "The file is damaged, or is not a workbook. Open it in Excel and save it again."
        raise unreadable(file, message) from None
    return [grid for grid in grids if len(grid)]


def cell_text(value: Any) -> str:
    """What the cell shows at full precision: an id that became the number 1210 is "1210"."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        # Excel keeps 15 digits; past them a formula's result is noise, and an id is damaged.
        return f"{value:.15G}"
    if isinstance(value, datetime.datetime):
        nearest_second = (value + datetime.timedelta(milliseconds=500)).replace(microsecond=0)
        return nearest_second.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)


def _read_sheet(book: CalamineWorkbook, name: str, file: str, errors: _ErrorCells) -> Grid:
    sheet = book.get_sheet_by_name(name)
    # Most values recur, and looking one up is quicker than formatting it again.
    as_text = lru_cache(maxsize=100_000, typed=True)(cell_text)

    def rows() -> Iterator[tuple[int, list[str]]]:
        if sheet.start is None:
            return
        # The rows come from the first of the sheet, but the columns from the first in use.
        margin = [""] * sheet.start[1]
        for line, values in enumerate(sheet.iter_rows(), start=1):
            row = margin + [value if type(value) is str else as_text(value) for value in values]
            for column, error in errors[line].items() if line in errors else ():
                row += [""] * (column + 1 - len(row))
                row[column] = error
            yield line, row

    ranges = sheet.merged_cell_ranges or []
    merged = [(top + 1, left) for (top, left), (bottom, _) in ranges if bottom > top]
    return replace(grid_of_rows(f"{file}/{name}", rows()), sheet=name, merged=merged)


def _inspect_package(data: bytes, file: str) -> dict[str, _ErrorCells]:
    """Refuse a workbook that is too large, and find the error cells, which calamine blanks."""
    errors = {}
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if sum(part.file_size for part in package.infolist()) > limits.MAX_FILE_BYTES:
            raise too_large(file, "bytes when unpacked", limits.MAX_FILE_BYTES)
        for name, part in _sheet_parts(package).items():
            xml = package.read(part)
            _refuse_vast_sheet(xml, f"{file}/{name}")
            errors[name] = _error_cells(xml)
    return errors


def _sheet_parts(package: zipfile.ZipFile) -> dict[str, str]:
    parts = package.namelist()
    if "xl/workbook.xml" not in parts:
        return {}
    relations = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    targets = {
        relation.get("Id"): "xl/" + relation.get("Target", "").removeprefix("/xl/")
        for relation in relations
    }
    sheets = ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    found = {sheet.get("name", ""): targets.get(sheet.get(_RELATION), "") for sheet in sheets}
    return {name: part for name, part in found.items() if part in parts}


def _refuse_vast_sheet(xml: bytes, file: str) -> None:
    """One stray cell far out would have calamine fill the whole rectangle up to it."""
    if not _FAR_COLUMN.search(xml):
        return  # 26 columns of Excel's million rows are within the limit
    last_line, letters = 0, set()
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        last_line = max(last_line, int(cell[2]))
    if last_line * (max(map(_column_index, letters), default=0) + 1) > limits.MAX_CELLS:
        raise too_large(file, "cells between A1 and its last row and column", limits.MAX_CELLS)


def _error_cells(xml: bytes) -> _ErrorCells:
    found = []
    if b't="e"' in xml:
        found += [(cell[1], (cell[2] or b"#VALUE!").decode()) for cell in _ERROR_CELL.finditer(xml)]
    # After the cells come <formula1> of drop-down lists and the like.
    if xml.find(b"<f", 0, xml.rfind(b"sheetData>")) >= 0:
        cells = _UNCALCULATED_CELL.findall(xml)
        found += [(cell, UNCALCULATED) for cell in cells if b't="str"' not in cell]
    errors: _ErrorCells = {}
    for attributes, error in found:
        if address := _ADDRESS.search(attributes):
            errors.setdefault(int(address[2]), {})[_column_index(address[1])] = error
    return errors


def _column_index(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1
