"""Finding a table's header row, and which of its cells names each declared column."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import closest, listing, plain
from salmonrun.inputs.declaration import Column, Table
from salmonrun.inputs.files import matches
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.units import factors
from salmonrun.settings.input import TableMapping

SEARCHED_ROWS = 50

# What crews often call a column. Each could mean something else, so it is only suggested.
_CUSTOMARY_HEADERS = {
    "population": ("river", "stream"),
    "surveyed_on": ("date", "survey date"),
    "sampled_on": ("date", "sample date", "collection date"),
    "count": (
        *("n", "no", "num", "number", "qty", "quantity", "tally", "total", "fish", "no of fish"),
        *("number of fish", "catch", "caught", "carcasses", "redds", "new redds"),
    ),
    "tag_id": ("tag", "tag no", "tag number", "jaw tag"),
    "sex": ("gender",),
    "fork_length_mm": ("fl", "fl mm", "fl cm", "length", "length mm", "length cm"),
    "scale_age": ("age",),
    "is_ad_clipped": ("ad clip", "adipose", "adipose clip", "clip"),
    "cwt_code": ("cwt", "tag code"),
}


@dataclass
class Header:
    """A header row, matched with the columns of one table."""

    table: Table
    file: str
    line: int
    cells: list[str]
    places: dict[str, list[int]] = field(default_factory=dict)  # of each column that is present
    units: dict[str, str] = field(default_factory=dict)  # where they are not the declared ones
    unused: list[int] = field(default_factory=list)

    def finding(
        self, severity: Severity, check_name: str, message: str, column_name: str | None = None
    ) -> Finding:
        name = self.table.name
        return Finding(severity, check_name, message, name, self.file, self.line, column_name)


def find_header(grid: Grid, names: Collection[str]) -> int | None:
    """The first row that holds the most of `names`. Rows above it are a title."""
    wanted = {plain(name) for name in names}
    rows = range(min(len(grid), SEARCHED_ROWS))
    counts = [len(wanted & set(map(plain, set(grid.row(index))))) for index in rows]
    return counts.index(max(counts)) if any(counts) else None


def known_headers(table: Table, mapping: TableMapping) -> list[str]:
    spellings = (name for column in table.columns for name in (column.name, *column.aliases))
    return [*spellings, *mapping.columns.values()]


def match_header(
    table: Table, mapping: TableMapping, cells: list[str], file: str, line: int
) -> Header:
    """The user's mapping wins over a column's name, its aliases, and its name in another unit."""
    header = Header(table, file, line, cells)
    free: dict[str, list[int]] = {}
    for index, cell in enumerate(cells):
        if plain(cell) and not matches([cell], mapping.ignore_columns):
            free.setdefault(plain(cell), []).append(index)
    names = {column.name for column in table.columns}
    mapped = {name: plain(text) for name, text in mapping.columns.items() if name in names}
    header.places = {name: free[text] for name, text in mapped.items() if text in free}
    header.units = {
        name: unit
        for name, unit in mapping.units.items()
        if name in header.places or name not in mapped
    }
    for text in mapped.values():
        free.pop(text, None)
    for column in table.columns:
        if column.name not in header.places and plain(column.name) in free:
            header.places[column.name] = free.pop(plain(column.name))
    for column in table.columns:
        if column.name not in header.places:
            _match_loosely(column, header, free)
    header.unused = sorted(index for places in free.values() for index in places)
    return header


def _match_loosely(column: Column, header: Header, free: dict[str, list[int]]) -> None:
    if places := [i for alias in column.aliases for i in free.pop(plain(alias), [])]:
        header.places[column.name] = places
        return
    measure = column.name.removesuffix(f"_{column.unit}")
    for unit in factors(column.unit) if measure != column.name else ():
        if plain(measure + unit) in free:
            header.places[column.name] = free.pop(plain(measure + unit))
            header.units[column.name] = unit
            return


def absent_required(header: Header, mapping: TableMapping) -> list[Column]:
    absent = _absent(header, mapping)
    return [column for column in absent if column.required and column.default is None]


def _absent(header: Header, mapping: TableMapping) -> list[Column]:
    given = {*header.places, *mapping.constants}
    return [column for column in header.table.columns if column.name not in given]


def header_findings(header: Header, mapping: TableMapping, grid: Grid) -> Iterator[Finding]:
    """Columns that are there twice, missing, or probably misspelled. `grid` holds the rows."""
    for name, places in header.places.items():
        if any(not grid.column(places[0]).equals(grid.column(other)) for other in places[1:]):
            columns = listing(f'{index + 1} ("{header.cells[index]}")' for index in places)
            message = f"Columns {columns} each stand for {name}, and they differ. Keep one."
            yield header.finding("error", "repeated_column", message, name)
    absent = _absent(header, mapping)
    unused = [header.cells[index] for index in header.unused]
    near = _near_misses(unused, absent, mapping)
    required = absent_required(header, mapping)
    for column in absent:
        if finding := _absence(header, column, near.get(column.name), column in required, mapping):
            yield finding
    # Where every declared column is present, no other can hold data that was meant to be read.
    others = [cell for cell in unused if cell not in near.values()]
    if absent and (others := [*others, *_nameless_columns(header, grid)]):
        message = f"These columns are not read: {listing(others)}."
        yield header.finding("note", "unread_column", message)


def _nameless_columns(header: Header, grid: Grid) -> Iterator[str]:
    """Filled columns with no header. In the first place that is only R's row names."""
    for index, cell in enumerate(header.cells):
        if index and not plain(cell) and any(grid.column(index).unique().to_pylist()):
            yield f"column {index + 1} ({cell or 'no header'})"


def _near_misses(unused: list[str], absent: list[Column], mapping: TableMapping) -> dict[str, str]:
    """For each absent column, the unused header that comes close to a name of it."""
    spellings = {
        spelling: column.name
        for column in absent
        for spelling in (column.name, *column.aliases, mapping.columns.get(column.name, ""))
    }
    customary = {
        plain(text): column.name
        for column in absent
        for text in _CUSTOMARY_HEADERS.get(column.name, ())
    }
    candidates: dict[str, list[str]] = {}
    for cell in unused:
        if plain(cell) in customary:
            candidates.setdefault(customary[plain(cell)], []).append(cell)
        elif spelling := closest(cell, spellings):
            candidates.setdefault(spellings[spelling], []).append(cell)
    return {name: closest(name, cells) or cells[0] for name, cells in candidates.items()}


def _absence(
    header: Header, column: Column, near: str | None, is_required: bool, mapping: TableMapping
) -> Finding | None:
    name, section = column.name, f"under [input.tables.{header.table.name}] in salmonrun.toml"
    mapped = f' (or "{mapping.columns[name]}", as mapped)' if name in mapping.columns else ""
    if near:
        message = (
            f'The column "{near}" is not read. Did you mean "{name}"{mapped}? Rename it, or put '
            f'columns.{name} = "{near}" {section}.'
        )
        if is_required:
            return header.finding("error", "missing_column", message, name)
        message += " If not, list it in ignore_columns there."
        return header.finding("warning", "misspelled_column", message, name)
    if is_required:
        message = (
            f"The required column {name}{mapped} is missing. Add it, or put "
            f'columns.{name} = "your header" or constants.{name} = "its value" {section}.'
        )
        return header.finding("error", "missing_column", message, name)
    if mapped:
        message = f"The file has no column {name}{mapped}."
        return header.finding("warning", "missing_mapped_column", message, name)
    return None
