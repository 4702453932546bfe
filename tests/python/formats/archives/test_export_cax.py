"""Our own estimates as records of the exchange."""

import pandas as pd
import pytest

from harness import AWKWARD_NAME, invoke, release_warehouse
from salmonrun.core.errors import UsageError
from salmonrun.formats.cax.checks import check_records
from salmonrun.formats.cax.records import records_of
from salmonrun.formats.cax.standard import NOSA, OUTMIGRANTS
from salmonrun.inputs.declaration import declared_tables

KEY = ["population", "year", "quantity", "origin", "age"]


def export(db, out):
    return invoke("export", "--format", "cax", "--db", db, "--out", out).stdout


@pytest.mark.parametrize("name", ["published", "simulated"])
def test_importing_an_export_gives_the_preferred_figures_back(name, request, tmp_path):
    warehouse = request.getfixturevalue(name)
    export(warehouse.path, tmp_path / "cax.xlsx")
    invoke("import", "nosa", tmp_path / "cax.xlsx", "--into", tmp_path / "again")
    again = pd.read_csv(tmp_path / "again/reported_estimates.csv", dtype={"age": str})
    ours = warehouse.sql(
        """from estimates where is_preferred and estimate is not null and sex = 'all'
        and age in ('all', 'adult') and (quantity, origin) in (
            ('spawners', 'all'), ('spawners', 'natural'), ('outmigrants', 'natural'),
            ('hatchery_fraction', 'all'))
        and population in (select population from estimates where quantity = 'spawners')"""
    )
    both = ours.merge(again, on=KEY, how="outer", suffixes=("", "_again"), validate="1:1")
    assert len(both) == len(ours) > 5
    rounding = both["quantity"].map(lambda it: 0.0005 if "fraction" in it else 0.5).to_numpy()
    for name in ("estimate", "lower_95", "upper_95"):
        gaps = (both[name].fillna(-9) - both[f"{name}_again"].fillna(-9)).abs()
        assert (gaps <= rounding + 1e-9).all(), both[gaps > rounding]


def test_simulated_records_say_so_and_missing_fields_are_named(simulated, tmp_path):
    said = export(simulated.path, tmp_path / "cax.xlsx")
    records = pd.read_excel(tmp_path / "cax.xlsx", engine="openpyxl")
    assert set(records["CommonPopName"]) == {AWKWARD_NAME}
    assert records["Comments"].str.startswith("SIMULATED").all()
    assert "[simulated_data]" in said
    for column in ("time_series_id", "pop_id", "run", "pop_fit", "water_body", "contact_email"):
        assert f"Supply it as {column} in cax_series" in said


def test_a_first_release_warehouse_is_exported_over_no_file_of_the_users(tmp_path):
    db = release_warehouse(tmp_path)
    export(db, tmp_path / "cax")
    path = tmp_path / "cax/NOSA.csv"
    assert pd.read_csv(path)["TSAIJ"].notna().all()
    path.write_text("mine")
    with pytest.raises(UsageError):
        export(db, tmp_path / "cax")
    assert path.read_text() == "mine"


def estimate(value, method="carcass_open", **cells):
    row = {"population": "Elk", "year": 2020, "quantity": "spawners", "source": "input"}
    row |= {"origin": "natural", "age": "all", "lower_95": None, "upper_95": None, "caution": None}
    return row | {"method": method, "estimate": value, "is_preferred": True, "messages": []} | cells


def fact(**cells):
    blank = dict.fromkeys(declared_tables()["cax_series"].names)
    return blank | {"input_file": "cax_series.csv", "input_line": 2} | cells


def records(estimates, *facts, table=NOSA, simulated=()):
    return list(records_of(table, estimates, facts, simulated))


def test_an_id_outlasts_a_new_figure_method_and_name():
    facts = fact(time_series_id=5)
    [first] = records([estimate(10)], facts)
    [second] = records([estimate(12, "redd_count", population="Elk River")], facts)
    [later] = records([estimate(10, year=2021)], facts)
    assert first.cells["ID"] == second.cells["ID"] != later.cells["ID"]
    assert (
        first.cells["MethodNumber"] == later.cells["MethodNumber"] != second.cells["MethodNumber"]
    )


def test_another_method_is_exported_only_when_asked_and_in_its_own_series():
    rivals = [estimate(10), estimate(20, "redd_count", is_preferred=False)]
    assert len(records(rivals, fact(time_series_id=5))) == 1
    both = records(rivals, fact(time_series_id=5), fact(method="redd_count"))
    shown = [[it.cells[name] for name in ("NOSAIJ", "BestValue", "TimeSeriesID")] for it in both]
    assert shown == [[10, "Yes", 5], [20, "No", None]]
    [missing] = [it for it in check_records(NOSA, both) if it.column_name == "TimeSeriesID"]
    assert 'with the method "redd_count"' in missing.message


def test_the_best_record_takes_a_preferred_part_from_another_source_with_its_caution():
    part = estimate(70, "reported", source="weir", messages=["Low."])
    [record] = records([estimate(100, origin="all"), part])
    assert [record.cells[name] for name in ("TSAIJ", "NOSAIJ", "Comments")] == [100, 70, "Low."]


@pytest.mark.parametrize(("hatchery", "expected"), [(0.0, 1.0), (0.3, None)])
def test_ages_of_all_fish_pass_for_natural_ones_only_without_hatchery_fish(hatchery, expected):
    [record] = records(
        [
            estimate(10),
            estimate(hatchery, "clip_rate", quantity="hatchery_fraction", origin="all"),
            estimate(1.0, "scales_as_read", quantity="age_fraction", origin="all", age="4"),
        ]
    )
    assert (record.cells["pHOSij"], record.cells["Age4Prop"]) == (hatchery, expected)


def test_outmigrants_take_the_year_of_their_migration_and_simulated_ones_are_never_published():
    smolts = [estimate(900, "trap_pooled", quantity="outmigrants")]
    facts = fact(smolt_age=1, publish=True, data_status="final")
    [plain] = records(smolts, table=OUTMIGRANTS)
    [real] = records(smolts, facts, table=OUTMIGRANTS)
    [made_up] = records(smolts, facts, table=OUTMIGRANTS, simulated=["Elk"])
    names = ("OutmigrationYear", "Publish", "DataStatus")
    assert [[it.cells[name] for name in names] for it in (plain, real, made_up)] == [
        [2021, "No", "Draft"],
        [2022, "Yes", "Final"],
        [2022, "No", "Draft"],
    ]


@pytest.mark.parametrize(
    ("caution", "facts", "year", "is_asked_for"),
    [
        (None, {}, 2021, True),
        (None, {"smolt_age": 0}, 2021, False),
        (None, {"smolt_age": 2, "common_name": "steelhead"}, 2022, False),
        ("They left in 2022, and are taken to be of age 1.", {}, 2022, False),
    ],
)
def test_the_year_of_migration_is_never_guessed_in_silence(caution, facts, year, is_asked_for):
    smolts = [estimate(900, "reported", quantity="outmigrants", caution=caution)]
    [record] = records(smolts, fact(**facts), table=OUTMIGRANTS)
    assert record.cells["OutmigrationYear"] == year
    said = " ".join(it.message for it in check_records(OUTMIGRANTS, [record]))
    assert ("smolt_age" in said) == is_asked_for


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({"run": "Autumn"}, 'Run is "Autumn"'),
        ({"submit_agency": "A" * 16}, "longer than the 15"),
        ({"pop_fit": "portion"}, "pop_fit_notes"),
        ({"estimate_type": "escapement"}, "escapement_lat"),
        ({"estimate_type": "escapement", "escapement_timing": "June"}, "two months"),
        ({"time_series_id": 5}, "on another series too"),
        ({"pop_id": 7}, "only one may be best"),
    ],
)
def test_each_rule_of_the_standard_can_fail(cells, said):
    def messages(*facts):
        two = records([estimate(10), estimate(20, population="Bear")], *facts)
        return " ".join(it.message for it in check_records(NOSA, two))

    assert said in messages(fact(**cells))
    assert said not in messages()
