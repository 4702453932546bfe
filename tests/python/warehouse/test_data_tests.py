"""Each dbt data test passes on a built warehouse, and fails once that is damaged."""

import re
import shutil

import duckdb
import pytest

from harness import CHECKOUT

DATA_TESTS = {path.stem: path for path in (CHECKOUT / "tests" / "dbt").rglob("*.sql")}
SOUND = "estimates_are_sound"
DAMAGE = [
    (SOUND, "published", "estimates set source = null"),
    (SOUND, "published", "estimates set year = null"),
    (SOUND, "published", "estimates set method = 'one'"),
    (SOUND, "published", "estimates set is_preferred = true"),
    (SOUND, "published", "estimates set estimate = null, caution = null"),
    (SOUND, "published", "estimates set se = 'inf'"),
    (SOUND, "published", "estimates set upper_95 = 'nan'"),
    (SOUND, "published", "estimates set lower_95 = -1"),
    (SOUND, "published", "estimates set upper_95 = estimate - 1"),
    ("inputs_have_no_errors", "published", "int_input_findings set severity = 'error'"),
    ("carcass_parts_add_to_totals", "published", "int_carcass_estimates set estimate = 9"),
    ("carcass_parts_add_to_totals", "simulated", "carcass_counts set recovered = recovered + 1"),
    ("genetic_splits_add_up", "published", "int_genetics_estimates set estimate = estimate + 1"),
    ("genetic_splits_add_up", "published", "int_genetics_estimates set se = 1 where sex = 'male'"),
    ("gmr_counts_add_up", "simulated", "gmr_weekly_counts set juveniles = juveniles + 1"),
    ("gmr_counts_add_up", "simulated", "spawner_offspring set offspring = 1"),
    ("gmr_counts_add_up", "simulated", "excluded_samples set sample_id = 'lost'"),
    ("mixed_stock_parts_add_up", "published", "stock_composition set method = 'gsi_full'"),
    ("redd_parts_add_up", "simulated", "redd_reach_counts set spawners = spawners + 1"),
    ("redd_parts_add_up", "published", "redd_summary set share_above_trap = 1.2"),
    ("tag_totals_add_up", "published", "int_tags_estimates set estimate = estimate + 1"),
    ("tag_totals_add_up", "published", "age_distributions set proportion = 0.3"),
    ("trap_parts_add_up", "simulated", "trap_summary set caught = caught + 2"),
    ("trap_parts_add_up", "simulated", "weekly_outmigrants set outmigrants = outmigrants + 1"),
]


def test_every_data_test_has_a_case():
    assert {name for name, _, _ in DAMAGE} == set(DATA_TESTS)


@pytest.mark.parametrize(("name", "warehouse", "damage"), DAMAGE)
def test_damage_is_caught(name, warehouse, damage, request, tmp_path):
    sql = re.sub(r"\{\{ ref\('(\w+)'\) \}\}", r"\1", DATA_TESTS[name].read_text("utf-8"))
    copy = shutil.copy(request.getfixturevalue(warehouse).path, tmp_path / "copy.duckdb")
    with duckdb.connect(copy) as connection:
        connection.execute("set search_path = 'main,raw,staging,intermediate'")
        assert not connection.execute(sql).fetchall()
        connection.execute(f"update {damage}")
        assert connection.execute(sql).fetchall()
    copy.unlink()
