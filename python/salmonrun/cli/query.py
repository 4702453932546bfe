"""`salmonrun query`."""

from itertools import groupby
from typing import Annotated

import duckdb
import typer

from salmonrun.cli.options import FormatOption, WarehouseOption
from salmonrun.cli.tables import Format, Number, print_rows
from salmonrun.core.errors import UsageError
from salmonrun.core.spelling import did_you_mean
from salmonrun.warehouse.file import ANALYSIS_SCHEMA, DEFAULT_PATH, open_warehouse
from salmonrun.warehouse.querying import COLUMNS, result_tables
from salmonrun.warehouse.read_only import run_read_only


def query(
    sql: Annotated[str | None, typer.Argument(help="The query, or - for standard input.")] = None,
    db: WarehouseOption = DEFAULT_PATH,
    style: FormatOption = Format.TABLE,
    tables: Annotated[bool, typer.Option("--tables", help="List the tables by subject.")] = False,
    columns: Annotated[
        str | None, typer.Option(metavar="TABLE", help="List a table's columns.")
    ] = None,
) -> None:
    """Run read-only SQL on the warehouse."""
    if [sql is not None, tables, columns is not None].count(True) != 1:
        raise UsageError("Give one of: a query, --tables, or --columns TABLE.")
    if sql == "-":
        from salmonrun.inputs.text import decode

        sql, _ = decode(typer.get_binary_stream("stdin").read(), "standard input")
    with open_warehouse(db) as connection:
        if columns is not None:
            print_rows(["column_name", "type", "description"], _columns(connection, columns), style)
            return
        if sql is None:
            _print_tables(connection, style)
            return
        try:
            result = run_read_only(connection, sql)
            rows = result.fetchall()
        except duckdb.Error as error:
            raise UsageError(f"The query failed. {error}") from error
        print_rows([column[0] for column in result.description], rows, style)


def _print_tables(connection: duckdb.DuckDBPyConnection, style: Format) -> None:
    sized = [(table, len(table.rows(connection))) for table in result_tables(connection)]
    if style is not Format.TABLE:
        rows = [(t.full_name, t.description, t.subject, size) for t, size in sized]
        print_rows(["table_name", "description", "subject", "rows"], rows, style)
        return
    for subject, group in groupby(sized, key=lambda pair: pair[0].subject):
        print(f"\n{subject}")
        print_rows(
            ["table_name", "rows", "description"],
            [(t.full_name, Number(f"{n:,}" if n else "empty"), t.description) for t, n in group],
        )


def _columns(connection: duckdb.DuckDBPyConnection, table: str) -> list[tuple[str, ...]]:
    described = connection.sql(COLUMNS).fetchall()
    for name in (table.lower(), f"{ANALYSIS_SCHEMA}.{table.lower()}"):
        if rows := [row[1:] for row in described if row[0].lower() == name]:
            return rows
    suggestion = did_you_mean(table, sorted({row[0] for row in described}))
    raise UsageError(f'There is no table "{table}".{suggestion}')
