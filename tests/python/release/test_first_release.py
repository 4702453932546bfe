"""A simulated folder, and the warehouse that version 0.1.0 built from it with seed 3."""

import pandas as pd
import pytest

from harness import RELEASE_FOLDER, Warehouse, invoke, release_warehouse
from salmonrun.warehouse.build import build

KEY = "population, year, quantity, method, source, origin, sex, age"


@pytest.fixture
def old(tmp_path):
    return release_warehouse(tmp_path)


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("query --tables", "carcass_counts"),
        ("explain Elk 2024", "Rebuild it"),
        ("query --columns estimates", "is_preferred"),
        ("plan --population Elk --year 2024", "CV"),
        ("report --out {}/out.html", "Wrote"),
        ("export --out {}/out.xlsx", "Wrote"),
        ("export --out {}/out.dat --format colony --population Elk --year 2024", "Wrote"),
    ],
)
def test_every_command_opens_its_warehouse(command, shown, old):
    result = invoke(*(word.format(old.parent) for word in command.split()), "--db", old)
    assert result.exit_code == 0
    assert shown in result.output


def test_its_folder_keeps_its_tables_columns_and_numbers(old, tmp_path):
    (tmp_path / "new").mkdir()
    new = build(RELEASE_FOLDER, release_warehouse(tmp_path / "new"), seed=3)
    assert list(new.parent.glob("*.duckdb")) == [new]
    columns = """
        select table_name, column_name, data_type from duckdb_columns()
        where schema_name in ('main', 'raw') and not internal
    """
    before, after = (set(Warehouse(db).sql(columns).itertuples(index=False)) for db in (old, new))
    assert before <= after
    numbers = f"select {KEY}, estimate, se, lower_95, upper_95 from estimates order by {KEY}"
    before, after = (Warehouse(db).sql(numbers).set_index(KEY.split(", ")) for db in (old, new))
    # The samplers' draws depend on the numerical libraries' versions.
    before = before[before.index.get_level_values("source") != "salmonrun"]
    pd.testing.assert_frame_equal(after.loc[before.index], before)
    assert "code" in invoke("diff", old, new).stdout
