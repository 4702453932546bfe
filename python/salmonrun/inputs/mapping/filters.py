"""Which rows of a file a mapping reads."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import did_you_mean, listing
from salmonrun.inputs.cells import spreadsheet_fault
from salmonrun.inputs.codes import as_boolean, code_key, is_missing, without_point
from salmonrun.inputs.files import matches
from salmonrun.inputs.grid import Grid, Mask
from salmonrun.inputs.header import Header, filter_headers
from salmonrun.inputs.mapping.derived import derived_cells
from salmonrun.inputs.mapping.sql import evaluate
from salmonrun.inputs.records import Source
from salmonrun.inputs.rows import findings_on_lines
from salmonrun.settings.mapping import Value


def fitting(texts: Sequence[str], values: Sequence[Value]) -> list[bool]:
    """Which texts are one of a filter's values. Case and a final .0 do not matter."""
    words = [str(value).strip() for value in values if not isinstance(value, bool)]
    keys, patterns = {code_key(word) for word in words}, [word for word in words if "*" in word]
    answers = {value for value in values if isinstance(value, bool)}
    return [
        code_key(text) in keys
        or ("" in keys if is_missing(text) else bool(patterns) and _is_like(text, patterns))
        or (bool(answers) and as_boolean(text) in answers)
        for text in texts
    ]


def _is_like(text: str, patterns: Sequence[str]) -> bool:
    """In a cell, unlike a path, * takes in a slash too."""
    return matches([text.replace("/", "|")], [p.replace("/", "|") for p in patterns])


def filter_rows(
    header: Header, body: Grid, is_sound: Mask, source: Source
) -> tuple[Mask, list[Finding]]:
    """The rows that keep, drop and keep_if leave out, and a note that counts them."""
    mapping, every_row = header.mapping, np.ones(len(body), dtype=bool)
    if absent := [text for text in filter_headers(mapping) if not header.find(text)]:
        return every_row, [_no_such_header(header, text) for text in absent]
    is_kept, findings = is_sound.copy(), []
    unsure: dict[str, Mask] = {}
    for setting in ("keep", "drop"):
        for text, values in getattr(mapping, setting).items():
            texts, codes = body.distinct(header.find(text)[0])
            source.filter_values[text] = set(texts)
            is_error = np.array([t[:1] in "#E" and bool(spreadsheet_fault(t)) for t in texts], bool)
            unsure[text] = is_error[codes]
            is_wanted = np.array(fitting(texts, values), dtype=bool) == (setting == "keep")
            findings += _left_out(
                header, body, is_kept & ~(is_wanted | is_error)[codes], setting, text
            )
            is_kept &= (is_wanted | is_error)[codes]
    for text in filter_headers(mapping):
        if text not in unsure:
            unsure[text] = body.where(header.find(text)[0], spreadsheet_fault)
        message = "The cell shows an error or has no saved result, so the filter cannot judge it."
        error = header.finding("error", "spreadsheet_error", message, text)
        findings += findings_on_lines(error, body.lines[is_kept & unsure[text]])
        is_kept &= ~unsure[text]
    if mapping.keep_if:
        try:
            is_true = is_kept.copy()
            is_true[is_kept] = _is_true(mapping.keep_if, header, body.take(is_kept))
        except DataError as failure:
            return every_row, [*findings, *failure.findings]
        findings += _left_out(header, body, is_kept & ~is_true, "keep_if")
        is_kept = is_true
    is_unwanted = is_sound & ~is_kept
    if is_unwanted.any() and header.table.excluded_by and header.table.key:
        source.filtered_ids = _ids(header, body.take(is_unwanted), source)
    return is_unwanted, findings


def _no_such_header(header: Header, text: str) -> Finding:
    advice = did_you_mean(text, header.cells) or (
        " If the filter is for other files, list them in files, with the mapping's heading in "
        "double brackets."
    )
    message = f'The file has no column "{text}", by which salmonrun.toml filters its rows.{advice}'
    return header.finding("error", "missing_column", message, text)


def _is_true(expression: str, header: Header, body: Grid) -> Mask:
    values = evaluate(expression, "keep_if", header, body)
    if not pa.types.is_boolean(values.type):
        message = "keep_if in salmonrun.toml must be true or false for each row."
        raise DataError(message, [header.finding("error", "failed_expression", message)])
    return values.fill_null(False).to_numpy()


def _left_out(
    header: Header, body: Grid, rows: Mask, setting: str, text: str | None = None
) -> list[Finding]:
    if not rows.any():
        return []
    message = f"{setting} in salmonrun.toml leaves out {rows.sum():,} of the {len(body):,} rows"
    if text:
        texts, codes = body.take(rows).distinct(header.find(text)[0])
        counts = np.bincount(codes)
        order = np.argsort(-counts, kind="stable").tolist()
        shown = (f'"{texts[i]}" ({counts[i]:,})' for i in order)
        message += f', in which "{text}" is {listing(shown, "or")}'
    message += "."
    if "started_at" in header.table.names and "started_at" not in header.given():
        message += (
            " A period starts when the last one that is read ended, so mark a visit that did not "
            "fish with is_used, and do not leave it out."
        )
    return [header.finding("note", "rows_left_out", message, text)]


def _ids(header: Header, rows: Grid, source: Source) -> set[str]:
    """What other tables call these rows."""
    name = header.table.key[-1]
    if name in header.places:
        return set(map(without_point, rows.distinct(header.places[name][0])[0]))
    only_id = replace(header, derived={n: how for n, how in header.derived.items() if n == name})
    made = replace(source, cells={})
    derived_cells(only_id, rows, made)
    return set(map(without_point, made.cells[name].texts)) if made.cells else set()


def shared_rows(header: Header, body: Grid, beside: Sequence[Header]) -> tuple[Grid, list[Finding]]:
    """On a sheet of several tables with no filter, leave out rows that fill only the others'."""
    theirs = {i for other in beside if other.table is not header.table for i in other.read_places()}
    own = sorted(header.read_places() - theirs)
    if not theirs or not own or header.mapping.has_filter or header.table.belongs_to:
        return body, []

    def has_any(places: Sequence[int]) -> Mask:
        filled = [~body.where(index, is_missing) for index in places]
        return np.logical_or.reduce([np.zeros(len(body), dtype=bool), *filled])

    is_theirs = ~has_any(own) & has_any(sorted(theirs - header.read_places()))
    if not is_theirs.any():
        return body, []
    headers = listing((f'"{header.cells[index]}"' for index in own), "or")
    message = (
        f"The file holds several tables. Its {is_theirs.sum():,} rows with nothing under {headers} "
        f"are not read as {header.table.name}. To be sure, choose the rows with keep under "
        f'[input.tables.{header.table.name}] in salmonrun.toml, where "*" is any text.'
    )
    severity: Severity = "note" if all(other.mapping.has_filter for other in beside) else "warning"
    return body.take(~is_theirs), [header.finding(severity, "rows_of_another_table", message)]


def distinct_rows(header: Header, source: Source) -> list[Finding]:
    if not header.mapping.distinct or not source.cells:
        return []
    is_first = np.zeros(len(source.lines), dtype=bool)
    is_first[np.unique(source.row_ids(source.cells), return_index=True)[1]] = True
    if is_first.all():
        return []
    message = (
        f"distinct in salmonrun.toml leaves out {(~is_first).sum():,} of the {len(is_first):,} "
        "rows, which repeat earlier ones."
    )
    source.keep_rows(is_first)
    return [header.finding("note", "rows_left_out", message)]
