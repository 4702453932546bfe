"""Which table each file and sheet of a folder holds."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import closest, listing
from salmonrun.inputs import files
from salmonrun.inputs.declaration import Table, declared_tables
from salmonrun.inputs.formats import read_grids
from salmonrun.inputs.grid import Grid, grid_of_rows
from salmonrun.inputs.header import known_headers
from salmonrun.inputs.settings_file import SETTINGS_FILE
from salmonrun.inputs.source import Source, has_required_columns, locate_header, read_source
from salmonrun.settings.input import InputSettings

_LARGEST_GUESSED_BYTES = 5_000_000

_Found = Iterator[tuple[Table, Grid] | Finding]


def read_sources(
    folder: Path, settings: InputSettings, only: Collection[str] | None = None
) -> tuple[list[Source], list[Finding]]:
    """Read and convert every table of a folder, or `only` some. No value is checked yet."""
    sources: list[Source] = []
    findings: list[Finding] = []
    for path in files.data_files(folder, settings):
        for found in _tables_in(path, folder, settings, only):
            if isinstance(found, Finding):
                findings.append(found)
            elif only is None or found[0].name in only:
                source, about_source = read_source(*found, settings)
                sources.append(source)
                findings += about_source
    return sources, findings


def _tables_in(
    path: Path, folder: Path, settings: InputSettings, only: Collection[str] | None
) -> _Found:
    file = _shown(path.relative_to(folder).as_posix())
    name = _table_by_place(path, folder, settings)
    is_workbook = path.suffix.lower() in files.WORKBOOK_SUFFIXES
    if unread := _reason_not_to_read(path, folder, settings, name):
        yield unread
        return
    own_name = files.table_named(files.stem(path))
    if not is_workbook and only is not None and name not in only and own_name not in only:
        return
    if not is_workbook and name is None:
        yield _unknown_file(path, file, settings)
        return
    table = declared_tables().get(name or "")
    headers = known_headers(table, settings.mapping(table.name)) if table else []
    try:
        grids = read_grids(path, headers, file, settings.encoding)
    except DataError as error:
        yield from (replace(finding, table_name=name) for finding in error.findings)
        return
    # carcasses/carcass_recoveries.csv has the columns of carcasses too, but is not more of them.
    if path.parent != folder and own_name and any(_fits(own_name, g, settings) for g in grids):
        table = declared_tables()[own_name]
    if table and not any(grid.sheet for grid in grids):
        yield table, grids[0] if grids else grid_of_rows(file, [])
    else:
        yield from _sheets(grids, path, file, table, settings)


def _shown(name: str) -> str:
    """A file's name need not be valid Unicode."""
    return name.encode("utf-8", "replace").decode("utf-8")


def _table_by_place(path: Path, folder: Path, settings: InputSettings) -> str | None:
    if path.parent == folder:
        return files.table_of(path, folder, settings)
    mapped = files.table_mapped([path.relative_to(folder).as_posix()], settings)
    return mapped or files.table_of(path.parent, folder, settings)


def _reason_not_to_read(
    path: Path, folder: Path, settings: InputSettings, name: str | None
) -> Finding | None:
    parts = path.relative_to(folder).parts
    file = _shown("/".join(parts))
    if len(parts) > 2 or (len(parts) == 2 and name is None):
        table = files.table_of(path, folder, settings) or closest(parts[0], declared_tables())
        advice = (
            f'Did you mean "{table}/"?'
            if table
            else "A workbook with a sheet a table goes in the folder itself. If the file is no "
            "input, list it in ignore under [input] in salmonrun.toml."
        )
        message = (
            "The file is not read: a table's files go directly in a subfolder named after it. "
            + advice
        )
        return Finding("warning", "unknown_file", message, file=file)
    if files.may_be_settings(path):
        message = f'The file is not read. Did you mean "{SETTINGS_FILE}"?'
        return Finding("warning", "unknown_file", message, file=file)
    if not files.is_readable(path):
        message = (
            f"A {path.suffix} file cannot be read as a table. Save it as CSV, Excel or Parquet, "
            "or see `salmonrun import --help`."
        )
        return Finding("warning", "unsupported_file", message, name, file)
    return None


def _sheets(
    grids: list[Grid], path: Path, file: str, table: Table | None, settings: InputSettings
) -> _Found:
    """A sheet's own name comes first. `table` is the one that its workbook is named after."""
    unnamed, is_table_found = [], False
    for grid in grids:
        names = [grid.sheet or "", grid.file, f"{path.name}/{grid.sheet}"]
        if files.matches(names, settings.ignore):
            continue
        name = files.table_mapped(names, settings) or files.table_named(grid.sheet or "")
        if table and len(grids) == 1 and not (name and _fits(name, grid, settings)):
            name = table.name
        if name:
            is_table_found |= table is not None and name == table.name
            yield declared_tables()[name], grid
        else:
            unnamed.append(grid)
    if table and not is_table_found and unnamed:
        fitting = [grid for grid in unnamed if _fits(table.name, grid, settings)]
        if len(fitting) != 1:
            yield _which_sheet(table, file, fitting or unnamed)
            return
        unnamed = [grid for grid in unnamed if grid is not fitting[0]]
        yield table, fitting[0]
    for grid in unnamed:
        yield _unknown_sheet(grid, path, len(unnamed) == len(grids) and not table, settings)


def _fits(name: str, grid: Grid, settings: InputSettings) -> bool:
    return has_required_columns(declared_tables()[name], settings.mapping(name), grid)


def _which_sheet(table: Table, file: str, grids: list[Grid]) -> Finding:
    sheets = listing(f'"{grid.sheet}"' for grid in grids)
    message = (
        f"It is not clear which of the sheets {sheets} holds {table.name}. Give one that name, or "
        f'list those to read as files = ["{grids[0].file}"] under [input.tables.{table.name}] in '
        "salmonrun.toml."
    )
    return Finding("error", "ambiguous_sheet", message, table.name, file)


def _unknown_sheet(
    grid: Grid, path: Path, is_book_unread: bool, settings: InputSettings
) -> Finding:
    likely = closest(grid.sheet or "", declared_tables()) or _table_with_columns(grid, settings)
    if is_book_unread and not likely:
        likely = closest(files.stem(path), declared_tables())
    is_meant = likely or is_book_unread or _has_many_known_columns(grid, settings)
    severity: Severity = "warning" if is_meant else "note"
    return Finding(severity, "unknown_sheet", _not_read("sheet", grid.file, likely), file=grid.file)


def _has_many_known_columns(grid: Grid, settings: InputSettings) -> bool:
    """More than the population and year, which any summary has."""
    top = grid.take(slice(10))
    tables = declared_tables().values()
    found = (locate_header(table, settings.mapping(table.name), top) for table in tables)
    return any(located and len(located[0].places) > 2 for located in found)


def _unknown_file(path: Path, file: str, settings: InputSettings) -> Finding:
    likely = closest(files.stem(path), declared_tables())
    try:
        if not likely and path.stat().st_size < _LARGEST_GUESSED_BYTES:
            guesses = (_table_with_columns(grid, settings) for grid in read_grids(path))
            likely = next(guesses, None)
    except (DataError, OSError):
        pass  # it is not read either way
    return Finding("warning", "unknown_file", _not_read("file", file, likely), file=file)


def _table_with_columns(grid: Grid, settings: InputSettings) -> str | None:
    """Of the tables whose required columns the grid has, the one with the most columns in it."""
    top = grid.take(slice(10))
    counts = {
        name: len(located[0].places)
        for name, table in declared_tables().items()
        if _fits(name, top, settings)
        and (located := locate_header(table, settings.mapping(name), top))
    }
    best = max(counts, key=counts.__getitem__, default=None)
    is_clear = best and counts[best] > 1 and list(counts.values()).count(counts[best]) == 1
    return best if is_clear else None


def _not_read(kind: str, file: str, likely: str | None) -> str:
    message = f"The {kind} is not read, because no input table has its name."
    if likely:
        return (
            f'{message} Did you mean "{likely}"? Rename it, or put files = ["{file}"] under '
            f"[input.tables.{likely}] in salmonrun.toml."
        )
    return f"{message} If it is no input, list it in ignore under [input] in salmonrun.toml."
