"""An analyst's own models, tests and macros: `salmonrun build --models`."""

import shutil

import openpyxl
import pytest

from harness import Warehouse, invoke, write_folder
from salmonrun.core.errors import SalmonrunError, UsageError
from salmonrun.warehouse.analysis import write_project
from salmonrun.warehouse.build import build

LONG_NAME = "runs_in_thousands_of_fish_for_each_year"
FILES = {
    f"models/{LONG_NAME}.sql": "select year, {{ thousands('estimate') }} as thousands\n"
    "from {{ ref('history') }}",
    "models/rates/glossary.sql": "{{ config(materialized='view') }}\n"
    "select year, recovery_rate from {{ ref('carcass_counts') }}",
    "models/hooked.sql": "{{ config(post_hook='insert into {{ this }} values (2)') }}\n"
    "select {{ salmonrun.setting('estimates.moving_average_years', 'integer') }} as years",
    "models/_mine.yml": "models: [{name: hooked, description: Mine.}]",
    "macros/thousands.sql": "{% macro thousands(x) %}round({{ x }} / 1000, 1){% endmacro %}",
    "tests/runs_are_large.sql": f"from {{{{ ref('{LONG_NAME}') }}}} where thousands < 1",
}
CONTRACT = """
models:
  - name: promised
    config: {contract: {enforced: true}}
    columns: [{name: fish, data_type: integer}]
"""


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        # As Notepad may save it.
        (folder / name).write_text(text, encoding="utf-8-sig", newline="\r\n")
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("own")
    write_folder(
        root / "river",
        carcass_weekly_tallies="population,year,week,captured,tagged\n"
        "Elk,2020,40,900,300\nElk,2020,41,900,300\nElk,2020,42,600,0",
        carcass_weekly_recoveries="population,year,tag_week,recovery_week,recovered\n"
        "Elk,2020,40,41,100\nElk,2020,40,42,30\nElk,2020,41,42,110",
    )
    # A data folder's own files are never run.
    write_files(root / "river", {"models/sent.sql": "select error('run')", "dbt_project.yml": "{"})
    build(root / "river", root / "elk.duckdb", models=write_files(root / "mine", FILES))
    return root


@pytest.fixture
def copy(built, tmp_path):
    return shutil.copytree(built, tmp_path / "copy")


def test_their_models_are_built_with_dbts_own_materializations(built):
    warehouse = Warehouse(built / "elk.duckdb")
    run = warehouse.sql("from history").estimate[0]
    assert warehouse.sql(f"from analysis.{LONG_NAME}").thousands[0] == round(run / 1000, 1)
    assert warehouse.sql("from analysis.glossary").recovery_rate[0] == 240 / 600
    assert warehouse.sql("from analysis.hooked").years.tolist() == [5, 2]


def test_they_are_listed_queried_and_exported(built, tmp_path):
    db = ("--db", built / "elk.duckdb")
    listed = invoke("query", "--tables", *db).stdout
    assert listed.split()[:2] == ["Start", "here"]
    lines = [line.split() for line in listed.splitlines()]
    assert ["analysis.hooked", "2", "Mine."] in lines
    assert ["trap_counts", "empty"] in [line[:2] for line in lines]
    assert "7" in invoke("query", "select sum(years) from hooked", *db).stdout
    assert "years" in invoke("query", "--columns", "hooked", *db).stdout
    invoke("export", "--out", tmp_path / "out", *db)
    assert "recovery_rate" in (tmp_path / "out" / "glossary_2.csv").read_text()
    assert "preference_rank" in (tmp_path / "out" / "glossary.csv").read_text()
    invoke("export", "--out", tmp_path / "out.xlsx", *db)
    assert LONG_NAME[:31] in openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames


def test_their_failures_are_theirs_and_rerun_no_job(copy, capfd):
    before = (copy / "elk.duckdb").read_bytes()
    faults = {
        "models/broken.sql": "select no_such_column from {{ ref('carcass_counts') }}",
        "models/promised.sql": "select 'many' as fish",
        "models/_contract.yml": CONTRACT,
        "tests/no_elk.sql": "select population from {{ ref('history') }}",
    }
    with pytest.raises(SalmonrunError) as failure:
        build(copy / "river", copy / "elk.duckdb", models=write_files(copy / "mine", faults))
    message = str(failure.value)
    assert failure.value.exit_status == 1
    for name in ("models/broken.sql", "models/promised.sql", "tests/no_elk.sql"):
        assert str(copy / "mine" / name) in message
    assert "{'population': 'Elk'}" in message
    assert "inside salmonrun" not in message
    assert "Computing" not in capfd.readouterr().err
    assert (copy / "elk.duckdb").read_bytes() == before


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        ("from {{ ref('no_such_table') }}", r"cannot be read(?s:.*)slip\.sql"),
        ("{{ config(schema='main') }} select 1", r"slip\.sql sets a schema"),
    ],
)
def test_a_slip_is_found_before_the_estimates(copy, sql, words):
    models = write_files(copy / "mine", {"models/slip.sql": sql})
    with pytest.raises(SalmonrunError, match=words):
        build(copy / "river", copy / "elk.duckdb", models=models)


def test_a_build_without_them_says_so_and_loses_nothing(copy, capsys):
    build(copy / "river", copy / "elk.duckdb", models=copy / "mine")
    assert "Nothing has changed" in capsys.readouterr().err
    build(copy / "river", copy / "elk.duckdb")
    assert "were left out" in capsys.readouterr().err
    [kept] = copy.glob("elk-*.duckdb")
    assert len(Warehouse(kept).sql("from analysis.glossary")) == 1


def test_a_folder_without_models_is_a_wrong_call(tmp_path):
    (tmp_path / "stray.sql").write_text("select 1")
    with pytest.raises(UsageError, match="has no models or tests"):
        build(db=tmp_path / "x.duckdb", models=tmp_path)


def test_our_own_files_add_little_to_a_path(built, tmp_path):
    write_project(built / "mine", tmp_path / "project")
    copies = (path.relative_to(tmp_path / "project") for path in tmp_path.rglob("lib/**/*"))
    assert 0 < max(len(str(path)) for path in copies) <= 65
