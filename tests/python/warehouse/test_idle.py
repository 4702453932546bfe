"""Models with nothing to read are left out of a build, and that changes no table."""

import duckdb
import pytest

from harness import Warehouse, build_folder, write_folder
from salmonrun.warehouse import blank
from salmonrun.warehouse.kept import KeptFile

COLUMNS = """
    select schema_name, table_name, column_name, data_type, comment from duckdb_columns()
    where not internal and table_name <> 'built_objects' order by all
"""


def test_every_model_run_on_an_empty_folder_gives_no_rows(tmp_path, monkeypatch, published):
    monkeypatch.setattr("salmonrun.warehouse.loading.start_from_blank", lambda path: False)
    built = build_folder(write_folder(tmp_path / "empty"))
    filled = built.sql("select table_name from duckdb_tables() where estimated_size > 0")
    # These read no other model, and so always run. The findings say that the folder is empty.
    assert set(filled.table_name) == {
        *("build_info", "build_settings", "glossary", "loaded_folder"),
        *("int_reader_findings", "int_spawners_input_findings", "int_input_findings", "findings"),
    }
    assert built.sql(COLUMNS).equals(published.sql(COLUMNS))


@pytest.fixture
def kept(tmp_path, monkeypatch):
    kept = KeptFile("blank", "test")
    kept.path = tmp_path / "cache" / kept.path.name
    monkeypatch.setattr(blank, "_kept", lambda: kept)
    return kept


def keep_one_table(folder):
    with duckdb.connect(folder / "warehouse.duckdb") as connection:
        connection.execute("create or replace table fish as select 'secret river' as river")
        connection.execute("create or replace view rivers as from main.fish")
        blank.keep_blank(connection, folder)


def test_the_blank_warehouse_keeps_no_rows_and_is_not_used_when_damaged(kept, tmp_path):
    copy = tmp_path / "copy.duckdb"
    assert not blank.start_from_blank(copy)
    keep_one_table(tmp_path)
    assert b"secret" not in kept.path.read_bytes()
    assert blank.start_from_blank(copy)
    assert Warehouse(copy).sql("from fish").shape == (0, 1)
    assert Warehouse(copy).sql("show tables").name.tolist() == ["fish", "rivers"]
    kept.path.write_bytes(kept.path.read_bytes()[:-1])
    assert not blank.start_from_blank(tmp_path / "other.duckdb")


def test_a_cache_folder_that_cannot_be_written_stops_nothing(kept, tmp_path):
    kept.path.parent.write_text("a file in the folder's place")
    keep_one_table(tmp_path)
    assert not blank.start_from_blank(tmp_path / "copy.duckdb")
