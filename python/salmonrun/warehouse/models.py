"""What a dbt Python model needs: its settings, a way to run jobs, and typed rows."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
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

    return runner.run_jobs(jobs, _job_options())


def run_jobs_as_rows(jobs: Sequence[Job]) -> list[RowTables]:
    from salmonrun.jobs import cache, runner

    return runner.run_jobs_as(cache.as_rows, jobs, _job_options())


def _job_options() -> JobOptions:
    return TypeAdapter(JobOptions).validate_json(os.environ.get(JOB_OPTIONS_VARIABLE, "{}"))


def rows_of(relation: DuckDBPyRelation) -> list[Row]:
    return relation.to_arrow_table().to_pylist()


def typed(session: DuckDBPyConnection, rows: Rows, columns: Columns) -> DuckDBPyRelation:
    """The rows with exactly these columns and SQL types, which an empty frame would lose.

    NaN becomes null. A column that a row lacks is an error, as its name may be misspelt.
    """
    listed: Any = rows if isinstance(rows, pd.DataFrame) else list(rows)
    try:
        if isinstance(listed, list):
            cells = {name: [row[name] for row in listed] for name in columns}
        else:
            cells = {name: listed[name] if len(listed) else [] for name in columns}
    except KeyError as error:
        raise ValueError(f"A row of the model lacks the column {error.args[0]}.") from error
    table = pa.table({name: pa.array(column, from_pandas=True) for name, column in cells.items()})
    casts = [f"{quote_name(name)}::{kind} as {quote_name(name)}" for name, kind in columns.items()]
    return session.from_arrow(table).project(", ".join(casts))


def typed_lists(
    session: DuckDBPyConnection,
    tables: Mapping[str, Rows],
    key: Columns,
    columns: Mapping[str, Columns],
) -> DuckDBPyRelation:
    """Several tables as one row for each key, with a list of structs for each table.

    A model returns only one relation. `fit_rows`, here and as a macro, gives a table back.
    """
    keys = ", ".join(map(quote_name, key))
    stacked = None
    for name, own in columns.items():
        struct = f"struct_pack({', '.join(quote_name(c) for c in own if c not in key)})"
        lists = [f"list({struct}) as {name}" if n == name else f"null as {n}" for n in columns]
        rows = typed(session, tables[name], {**key, **own})
        listed = rows.aggregate(f"{keys}, {', '.join(lists)}", keys)
        stacked = listed if stacked is None else stacked.union(listed)
    assert stacked is not None
    merged = ", ".join(f"coalesce(any_value({name}), []) as {name}" for name in columns)
    return stacked.aggregate(f"{keys}, {merged}", keys).order(keys)


def fit_rows(fits: DuckDBPyRelation, table: str, key: Columns = SEASON) -> DuckDBPyRelation:
    return fits.project(f"{', '.join(key)}, unnest({table}, max_depth := 2)")
