"""One spelling for each population, reach, locus and the like, across all tables."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from salmonrun.findings import Finding
from salmonrun.inputs.cells import Cells
from salmonrun.inputs.source import Source


def name_key(name: str) -> str:
    return "".join(name.casefold().split())


def unify_names(sources: Sequence[Source]) -> list[Finding]:
    """Names that differ only in case or spaces take the spelling that most rows have."""
    by_label: dict[str, list[tuple[Source, Cells]]] = {}
    for source in sources:
        for cells in source.cells.values():
            if cells.column.names:
                by_label.setdefault(cells.column.names, []).append((source, cells))
    return [finding for columns in by_label.values() for finding in _unify(columns)]


def _unify(columns: list[tuple[Source, Cells]]) -> Iterator[Finding]:
    rows: Counter[str] = Counter()
    for _, cells in columns:
        for name, count in zip(cells.values, np.bincount(cells.codes).tolist(), strict=True):
            if name is not None:
                rows[name] += count
    chosen: dict[str, str] = {}
    # A tie goes to capitals and single spaces, so that the order of the files does not matter.
    for name in sorted(rows, key=lambda name: (-rows[name], "  " in name, name.isupper(), name)):
        chosen.setdefault(name_key(name), name)
    # The models know a default by its declared spelling.
    defaults = (cells.column.default for _, cells in columns if cells.column.default)
    chosen |= {name_key(default): default for default in defaults}
    for source, cells in columns:
        for index, name in enumerate(cells.values):
            if name is not None and name != (spelling := chosen[name_key(name)]):
                cells.values[index] = spelling
                message = f'Read as "{spelling}", which differs only in case or spaces.'
                yield from source.findings(cells, "note", "name_respelled", {index: message})[:1]
