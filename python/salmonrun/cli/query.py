"""`salmonrun query`."""

from typing import Annotated

import duckdb
import typer

from salmonrun.cli.options import FormatOption, WarehouseOption
from salmonrun.cli.tables import Format, print_rows
from salmonrun.errors import UsageError
from salmonrun.inputs.spelling import did_you_mean
from salmonrun.warehouse.file import DEFAULT_PATH, open_warehouse
from salmonrun.warehouse.querying import COLUMNS, MARTS, run_read_only


def query(
    sql: Annotated[str | None, typer.Argument(help="The query, or - for standard input.")] = None,
    db: WarehouseOption = DEFAULT_PATH,
    style: FormatOption = Format.TABLE,
    tables: Annotated[bool, typer.Option("--tables", help="List the result tables.")] = False,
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
        try:
            result = run_read_only(connection, MARTS if sql is None else sql)
            rows = result.fetchall()
        except duckdb.Error as error:
            raise UsageError(f"The query failed. {error}") from error
        print_rows([column[0] for column in result.description], rows, style)


def _columns(connection: duckdb.DuckDBPyConnection, table: str) -> list[tuple[str, ...]]:
    described = connection.sql(COLUMNS).fetchall()
    rows = [row[1:] for row in described if row[0] == table.lower()]
    if not rows:
        suggestion = did_you_mean(table, sorted({row[0] for row in described}))
        raise UsageError(f'There is no table "{table}".{suggestion}')
    return rows
