"""What the workings of every subject are written with."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import pandas as pd

from salmonrun.core.mark_recapture import chapman
from salmonrun.report.marts import Marts
from salmonrun.report.tables import Table
from salmonrun.report.wording import text

Block = str | Table
Formula = Callable[[Marts, Any], Iterator[Block]]


def figure(value: Any) -> str:
    """Whole fish, and four digits of anything smaller that is not whole."""
    if pd.isna(value):
        return ""
    is_whole = abs(value) >= 1000 or value == round(value)
    return f"{value:,.0f}" if is_whole else f"{value:.4g}"


def counts_table(rows: pd.DataFrame, headings: Mapping[str, str]) -> Table:
    """Some columns of a result table, under these headings."""
    numeric = [name for name in headings if pd.api.types.is_numeric_dtype(rows[name])]
    cells = [
        [(figure if name in numeric and name != "year" else text)(row[name]) for name in headings]
        for row in rows.to_dict("records")
    ]
    return Table("", list(headings.values()), cells, tuple(headings[name] for name in numeric))


def chapman_line(marks: float, captures: float, recaptures: float) -> str:
    m, c, r, n = map(figure, (marks, captures, recaptures, chapman(marks, captures, recaptures)[0]))
    return f"N = (M + 1)(C + 1)/(R + 1) − 1 = ({m} + 1)({c} + 1)/({r} + 1) − 1 = {n}"


def with_unsurveyed(surveyed: float, row: Any) -> Iterator[str]:
    added = row.estimate - surveyed
    if added > 0.5:
        yield f"Unsurveyed reaches add {figure(added)}, which gives {figure(row.estimate)}."
    elif added < -0.5:
        yield f"The estimate is held at {figure(row.estimate)}."
