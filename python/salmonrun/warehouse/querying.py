"""The list of what there is to query."""

from dataclasses import dataclass

import duckdb

from salmonrun.runtime.project import PROJECT_DIR, SUBJECTS
from salmonrun.warehouse.file import ANALYSIS_SCHEMA, quote_name

# What most people need, in the order in which they need it.
START_HERE = ("verdicts", "history", "estimates", "findings", "glossary")

_TABLES = f"""
    select schema_name, table_name, comment
    from (
        select database_name, schema_name, table_name, comment from duckdb_tables()
        union all
        select database_name, schema_name, view_name, comment from duckdb_views() where not internal
    )
    where database_name = current_database() and schema_name in ('main', '{ANALYSIS_SCHEMA}')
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


@dataclass(frozen=True)
class ResultTable:
    schema: str
    name: str
    description: str | None
    subject: str

    @property
    def full_name(self) -> str:
        """As `COLUMNS` gives it, and as a query may."""
        return self.name if self.schema == "main" else f"{self.schema}.{self.name}"

    def rows(self, connection: duckdb.DuckDBPyConnection) -> duckdb.DuckDBPyRelation:
        return connection.sql(f"from {quote_name(self.schema)}.{quote_name(self.name)}")


def result_tables(connection: duckdb.DuckDBPyConnection) -> list[ResultTable]:
    """Our results and the analyst's models, by subject. Their own come second."""
    subjects = {
        path.stem: title
        for folder, title in SUBJECTS.items()
        for path in (PROJECT_DIR / "models" / folder).rglob("*.*")
    } | dict.fromkeys(START_HERE, "Start here")
    order = ["Start here", "Your own", *list(SUBJECTS.values())[1:], SUBJECTS["inputs"]]
    tables = [
        ResultTable(schema, name, text, (schema == "main" and subjects.get(name)) or "Your own")
        for schema, name, text in connection.sql(_TABLES).fetchall()
    ]
    first = {name: place - len(START_HERE) for place, name in enumerate(START_HERE)}
    return sorted(tables, key=lambda table: (order.index(table.subject), first.get(table.name, 0)))
