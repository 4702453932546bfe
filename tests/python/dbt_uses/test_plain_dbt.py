"""dbt as its users know it: in a checkout, on a built warehouse, and as a package."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from harness import CHECKOUT, Warehouse, release_warehouse
from salmonrun.runtime.project import SUBJECTS

DBT = shutil.which("dbt", path=Path(sys.executable).parent)
STAGES = ["tallies", "fits", "results", "checks"]


def dbt(*arguments, cwd, db=None, is_ok=True):
    environment = os.environ | ({"SALMONRUN_DB": str(db)} if db else {})
    result = subprocess.run(
        [DBT, *arguments, "--no-use-colors", "--log-level-file", "none"],
        cwd=cwd,
        env=environment,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert (result.returncode == 0) == is_ok, result.stdout[-6000:] + result.stderr
    return result.stdout


def assert_same_results(built, expected, but=("build_info",)):
    for name in set(expected.sql("show tables").name) - set(but):
        query = f"from {name} order by all"
        pd.testing.assert_frame_equal(built.sql(query), expected.sql(query), obj=name)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    copy = tmp_path_factory.mktemp("checkout")
    for name in ("macros", "models", "seeds", "tests/dbt"):
        shutil.copytree(CHECKOUT / name, copy / name)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(CHECKOUT / name, copy)
    return copy


@pytest.fixture
def db(checkout):
    """One path for every user's warehouse, since dbt parses again whenever it changes."""
    path = checkout / "staging.duckdb"  # as a schema is named, which can make SQL ambiguous
    yield path
    path.unlink()


@pytest.fixture(scope="module")
def manifest(checkout):
    dbt("parse", cwd=checkout)
    return json.loads((checkout / "target" / "manifest.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def models(manifest):
    return {key: node for key, node in manifest["nodes"].items() if key.startswith("model.")}


def place(node):
    """The subject's place and the stage's. inputs and published have no stages."""
    subject, *stage = node["fqn"][1:-1]
    assert bool(stage) == (subject not in ("inputs", "published")), node["name"]
    return list(SUBJECTS).index(subject), STAGES.index(stage[0]) if stage else 0


def test_a_model_reads_only_its_own_stage_and_earlier_ones(models):
    backwards = [
        (node["name"], models[parent]["name"])
        for node in models.values()
        for parent in node["depends_on"]["nodes"]
        if parent in models and place(models[parent]) > place(node)
    ]
    assert backwards == []


def test_sql_counts_and_python_does_statistics(models):
    for node in models.values():
        if node["fqn"][1] != "inputs":
            assert (node["language"] == "python") == ("fits" in node["fqn"]), node["name"]


def test_dbt_sees_every_ref_of_a_python_model(models):
    """It overlooks one in f(dbt.ref(...)).attribute, and the model then fails only as it runs."""
    for node in models.values():
        written = set(re.findall(r'dbt\.ref\("(\w+)"', node["raw_code"]))
        assert written <= {ref["name"] for ref in node["refs"]}, node["name"]


def test_every_check_reaches_the_findings(manifest, models):
    for key, node in models.items():
        if node["name"].endswith("_findings"):
            readers = [child for child in manifest["child_map"][key] if child in models]
            assert any(child.endswith("findings") for child in readers), node["name"]


def test_every_model_is_described_and_dbts_materializations_are_its_own(manifest, models):
    assert [n["name"] for n in models.values() if not n["description"].startswith("One row")] == []
    ours = [key for key in manifest["macros"] if key.startswith("macro.salmonrun.materialization")]
    assert ours == ["macro.salmonrun.materialization_lean_table_duckdb"]


def test_a_fresh_checkout_builds_one_model_with_its_ancestors_or_all(checkout, published):
    dbt("build", "--select", "+carcass_counts", cwd=checkout)
    built = Warehouse(checkout / "warehouse.duckdb")
    assert built.sql("from carcass_counts").equals(published.sql("from carcass_counts"))
    dbt("build", cwd=checkout)
    assert_same_results(built, published, but=("build_info", "findings"))


def test_a_users_warehouse_keeps_its_data_settings_and_numbers(checkout, simulated, db):
    shutil.copy(simulated.path, db)
    assert "holds your own data" in dbt("seed", "-s", "redds", cwd=checkout, db=db, is_ok=False)
    printed = dbt("build", "--exclude", "test_type:unit", cwd=checkout, db=db)
    assert "REFUSED: your own data is kept" in printed
    assert "INSERT" not in printed
    assert_same_results(Warehouse(db), simulated)
    assert Warehouse(db).sql("select seed from build_info").seed[0] == 7


def test_the_first_releases_warehouse_keeps_its_data_and_settings(checkout, db, tmp_path):
    shutil.copy(release_warehouse(tmp_path), db)
    queries = ["from carcass_cjs_fits", "from build_settings where not is_default order by all"]
    before = [Warehouse(db).sql(query) for query in queries]
    dbt("build", "--select", "+carcass_cjs_fits", "+gmr_counts", cwd=checkout, db=db)
    for query, rows in zip(queries, before, strict=True):
        assert len(rows)
        pd.testing.assert_frame_equal(Warehouse(db).sql(query), rows)


def test_another_project_installs_it_and_builds_the_published_seeds(checkout, published, tmp_path):
    files = {
        "dbt_project.yml": "name: theirs\nconfig-version: 2\nprofile: theirs\n"
        "flags: {send_anonymous_usage_stats: false}",
        "packages.yml": f"packages: [local: '{checkout}']",
        "profiles.yml": "theirs: {target: t, outputs: {t: "
        "{type: duckdb, path: theirs.duckdb, schema: mine, config_options: {threads: 1}}}}",
        "models/klamath.sql": "from {{ ref('history') }} where population = 'Klamath'",
        "seeds/crews.csv": "crew,people\nupper,3",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    dbt("deps", "--no-version-check", cwd=tmp_path)
    dbt("build", "--exclude", "test_type:unit", "test_type:generic", cwd=tmp_path)
    built = Warehouse(tmp_path / "theirs.duckdb")
    assert len(built.sql("from mine.klamath")) == 11
    assert built.sql("from mine.crews").people[0] == 3
    assert_same_results(built, published, but=("build_info", "findings"))


def test_the_generic_tests_can_fail(checkout, published, db):
    shutil.copy(published.path, db)
    with duckdb.connect(db) as connection:
        connection.execute("insert into redd_summary from redd_summary")
        connection.execute("update redd_summary set basis = 'guessed'")
    printed = dbt("test", "--select", "redd_summary", cwd=checkout, db=db, is_ok=False)
    assert "PASS=1 WARN=0 ERROR=2" in printed  # The one is the hook that stores the formulas.
