"""A mapping's SQL expression over the rows of a file."""

import threading
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from salmonrun.core.errors import DataError
from salmonrun.inputs import limits
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import Header
from salmonrun.inputs.mapping.sql_syntax import headers_in, sealed_connection


def evaluate(expression: str, setting: str, header: Header, body: Grid) -> pa.ChunkedArray:
    """A value for each row. Raises DataError, with the first line on which the expression fails."""
    import duckdb

    texts = {name: body.column(header.find(name)[0]) for name in headers_in(expression)}
    columns = {name: pc.if_else(pc.equal(t, ""), None, t) for name, t in texts.items()}
    rows = pa.table(columns | {"line of the file": body.lines})
    with sealed_connection() as connection:

        def run(start: int, end: int) -> pa.ChunkedArray:
            connection.register("cells", rows[start:end])
            return pa.table(connection.sql(f"select ({expression}\n) from cells").arrow()).column(0)

        def failure(start: int, end: int) -> Exception | None:
            try:
                run(start, end)
            except (duckdb.Error, OSError, pa.ArrowException) as error:
                return error
            return None

        timer = threading.Timer(limits.MAX_SQL_SECONDS, connection.interrupt)
        timer.start()
        try:
            return run(0, len(rows))
        except (duckdb.Error, OSError, pa.ArrowException) as error:
            cause, start, end = error, 0, len(rows)
            is_in_a_row = timer.is_alive() and not failure(0, 0)
            while is_in_a_row and timer.is_alive() and end - start > 1:
                middle = (start + end) // 2
                start, end = (start, middle) if failure(start, middle) else (middle, end)
            cause = (is_in_a_row and timer.is_alive() and failure(start, end)) or cause
        finally:
            timer.cancel()
    message = f"{setting} in salmonrun.toml fails here. {str(cause).splitlines()[0][:300]}"
    finding = header.finding("error", "failed_expression", message)
    if is_in_a_row:
        cells = ", ".join(f"{name}: {t[start].as_py()}" for name, t in texts.items())
        finding = replace(finding, line=int(body.lines[start]), value=cells)
    raise DataError(message, [finding])
