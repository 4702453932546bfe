"""What a warehouse keeps of the folder that it was loaded from, besides the raw tables.

dbt can then run on the file alone, with the same settings and seed.
"""

import json
from collections.abc import Iterable
from dataclasses import fields
from functools import partial
from typing import Any

import duckdb
from pydantic import BaseModel, ConfigDict

from salmonrun.core.findings import Finding
from salmonrun.core.randomness import DEFAULT_SEED
from salmonrun.runtime.project import SEEDS_DIR
from salmonrun.settings import Settings
from salmonrun.warehouse.file import has_table, quote_name
from salmonrun.warehouse.provenance import InputFile, hash_inputs

# macros/seeds.sql reads this too.
RECORD_TABLE = "staging.loaded_folder"


class FolderRecord(BaseModel):
    """`settings` has the names and values of build_settings. One that it lacks has its default."""

    model_config = ConfigDict(frozen=True)

    seed: int = DEFAULT_SEED
    settings: dict[str, str | None] = {}
    inputs: tuple[InputFile, ...] = ()
    reader_findings: tuple[Finding, ...] = ()
    headers: tuple[tuple[str, str, str, str], ...] = ()  # as in CheckedFolder
    is_published: bool = False

    def setting_rows(self) -> list[dict[str, Any]]:
        defaults = setting_values(Settings())
        return [
            {"name": name, "value": value, "is_default": value == defaults.get(name)}
            for name, value in (defaults | self.settings).items()
        ]


def store_record(connection: duckdb.DuckDBPyConnection, record: FolderRecord) -> None:
    connection.execute("create schema if not exists staging")
    connection.execute(
        f"create or replace table {RECORD_TABLE} as "
        "select ?::boolean as is_published, ?::varchar as record",
        [record.is_published, record.model_dump_json()],
    )


def stored_record(connection: duckdb.DuckDBPyConnection) -> FolderRecord:
    """A warehouse that `salmonrun build` did not load holds the published seeds."""
    record = FolderRecord(is_published=True)
    if has_table(connection, RECORD_TABLE):
        [(text,)] = _rows(connection, "record", RECORD_TABLE)
        record = FolderRecord.model_validate_json(text)
    elif has_table(connection, "intermediate.built_objects"):
        record = _from_results(connection)
    if record.is_published:
        return record.model_copy(update={"inputs": hash_inputs(SEEDS_DIR)})
    return record


def _from_results(connection: duckdb.DuckDBPyConnection) -> FolderRecord:
    """Version 0.1.0 kept these in the results alone."""
    rows = partial(_rows, connection)
    finding = ", ".join(field.name for field in fields(Finding))
    return FolderRecord(
        seed=rows("seed", "main.build_info")[0][0],
        settings=dict(rows("name, value", "main.build_settings")),
        inputs=tuple(InputFile(*r) for r in rows("file, size_bytes, sha256", "main.build_inputs")),
        reader_findings=tuple(
            Finding(*row) for row in rows(finding, "intermediate.int_reader_findings")
        ),
    )


def _rows(connection: duckdb.DuckDBPyConnection, columns: str, table: str) -> list[tuple[Any, ...]]:
    """The database is named too, since plain dbt may be given a file called staging.duckdb."""
    [(database,)] = connection.sql("select current_database()").fetchall()
    return connection.sql(f"select {columns} from {quote_name(database)}.{table}").fetchall()


def setting_values(settings: Settings) -> dict[str, str | None]:
    """Text stands as it is, and any other value as JSON."""
    return {
        f"{section}.{name}": value
        if value is None or isinstance(value, str)
        else json.dumps(value, ensure_ascii=False)
        for section, values in settings.model_dump(mode="json").items()
        for name, value in values.items()
    }


def settings_from(values: Iterable[tuple[str, str | None]]) -> Settings:
    """The reverse of `setting_values`, less `[input]`, whose work is done before any model's."""
    defaults = Settings().model_dump(mode="json")
    sections: dict[str, dict[str, Any]] = {}
    for full_name, value in values:
        section, name = full_name.split(".")
        if section != "input":
            is_nested = isinstance(defaults[section][name], list | dict)
            sections.setdefault(section, {})[name] = (
                json.loads(value) if value and is_nested else value
            )
    return Settings.model_validate(sections)
