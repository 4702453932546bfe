"""Small tables as lists of rows, in which an unknown is None and not NaN."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Row = dict[str, Any]
Floats = NDArray[np.float64]


def plain_rows(frame: pd.DataFrame) -> list[Row]:
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def group_rows(rows: Iterable[Row], key: Sequence[str]) -> defaultdict[tuple[Any, ...], list[Row]]:
    """The rows by their values of the key's columns. A key without rows has an empty list."""
    groups: defaultdict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for row in rows:
        groups[tuple(row[name] for name in key)].append(row)
    return groups


def rows_by_season(frame: pd.DataFrame) -> dict[Any, list[Row]]:
    return dict(group_rows(plain_rows(frame), ("population", "year")))


def floats(values: pd.Series | pd.DataFrame) -> Floats:
    """Plain floats, with NaN for null."""
    return values.astype("Float64").to_numpy(dtype=float, na_value=np.nan)
