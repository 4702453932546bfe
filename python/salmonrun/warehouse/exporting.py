"""The result tables as one workbook, or as a folder of CSV or Parquet files."""

import codecs
import datetime
import math
import re
import zipfile
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import xlsxwriter

from salmonrun.core.errors import SalmonrunError, UsageError
from salmonrun.runtime.outputs import save_outputs
from salmonrun.runtime.saving import saved_whole
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.file import quote_name, quote_text
from salmonrun.warehouse.querying import COLUMNS, ResultTable, result_tables

SHEET_ROWS = 1_048_575  # Excel's limit, less the header
_SHEET_NAME_LENGTH = 31
_FILE_NAME_LENGTH = 100
_CELL_LENGTH = 32_767
_MARK = "Exported by salmonrun"
# Ours, and one that Excel keeps for its own list of changes.
_RESERVED_SHEETS = ("tables", "columns", "history")
# What a spreadsheet takes for the start of a formula. A lone "-" is an allele, and harmless.
_FORMULA = r"(?s)^\s*[=+\-@].|^[\t\r]"


def _titled(
    tables: list[ResultTable], longest: int, reserved: tuple[str, ...] = ()
) -> dict[str, ResultTable]:
    """The tables by a name that any file or sheet can have. Ours keep theirs before the user's."""
    titles: dict[ResultTable, str] = {}
    taken = set(reserved)
    for table in sorted(tables, key=lambda table: table.schema != "main"):
        title = base = re.sub(r"[^\w-]", "_", table.name)[:longest]
        if title.lower() == "history" and title.lower() in reserved:
            title = f"{title}_"
        copy = 1
        while title.lower() in taken:
            copy += 1
            title = f"{base[: longest - len(str(copy)) - 1]}_{copy}"
        if title != table.name:
            say(f"{table.full_name} is exported as {title}")
        taken.add(title.lower())
        titles[table] = title
    return {titles[table]: table for table in tables}


def export_files(connection: duckdb.DuckDBPyConnection, folder: Path, suffix: str) -> None:
    tables = _titled(result_tables(connection), _FILE_NAME_LENGTH)
    writers = {
        f"{name}.{suffix}": partial(_write_table, table.rows(connection), name, suffix)
        for name, table in tables.items()
    }
    save_outputs(folder, writers)


def save_tables(tables: dict[str, duckdb.DuckDBPyRelation], out: Path) -> None:
    """Some tables alone, as the sheets of a .xlsx file, or else as CSV files in a folder."""
    if out.suffix.lower() == ".xlsx":
        _save_workbook(tables, out)
    else:
        writers = {f"{n}.csv": partial(_write_table, rows, n, "csv") for n, rows in tables.items()}
        save_outputs(out, writers)


def _write_table(rows: duckdb.DuckDBPyRelation, name: str, suffix: str, path: Path) -> None:
    """Straight into the draft: DuckDB's own temporary file is renamed with no second try."""
    try:
        if suffix == "parquet":
            rows.write_parquet(str(path), use_tmp_file=False)
            return
        _without_formulas(rows, name).write_csv(str(path), header=True, use_tmp_file=False)
    except duckdb.IOException as error:
        raise OSError(str(error)) from error
    # Without a byte-order mark, Excel garbles accented names.
    if not (text := path.read_bytes()).isascii():
        path.write_bytes(codecs.BOM_UTF8 + text)


def _without_formulas(rows: duckdb.DuckDBPyRelation, table: str) -> duckdb.DuckDBPyRelation:
    """CSV cannot mark a cell as text, so one that Excel would run gets an apostrophe in front."""
    columns = []
    for name, kind in zip(map(quote_name, rows.columns), rows.types, strict=True):
        is_formula = f"regexp_matches({name}, {quote_text(_FORMULA)})"
        is_formula += f" and try_cast({name} as decimal) is null"
        if kind == "VARCHAR" and rows.filter(is_formula).limit(1).fetchall():
            say(f"In {table}.csv, text in {name} that looks like a formula now starts with '")
            columns.append(f"if({is_formula}, '''' || {name}, {name}) as {name}")
        else:
            columns.append(name)
    return rows.project(", ".join(columns))


def export_workbook(connection: duckdb.DuckDBPyConnection, out: Path) -> None:
    """The verdicts, two sheets of descriptions, then a sheet a table, or more for a long one."""
    tables = result_tables(connection)
    names = [table.full_name for table in tables]
    titled = _titled(tables, _SHEET_NAME_LENGTH, _RESERVED_SHEETS)
    rows = {title: table.rows(connection) for title, table in titled.items()}
    sheets = {
        **{title: rows[title] for title in rows if title == "verdicts"},
        "tables": connection.sql(
            "select unnest(?) as table_name, unnest(?) as description",
            params=[names, [table.description for table in tables]],
        ),
        "columns": connection.sql(f"from ({COLUMNS}) where table_name in ?", params=[names]),
        **rows,
    }
    _save_workbook(sheets, out)


def _save_workbook(sheets: dict[str, duckdb.DuckDBPyRelation], out: Path) -> None:
    if out.exists() and not _is_untouched_export(out):
        raise UsageError(f"{out} is not an earlier export, or has been edited. Name another file.")
    with saved_whole(out) as path:
        try:
            _write_workbook(path, sheets)
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from error


def _write_workbook(path: Path, sheets: dict[str, duckdb.DuckDBPyRelation]) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        book.set_properties({"comments": _MARK})
        writer = _SheetWriter(book)
        for name, relation in sheets.items():
            rows = relation.fetchall()
            for part, start in enumerate(range(0, max(len(rows), 1), SHEET_ROWS), start=1):
                ending = f" ({part})" if part > 1 else ""
                title = name[: _SHEET_NAME_LENGTH - len(ending)] + ending
                writer.write(title, relation.columns, rows[start : start + SHEET_ROWS])


def _is_untouched_export(path: Path) -> bool:
    """Saving in a spreadsheet program moves the time of the last change past that of creation."""
    try:
        with zipfile.ZipFile(path) as book:
            properties = book.read("docProps/core.xml").decode(errors="replace")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False
    times = re.findall(r"<dcterms:(?:created|modified)[^>]*>([^<]*)", properties)
    return _MARK in properties and len(set(times)) == 1


class _SheetWriter:
    """Writes each value by its type, so that text is never taken for a formula, link or date."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._bold = book.add_format({"bold": True})
        self._date = book.add_format({"num_format": "yyyy-mm-dd"})
        self._time = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})

    def write(self, title: str, columns: list[str], rows: list[tuple[Any, ...]]) -> None:
        sheet = self._book.add_worksheet(title)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)
        for index, name in enumerate(columns):
            texts = [row[index] for row in rows[:200] if isinstance(row[index], str)]
            sheet.set_column(index, index, min(max(11, len(name) + 3, *map(len, texts)) + 1, 60))
            sheet.write_string(0, index, name, self._bold)
        for number, row in enumerate(rows, start=1):
            for index, value in enumerate(row):
                if value is not None:
                    self._write_cell(sheet, number, index, value)

    def _write_cell(self, sheet: Any, row: int, column: int, value: Any) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float | Decimal) and math.isfinite(value):
            sheet.write_number(row, column, value)
        elif isinstance(value, datetime.date):
            style = self._time if isinstance(value, datetime.datetime) else self._date
            sheet.write_datetime(row, column, value, style)
        elif len(text := str(value)) > _CELL_LENGTH:
            raise SalmonrunError(
                f"Row {row + 1} of {sheet.name} has text longer than an Excel cell can hold. "
                "Export as CSV or Parquet."
            )
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter takes such text for its own markup, unless it comes in pieces.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:])
        else:
            sheet.write_string(row, column, text)
