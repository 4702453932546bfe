"""Excel and OpenDocument workbooks, a grid a sheet."""

import datetime
import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetMetadata,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from salmonrun.inputs import limits
from salmonrun.inputs.grid import Grid, grid_of_rows
from salmonrun.inputs.sheets.ods import survey_ods
from salmonrun.inputs.sheets.survey import SheetSurvey, Survey
from salmonrun.inputs.sheets.xls import survey_xls
from salmonrun.inputs.sheets.xlsb import survey_xlsb
from salmonrun.inputs.sheets.xlsx import survey_xlsx
from salmonrun.inputs.text import too_large, unreadable

_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, struct.error),
    *(EOFError, LookupError, OSError, OverflowError, RuntimeError, ValueError),
)


def read_workbook(data: bytes, file: str) -> list[Grid]:
    """Every sheet that has any cell, with each value as text that loses nothing."""
    try:
        survey = _survey_package(data, file) if data.startswith(b"PK") else None
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            survey = survey or survey_xls(data, book.sheet_names)
            survey.settle_zeros()
            sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            grids = [_read_sheet(book, sheet, file, survey) for sheet in sheets]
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


def _read_sheet(book: CalamineWorkbook, about: SheetMetadata, file: str, survey: Survey) -> Grid:
    sheet, found = book.get_sheet_by_name(about.name), survey.sheets.get(about.name, SheetSurvey())
    errors: dict[int, dict[int, str]] = {}
    for (line, column), error in found.errors.items():
        errors.setdefault(line, {})[column] = error
    # Most values recur, and looking one up is quicker than formatting it again.
    as_text = lru_cache(maxsize=100_000, typed=True)(cell_text)

    def with_errors(line: int, row: list[str]) -> tuple[int, list[str]]:
        for column, error in errors.pop(line).items():
            row += [""] * (column + 1 - len(row))
            row[column] = error
        return line, row

    def rows() -> Iterator[tuple[int, list[str]]]:
        if sheet.start is None:
            return
        # The rows come from the first of the sheet, but the columns from the first in use.
        margin = [""] * sheet.start[1]
        for line, values in enumerate(sheet.iter_rows(), start=1):
            row = margin + [value if type(value) is str else as_text(value) for value in values]
            yield with_errors(line, row) if line in errors else (line, row)
        yield from (with_errors(line, []) for line in sorted(errors))

    ranges = sheet.merged_cell_ranges or []
    merged = [(top + 1, left) for (top, left), (bottom, _) in ranges if bottom > top]
    return replace(
        grid_of_rows(f"{file}/{about.name}", rows()),
        sheet=about.name,
        merged=merged or found.merged,
        doubtful_zeros=found.zeros,
        hidden_lines=found.hidden_lines,
        is_hidden=about.visible != SheetVisibleEnum.Visible,
        is_1904=survey.is_1904,
    )


def _survey_package(data: bytes, file: str) -> Survey:
    """This comes before calamine, so that a workbook that is too large fills no memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if sum(part.file_size for part in package.infolist()) > limits.MAX_FILE_BYTES:
            raise too_large(file, "bytes when unpacked", limits.MAX_FILE_BYTES)
        parts = package.namelist()
        if "xl/workbook.xml" in parts:
            return survey_xlsx(package, file)
        if "xl/workbook.bin" in parts:
            return survey_xlsb(package)
        return survey_ods(package) if "content.xml" in parts else Survey()
