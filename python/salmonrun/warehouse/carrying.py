"""Carries a Python model's rows over from the last build, for the rivers whose inputs are the same.

A new season in one river of an archive then costs that river's statistics alone.
"""

import hashlib
import json
from collections.abc import Callable, Mapping
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from salmonrun.jobs import cache
from salmonrun.jobs.job import as_json
from salmonrun.jobs.runner import noting_keys
from salmonrun.runtime.version import code_hash
from salmonrun.warehouse.file import quote_name, quote_text
from salmonrun.warehouse.models import job_options

Tables = Mapping[str, DuckDBPyRelation]

# With fewer rows than this in all, fitting is as quick as finding out what has changed.
FEWEST_ROWS = 2_000


def fit_changed(
    dbt: Any,
    session: DuckDBPyConnection,
    fit: Callable[..., DuckDBPyRelation],
    tables: Tables,
    options: Mapping[str, Any] | None = None,
    key: str = "population",
) -> DuckDBPyRelation:
    """What `fit(session, **tables, **options)` gives, in the order of `key`, a column of text.

    The fit's rows for one key must depend on no other key's. It sees the changed keys' rows, and
    those that are everyone's: rows with a null key, and tables without that column. A change in
    the order of rows goes unseen, so a table whose order matters to the fit must be sorted.
    """
    if fit.__closure__:
        raise TypeError("A fit must take all that it uses as arguments, or a change goes unseen.")
    options = options or {}

    def fitted(own: Tables) -> pa.Table:
        return fit(session, **own, **options).to_arrow_table()

    cache_dir = job_options().cache_dir
    if cache_dir is None or not _has_many_rows(tables):
        return session.from_arrow(fitted(tables).sort_by(key))
    header = json.dumps([code_hash(), dbt.this.identifier, options], default=as_json)
    entry = hashlib.sha256(header.encode()).hexdigest()
    digests = _digests(tables, key)
    earlier = cache.load(cache_dir, entry, lambda table: table) or {}
    known = {row["key"]: row["digest"] for row in earlier["keys"].to_pylist()} if earlier else {}
    same = [name for name, digest in digests.items() if known.get(name) == digest]
    changed = sorted(digests.keys() - same)
    parts = []
    with noting_keys() as jobs:
        if same:
            parts.append(earlier["rows"].filter(pc.is_in(earlier["rows"][key], pa.array(same))))
            # The slow jobs behind these rows will be wanted when their river next changes.
            jobs.update(earlier["jobs"]["key"].to_pylist())
            cache.touch(cache_dir, jobs)
        if changed or not same:
            parts.append(fitted(_of_keys(tables, key, changed) if same else tables))
    rows = pa.concat_tables(parts).sort_by(key)
    if strays := set(rows[key].unique().to_pylist()) - digests.keys():
        raise ValueError(f"The fit gave rows for {strays}, for which it was given none.")
    if digests != known:
        keys = pa.table({"key": list(digests), "digest": list(digests.values())})
        kept = {"rows": rows, "keys": keys, "jobs": pa.table({"key": sorted(jobs)})}
        cache.store(cache_dir, entry, cache.pack(entry, kept))
    return session.from_arrow(rows)


def _has_many_rows(tables: Tables) -> bool:
    wanted = FEWEST_ROWS
    for table in tables.values():
        wanted -= len(table.project("1").limit(wanted).fetchall())
        if not wanted:
            return True
    return False


def _digests(tables: Tables, key: str) -> dict[str, str]:
    """For each key, a text that changes with any of its rows or everyone's, in whatever order."""
    sums: dict[str | None, list[tuple[str, int, int]]] = {None: []}
    for name, table in tables.items():
        owner = quote_name(key) if key in table.columns else "null::varchar"
        cells = [
            _hashable(quote_name(column), str(kind))
            for column, kind in zip(table.columns, table.types, strict=True)
            if column != key
        ]
        # Hashed twice, so that no two rows can swap cells and keep their sum.
        hashed = table.project(f"{owner} as owner, hash(hash({', '.join(cells)})) as row_hash")
        for own, *totals in hashed.aggregate("owner, count(*), sum(row_hash)", "owner").fetchall():
            sums.setdefault(own, []).append((name, *totals))
    return {name: json.dumps([own, sums[None]]) for name, own in sums.items() if name is not None}


def _hashable(column: str, kind: str) -> str:
    """What to give DuckDB's hash so that it misses no change.

    It takes an empty list for null. It reads text eight letters at a time, and one in 256 changes
    to two eighth letters cancel out, so it gets each text again with its letters moved on.
    """
    if kind in ("BOOLEAN", "INTEGER", "BIGINT", "DOUBLE", "DATE"):
        return column
    return (
        f"{column}, '....' || {column}"
        if kind == "VARCHAR"
        else f"md5_number_lower({column}::varchar)"
    )


def _of_keys(tables: Tables, key: str, chosen: list[str]) -> Tables:
    column = quote_name(key)
    is_chosen = f"{column} is null or {column} in ({', '.join(map(quote_text, chosen))})"
    return {
        name: table.filter(is_chosen) if key in table.columns else table
        for name, table in tables.items()
    }
