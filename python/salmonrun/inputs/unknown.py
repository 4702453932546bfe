"""What to say of a file or sheet that no table claims."""

from pathlib import Path

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import closest
from salmonrun.inputs import files
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.formats import read_grids
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.source import has_required_columns, locate_header
from salmonrun.settings.input import InputSettings
from salmonrun.settings.mapping import TableMapping

_LARGEST_GUESSED_BYTES = 5_000_000


def unknown_sheet(grid: Grid, path: Path, is_book_unread: bool, settings: InputSettings) -> Finding:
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
    found = (locate_header(table, _mapping(table.name, settings), top) for table in tables)
    return any(located and len(located[0].places) > 2 for located in found)


def unknown_file(path: Path, file: str, settings: InputSettings) -> Finding:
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
        if has_required_columns(table, _mapping(name, settings), top)
        and (located := locate_header(table, _mapping(name, settings), top))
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
    return (
        f"{message} `salmonrun map` drafts a mapping for it. If it is no input, list it in ignore "
        "under [input] in salmonrun.toml."
    )


def _mapping(table: str, settings: InputSettings) -> TableMapping:
    return settings.readings_by_name(table)[0].mapping
