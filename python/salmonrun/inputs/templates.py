"""A new folder: empty tables to fill in, or a copy of the published studies."""

import io
import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from salmonrun.core.errors import UsageError
from salmonrun.core.spelling import did_you_mean, listing
from salmonrun.inputs import files
from salmonrun.inputs.declaration import Column, Table, declared_tables
from salmonrun.inputs.settings_file import SETTINGS_FILE, settings_files
from salmonrun.runtime.project import SEEDS_DIR
from salmonrun.runtime.saving import save_together
from salmonrun.settings.input import InputSettings
from salmonrun.settings.template import settings_template

# Nobody types these: they come with the published studies and with simulated seasons.
_NOT_FOR_USERS = ("printed_figures", "simulated_truth")
# Tables that a subject reads although another declares them.
_BORROWED = {
    "genetics": ("reaches", "statistical_weeks", "reported_outmigrants"),
    "mixed_stock": ("genotypes",),
    "redd": ("reaches",),
    "tags": ("fisheries", "stock_proportions", "aged_samples", "reported_estimates"),
}
_NUMBER_FORMATS = {"varchar": "@", "date": "yyyy-mm-dd", "timestamp": "yyyy-mm-dd hh:mm"}
_LAST_ROW = 1_048_575


def subjects() -> list[str]:
    return sorted({table.subject for table in declared_tables().values()})


def start_folder(
    folder: Path, wanted: Collection[str] = (), as_workbook: bool = False, is_example: bool = False
) -> tuple[list[Path], list[Path]]:
    """Write the tables of the `wanted` subjects. Gives the files written and those left alone."""
    tables = _tables_of(wanted, is_example)
    if folder.exists() and is_example:
        _refuse_mixing(folder)
    if as_workbook:
        book = _workbook(tables, _published_rows() if is_example else {})
        contents = {files.TEMPLATE_WORKBOOK: book}
    else:
        contents = _published_files(tables) if is_example else _empty_files(tables)
    published = SEEDS_DIR / SETTINGS_FILE
    is_copied = is_example and published.exists()
    settings = published.read_bytes() if is_copied else settings_template().encode("utf-8")
    own = settings_files(files.existing_folder(folder)) if folder.exists() else []
    contents[own[0].name if own else SETTINGS_FILE] = settings
    paths = {folder / name: data for name, data in contents.items()}
    new = {path: data for path, data in paths.items() if not os.path.lexists(path)}
    save_together(new)
    return list(new), [path for path in paths if path not in new]


def _tables_of(wanted: Collection[str], is_example: bool) -> list[Table]:
    for subject in wanted:
        if subject not in subjects():
            advice = did_you_mean(subject, subjects()) or f" Expected {listing(subjects(), 'or')}."
            raise UsageError(f'There is no subject "{subject}".{advice}')
    borrowed = {name for subject in wanted for name in _BORROWED.get(subject, ())}
    return [
        table
        for table in declared_tables().values()
        if not wanted or table.subject in wanted or table.name in borrowed
        if table.name not in _NOT_FOR_USERS or (is_example and not wanted)
        # Its presence tells `simulate` that a folder holds no real fish.
        if table.name != "simulated_truth"
    ]


def _refuse_mixing(folder: Path) -> None:
    if files.input_files(folder):
        raise UsageError(
            f"{folder} already holds inputs, and the published studies would be mixed with them. "
            "Name a new folder."
        )


def _empty_files(tables: Sequence[Table]) -> dict[str, bytes]:
    headers = {table.name: ",".join(column.name for column in table.columns) for table in tables}
    return {f"{name}.csv": f"{header}\n".encode() for name, header in headers.items()}


def _published_files(tables: Sequence[Table]) -> dict[str, bytes]:
    patterns = (pattern for t in tables for pattern in (f"{t.name}.csv", f"{t.name}/*.csv"))
    paths = (path for pattern in patterns for path in sorted(SEEDS_DIR.glob(pattern)))
    return {path.relative_to(SEEDS_DIR).as_posix(): path.read_bytes() for path in paths}


def _published_rows() -> dict[str, list[dict[str, Any]]]:
    from salmonrun.inputs.discovery import read_sources

    rows: dict[str, list[dict[str, Any]]] = {}
    for source in read_sources(SEEDS_DIR, InputSettings())[0]:
        rows.setdefault(source.table.name, []).extend(source.to_arrow().to_pylist())
    return rows


def _workbook(tables: Sequence[Table], rows: dict[str, list[dict[str, Any]]]) -> bytes:
    """A sheet a table. Text columns are formatted as text, so that Excel leaves ids alone."""
    import xlsxwriter

    stream = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(stream, options) as book:
        styles = {kind: book.add_format({"num_format": f}) for kind, f in _NUMBER_FORMATS.items()}
        headings = {bold: book.add_format({"bold": bold, "bottom": 1}) for bold in (True, False)}
        for table in tables:
            sheet = book.add_worksheet(table.name[: files.LONGEST_SHEET_NAME])
            sheet.freeze_panes(1, 0)
            for index, column in enumerate(table.columns):
                style = styles.get(column.data_type)
                sheet.set_column(index, index, max(len(column.name) + 2, 17), style)
                sheet.write_string(0, index, column.name, headings[column.required])
                _add_help(sheet, index, column)
                values = [row[column.name] for row in rows.get(table.name, [])]
                sheet.write_column(1, index, values, style)
    return stream.getvalue()


def _add_help(sheet: Any, index: int, column: Column) -> None:
    text = f"{'Required. ' * column.required}{column.description}"
    sheet.write_comment(0, index, text, {"width": 320, "height": 40 + len(text) // 2})
    choices = ("yes", "no") if column.data_type == "boolean" else column.allowed
    if choices:
        # The list only offers: F or wild may still be typed.
        rule = {"validate": "list", "source": list(choices), "show_error": False}
        sheet.data_validation(1, index, _LAST_ROW, index, rule)
