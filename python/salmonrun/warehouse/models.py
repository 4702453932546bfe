"""What a dbt Python model needs: the build's context, and a way to return typed rows."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import duckdb
import pandas as pd
import pyarrow as pa

from salmonrun.warehouse.context import build_context
from salmonrun.warehouse.file import quote_name

__all__ = ["ESTIMATE_COLUMNS", "FINDING_COLUMNS", "build_context", "typed", "typed_parts"]

Rows: TypeAlias = pd.DataFrame | Iterable[Mapping[str, Any]]

ESTIMATE_COLUMNS = {
    "population": "varchar",
    "year": "integer",
    "quantity": "varchar",
    "method": "varchar",
    "source": "varchar",
    "origin": "varchar",
    "sex": "varchar",
    "age": "varchar",
    "estimate": "double",
    "se": "double",
    "lower_95": "double",
    "upper_95": "double",
    "interval_method": "varchar",
    "caution": "varchar",
}

FINDING_COLUMNS = {
    "severity": "varchar",
    "check_name": "varchar",
    "table_name": "varchar",
    "file": "varchar",
    "line": "integer",
    "column_name": "varchar",
    "value": "varchar",
    "message": "varchar",
    "population": "varchar",
    "year": "integer",
}


def typed(
    session: duckdb.DuckDBPyConnection, rows: Rows, columns: Mapping[str, str]
) -> duckdb.DuckDBPyRelation:
    """The rows with exactly these columns and SQL types, which an empty frame would lose.

    NaN becomes null, as does a column that the rows lack.
    """
    frame = rows if isinstance(rows, pd.DataFrame) else pd.DataFrame(list(rows), dtype=object)
    arrays = {
        name: pa.array(frame[name], from_pandas=True) if name in frame else pa.nulls(len(frame))
        for name in columns
    }
    casts = [f"{quote_name(name)}::{kind} as {quote_name(name)}" for name, kind in columns.items()]
    return session.from_arrow(pa.table(arrays)).project(", ".join(casts))


def typed_parts(
    session: duckdb.DuckDBPyConnection, parts: Mapping[str, Rows], columns: Mapping[str, str]
) -> duckdb.DuckDBPyRelation:
    """Several results stacked in one table, told apart by `part`, as a model returns only one."""
    stacked = typed(session, [], {"part": "varchar", **columns})
    for name, rows in parts.items():
        part = duckdb.ConstantExpression(name).alias("part")
        stacked = stacked.union(
            typed(session, rows, columns).project(part, duckdb.StarExpression())
        )
    return stacked
