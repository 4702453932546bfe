"""One file or sheet read as one declared table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from salmonrun.core.findings import Finding
from salmonrun.core.spelling import listing
from salmonrun.inputs import genotypes
from salmonrun.inputs.blanks import settle_blanks
from salmonrun.inputs.cells import Cells, convert_file
from salmonrun.inputs.dates import has_short_year
from salmonrun.inputs.declaration import Table
from salmonrun.inputs.excluded import excuse_excluded
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import SEARCHED_ROWS, Header, find_header, known_headers, match_header
from salmonrun.inputs.header_checks import absent_required, header_findings
from salmonrun.inputs.locus_layout import Layout
from salmonrun.inputs.mapping.across import date_the_headers, spread
from salmonrun.inputs.mapping.derived import derived_cells
from salmonrun.inputs.mapping.filters import distinct_rows, filter_rows, shared_rows
from salmonrun.inputs.mapping.years import fill_years
from salmonrun.inputs.records import Source
from salmonrun.inputs.rows import (
    has_row_names,
    records_only,
    rows_above,
    sheet_findings,
    well_formed,
    without_footer,
)
from salmonrun.inputs.unread import unread_findings
from salmonrun.settings.input import InputSettings, Reading
from salmonrun.settings.mapping import TableMapping


def read_source(
    table: Table,
    grid: Grid,
    settings: InputSettings,
    reading: Reading | None = None,
    beside: Sequence[Header] = (),
) -> tuple[Source, list[Finding]]:
    """`beside` has the header as each of the sheet's other mappings reads it."""
    reading = reading or settings.readings_by_name(table.name)[0]
    source = Source(table, grid.file, grid.lines[:0], {}, reading)
    findings = [replace(finding, table_name=table.name) for finding in grid.findings]
    located = locate_header(table, reading.mapping, grid)
    if located is None:
        return source, [*findings, _no_header(table, grid)]
    header, title, body = located
    source.header = header
    body, footer = without_footer(header, body)
    is_sound = well_formed(header, body)
    is_unwanted, filtered = filter_rows(header, body, is_sound, source)
    body, left_out = records_only(header, body.take(~is_unwanted))
    body, shared = shared_rows(header, body, beside)
    findings += [*rows_above(header, title), *sheet_findings(header, grid, body), *footer]
    left_out += [*filtered, *shared]
    if len(body):
        findings += _read_rows(source, header, body, settings, beside)
    return source, [*findings, *left_out]


def _read_rows(
    source: Source, header: Header, body: Grid, settings: InputSettings, beside: Sequence[Header]
) -> list[Finding]:
    mapping = header.mapping
    elsewhere = {index for other in beside for index in other.read_places()}
    header.unused = [index for index in header.unused if index not in elsewhere]
    if layout := genotypes.wide_layout(header, body):
        source.cells, findings = _read_wide(header, body, layout)
        body = body.take(np.repeat(np.arange(len(body)), len(layout.loci)))
    else:
        findings = [*header_findings(header, body), *unread_findings(header, body)]
        body, across = spread(header, body, source)
        source.cells = _cells(header, body, mapping) | across
    source.lines = body.lines
    findings += derived_cells(header, body, source)
    if not layout:
        genotypes.part_whole_genotypes(source.cells)
    convert_file(list(source.cells.values()), mapping.codes, settings, body)
    genotypes.settle_no_calls(source.cells, settings)
    findings += fill_years(header, body, source, settings)
    date_the_headers(header, source, settings)
    excuse_excluded(source)
    findings += [*_remarks(source), *_stray_years(source)]
    findings += settle_blanks(header, body, source)
    return findings + distinct_rows(header, source)


def locate_header(
    table: Table, mapping: TableMapping, grid: Grid
) -> tuple[Header, Grid, Grid] | None:
    """The header, the rows above it and the rows below."""
    index = find_header(grid, known_headers(table, mapping))
    if index is None and mapping.across:
        rows = range(min(len(grid), SEARCHED_ROWS))
        index = next(
            (i for i in rows if match_header(table, mapping, grid.row(i), "", 0).across), None
        )
    if index is None:
        return None
    cells, body = grid.row(index), grid.take(slice(index + 1, None))
    if has_row_names(cells, body):
        cells = ["(R's row names)", *cells]
    header = match_header(table, mapping, cells, grid.file, int(grid.lines[index]))
    return (header, grid.take(slice(index)), body) if header.read_places() else None


def has_required_columns(table: Table, mapping: TableMapping, grid: Grid) -> bool:
    located = locate_header(table, mapping, grid)
    if located is None:
        return False
    absent = {column.name for column in absent_required(located[0])}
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
    missing = absent_required(header)
    for column in header.table.columns:
        name = column.name
        if name in header.places:
            texts = body.encoded(header.places[name][0])
            cells[name] = Cells.of_array(column, texts, header.units.get(name))
        elif column not in missing:
            cells[name] = Cells.of_constant(column, mapping.constants.get(name), len(body))
    return cells


def _read_wide(
    header: Header, body: Grid, layout: Layout
) -> tuple[dict[str, Cells], list[Finding]]:
    """A row for each fish and locus."""
    findings = list(genotypes.layout_findings(header, body, layout))
    header.unused = [index for index in header.unused if index in layout.others]
    findings += (f for f in unread_findings(header, body) if f.check_name == "mixed_rows")
    header.unused = []
    header.places |= {name: [layout.loci[0].first] for name in genotypes.LONG_COLUMNS}
    findings += header_findings(header, body)
    cells = _cells(header, body, header.mapping)
    for column in cells.values():
        column.codes = np.repeat(column.codes, len(layout.loci))
    header.is_wide = True
    return cells | genotypes.long_cells(header.table, body, layout), findings


def _remarks(source: Source) -> Iterator[Finding]:
    for cells in source.cells.values():
        for remark in cells.remarks:
            messages = dict.fromkeys(remark.texts, remark.message)
            most = 1 if remark.is_said_once else None
            yield from source.findings(cells, remark.severity, remark.check_name, messages, most)


def _stray_years(source: Source) -> Iterator[Finding]:
    """13-10-25 reads well as a day in 2025, and only the row's year tells that it is in 2013."""
    if "year" not in source.cells or not len(source.lines):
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
