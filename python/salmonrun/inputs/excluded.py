"""Rows that the user has excluded, and those that belong to them, as a catch does to its visit."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from salmonrun.core.findings import Finding
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.grid import Mask
from salmonrun.inputs.records import Source

_Key = tuple[object, ...]


def excuse_excluded(source: Source) -> None:
    if flags := source.cells.get(source.table.excluded_by or ""):
        source.is_excused = flags.has_any_of([i for i, v in enumerate(flags.values) if v is False])


def follow_exclusions(sources: Sequence[Source]) -> list[Finding]:
    """Excuse the rows of a parent that is not used, and leave out those of one filtered out."""
    complete = [source for source in sources if source.is_complete()]
    findings: list[Finding] = []
    for source in complete:
        if source.is_excused is not None and source.table.key and source.is_excused.any():
            findings += _without_voided(source, [s for s in complete if s.table is source.table])
    for source in complete:
        if not (parent := declared_tables().get(source.table.belongs_to or "")):
            continue
        parents = [other for other in sources if other.table is parent]
        filtered = {name for other in parents for name in other.filtered_ids}
        parents = [other for other in parents if other.is_complete()]
        unused = {
            key
            for other in parents
            if other.is_excused is not None
            for key in _keys(other, parent.key, other.is_excused)
        }
        if unused:
            rows = _with_ids(source, parent.key[-1], {key[-1] for key in unused})
            rows[rows] = [key in unused for key in _keys(source, parent.key, rows)]
            source.is_excused = rows
        if filtered:
            findings += _leave_out(source, parents, parent.key, filtered)
    return findings


def _without_voided(source: Source, siblings: Sequence[Source]) -> Iterator[Finding]:
    """A visit that was entered wrongly, marked as not used, and entered again has one key twice."""
    assert source.is_excused is not None
    key = source.table.key
    own = list(_keys(source, key, source.is_excused))
    taken: set[_Key] = set()
    for other in siblings:
        rows = _with_ids(other, key[-1], {found[-1] for found in own})
        taken.update(
            _keys(other, key, rows if other.is_excused is None else rows & ~other.is_excused)
        )
    is_voided = np.zeros(len(source.lines), dtype=bool)
    for row, found in zip(np.flatnonzero(source.is_excused).tolist(), own, strict=True):
        is_voided[row] = found in taken
        taken.add(found)
    if is_voided.any():
        message = (
            f"The row is not used and another has its {key[-1]}, so it is left out. Rows like "
            f"this: {is_voided.sum():,}."
        )
        line = int(source.lines[is_voided][0])
        yield Finding("note", "rows_left_out", message, source.table.name, source.file, line)
        source.keep_rows(~is_voided)


def _leave_out(
    source: Source, parents: Sequence[Source], key: Sequence[str], filtered: set[str]
) -> Iterator[Finding]:
    kept = {k for other in parents for k in _keys(other, key, _with_ids(other, key[-1], filtered))}
    rows = _with_ids(source, key[-1], filtered)
    rows[rows] = [own not in kept for own in _keys(source, key, rows)]
    if rows.any():
        message = (
            f"{rows.sum():,} of the {len(rows):,} rows are left out, because the filter of "
            f"{source.table.belongs_to} in salmonrun.toml leaves out their {key[-1]}."
        )
        line = int(source.lines[rows][0])
        yield Finding(
            "note", "rows_left_out", message, source.table.name, source.file, line, key[-1]
        )
        source.keep_rows(~rows)


def _with_ids(source: Source, name: str, ids: Collection[object]) -> Mask:
    cells = source.cells[name]
    return cells.has_any_of([index for index, value in enumerate(cells.values) if value in ids])


def _keys(source: Source, names: Sequence[str], rows: Mask) -> Iterator[_Key]:
    columns = (source.cells[name] for name in names)
    return zip(*(np.array(c.values, dtype=object)[c.codes[rows]] for c in columns), strict=True)
