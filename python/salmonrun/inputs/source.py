"""One file or sheet read as one declared table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import listing
from salmonrun.inputs import genotypes, limits
from salmonrun.inputs.cells import ARROW_TYPES, Cells, convert_file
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
from salmonrun.inputs.locus_layout import Layout
from salmonrun.inputs.rows import (
    count_of_the_rest,
    has_row_names,
    merged_cells,
    records_only,
    rows_above,
)
from salmonrun.settings.input import InputSettings, TableMapping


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
    if layout := genotypes.wide_layout(header, body):
        source, about_header = _read_wide(header, body, layout, mapping)
    else:
        source = Source(table, grid.file, body.lines, _cells(header, body, mapping))
        about_header = list(header_findings(header, mapping, body))
        genotypes.part_whole_genotypes(source.cells)
    convert_file(list(source.cells.values()), table.name, settings, grid.delimiter)
    genotypes.settle_no_calls(source.cells, settings)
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
    return not absent or (absent == {"locus"} and bool(genotypes.wide_layout(*located[::2])))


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


def _read_wide(
    header: Header, body: Grid, layout: Layout, mapping: TableMapping
) -> tuple[Source, list[Finding]]:
    """A row for each fish and locus."""
    findings = list(genotypes.layout_findings(header, body, layout))
    header.unused = []
    header.places |= {name: [layout.loci[0].first] for name in genotypes.LONG_COLUMNS}
    findings += header_findings(header, mapping, body)
    cells = _cells(header, body, mapping)
    for column in cells.values():
        column.codes = np.repeat(column.codes, len(layout.loci))
    cells |= genotypes.long_cells(header.table, body, layout)
    return Source(
        header.table, header.file, np.repeat(body.lines, len(layout.loci)), cells
    ), findings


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
