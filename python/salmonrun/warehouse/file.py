"""Opening a warehouse file, and telling one from any other file."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import duckdb

from salmonrun.core.errors import SalmonrunError, UsageError
from salmonrun.core.findings import Finding
from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.runtime.saving import patiently

PRODUCT = "salmonrun"
FORMAT_VERSION = 1
ANALYSIS_SCHEMA = "analysis"  # of the analyst's own models
WAREHOUSE_FILE = "warehouse.duckdb"  # as in profiles.yml
DEFAULT_PATH = Path(WAREHOUSE_FILE)

_CONFIG: dict[str, Any] = {"autoinstall_known_extensions": False}
_SCHEMA_NAMED_AS_THE_FILE = """
    from duckdb_schemas() where lower(schema_name) = lower(current_database())
"""
_MAGIC_OFFSET = 8
_MAGIC = b"DUCK"
# How DuckDB words a held file on Windows, on Linux and macOS, and within one process.
_HELD_ON_WINDOWS = ("already open", "used by another process")
_IN_USE = (*_HELD_ON_WINDOWS, "lock on file", "different configuration")


class WarehouseInUseError(SalmonrunError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} is open in another program, such as R or DBeaver. Close it there and try "
            "again. The file is unchanged."
        )


def open_warehouse(path: Path) -> duckdb.DuckDBPyConnection:
    """A read-only connection that downloads nothing."""
    if not path.exists():
        raise UsageError(
            f"There is no warehouse at {path}. Run `salmonrun build` first, or name another file."
        )
    if not _starts_as_duckdb(path):
        raise UsageError(f"{path} is not a salmonrun warehouse: it is not a DuckDB file.")
    try:
        connection = _connect(path.resolve())
    except duckdb.Error as error:
        if any(sign in str(error) for sign in _IN_USE):
            raise WarehouseInUseError(path) from error
        raise UsageError(f"{path} cannot be read as a salmonrun warehouse: {error}") from error
    try:
        _check_format(connection, path)
    except UsageError:
        connection.close()
        raise
    return connection


def connect_patiently(path: Path, **options: Any) -> duckdb.DuckDBPyConnection:
    """On Windows, DuckDB cannot open a file for writing while a virus scanner is reading it."""
    return patiently(
        lambda: duckdb.connect(str(path), **options),
        lambda error: any(sign in str(error) for sign in _HELD_ON_WINDOWS),
    )


def _connect(path: Path) -> duckdb.DuckDBPyConnection:
    """DuckDB names a database after its file, and in raw.duckdb `raw.reaches` is then ambiguous."""
    connection = connect_patiently(path, read_only=True, config=_CONFIG)
    if not connection.sql(_SCHEMA_NAMED_AS_THE_FILE).fetchall():
        return connection
    connection.close()
    connection = duckdb.connect(config=_CONFIG)
    connection.execute(f"attach {quote_text(str(path))} as {DEFAULT_PATH.stem} (read_only)")
    connection.execute(f"use {DEFAULT_PATH.stem}")
    return connection


def _starts_as_duckdb(path: Path) -> bool:
    # DuckDB would open a CSV or SQLite file as if it were a database.
    if not path.is_file():
        return False
    try:
        with patiently(lambda: path.open("rb")) as stream:
            return stream.read(_MAGIC_OFFSET + len(_MAGIC))[_MAGIC_OFFSET:] == _MAGIC
    except PermissionError as error:
        raise SalmonrunError(
            f"{path} cannot be read: it is open in another program, or you lack permission."
        ) from error


def _check_format(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    try:
        rows = connection.sql("select product, format_version from main.build_info").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException):
        rows = []
    except duckdb.Error as error:
        raise UsageError(f"{path} is damaged: {error}") from error
    if len(rows) != 1 or rows[0][0] != PRODUCT:
        raise UsageError(f"{path} is a DuckDB file, but not a salmonrun warehouse.")
    if rows[0][1] > FORMAT_VERSION:
        raise UsageError(f"{path} was built by a newer salmonrun. Upgrade to use it.")


def has_table(connection: duckdb.DuckDBPyConnection, name: str) -> bool:
    """`name` is a schema and a table, with a full stop between them."""
    found = connection.execute(
        "from duckdb_tables() where database_name = current_database() "
        "and schema_name || '.' || table_name = ?",
        [name],
    )
    return bool(found.fetchall())


def read_findings(connection: duckdb.DuckDBPyConnection, table: str) -> list[Finding]:
    columns = ", ".join(field.name for field in fields(Finding))
    rows = connection.sql(f"select {columns} from {table} order by file, line, message").fetchall()
    return [Finding(*row) for row in rows]


def quote_name(name: str) -> str:
    """A table or column name as a SQL identifier."""
    return '"' + name.replace('"', '""') + '"'


def quote_text(text: str) -> str:
    """Text as a SQL literal, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def open_for_building(path: Path = Path(WAREHOUSE_FILE)) -> duckdb.DuckDBPyConnection:
    """With the options of profiles.yml, which dbt's connection in the same process must share."""
    import yaml

    profiles = yaml.safe_load((PROJECT_DIR / "profiles.yml").read_text(encoding="utf-8"))
    options = profiles["salmonrun"]["outputs"]["local"]["config_options"]
    return connect_patiently(path, config=options)
