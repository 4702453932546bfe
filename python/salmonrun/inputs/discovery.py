"""Which table each file and sheet of a folder holds."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import closest, listing
from salmonrun.inputs import files
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.formats import read_grids
from salmonrun.inputs.grid import Grid, grid_of_rows
from salmonrun.inputs.header import known_headers
from salmonrun.inputs.mapping.choice import chosen_readings
from salmonrun.inputs.records import Source
from salmonrun.inputs.settings_file import SETTINGS_FILE
from salmonrun.inputs.source import has_required_columns, locate_header, read_source
from salmonrun.inputs.unknown import unknown_file, unknown_sheet
from salmonrun.settings.input import InputSettings, Reading
from salmonrun.settings.mapping import TableMapping


class _Table(NamedTuple):
    grid: Grid
    readings: Sequence[Reading]


_Found = Iterator[_Table | Finding]


def read_sources(
    folder: Path,
    settings: InputSettings,
    only: Collection[str] | None = None,
    unsure: Collection[str] = (),
    sheets_seen: list[str] | None = None,
) -> tuple[list[Source], list[Finding]]:
    """Read and convert every table of a folder, or `only` some. No value is checked yet.

    The `unsure` tables have faulty mappings. They are not read, as their files would seem faulty
    too. `sheets_seen` gains the name of each sheet that was looked at.
    """
    wanted = {*(declared_tables() if only is None else only)} - {*unsure}
    tables = settings.tables | {name: _files_only(settings, name) for name in unsure}
    settings = settings.model_copy(update={"tables": tables})
    sources: list[Source] = []
    findings: list[Finding] = []
    for path in files.data_files(folder, settings) if wanted else ():
        for found in _tables_in(
            path, folder, settings, only, [] if sheets_seen is None else sheets_seen
        ):
            if isinstance(found, Finding):
                findings.append(found)
                continue
            for source, about_source in _read(found, wanted, settings):
                sources.append(source)
                findings += about_source
    return sources, list(dict.fromkeys(findings))


def _files_only(settings: InputSettings, table: str) -> TableMapping:
    own = (reading.mapping.files for reading in settings.readings() if reading.table == table)
    return TableMapping(files=tuple(pattern for patterns in own for pattern in patterns))


def _read(
    found: _Table, wanted: Collection[str], settings: InputSettings
) -> Iterator[tuple[Source, list[Finding]]]:
    grid, readings = found
    located = [
        (reading, locate_header(declared_tables()[reading.table], reading.mapping, grid))
        for reading in (readings if len(readings) > 1 else ())
    ]
    for reading in readings:
        if reading.table in wanted:
            beside = [parts[0] for other, parts in located if parts and other is not reading]
            source, findings = read_source(
                declared_tables()[reading.table], grid, settings, reading, beside
            )
            yield source, [*_hidden(grid, reading), *findings]


def _hidden(grid: Grid, reading: Reading) -> Iterator[Finding]:
    if grid.is_hidden and len(grid) > 1:
        is_asked_for = files.matches(
            [grid.file], [p for p in reading.mapping.files if "*" not in p]
        )
        message = f"The sheet is hidden in its workbook, and is read as {reading.table}."
        if not is_asked_for:
            message += " Unhide it, or list it in ignore under [input] in salmonrun.toml."
        severity: Severity = "note" if is_asked_for else "warning"
        yield Finding(severity, "hidden_sheet", message, reading.table, grid.file)


def _tables_in(
    path: Path,
    folder: Path,
    settings: InputSettings,
    only: Collection[str] | None,
    sheets_seen: list[str],
) -> _Found:
    file = _shown(path.relative_to(folder).as_posix())
    readings, shadowed = _readings_by_place(path, folder, file, settings)
    name = readings[0].table if readings else None
    is_workbook = path.suffix.lower() in files.WORKBOOK_SUFFIXES
    if unread := _reason_not_to_read(path, folder, settings, name):
        yield unread
        return
    own_name = files.table_named(files.stem(path))
    tables = {own_name, *(reading.table for reading in readings)}
    if not is_workbook and only is not None and tables.isdisjoint(only):
        return
    if not is_workbook and name is None:
        yield unknown_file(path, file, settings)
        return
    headers = [h for r in readings for h in known_headers(declared_tables()[r.table], r.mapping)]
    try:
        grids = read_grids(path, headers, file, settings.encoding)
    except DataError as error:
        yield from (replace(finding, table_name=name) for finding in error.findings)
        return
    yield from shadowed
    # carcasses/carcass_recoveries.csv has the columns of carcasses too, but is not more of them.
    if path.parent != folder and own_name and own_name not in (r.table for r in readings):
        own = settings.readings_by_name(own_name)
        readings = own if any(_fits(own, grid) for grid in grids) else readings
    if readings and not any(grid.sheet for grid in grids):
        yield _Table(grids[0] if grids else grid_of_rows(file, []), readings)
    else:
        sheets_seen += (name for grid in grids for name in _names_of(grid, path))
        yield from _sheets(grids, path, file, readings, settings)


def _shown(name: str) -> str:
    """A file's name need not be valid Unicode."""
    return name.encode("utf-8", "replace").decode("utf-8")


def _readings_by_place(
    path: Path, folder: Path, file: str, settings: InputSettings
) -> tuple[list[Reading], list[Finding]]:
    if path.parent == folder:
        return chosen_readings(files.names_of(path, folder), files.stem(path), file, settings)
    names = files.names_of(path, folder)
    if files.table_mapped(names[:1], settings):
        return chosen_readings(names[:1], "", file, settings)
    above = files.names_of(path.parent, folder)
    readings, shadowed = chosen_readings(above, files.stem(path.parent), file, settings)
    # Within a table's subfolder, its mappings may name a file without the folder.
    tables = {reading.table for reading in readings}
    own = [r for r in files.readings_mapped(names, settings) if r.table in tables]
    return [*own, *(r for r in readings if r.table not in {o.table for o in own})], shadowed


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


def _names_of(grid: Grid, path: Path) -> list[str]:
    return [grid.sheet or "", grid.file, f"{path.name}/{grid.sheet}"]


def _sheets(
    grids: list[Grid], path: Path, file: str, book: list[Reading], settings: InputSettings
) -> _Found:
    """A sheet's own name comes first. `book` has the readings that its workbook's name gives."""
    unnamed, found = [], set()
    for grid in grids:
        names = _names_of(grid, path)
        if files.matches(names, settings.ignore):
            continue
        own, shadowed = chosen_readings(names, grid.sheet or "", grid.file, settings)
        yield from shadowed
        of_book = [reading for reading in book if reading.table in {r.table for r in own}]
        if of_book and not files.table_mapped(names, settings):
            own = book if len(grids) == 1 else of_book
        if book and len(grids) == 1 and not _fits(own, grid):
            own = book
        if own:
            found |= {reading.table for reading in own}
            yield _Table(grid, own)
        else:
            unnamed.append(grid)
    chosen: dict[int, list[Reading]] = {}
    for reading in (r for r in book if r.table not in found and unnamed):
        fitting = [index for index, grid in enumerate(unnamed) if _fits([reading], grid)]
        if len(fitting) != 1:
            yield _which_sheet(reading.table, file, [unnamed[i] for i in fitting] or unnamed)
            return
        chosen.setdefault(fitting[0], []).append(reading)
    for index, grid in enumerate(unnamed):
        if index in chosen:
            yield _Table(grid, chosen[index])
        else:
            yield unknown_sheet(grid, path, len(unnamed) == len(grids) and not book, settings)


def _fits(readings: Sequence[Reading], grid: Grid) -> bool:
    return any(has_required_columns(declared_tables()[r.table], r.mapping, grid) for r in readings)


def _which_sheet(table: str, file: str, grids: list[Grid]) -> Finding:
    sheets = listing(f'"{grid.sheet}"' for grid in grids)
    message = (
        f"It is not clear which of the sheets {sheets} holds {table}. Give one that name, or "
        f'list those to read as files = ["{grids[0].file}"] under [input.tables.{table}] in '
        "salmonrun.toml."
    )
    return Finding("error", "ambiguous_sheet", message, table, file)
