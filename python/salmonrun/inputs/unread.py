"""The columns of a file that are not read, and those among them that probably should be."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from salmonrun.core.findings import Finding
from salmonrun.core.spelling import listing, plain
from salmonrun.inputs.files import matches
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import Header
from salmonrun.inputs.header_checks import near_misses
from salmonrun.inputs.row_kinds import kind_of
from salmonrun.inputs.rows import TOTAL

_CLOCK = r"(?i)^\d\d?:\d\d(:\d\d)? ?([ap]m)?$"
_MOST_NAMED, _MOST_LOOKED_AT = 300, 1_000


def unread_findings(header: Header, body: Grid) -> Iterator[Finding]:
    near = near_misses(header).values()
    others = [header.cells[index] for index in header.unused if header.cells[index] not in near]
    if others := [*others, *_nameless_columns(header, body)]:
        message = f"These columns are not read: {listing(others, most=_MOST_NAMED)}."
        yield header.finding("note", "unread_column", message)
    # drop names some species to leave out, and the user may not know of the rest.
    dropped = {header.find(text)[0] for text in header.mapping.drop.keys() - header.mapping.keep}
    clocks = []
    for index in (*header.unused[:_MOST_LOOKED_AT], *sorted(dropped - header.read_places())):
        texts = body.column(index).unique()
        yield from _mixed_rows(header, index, texts[:_MOST_LOOKED_AT].to_pylist(), index in dropped)
        if (
            header.table.counted
            and len(texts) > 1
            and not re.search("length", header.cells[index], re.I)
        ):
            yield from _totals(header, body, index, texts)
        if pc.mean(pc.match_substring_regex(texts[:_MOST_LOOKED_AT], _CLOCK)).as_py() >= 0.5:
            clocks.append(header.cells[index])
    yield from _times_apart(header, body, clocks)
    yield from _among_weeks(header)


def _nameless_columns(header: Header, body: Grid) -> Iterator[str]:
    """Filled columns with no header. In the first place that is only R's row names."""
    width = int(body.widths.max()) if body.delimiter is None else 0
    for index, cell in enumerate(header.cells + [""] * (width - len(header.cells))):
        is_known = index in header.read_places() or matches([cell], header.mapping.ignore_columns)
        if index and not plain(cell) and not is_known and body.filled([index]).any():
            yield f"column {index + 1} ({cell or 'no header'})"


def _mixed_rows(
    header: Header, index: int, texts: list[str], is_dropped: bool
) -> Iterator[Finding]:
    cell, given = header.cells[index], header.given()
    kind = kind_of(cell, texts, header.table, given)
    if not kind or (
        is_dropped and (kind != "species" or matches([cell], header.mapping.ignore_columns))
    ):
        return
    values = listing((f'"{text}"' for text in sorted(texts)), most=8)
    message = (
        f'The column "{cell}" looks like a {kind} and has {values}, but all those rows are read '
        f'alike. Choose among them with keep = {{ "{cell}" = [...] }} under '
        f"[input.tables.{header.table.name}] in salmonrun.toml, or list it in ignore_columns there."
    )
    yield header.finding("warning", "mixed_rows", message, cell)


def _totals(header: Header, body: Grid, index: int, texts: pa.Array) -> Iterator[Finding]:
    labels = texts.filter(pc.match_substring_regex(texts, TOTAL)).to_pylist()
    if not labels:
        return
    rows = np.flatnonzero(body.where(index, labels.__contains__))
    message = (
        f"This row seems to hold totals, and is added to the others ({len(rows):,} like it). Leave "
        f"it out with drop under [input.tables.{header.table.name}] in salmonrun.toml."
    )
    finding = header.finding("warning", "total_counted_as_fish", message, header.cells[index])
    yield replace(finding, line=int(body.lines[rows[0]]), value=labels[0])


def _times_apart(header: Header, body: Grid, clocks: list[str]) -> Iterator[Finding]:
    for name, (index, *_) in header.places.items() if clocks else ():
        if header.table.column(name).data_type != "timestamp":
            continue
        if not pc.any(
            pc.match_substring_regex(body.column(index), r"[1-9]\d?:|:\d?[1-9]|\.\d+$")
        ).as_py():
            quoted = listing(f'"{clock}"' for clock in clocks)
            message = (
                f"{name} has dates alone, which are read as midnight, and the times in {quoted} "
                f'are not read. Join them with combine.{name} = ["{header.cells[index]}", "its '
                f'time"] under [input.tables.{header.table.name}] in salmonrun.toml.'
            )
            yield header.finding("warning", "time_not_read", message, name)


def _among_weeks(header: Header) -> Iterator[Finding]:
    if not header.across or (header.mapping.across and header.mapping.across.headers):
        return
    first, last = min(header.across.labels), max(header.across.labels)
    for index in header.unused:
        if first < index < last or (
            index in (first - 1, last + 1) and re.search(r"\d", header.cells[index])
        ):
            message = (
                f'The column "{header.cells[index]}" is among the weeks or dates, but is not read '
                "as one. Rename it, or list it in ignore_columns in salmonrun.toml."
            )
            yield header.finding("warning", "misspelled_column", message, header.across.column.name)
