"""What differs between two warehouses: the estimates, and what may have moved them."""

from dataclasses import dataclass
from pathlib import Path

import duckdb

from salmonrun.warehouse.earlier import judged_tables
from salmonrun.warehouse.file import open_warehouse, quote_name, quote_text


@dataclass(frozen=True)
class Change:
    """`kind` is verdict, estimate, rows, file, setting or build; `change` says what happened."""

    kind: str
    change: str
    name: str
    population: str | None = None
    year: int | None = None
    old: float | str | None = None
    new: float | str | None = None
    detail: str | None = None


_UNKNOWN = "not recorded"

# Differences in the last bits of a float, as between two machines, are no move.
_DIFFERS = """
    create macro differs(a, b) as
    (a is null) <> (b is null) or coalesce(abs(a - b) > 1e-9 * greatest(abs(a), abs(b)), false)
"""

# A stock's share of a fishery is an estimate too, so it is compared in the same shape.
_FIGURES = """
    create view {file}_figures as
    select * from ({estimates})
    union all by name
    select
        stock as population, year, 'share of ' || fishery as quantity, method, 'input' as source,
        'all' as origin, 'all' as sex, 'all' as age, proportion as estimate, sd as se,
        lower_90 as lower_95, upper_90 as upper_95, is_preferred, caution
    from {file}.stock_composition
"""

_RUNS = """
    create view {file}_runs as
    select
        population, year, unnest(['CV standard', 'goal', 'preferred']) as name,
        unnest([
            cv_verdict, goal_verdict,
            method || if(source in ('input', 'salmonrun'), '', ' (' || source || ')')
        ]) as value,
        unnest([cv_verdict_reason, goal_verdict_reason, preference_reason]) as reason
    from ({history})
"""

_VERDICTS = """
    select
        'verdict',
        if(o.value is null, 'added', if(n.value is null, 'removed', 'changed')),
        name, population, year, o.value, n.value, n.reason
    from old_file_runs as o
    full join new_file_runs as n using (population, year, name)
    where o.value is distinct from n.value
    order by population, year, lower(name)
"""

_ESTIMATES = """
    with paired as (
        select
            population, year, quantity, method, source, origin, sex, age,
            o.estimate as old_estimate,
            n.estimate as new_estimate,
            case
                when o.is_preferred is null then 'added'
                when n.is_preferred is null then 'removed'
                when differs(o.estimate, n.estimate) then 'moved'
                when differs(o.se, n.se) or differs(o.lower_95, n.lower_95)
                    or differs(o.upper_95, n.upper_95) then 'interval moved'
                when o.is_preferred <> n.is_preferred then 'preference changed'
                when o.caution is distinct from n.caution then 'caution changed'
            end as change,
            case
                when change = 'moved' and o.estimate > 0
                    then printf('%+.2f%%', 100 * (n.estimate / o.estimate - 1))
                when change = 'interval moved'
                    then concat('se ', round(o.se, 4), ' to ', round(n.se, 4))
            end as size,
            case
                when n.is_preferred and o.is_preferred then 'preferred'
                when n.is_preferred then 'now preferred'
                when o.is_preferred then 'was preferred'
            end as preference
        from old_file_figures as o
        full join new_file_figures as n
            using (population, year, quantity, method, source, origin, sex, age)
    )
    select
        'estimate',
        change,
        concat_ws(
            ', ', quantity, method, nullif(source, 'input'),
            nullif(origin, 'all'), nullif(sex, 'all'), 'age ' || nullif(age, 'all')
        ),
        population, year, old_estimate, new_estimate, nullif(concat_ws(', ', size, preference), '')
    from paired
    where change is not null
    order by population, year, (origin, sex, age) <> ('all', 'all', 'all'), preference is null, 3
"""

_NAMED_VALUES = """
    select
        ?,
        case when o.name is null then 'added' when n.name is null then 'removed' else 'changed' end,
        name, null, null, o.value, n.value
    from ({old}) as o
    full join ({new}) as n using (name)
    where o.value is distinct from n.value
    order by name
"""

_RECORDS = {
    "file": "select file as name, left(sha256, 12) as value from {file}.build_inputs",
    "setting": "select name, value from {file}.build_settings",
    "build": """
        select
            unnest(['seed', 'product version', 'code']) as name,
            unnest([seed::varchar, product_version, left(code_hash, 12)]) as value
        from {file}.build_info
    """,
}


def compare(old: Path, new: Path) -> list[Change]:
    for path in (old, new):
        open_warehouse(path).close()
    if old.samefile(new):
        return []
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
        for alias, path in (("old_file", old), ("new_file", new)):
            connection.execute(f"attach {quote_text(str(path.resolve()))} as {alias} (read_only)")
            for view in (_FIGURES, _RUNS):
                connection.execute(view.format(file=alias, **judged_tables(connection, alias)))
        connection.execute(_DIFFERS)
        changes = [
            Change(*row)
            for sql in (_VERDICTS, _ESTIMATES)
            for row in connection.sql(sql).fetchall()
        ]
        changes += _changed_rows(connection)
        for kind, sql in _RECORDS.items():
            sides = {"old": sql.format(file="old_file"), "new": sql.format(file="new_file")}
            rows = connection.execute(_NAMED_VALUES.format(**sides), [kind]).fetchall()
            changes += [Change(*row) for row in rows]
        return changes + _changed_libraries(connection)


def _changed_libraries(connection: duckdb.DuckDBPyConnection) -> list[Change]:
    old, new = (_library_versions(connection, file) for file in ("old_file", "new_file"))
    return [
        Change("build", "changed", name, old=old.get(name, _UNKNOWN), new=new.get(name, _UNKNOWN))
        for name in old | new
        if old.get(name) != new.get(name)
    ]


def _library_versions(connection: duckdb.DuckDBPyConnection, file: str) -> dict[str, str]:
    info = connection.sql(f"from {file}.main.build_info")
    if "library_versions" not in info.columns:
        return {}
    [(text,)] = info.select("library_versions").fetchall()
    return dict(pair.split(" ") for pair in text.split(", "))


def _changed_rows(connection: duckdb.DuckDBPyConnection) -> list[Change]:
    """The input rows that came and went, by table and season. An edited row is one of each."""
    tables = connection.sql("""
        select table_name, list(column_name order by column_name)
        from (
            select table_name, column_name from duckdb_columns()
            where schema_name = 'raw' and column_name not in ('input_file', 'input_line')
            group by all
            having count(*) = 2
        )
        group by all
        order by table_name
    """).fetchall()
    changes = []
    for table, columns in tables:
        owner = next(
            (name for name in ("population", "stock", "fishery") if name in columns), "null"
        )
        year = "year" if "year" in columns else "null"
        old, new = (
            f"select {', '.join(map(quote_name, columns))} from {file}.raw.{quote_name(table)}"
            for file in ("old_file", "new_file")
        )
        counts = connection.sql(f"""
            select {owner}, {year}, count_if(is_new), count_if(not is_new)
            from (
                select *, true as is_new from ({new} except all {old})
                union all
                select *, false from ({old} except all {new})
            )
            group by 1, 2
            order by 1, 2
        """).fetchall()
        for population, season, came, went in counts:
            change = "changed" if came and went else "added" if came else "removed"
            detail = f"{came} new, {went} gone"
            changes.append(Change("rows", change, table, population, season, detail=detail))
    return changes
