"""A warehouse that was built before there were verdicts, shown with the columns of today."""

import duckdb

from salmonrun.warehouse.file import quote_name

_REBUILD = "'This warehouse was built before salmonrun gave verdicts. Rebuild it to get one.'"
_UNJUDGED = f"""
    'cannot_judge' as cv_verdict, {_REBUILD} as cv_verdict_reason,
    null::varchar as preference_reason
"""
_VIEWS = {
    "estimates": f"select *, {_UNJUDGED} from {{file}}.estimates",
    "history": f"""
        select
            *, {_UNJUDGED}, if(goal is null, null, 'cannot_judge') as goal_verdict,
            if(goal is null, null, {_REBUILD}) as goal_verdict_reason
        from {{file}}.history
    """,
    "estimate_cautions": """
        select *, 'uncoded' as code, null::varchar as effect, caution as message
        from {file}.estimates where caution is not null
    """,
    "glossary": """
        select *, null::varchar as assumes, null::varchar as possible_error,
            null::varchar as tested_by
        from {file}.glossary
    """,
}


def judged_tables(connection: duckdb.DuckDBPyConnection, database: str) -> dict[str, str]:
    """A query for each table that verdicts changed, in an attached warehouse of any age."""
    file = f"{quote_name(database)}.main"
    if "cv_verdict" in connection.sql(f"from {file}.estimates").columns:
        return {name: f"from {file}.{name}" for name in _VIEWS}
    return {name: query.format(file=file) for name, query in _VIEWS.items()}


def show_as_judged(connection: duckdb.DuckDBPyConnection) -> None:
    """Temporary views, which hide the file's own tables from this connection alone."""
    [(database,)] = connection.sql("select current_database()").fetchall()
    if "cv_verdict" not in connection.sql("from estimates").columns:
        for name, query in judged_tables(connection, database).items():
            connection.execute(f"create temp view {name} as {query}")
