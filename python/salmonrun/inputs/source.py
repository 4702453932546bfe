"""One file or sheet read as one declared table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import closest, listing, plain
from salmonrun.inputs import limits
from salmonrun.inputs.cells import ALLELE_COLUMNS, ARROW_TYPES, Cells, convert_file
from salmonrun.inputs.dates import has_short_year
from salmonrun.inputs.declaration import Table
from salmonrun.inputs.grid import Grid, Integers
from salmonrun.inputs.header import (
    Header,
    absent_required,
    find_header,
    header_findings,
    known_headers,
    match_header,
)
from salmonrun.inputs.rows import (
    count_of_the_rest,
    has_row_names,
    merged_cells,
    records_only,
    rows_above,
)
from salmonrun.inputs.wide import LocusColumns, is_half_a_locus, pair_loci
from salmonrun.settings.input import InputSettings, TableMapping

_LONG_COLUMNS = ("locus", *ALLELE_COLUMNS)


@dataclass
class Source:
    """The converted columns of one file. A required column that the file lacks is not here."""

    table: Table
    file: str
    lines: Integers
    cells: dict[str, Cells]

    def findings(
        self,
        cells: Cells,
        severity: Severity,
        check_name: str,
        messages: dict[int, str],
        most: int | None = None,
    ) -> list[Finding]:
        """A finding for each row that holds one of some texts, given with their messages."""
        rows = cells.rows_with(list(messages))[:most]
        base = Finding(
            severity, check_name, "", self.table.name, self.file, None, cells.column.name
        )
        if not cells.is_in_file:
            advice = "The value is a constant in salmonrun.toml."
            return [
                replace(base, message=f"{message} {advice}", value=cells.texts[0])
                for message in messages.values()
            ]
        shown = rows[: limits.MAX_FINDINGS_OF_A_KIND]
        found = zip(self.lines[shown].tolist(), cells.codes[shown].tolist(), strict=True)
        return [
            *(
                replace(base, message=messages[code], line=line, value=cells.texts[code] or None)
                for line, code in found
            ),
            *count_of_the_rest(base, self.lines[rows]),
        ]

    def to_arrow(self) -> pa.Table:
        """The rows, less those whose required cells or keys were rejected."""
        if len(self.cells) < len(self.table.columns):
            return arrow_schema(self.table).empty_table()
        is_kept = np.ones(len(self.lines), dtype=bool)
        for name, cells in self.cells.items():
            if cells.rejected and (cells.column.required or name in self.table.key):
                is_kept &= ~cells.has_any_of(cells.rejected)
        columns = [self.cells[column.name].to_arrow() for column in self.table.columns]
        origin = [pa.repeat(self.file, len(self.lines)), self.lines.astype(np.int32)]
        rows = pa.table([*columns, *origin], schema=arrow_schema(self.table))
        return rows if is_kept.all() else rows.filter(is_kept)


def arrow_schema(table: Table) -> pa.Schema:
    columns = [(column.name, ARROW_TYPES[column.data_type]) for column in table.columns]
    return pa.schema([*columns, ("input_file", pa.string()), ("input_line", pa.int32())])


def read_source(table: Table, grid: Grid, settings: InputSettings) -> tuple[Source, list[Finding]]:
    mapping = settings.mapping(table.name)
    empty = Source(table, grid.file, grid.lines[:0], {})
    findings = [replace(finding, table_name=table.name) for finding in grid.findings]
    located = locate_header(table, mapping, grid)
    if located is None:
        return empty, [*findings, _no_header(table, grid)]
    header, title, body = located
    findings += [*rows_above(header, title), *merged_cells(header, grid)]
    body, left_out = records_only(header, body)
    if not len(body):
        return empty, [*findings, *left_out]
    if loci := _wide_loci(header):
        source, about_header = _read_wide(header, body, loci, mapping)
    else:
        source = Source(table, grid.file, body.lines, _cells(header, body, mapping))
        about_header = list(header_findings(header, mapping, body))
    convert_file(list(source.cells.values()), table.name, settings, grid.delimiter)
    return source, [*findings, *about_header, *left_out, *_remarks(source), *_stray_years(source)]


def locate_header(
    table: Table, mapping: TableMapping, grid: Grid
) -> tuple[Header, Grid, Grid] | None:
    """The header, the rows above it and the rows below."""
    index = find_header(grid, known_headers(table, mapping))
    if index is None:
        return None
    cells, body = grid.row(index), grid.take(slice(index + 1, None))
    if has_row_names(cells, body):
        cells = ["(R's row names)", *cells]
    header = match_header(table, mapping, cells, grid.file, int(grid.lines[index]))
    return (header, grid.take(slice(index)), body) if header.places else None


def has_required_columns(table: Table, mapping: TableMapping, grid: Grid) -> bool:
    located = locate_header(table, mapping, grid)
    if located is None:
        return False
    absent = {column.name for column in absent_required(located[0], mapping)}
    return not absent or (absent == {"locus"} and bool(_wide_loci(located[0])))


def _no_header(table: Table, grid: Grid) -> Finding:
    if not len(grid):
        return Finding("warning", "empty_file", "The file is empty.", table.name, grid.file)
    required = listing(column.name for column in table.columns if column.required)
    message = (
        f"No row near the top is a header of {table.name}, which needs {required}. Add one, or map "
        f"your headers with columns under [input.tables.{table.name}] in salmonrun.toml."
    )
    first = Finding("error", "missing_header", message, table.name, grid.file, int(grid.lines[0]))
    return replace(first, value=", ".join(filter(None, grid.row(0)))[:200])


def _cells(header: Header, body: Grid, mapping: TableMapping) -> dict[str, Cells]:
    cells = {}
    missing = absent_required(header, mapping)
    for column in header.table.columns:
        name = column.name
        if name in header.places:
            texts = body.column(header.places[name][0])
            cells[name] = Cells.of_array(column, texts, header.units.get(name))
        elif column not in missing:
            cells[name] = Cells.of_constant(column, mapping.constants.get(name), len(body))
    return cells


def _wide_loci(header: Header) -> list[LocusColumns]:
    names = {column.name for column in header.table.columns}
    if not names.issuperset(_LONG_COLUMNS) or any(name in header.places for name in _LONG_COLUMNS):
        return []
    unused = set(header.unused)
    # A column that is used or ignored gets a name that pairs with none.
    cells = [c if i in unused or not plain(c) else f"\0{i}\0" for i, c in enumerate(header.cells)]
    loci = [pair for pair in pair_loci(cells)[0] if pair.first in unused]
    return [] if [plain(pair.locus) for pair in loci] == ["allele"] else loci


def _read_wide(
    header: Header, body: Grid, loci: Sequence[LocusColumns], mapping: TableMapping
) -> tuple[Source, list[Finding]]:
    """A row for each fish and locus."""
    table = header.table
    findings = list(_unpaired_columns(header, loci))
    header.unused = []
    header.places |= {name: [loci[0].first] for name in _LONG_COLUMNS}
    findings += header_findings(header, mapping, body)
    cells = _cells(header, body, mapping)
    for column in cells.values():
        column.codes = np.repeat(column.codes, len(loci))
    names = Cells.of_array(table.column("locus"), pa.array([pair.locus for pair in loci]))
    cells["locus"] = replace(names, codes=np.tile(names.codes, len(body)))
    sides = ([pair.first for pair in loci], [pair.second for pair in loci])
    for name, places in zip(ALLELE_COLUMNS, sides, strict=True):
        cells[name] = Cells.of_array(table.column(name), body.columns(places))
    return Source(table, header.file, np.repeat(body.lines, len(loci)), cells), findings


def _unpaired_columns(header: Header, loci: Sequence[LocusColumns]) -> Iterator[Finding]:
    """Columns before and after the loci describe the fish, unless they are named as loci are."""
    paired = {index for pair in loci for index in pair[1:]}
    unpaired = {index: header.cells[index] for index in header.unused if index not in paired}
    among = [
        cell
        for index, cell in unpaired.items()
        if loci[0].first < index < loci[-1].first
        or is_half_a_locus(cell)
        or closest(cell, [pair.locus for pair in (loci[0], loci[-1])])
    ]
    if others := [cell for cell in unpaired.values() if cell not in among]:
        message = f"These columns are not read: {listing(others)}."
        yield header.finding("note", "unread_column", message)
    if among:
        message = (
            f"These columns have no partner, so are not read as loci: {listing(among)}. Name a "
            "locus's two columns alike, such as Ots201_1 and Ots201_2, or list them in "
            f"ignore_columns under [input.tables.{header.table.name}] in salmonrun.toml."
        )
        yield header.finding("warning", "unpaired_column", message)


def _remarks(source: Source) -> Iterator[Finding]:
    for cells in source.cells.values():
        for remark in cells.remarks:
            messages = dict.fromkeys(remark.texts, remark.message)
            most = 1 if remark.is_said_once else None
            yield from source.findings(cells, remark.severity, remark.check_name, messages, most)


def _stray_years(source: Source) -> Iterator[Finding]:
    """13-10-25 reads well as a day in 2025, and only the row's year tells that it is in 2013."""
    if "year" not in source.cells:
        return
    seasons = source.cells["year"].to_arrow().to_numpy(zero_copy_only=False)
    for cells in source.cells.values():
        if cells.column.data_type not in ("date", "timestamp"):
            continue
        years = np.array([value.year if value else np.nan for value in cells.values])
        gaps = years[cells.codes] - seasons
        far = np.unique(cells.codes[(gaps < -1) | (gaps > 2)]).tolist()
        messages = {
            index: f"This reads as {cells.values[index]:%Y-%m-%d}, which is far from the row's "
            'year. If the year comes first, set date_order = "year_first" under [input] in '
            "salmonrun.toml."
            for index in far
            if has_short_year(cells.texts[index])
        }
        if messages:
            yield from source.findings(cells, "error", "date_far_from_year", messages)
