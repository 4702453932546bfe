"""Small tables as lists of rows, in which an unknown is None and not NaN."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Row = Mapping[str, Any]


def group_rows(rows: Iterable[Row], key: Sequence[str]) -> defaultdict[tuple[Any, ...], list[Row]]:
    """The rows by their values of the key's columns. A key without rows has an empty list."""
    groups: defaultdict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for row in rows:
        groups[tuple(row[name] for name in key)].append(row)
    return groups
