"""Rows that are not records: titles, totals, repeated headers, and rows of the wrong width."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from salmonrun.core.findings import Finding, Severity
from salmonrun.inputs import limits
from salmonrun.inputs.grid import Grid, Integers, Mask
from salmonrun.inputs.header import Header

_TOTAL = r"(?i)^((grand|sub|season)[ -]?)?(totals?|sum):?$"


def findings_on_lines(first: Finding, lines: Integers) -> list[Finding]:
    """`first` on each line. Past a limit, the rest are only counted."""
    shown = lines[: limits.MAX_FINDINGS_OF_A_KIND].tolist()
    return [*(replace(first, line=line) for line in shown), *count_of_the_rest(first, lines)]


def count_of_the_rest(first: Finding, lines: Integers) -> list[Finding]:
    if not len(rest := lines[limits.MAX_FINDINGS_OF_A_KIND :]):
        return []
    message = f"{len(rest):,} more of that kind, from line {rest[0]} to line {rest[-1]}."
    return [replace(first, message=message, line=None, value=None)]


def has_row_names(header_cells: list[str], body: Grid) -> bool:
    """R's write.table starts each row with its number, and has no header for that column."""
    if body.delimiter is None or not len(body) or not all(header_cells):
        return False
    if (body.widths != len(header_cells) + 1).any():
        return False
    first = body.column(0)
    if not pc.all(pc.utf8_is_digit(first)).as_py() or len(first.unique()) < len(first):
        return False
    # Otherwise each row just ends with a delimiter.
    return bool(_filled(body, len(header_cells)).any())


def rows_above(header: Header, title: Grid) -> Iterator[Finding]:
    """Sorting a sheet can leave its header among the rows, and those above it would be lost."""
    columns = [c for c in header.table.columns if c.required and c.name in header.places]
    is_record = np.full(len(title), len(columns) > 1)
    for column in columns:
        cells = title.column(header.places[column.name][0])
        fits = pc.utf8_is_digit(cells) if column.data_type == "integer" else pc.not_equal(cells, "")
        is_record &= fits.to_numpy(zero_copy_only=False)
    is_sure = any(column.data_type == "integer" for column in columns)
    message = f"This row looks like data, but is above the header on line {header.line}."
    severity: Severity = "error" if is_sure else "warning"
    yield from _on_rows(header, title, is_record, severity, "row_above_header", message)


def merged_cells(header: Header, grid: Grid) -> Iterator[Finding]:
    """A cell merged down several rows looks as if each had its value. Only the first has."""
    message = "The cell is merged with those below it, which are read as empty. Unmerge and fill."
    for name, (index, *_) in header.places.items():
        lines = [line for line, column in grid.merged if column == index and line > header.line]
        finding = header.finding("warning", "merged_cells", message, name)
        yield from findings_on_lines(finding, np.array(sorted(lines), dtype=np.int64))


def records_only(header: Header, body: Grid) -> tuple[Grid, list[Finding]]:
    """The rows below the header that are records, and a finding for each that is not."""
    findings: list[Finding] = []
    for sift in (_repeated_headers, _totals, _long_rows):
        is_left_out, found = sift(header, body)
        body = body.take(~is_left_out)
        findings += found
    return body, [*findings, *_short_rows(header, body)]


def _on_rows(
    header: Header, grid: Grid, rows: Mask, severity: Severity, check_name: str, message: str
) -> list[Finding]:
    return findings_on_lines(header.finding(severity, check_name, message), grid.lines[rows])


def _filled(grid: Grid, column: int) -> Mask:
    return pc.not_equal(grid.column(column), "").to_numpy(zero_copy_only=False)


def _repeated_headers(header: Header, body: Grid) -> tuple[Mask, list[Finding]]:
    rows = np.arange(len(body))
    for index, *_ in header.places.values():
        is_same = pc.equal(body.take(rows).column(index), header.cells[index])
        rows = rows[is_same.to_numpy(zero_copy_only=False)]
    is_header = np.isin(np.arange(len(body)), rows)
    message = "This row repeats the header, and is left out."
    return is_header, _on_rows(header, body, is_header, "note", "repeated_header", message)


def _says_total(cells: pa.Array) -> Mask:
    return pc.match_substring_regex(cells, _TOTAL).to_numpy(zero_copy_only=False)


def _totals(header: Header, body: Grid) -> tuple[Mask, list[Finding]]:
    """A row that starts with "Total", or has it for a name, such as its reach.

    It is left out where it could not be a record anyway.
    """
    first = body.first_filled()
    is_labelled = _says_total(body.cells.take(body.starts + first * body.stride))
    is_no_record, is_a_name = np.zeros((2, len(body)), dtype=bool)
    for name, (index, *_) in header.places.items():
        column = header.table.column(name)
        if column.required and column.default is None:
            is_no_record |= ~_filled(body, index)
        if column.data_type != "varchar":
            is_no_record |= is_labelled & (first == index)
        elif column.names:
            is_a_name |= _says_total(body.column(index))
        elif column.required:
            is_a_name |= is_labelled & (first == index)
    is_sure, is_unsure = (is_labelled | is_a_name) & is_no_record, is_a_name & ~is_no_record
    left_out = "This row holds totals, and is left out."
    unsure = "This row seems to hold totals, which would count fish twice. Remove or rename it."
    return is_sure | is_unsure, [
        *_on_rows(header, body, is_sure, "warning", "totals_row", left_out),
        *_on_rows(header, body, is_unsure, "error", "totals_row", unsure),
    ]


def _long_rows(header: Header, body: Grid) -> tuple[Mask, list[Finding]]:
    """An unquoted 1,210 shifts the rest of its row, even when only empty cells fall off the end."""
    width = len(header.cells)
    is_long = body.widths > width
    if body.delimiter is None or not is_long.any():
        return np.zeros(len(body), dtype=bool), []
    usual_width = int(np.bincount(body.widths).argmax())
    is_long &= body.widths > usual_width
    for column in range(width, usual_width):
        is_long |= _filled(body, column)
    message = (
        f"The row has more cells than the header's {width}. Put quotation marks around any value "
        f"that holds {body.delimiter!r}."
    )
    return is_long, _on_rows(header, body, is_long, "error", "too_many_cells", message)


def _short_rows(header: Header, body: Grid) -> list[Finding]:
    width = max((index + 1 for index, cell in enumerate(header.cells) if cell), default=0)
    if body.delimiter is None:
        return []
    message = (
        f"The row has fewer cells than the header's {width}, so its last columns are read as "
        "empty. Check that no cell is missing before them."
    )
    return _on_rows(header, body, body.widths < width, "warning", "too_few_cells", message)
