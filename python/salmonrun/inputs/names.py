"""One spelling for each population, reach, locus and the like, across all tables."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from salmonrun.core.findings import Finding
from salmonrun.inputs.cells import Cells
from salmonrun.inputs.codes import without_point
from salmonrun.inputs.records import Source

_INVISIBLE = re.compile(r"[\s\u00ad\u200b-\u200f\u2060]")
# Reach 1.1 is not reach 11.
_PUNCTUATION = re.compile(r"(?<!\d)[\W_]+|[\W_]+(?!\d)")


def _name_key(name: str) -> str:
    return without_point(_INVISIBLE.sub("", unicodedata.normalize("NFKC", name).casefold()))


def _bare(name: str) -> str:
    """Without accents or punctuation either."""
    return _PUNCTUATION.sub("", unicodedata.normalize("NFD", _name_key(name)))


def unify_names(sources: Sequence[Source]) -> list[Finding]:
    """Names that differ only in case, spaces or a final .0 take the spelling of most rows."""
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
        chosen.setdefault(_name_key(name), name)
    # The models know a default by its declared spelling.
    defaults = (cells.column.default for _, cells in columns if cells.column.default)
    chosen |= {_name_key(default): default for default in defaults}
    alike: dict[str, str] = {}
    for name in chosen.values():
        alike.setdefault(_bare(name), name)
    for source, cells in columns:
        yield from _respell(source, cells, chosen, alike)


def _respell(
    source: Source, cells: Cells, chosen: dict[str, str], alike: dict[str, str]
) -> Iterator[Finding]:
    for index, name in enumerate(cells.values):
        if name is None:
            continue
        spelling = cells.values[index] = chosen[_name_key(name)]
        if spelling != name:
            message = f'Read as "{spelling}", which differs only in case, spaces or a final .0.'
            yield from source.findings(cells, "note", "name_respelled", {index: message}, most=1)
        if spelling != (other := alike[_bare(spelling)]) and _bare(spelling):
            message = f'This is kept apart from "{other}". If they are one, spell them alike.'
            yield from source.findings(cells, "warning", "similar_names", {index: message}, most=1)
