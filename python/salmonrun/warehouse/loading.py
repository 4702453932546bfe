"""A folder's checked tables into the `raw` schema of a new warehouse."""

from collections.abc import Mapping
from pathlib import Path

import pyarrow as pa

from salmonrun.inputs.declaration import Table, declared_tables
from salmonrun.inputs.folder import CheckedFolder, read_folder
from salmonrun.runtime.project import SEEDS_DIR
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.blank import start_from_blank
from salmonrun.warehouse.file import open_for_building, quote_name, quote_text
from salmonrun.warehouse.provenance import InputFile
from salmonrun.warehouse.record import FolderRecord, setting_values, store_record


def load_folder(
    folder: Path,
    path: Path,
    seed: int,
    inputs: tuple[InputFile, ...],
    data_docs_dir: Path | None,
    cores: int,
) -> CheckedFolder:
    say(f"Reading {folder}")
    checked = read_folder(folder, data_docs_dir)
    record = FolderRecord(
        seed=seed,
        settings=setting_values(checked.settings),
        inputs=inputs,
        reader_findings=tuple(checked.findings),
        headers=tuple(checked.headers),
        is_published=folder == SEEDS_DIR,
    )
    load_raw_tables(path, checked.tables, record, cores)
    sizes = [len(table) for table in checked.tables.values() if len(table)]
    say(f"Rows read: {sum(sizes):,}. Tables with rows: {len(sizes)}.")
    return checked


def load_raw_tables(
    path: Path, tables: Mapping[str, pa.Table], record: FolderRecord, cores: int = 1
) -> None:
    """Every declared table is there, so that models find an empty one where the user has none."""
    has_tables = start_from_blank(path)
    with open_for_building(path) as connection:
        connection.execute(f"set threads = {cores}")  # The rows keep their order.
        connection.execute("begin; create schema if not exists raw")
        for name, table in declared_tables().items():
            if not has_tables:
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
