"""A warehouse may have any name."""

import shutil

import pytest

from harness import invoke

SCHEMAS = ["raw", "Staging", "intermediate", "analysis", "main", "information_schema", "pg_catalog"]
OTHERS = ["temp", "system", "memory", "old_file", "estimates", "raw.2024", "select", "O'Neil é"]
NAMES = [*(f"{stem}.duckdb" for stem in SCHEMAS + OTHERS), "raw", "runs.csv", "md:runs", ".duckdb"]


@pytest.mark.parametrize("name", NAMES)
def test_every_schema_can_be_queried(published, tmp_path, name):
    sql = """
        select count(*) from raw.carcass_tallies, main.build_info, staging.loaded_folder,
            intermediate.built_objects, (from history limit 1), information_schema.schemata
        where schema_name = 'raw'
    """
    db = shutil.copy(published.path, tmp_path / name)
    assert invoke("query", sql, "--db", db).stdout == (
        invoke("query", sql, "--db", published.path).stdout
    )


def test_the_other_commands_open_one_named_raw(published, tmp_path):
    db = shutil.copy(published.path, tmp_path / "raw.duckdb")
    for command in (["report"], ["explain", "Stillaguamish", 2011], ["query", "--tables"]):
        assert invoke(*command, "--db", db).exit_code == 0
    assert invoke("diff", published.path, db).stdout == "No estimate differs.\n"
