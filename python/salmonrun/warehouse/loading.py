"""Checked tables into the `raw` schema of a new warehouse."""

from collections.abc import Mapping
from pathlib import Path

import duckdb
import pyarrow as pa

from salmonrun.inputs.declaration import Table, declared_tables
from salmonrun.warehouse.file import quote_name, quote_text
from salmonrun.warehouse.record import FolderRecord, store_record

# As in profiles.yml: without the first, older DuckDB clients cannot open the file.
WRITE_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "storage_compatibility_version": "v1.2.0",
    "autoinstall_known_extensions": False,
}


def load_raw_tables(path: Path, tables: Mapping[str, pa.Table], record: FolderRecord) -> None:
    """Create every declared table, so that models find an empty one where the user has none."""
    with duckdb.connect(str(path), config=WRITE_CONFIG) as connection:
        connection.execute("begin; create schema raw")
        for name, table in declared_tables().items():
            connection.execute(_definition(table))
            if name in tables:
                connection.register("checked", tables[name])
                connection.execute(f"insert into raw.{quote_name(name)} by name from checked")
        store_record(connection, record)
        connection.execute("commit")


def _definition(table: Table) -> str:
    name = f"raw.{quote_name(table.name)}"
    columns = ", ".join(f"{quote_name(c.name)} {c.data_type}" for c in table.columns)
    statements = [
        f"create table {name} ({columns}, input_file varchar, input_line integer)",
        f"comment on table {name} is {quote_text(table.description)}",
        *(
            f"comment on column {name}.{quote_name(c.name)} is {quote_text(c.description)}"
            for c in table.columns
        ),
    ]
    return "; ".join(statements)
