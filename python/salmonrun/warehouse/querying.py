"""Users' own SQL, and the list of what there is to query."""

import re

import duckdb

from salmonrun.errors import UsageError

# The main schema holds the results.
MARTS = """
    select table_name, comment as description
    from (
        select database_name, schema_name, table_name, comment from duckdb_tables()
        union all
        select database_name, schema_name, view_name, comment from duckdb_views() where not internal
    )
    where database_name = current_database() and schema_name = 'main'
    order by table_name
"""

COLUMNS = """
    select
        if(schema_name = 'main', '', schema_name || '.') || table_name as table_name,
        column_name,
        lower(data_type) as type,
        comment as description
    from duckdb_columns()
    where database_name = current_database() and not internal
    order by table_name, column_index
"""

_EXPLAIN = re.compile(r"\A\s*explain(\s+analy[sz]e)?\s", re.IGNORECASE)


def run_read_only(connection: duckdb.DuckDBPyConnection, sql: str) -> duckdb.DuckDBPyConnection:
    """Run queries, and leave the last one's rows to be fetched.

    A read-only connection can still write other files, through COPY, EXPORT or ATTACH.
    """
    statements = connection.extract_statements(_EXPLAIN.sub("", sql))
    if not statements:
        raise UsageError("The query is empty.")
    if not all(_only_reads(connection, statement) for statement in statements):
        raise UsageError(
            "The query command is read-only. To save rows, use --format csv or `salmonrun export`."
        )
    return connection.execute(sql)


def _only_reads(connection: duckdb.DuckDBPyConnection, statement: duckdb.Statement) -> bool:
    if statement.type.name == "SELECT":
        return True
    # DuckDB gives PIVOT another type. What can stand in a FROM clause is a query all the same.
    try:
        connection.extract_statements(f"select * from ({statement.query.rstrip().rstrip(';')}\n)")
    except duckdb.ParserException:
        return False
    return "pivot" in statement.query.lower()
