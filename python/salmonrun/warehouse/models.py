"""What a dbt Python model needs: its settings, a way to run jobs, and typed rows."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray
from pydantic import TypeAdapter

from salmonrun.core.cautions import CAUTIONS_TYPE
from salmonrun.core.rows import Row
from salmonrun.jobs.job import Job, RowTables, Tables
from salmonrun.jobs.options import JobOptions
from salmonrun.settings import Settings
from salmonrun.warehouse.dbt_request import JOB_OPTIONS_VARIABLE
from salmonrun.warehouse.file import quote_name
from salmonrun.warehouse.record import settings_from

Rows: TypeAlias = pd.DataFrame | Iterable[Mapping[str, Any]]
Columns: TypeAlias = Mapping[str, str]  # SQL types by name

_KEY_TYPES = {"varchar": pa.string(), "integer": pa.int32()}

SEASON = {"population": "varchar", "year": "integer"}
SOURCE_SEASON = SEASON | {"source": "varchar"}

CAUTIONS = {"caution": "varchar", "cautions": CAUTIONS_TYPE}
ESTIMATE = {
    **dict.fromkeys(("estimate", "se", "lower_95", "upper_95"), "double"),
    "interval_method": "varchar",
    **CAUTIONS,
}
ESTIMATE_COLUMNS = {
    **SEASON,
    **dict.fromkeys(("quantity", "method", "source", "origin", "sex", "age"), "varchar"),
    **ESTIMATE,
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


def settings_of(build_settings: DuckDBPyRelation) -> Settings:
    return settings_from(build_settings.project("name, value").fetchall())


def seed_of(build_info: DuckDBPyRelation) -> int:
    return build_info.project("seed").fetchall()[0][0]


def run_jobs(jobs: Sequence[Job]) -> list[Tables]:
    """Each job's result. Under plain dbt they run in this process, with no cache."""
    from salmonrun.jobs import runner

    return runner.run_jobs(jobs, job_options())


def run_jobs_as_rows(jobs: Sequence[Job]) -> list[RowTables]:
    from salmonrun.jobs import cache, runner

    return runner.run_jobs_as(cache.as_rows, jobs, job_options())


def job_options() -> JobOptions:
    return TypeAdapter(JobOptions).validate_json(os.environ.get(JOB_OPTIONS_VARIABLE, "{}"))


def rows_of(relation: DuckDBPyRelation) -> list[Row]:
    return relation.to_arrow_table().to_pylist()


def typed(session: DuckDBPyConnection, rows: Rows, columns: Columns) -> DuckDBPyRelation:
    """The rows with exactly these columns and SQL types, which an empty frame would lose.

    NaN becomes null. A column that a row lacks is an error, as its name may be misspelt.
    """
    casts = [f"{quote_name(name)}::{kind} as {quote_name(name)}" for name, kind in columns.items()]
    return session.from_arrow(_as_arrow(rows, columns)).project(", ".join(casts))


def _as_arrow(rows: Rows, columns: Columns) -> pa.Table:
    listed: Any = rows if isinstance(rows, pd.DataFrame) else list(rows)
    try:
        if isinstance(listed, list):
            cells = {name: [row[name] for row in listed] for name in columns}
        else:
            cells = {name: listed[name] if len(listed) else [] for name in columns}
    except KeyError as error:
        raise ValueError(f"A row of the model lacks the column {error.args[0]}.") from error
    return pa.table({name: pa.array(column, from_pandas=True) for name, column in cells.items()})


def typed_lists(
    session: DuckDBPyConnection,
    tables: Mapping[str, Rows],
    key: Columns,
    columns: Mapping[str, Columns],
) -> DuckDBPyRelation:
    """Several tables as one row for each key, with a list of structs for each table.

    A model returns only one relation. `fit_rows`, here and as a macro, gives a table back.
    """
    parts = {name: _as_arrow(tables[name], {**key, **own}) for name, own in columns.items()}
    schema = pa.schema({name: _KEY_TYPES[kind] for name, kind in key.items()})
    keys = pa.concat_tables(part.select(list(key)).cast(schema) for part in parts.values())
    distinct, places = _sorted_distinct(keys)
    start, casts = 0, [quote_name(name) for name in key]
    for name, part in parts.items():
        own, start = places[start : start + len(part)], start + len(part)
        rows = part.drop_columns(list(key)).take(np.argsort(own, kind="stable"))
        structs = pa.StructArray.from_arrays(
            [it.combine_chunks() for it in rows], rows.column_names
        )
        ends = np.bincount(own, minlength=len(distinct)).cumsum()
        distinct = distinct.append_column(name, pa.ListArray.from_arrays([0, *ends], structs))
        fields = ", ".join(f"{quote_name(it)} {columns[name][it]}" for it in rows.column_names)
        casts.append(f"{name}::struct({fields})[] as {name}")
    return session.from_arrow(distinct).project(", ".join(casts))


def _sorted_distinct(keys: pa.Table) -> tuple[pa.Table, NDArray[np.int64]]:
    """The distinct rows in order, with null last, and each row's place among them."""
    ranks = np.zeros(len(keys), dtype=np.int64)
    for column in keys:
        coded = column.combine_chunks().dictionary_encode(null_encoding="encode")
        rank = np.argsort(pc.sort_indices(coded.dictionary).to_numpy())
        ranks = ranks * len(rank) + rank[coded.indices.to_numpy()]
    _, firsts, places = np.unique(ranks, return_index=True, return_inverse=True)
    return keys.take(firsts), places


def fit_rows(fits: DuckDBPyRelation, table: str, key: Columns = SEASON) -> DuckDBPyRelation:
    return fits.project(f"{', '.join(key)}, unnest({table}, max_depth := 2)")
