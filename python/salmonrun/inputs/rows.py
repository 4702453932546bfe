"""Rows that are not records: titles, footers, totals, repeated headers, and ragged rows."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from salmonrun.core.findings import Finding, Severity
from salmonrun.inputs import limits
from salmonrun.inputs.dates import is_date
from salmonrun.inputs.files import matches
from salmonrun.inputs.grid import Grid, Integers, Mask
from salmonrun.inputs.header import Header, filter_headers

TOTAL = r"(?i)^((grand|sub|season|daily|weekly)[ -]?)?(totals?|sum):?$"
_TOTAL_AMONG_WORDS = r"(?i)\b(sub)?totals?\b"
_LONGEST_FOOTER = 20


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
    return bool(body.filled([len(header_cells)]).any())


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


def sheet_findings(header: Header, grid: Grid, body: Grid) -> Iterator[Finding]:
    """What a sheet shows otherwise than it is read. `body` has the rows that are read."""
    # A cell merged down several rows looks as if each had its value. Only the first has.
    merged = "The cell is merged with those below it, which are read as empty. Unmerge and fill."
    zero = (
        "The formula here is read as 0, but the program that saved it may not have worked it out. "
        "Open the workbook in Excel and save it."
    )
    named = {index: name for name in header.given() for index in header.places_of(name)}
    named |= {i: text for text in filter_headers(header.mapping) for i in header.find(text)}
    for cells, check_name, message in (
        (grid.merged, "merged_cells", merged),
        (grid.doubtful_zeros, "placeholder_zero", zero),
    ):
        for index in sorted({column for _, column in cells} & named.keys()):
            lines = np.array(sorted(line for line, column in cells if column == index))
            lines = lines[
                lines > header.line if cells is grid.merged else np.isin(lines, body.lines)
            ]
            finding = header.finding("warning", check_name, message, named[index])
            yield from findings_on_lines(finding, lines)
    if len(hidden := body.lines[np.isin(body.lines, grid.hidden_lines)]):
        message = f"Rows that are hidden or filtered out are read like the others: {len(hidden):,}."
        yield replace(header.finding("note", "hidden_rows", message), line=int(hidden[0]))


def without_footer(header: Header, body: Grid) -> tuple[Grid, list[Finding]]:
    mapping, end = header.mapping, len(body)
    if mapping.footer_starts and end:
        texts = _first_cells(body).dictionary_encode()
        fits = [matches([text], [mapping.footer_starts]) for text in texts.dictionary.to_pylist()]
        end = int(np.append(np.array(fits)[texts.indices.to_numpy()], True).argmax())
        header.has_footer = end < len(body)
    end = min(end, max(len(body) - mapping.footer_rows, 0))
    is_set = end < len(body)
    while (
        not is_set
        and end > max(len(body) - _LONGEST_FOOTER, 1)
        and _is_remark(header, body, end - 1)
    ):
        end -= 1
    footer = body.take(slice(end, None))
    if not len(footer):
        return body, []
    first = _first_cells(footer)
    is_doubtful = _could_be_records(header, footer) & ~_says(first, _TOTAL_AMONG_WORDS)
    is_prose = all(len(text.split()) > 2 for text in first[:_LONGEST_FOOTER].to_pylist())
    severity: Severity = "warning" if is_doubtful.any() or not (is_set or is_prose) else "note"
    message = f"Rows left out as a footer, from this one on: {len(footer):,}."
    if is_doubtful.any():
        message += f" Line {footer.lines[is_doubtful][0]} looks like data."
    finding = header.finding(severity, "footer_rows", message)
    return body.take(slice(end)), [
        replace(finding, line=int(footer.lines[0]), value=first[0].as_py())
    ]


def _is_remark(header: Header, body: Grid, row: int) -> bool:
    """A lone cell of words, such as "Exported 3 May", which is no record that was cut short."""
    filled = [(index, cell) for index, cell in enumerate(body.row(row)) if cell]
    if len(filled) != 1 or not re.search(r"[^\W\d]{3}|^[-=_*#]{3}", filled[0][1]):
        return False
    (index, text), alone = filled[0], body.take(slice(row, row + 1))
    is_new = not pc.any(pc.equal(body.take(slice(row)).column(index), text)).as_py()
    is_total = _says(pa.array([text]), TOTAL)[0]
    return is_new and not is_total and not is_date(text) and not _could_be_records(header, alone)[0]


def _could_be_records(header: Header, rows: Grid) -> Mask:
    is_record = rows.filled(header.across.labels) if header.across else np.ones(len(rows), bool)
    for column in header.table.columns:
        if not column.required or not (places := header.places_of(column.name)):
            continue
        is_record &= rows.filled(places)
        if column.data_type != "varchar" and column.name in header.places:
            is_record &= _says(rows.column(places[0]), r"\d")
    return is_record


def well_formed(header: Header, body: Grid) -> Mask:
    """The rows whose cells a filter can trust to be under their headers."""
    if not header.mapping.has_filter:
        return np.ones(len(body), dtype=bool)
    return ~_repeated_headers(header, body)[0] & ~_long_rows(header, body)[0]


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


def _repeated_headers(header: Header, body: Grid) -> tuple[Mask, list[Finding]]:
    rows, alike = np.arange(len(body)), body
    for index in sorted(header.read_places()):
        texts = alike.encoded(index)
        is_same = texts.indices.to_numpy() == texts.dictionary.index(header.cells[index]).as_py()
        rows, alike = rows[is_same], alike.take(is_same)
    is_header = np.zeros(len(body), dtype=bool)
    is_header[rows] = True
    message = "This row repeats the header, and is left out."
    return is_header, _on_rows(header, body, is_header, "note", "repeated_header", message)


def _says(cells: pa.Array, form: str) -> Mask:
    return pc.match_substring_regex(cells, form).to_numpy(zero_copy_only=False)


def _first_cells(body: Grid) -> pa.Array:
    return body.cells.take(body.starts + body.first_filled() * body.stride)


def _totals(header: Header, body: Grid) -> tuple[Mask, list[Finding]]:
    """A row that starts with "Total", or has it for a name, such as its reach.

    It is left out where it could not be a record anyway.
    """
    first = body.first_filled()
    labels = _first_cells(body).dictionary_encode() if first.any() else body.encoded(0)
    is_labelled, has_the_word = (
        _says(labels.dictionary, form)[labels.indices.to_numpy()]
        for form in (TOTAL, _TOTAL_AMONG_WORDS)
    )
    is_no_record, is_a_name = np.zeros((2, len(body)), dtype=bool)
    for name in header.given():
        column, places = header.table.column(name), header.places_of(name)
        if places and column.required and column.default is None:
            is_no_record |= ~body.filled(places)
        if not places:
            continue
        if column.data_type != "varchar":
            is_no_record |= has_the_word & (first == places[0])
        elif column.names:
            names = body.encoded(places[0])
            is_a_name |= _says(names.dictionary, TOTAL)[names.indices.to_numpy()]
        elif column.required or name in header.table.one_if_given:
            is_a_name |= is_labelled & (first == places[0])
    if header.across:
        is_no_record |= is_a_name  # a sheet of weeks has its totals below, as a rule
    is_sure, is_unsure = (has_the_word | is_a_name) & is_no_record, is_a_name & ~is_no_record
    left_out = "This row holds totals, and is left out."
    unsure = (
        "This row seems to hold totals, which would count fish twice. Remove or rename it, or "
        "leave it out with drop or footer_starts in salmonrun.toml."
    )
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
        is_long |= body.filled([column])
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
