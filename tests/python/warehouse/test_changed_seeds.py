"""A copy of the published studies with a few changes, and what `diff` says of it."""

import json
import shutil

import pandas as pd
import pytest

from harness import Warehouse, invoke, write_folder
from salmonrun.runtime.project import SEEDS_DIR
from salmonrun.warehouse.build import build

TOTALS = "from estimates where origin = 'all' and sex = 'all' and age = 'all'"


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    folder = shutil.copytree(SEEDS_DIR, tmp_path_factory.mktemp("changed") / "folder")
    tallies = pd.read_csv(folder / "carcass_tallies.csv", dtype=str)
    copy = tallies[tallies.year == "2011"].assign(population="Elk Creek")
    tallies.loc[tallies.year == "2009", "recovered"] = "600"
    shares = pd.read_csv(folder / "stock_proportions.csv", dtype=str)
    write_folder(
        folder,
        carcass_tallies=pd.concat([tallies[tallies.year != "2010"], copy]),
        settings="[estimates]\nmoving_average_years = 3",
        preferred_methods="""
            population,year,quantity,method,source
            Stillaguamish,,,redd_count,
            Stillaguamish,2012,spawners,gmr_binomial_all_juveniles,
            Snoqualmie,,,,franz
            Klamath,,,gmr_binomial,
        """,
        escapement_goals="""
            population,first_year,goal,age
            Klamath,2003,4500,
            Klamath,2011,3000,Adult
            WAC,,1,
        """,
        reported_estimates="""
            population,year,quantity,age,estimate,variance
            Elk,2000,spawner,,9,81
            Elk,2001,Hatchery_Fraction,All,0.9,0.01
        """,
        stock_proportions=shares.assign(sd=shares.sd.where(shares.stock != "UCF", "0.05")),
    )
    return Warehouse(build(folder, folder.parent / "changed.duckdb"))


def total(warehouse, population, year, method):
    where = "quantity = 'spawners' and population = ? and year = ? and method = ?"
    return warehouse.sql(f"{TOTALS} and {where}", population, year, method).iloc[0]


def test_a_changed_count_moves_the_estimate_as_the_formula_says(changed):
    moved = total(changed, "Klamath", 2009, "carcass_petersen")
    assert moved.estimate == pytest.approx(1134 * 2573 / 601 - 1)


def test_a_river_with_a_new_name_works_as_well(changed):
    new = total(changed, "Elk Creek", 2011, "carcass_petersen")
    assert [round(new.estimate), round(new.lower_95), round(new.upper_95)] == [4880, 4551, 5209]


def test_the_default_order_and_the_users_choices_set_what_is_preferred(published, changed):
    def preferred(warehouse, population, year):
        row = warehouse.sql("from history where population = ? and year = ?", population, year)
        return row.method[0], row.source[0]

    assert preferred(published, "Stillaguamish", 2010) == ("gmr_binomial", "input")
    assert preferred(published, "Snoqualmie", 2011) == ("gmr_binomial", "COLONY")
    assert preferred(changed, "Stillaguamish", 2011)[0] == "redd_count"
    assert preferred(changed, "Stillaguamish", 2012)[0] == "gmr_binomial_all_juveniles"
    assert preferred(changed, "Snoqualmie", 2011) == ("gmr_binomial", "FRANz")


def test_rows_that_have_no_effect_are_findings(changed):
    found = changed.sql("from findings").set_index("check_name")
    assert found.line["choice_fits_no_estimate"] == 5
    assert found.value["goal_fits_no_estimate"] == "WAC"
    assert found.value["unknown_quantity"] == "spawner"


def test_a_reported_variance_gives_limits_that_stop_at_zero(changed):
    row = changed.sql("from estimates where quantity = 'spawner'").iloc[0]
    assert (row.se, row.cv, row.lower_95, row.meets_cv_standard) == (9, 1, 0, False)
    assert "below zero" in row.caution
    share = changed.sql(f"{TOTALS} and population = 'Elk' and quantity = 'hatchery_fraction'")
    assert share.upper_95[0] == 1


def test_a_terminal_run_is_not_judged_against_an_escapement_goal(changed):
    row = changed.sql("from history where population = 'WAC'").iloc[0]
    assert row.goal == 1
    assert pd.isna(row.meets_goal)


def test_history_averages_over_calendar_years_and_judges_the_goal_in_force(changed):
    rows = changed.sql("from history where population = 'Klamath'").set_index("year")
    spans = rows.estimate.reindex(range(2001, 2012)).rolling(3, min_periods=1).mean()
    has_run = rows.quantity.notna()
    assert rows.moving_average[has_run].tolist() == pytest.approx(
        spans[rows.index[has_run]].tolist()
    )
    assert pd.isna(rows.goal[2002])
    assert (rows.meets_goal[2003], rows.meets_goal[2006]) == (True, False)
    assert rows.is_goal_within_limits[2007]
    assert rows.goal_estimate[2011] < 3000 < rows.estimate[2011]
    assert not rows.meets_goal[2011]


def test_diff_names_what_moved_and_why(published, changed):
    output = invoke("diff", published.path, changed.path, "--format", "json").stdout
    rows = json.loads(output)
    changes = {(r["kind"], r["change"], r["name"], r["population"], r["year"]) for r in rows}
    assert changes >= {
        ("estimate", "moved", "spawners, carcass_petersen", "Klamath", 2009),
        ("estimate", "added", "spawners, carcass_petersen", "Elk Creek", 2011),
        ("estimate", "removed", "spawners, reported, hypergeometric", "Stillaguamish", 2012),
        ("estimate", "preference changed", "spawners, redd_count", "Stillaguamish", 2011),
        ("estimate", "interval moved", "share of Spring, reported", "UCF", 2011),
        ("verdict", "changed", "preferred", "Stillaguamish", 2011),
        ("rows", "changed", "carcass_tallies", "Klamath", 2009),
        ("rows", "removed", "carcass_tallies", "Klamath", 2010),
        ("file", "changed", "carcass_tallies.csv", None, None),
        ("setting", "changed", "estimates.moving_average_years", None, None),
    }
    # Random streams are a season's own, so the bootstrap of 2011 has not moved either.
    moved = {(r["population"], r["year"]) for r in rows if r["change"].endswith("moved")}
    assert not moved & {("Klamath", 2011), ("Klamath", 2008), ("NOC", 2011)}
    printed = invoke("diff", published.path, changed.path).stdout
    assert printed.split()[0] == "Verdicts"
    assert "Input rows" in printed


def test_diff_of_equal_warehouses_is_empty(published, tmp_path):
    copy = shutil.copy(published.path, tmp_path / "it's a copy.duckdb")
    assert invoke("diff", published.path, copy).stdout == "No estimate differs.\n"
