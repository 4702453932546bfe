"""Finding a table's header row, and which of its cells names each declared column."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import listing, plain
from salmonrun.inputs.declaration import Column, Table
from salmonrun.inputs.files import matches
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.mapping.across_headers import AcrossHeaders, find_across
from salmonrun.inputs.mapping.sql_syntax import headers_in
from salmonrun.inputs.units import factors
from salmonrun.settings.mapping import TableMapping

SEARCHED_ROWS = 50


@dataclass
class Header:
    """A header row, matched with the columns of one table."""

    table: Table
    mapping: TableMapping
    file: str
    line: int
    cells: list[str]
    places: dict[str, list[int]] = field(default_factory=dict)  # of each column that is present
    units: dict[str, str] = field(default_factory=dict)  # where they are not the declared ones
    unused: list[int] = field(default_factory=list)
    # The places from which sql, combine or year_from makes a column.
    derived: dict[str, tuple[str, list[int]]] = field(default_factory=dict)
    across: AcrossHeaders | None = None
    is_wide: bool = False  # with columns for each locus
    has_footer: bool = False  # whether footer_starts found its row

    def find(self, text: str) -> list[int]:
        """Where a header from the settings stands: as it is written, or else spelled alike."""
        exact = [index for index, cell in enumerate(self.cells) if cell == text]
        alike = (i for i, cell in enumerate(self.cells) if plain(cell) == plain(text) != "")
        return exact or list(alike)

    def given(self) -> set[str]:
        """The columns that the file gives, in one way or another."""
        across = (self.across.column.name, self.across.values.name) if self.across else ()
        return {*self.places, *self.derived, *across}

    def places_of(self, name: str) -> list[int]:
        if self.across and name == self.across.values.name:
            return list(self.across.labels)
        return self.derived[name][1] if name in self.derived else self.places.get(name, [])[:1]

    def read_places(self) -> set[int]:
        return {index for name in self.given() for index in self.places_of(name)}

    def users_header(self, name: str) -> str | None:
        """The user's own header for a column, quoted, unless it is the column's name."""
        cells = [self.cells[index] for index in self.places_of(name)]
        if self.is_wide or not cells or [plain(cell) for cell in cells] == [plain(name)]:
            return None
        quoted = [f'"{cell}"' for cell in cells]
        return f"{quoted[0]} to {quoted[-1]}" if len(quoted) > 5 else listing(quoted)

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
    mapped = (text for name in mapping.columns for text in mapping.headers_of(name))
    parts = (text for _, _, texts in derivations(table, mapping) for text in texts)
    return [*spellings, *mapped, *parts, *filter_headers(mapping)]


def filter_headers(mapping: TableMapping) -> list[str]:
    return [*mapping.keep, *mapping.drop, *(headers_in(mapping.keep_if) if mapping.keep_if else ())]


def derivations(table: Table, mapping: TableMapping) -> Iterator[tuple[str, str, Sequence[str]]]:
    """Each column that the mapping makes, with the setting and the headers that it needs."""
    yield from ((name, "sql", headers_in(text)) for name, text in mapping.sql.items())
    yield from ((name, "combine", texts) for name, texts in mapping.combine.items())
    if mapping.year_from and table.year_column:
        column = mapping.year_from.column
        is_declared = column is None or column in table.date_columns
        yield table.year_column, "year_from", () if column is None or is_declared else [column]


def match_header(
    table: Table, mapping: TableMapping, cells: list[str], file: str, line: int
) -> Header:
    """The user's mapping wins over a column's name, its aliases, and its name in another unit."""
    header = Header(table, mapping, file, line, cells)
    free: dict[str, list[int]] = {}
    for index, cell in enumerate(cells):
        if plain(cell) and not matches([cell], mapping.ignore_columns):
            free.setdefault(plain(cell), []).append(index)
    for name, setting, texts in derivations(table, mapping):
        if name not in header.derived and all(places := [header.find(text) for text in texts]):
            header.derived[name] = setting, [found[0] for found in places]
    # A file's own year is still read, for where year_from finds none or another.
    made = {name for name, (setting, _) in header.derived.items() if setting != "year_from"}
    wanted = [column for column in table.columns if column.name not in made]
    for name in (column.name for column in wanted):
        if text := next((t for t in map(plain, mapping.headers_of(name)) if t in free), None):
            header.places[name] = free[text]
    has_own_header = {*mapping.columns, *mapping.sql, *mapping.combine}
    header.units = {
        name: unit
        for name, unit in mapping.units.items()
        if name in header.given() or name not in has_own_header
    }
    for index, *_ in header.places.values():
        free.pop(plain(cells[index]), None)
    for column in wanted:
        if column.name not in header.places and plain(column.name) in free:
            header.places[column.name] = free.pop(plain(column.name))
    for column in wanted:
        if column.name not in header.places:
            _match_loosely(column, header, free)
    filtered = (index for text in filter_headers(mapping) for index in header.find(text))
    taken = {*filtered, *header.read_places()}
    unused = sorted({index for places in free.values() for index in places} - taken)
    header.across = find_across(table, mapping, {i: cells[i] for i in unused}, header.given())
    if header.across:
        for column in (header.across.values, header.across.column):
            unused += header.places.pop(column.name, [])
    header.unused = [i for i in unused if not header.across or i not in header.across.labels]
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
