"""What an empty cell means in a column that has a default.

A default is for a file that lacks the column. In a file that has it, an empty count may be a week
that was not surveyed, and an empty yes or no may be the opposite of the default.

An empty count is 1 in a row that describes one fish or redd. It is also 1 in a row with only a sex
or the like, unless the file is a tally: other such rows count groups, and none describes one fish.
A file with both kinds gets a warning. So does a bare row that is read as 1 because its file's
single fish have no count and its day and reach have other rows. A column that is empty throughout
is 1 where some rows describe one fish or are alike. Any other empty count was not counted.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import words
from salmonrun.inputs import limits
from salmonrun.inputs.cells import Cells
from salmonrun.inputs.codes import is_missing, is_unknown
from salmonrun.inputs.conversion import Fault
from salmonrun.inputs.grid import Grid, Mask
from salmonrun.inputs.header import Header
from salmonrun.inputs.records import Source
from salmonrun.inputs.rows import findings_on_lines

# An unread column with one of these in its header describes one fish or one redd.
_OF_ONE = re.compile(
    r"\b(fl|tl|mef|poh|fork\w*|length|weight|mass|width|pit|vial|lat|latitude|lon|long|longitude"
    r"|gps|waypoint|easting|northing|(tag|fish|redd|carcass|sample|scale) ?(id|no|number|code))\b"
)
_OF_A_SURVEY = re.compile(r"\b(reach|survey|section|stream|river|channel|start|end|trap|km|mi)\b")
_LABELS = ("all", "input")  # defaults that say only that a row is not narrowed down


def settle_blanks(header: Header, body: Grid, source: Source) -> list[Finding]:
    """`body` has the source's rows. Those that turn out to hold no count are taken out."""
    table = source.table
    findings: list[Finding] = []
    for name, cells in source.cells.items():
        has_default = cells.column.default not in (None, *_LABELS)
        if has_default and cells.is_in_file and cells.empty and name != table.counted:
            findings += _default_used(source, cells)
    if header.across:
        return [*findings, *_across(header, source)]
    counts = source.cells.get(table.counted or "")
    has_blanks = counts and counts.is_in_file and counts.empty and source.is_complete()
    if counts and has_blanks and counts.column.default is not None:
        findings += _empty_counts(header, body, source, counts)
    return findings


def _summary(
    source: Source, cells: Cells, rows: Mask, severity: Severity, check_name: str, message: str
) -> Finding:
    name, first = cells.column.name, int(rows.argmax())
    message = f"{message} Rows like this: {rows.sum():,}.{source.whose(name)}"
    place = source.table.name, source.file, int(source.lines[first]), name
    finding = Finding(
        severity, check_name, message, *place, cells.texts[cells.codes[first]] or None
    )
    seasons = {tuple(season.items()) for season in _seasons(source, rows).values()}
    return replace(finding, **dict(seasons.pop())) if len(seasons) == 1 else finding


def _default_used(source: Source, cells: Cells) -> Iterator[Finding]:
    column, matters = cells.column, np.ones(len(source.lines), dtype=bool)
    if column.matters_with in source.cells:
        matters = source.cells[column.matters_with or ""].has_value()
    is_empty = cells.has_any_of(cells.empty) & matters
    given = {cells.values[code] for code in np.unique(cells.codes[~is_empty & matters]).tolist()}
    is_unsure = any(is_unknown(cells.texts[code]) for code in np.unique(cells.codes[is_empty]))
    if not is_empty.any() or not (given or is_unsure):
        return
    is_boolean = column.data_type == "boolean"
    if is_boolean and not is_unsure and column.default not in given:
        return  # only the exceptions are marked
    default = ("no", "yes")[column.default] if is_boolean else column.default
    message = f"The cell gives no value, and is read as {default}."
    # Someone who writes only "yes" means no by an empty cell.
    if is_doubtful := is_boolean and (is_unsure or given == {column.default}):
        message += (
            f' If empty means otherwise, give codes.{column.name} a code "" in salmonrun.toml.'
        )
    severity: Severity = "warning" if is_doubtful else "note"
    yield _summary(source, cells, is_empty, severity, "default_used", message)


def _across(header: Header, source: Source) -> Iterator[Finding]:
    assert header.across
    column, values = header.across.column.name, source.cells[header.across.values.name]
    if values.empty:
        source.keep_rows(values.has_value())
    message = (
        f"The columns {header.users_header(values.column.name)} are read as {values.column.name} "
        f"by {column}. An empty cell is taken as not counted, and not as zero."
    )
    if any(header.across.labels[index].isdigit() for index in header.across.lacks_year):
        message += " Each number is a statistical week, dated by its first day."
    yield header.finding("note", "read_across", message)


def _empty_counts(header: Header, body: Grid, source: Source, counts: Cells) -> list[Finding]:
    table, name = source.table, counts.column.name
    is_empty = counts.has_any_of(counts.empty)
    is_one = _given(source, table.one_if_given) | _measured(header, body)
    is_described = _given(source, table.one_or_group)
    is_a_group = counts.has_any_of([i for i, value in enumerate(counts.values) if value != 1])
    has_groups = (is_described & is_a_group).any()
    if is_empty.all() and (is_one.any() or _has_repeats(source)):
        return []  # a row for each fish, on a form that has a column for batches too
    is_unsure = np.zeros(len(is_empty), dtype=bool)
    # In a tally by sex, a row with a sex is no more one fish than the others are.
    if is_one.any() or not has_groups:
        is_unsure = is_described & ~is_one & has_groups
        is_one |= is_described
    # Where single fish go without a count, a bare row on a day that has others is one more.
    if table.one_or_group and (is_empty & is_one).any() and (is_empty & ~is_one).any():
        is_unsure |= ~is_one & _has_company(source)
        is_one |= is_unsure
    findings = []
    if (is_unsure := is_unsure & is_empty).any():
        message = "The count is empty, and is read as 1. Write the count if it is not one fish."
        findings.append(_summary(source, counts, is_unsure, "warning", "default_used", message))
    if not (is_uncounted := is_empty & ~is_one).any():
        return findings
    mend = f'If empty means 0 or 1, say so in salmonrun.toml, as in codes.{name} = {{ "" = 0 }}.'
    if table.belongs_to:
        # Left out, the row would pass for a period that fished and caught nothing.
        message = (
            "The count is empty. If the catch was not counted, set is_used to false for its "
            f"period. {mend}"
        )
        counts.refuse_rows(is_uncounted, Fault("empty_count", message))
        return findings
    message = f"The count is empty, so the row is left out as not surveyed. {mend}"
    first = header.finding("warning", "empty_count", message + source.whose(name), name)
    seasons = _seasons(source, is_uncounted)
    found = findings_on_lines(first, source.lines[is_uncounted])
    findings += [replace(finding, **seasons.get(finding.line, {})) for finding in found]
    source.keep_rows(~is_uncounted)
    return findings


def _seasons(source: Source, rows: Mask) -> dict[int | None, dict[str, Any]]:
    named = {name: source.cells[name] for name in ("population", "year") if name in source.cells}
    return {
        int(source.lines[row]): {name: c.values[c.codes[row]] for name, c in named.items()}
        for row in np.flatnonzero(rows)[: limits.MAX_FINDINGS_OF_A_KIND]
    }


def _given(source: Source, names: Sequence[str]) -> Mask:
    given = [source.cells[name].has_value() for name in names if name in source.cells]
    return np.logical_or.reduce([np.zeros(len(source.lines), dtype=bool), *given])


def _measured(header: Header, body: Grid) -> Mask:
    is_measured = np.zeros(len(body), dtype=bool)
    for index in set(range(len(header.cells))) - header.read_places():
        text = " ".join(words(header.cells[index]))
        if _OF_ONE.search(text) and not _OF_A_SURVEY.search(text):
            is_measured |= ~body.where(index, lambda cell: is_missing(cell) or cell == "0")
    return is_measured


def _has_repeats(source: Source) -> bool:
    return len(np.unique(source.row_ids(source.cells))) < len(source.lines)


def _has_company(source: Source) -> Mask:
    """The rows that share their survey, or their trap period, with another."""
    surveys = source.row_ids(("population", "year", "reach", source.table.split_within[0]))
    return np.bincount(surveys)[surveys] > 1
