"""One build holds every case, each as a population of its own."""

from io import StringIO

import duckdb
import numpy as np
import pandas as pd
import pytest

from harness import SHARED, build_folder, real_path, write_folder
from salmonrun.report import trap_charts
from salmonrun.report.marts import Marts
from salmonrun.trap.simulate import TrapDesign, simulate

SIMULATED = TrapDesign(missed_weeks=(6,), weekly_efficiency_cv=0.2)
FLOODS = TrapDesign(
    population="Floods",
    weeks=12,
    nights_fished=7,
    hatchery_release_day=50,
    passage_flow_power=1,
    efficiency_flow_power=-0.5,
    share_of_days_lifted=0.1,
    has_flow_gauge=True,
)

CASES = {
    "trap_periods": """
        population,period_id,started_at,ended_at,diel,night_hours,is_used,trap
        Diel,d1,2021-03-08 06:00,2021-03-08 18:00,day
        Diel,n1,2021-03-08 18:00,2021-03-09 06:00,night
        Diel,n2,2021-03-09 18:00,2021-03-10 06:00,night
        Diel,n3,2021-03-15 18:00,2021-03-16 06:00,night
        Diel,jam,2021-03-16 18:00,2021-03-17 06:00,night,,false
        Diel,d3,2021-03-29 06:00,2021-03-29 18:00,day
        Diel,n4,2021-03-29 18:00,2021-03-30 06:00,night
        Winter,1,2020-12-20 00:00,2020-12-26 00:00
        Winter,2,2020-12-26 00:00,2020-12-30 00:00
        Winter,3,2020-12-30 00:00,2021-01-03 00:00
        Agency,1,2021-03-01 00:00,2021-03-05 00:00
        Agency,2,2021-03-09 00:00,2021-03-16 00:00
        Short nights,1,2021-05-03 21:00,2021-05-04 05:00,night,8
        Jammed,1,2021-05-03 08:00,2021-05-04 08:00,,,false
        Swapped,a,2021-03-07 00:00,2021-03-14 00:00,,,,old
        Swapped,b,2021-03-21 00:00,2021-03-28 00:00,,,,new
        Pair,a,2021-03-07 00:00,2021-03-14 00:00,,,,left
        Pair,b,2021-03-07 00:00,2021-03-08 00:00,,,,right
        Relay,a,2021-03-07 00:00,2021-03-10 00:00,,,,old
        Relay,b,2021-03-10 00:00,2021-03-14 00:00,,,,new
        Pulled,a,2021-03-07 00:00,2021-03-14 00:00,,,,left
        Pulled,b,2021-03-14 00:00,2021-03-21 00:00,,,,left
        Pulled,c,2021-03-07 00:00,2021-03-14 00:00,,,,right
        Long days,d1,2021-05-03 05:00,2021-05-03 21:00,day
        Long days,n1,2021-05-03 21:00,2021-05-04 05:00,night,8
        Long days,d2,2021-05-10 05:00,2021-05-10 21:00,day
        Long nights,d,2021-03-08 08:00,2021-03-08 16:00,day
        Long nights,n,2021-03-08 16:00,2021-03-09 08:00,night
    """,
    "trap_catches": """
        population,period_id,count,origin,trial_id
        Diel,d1,1,natural
        Diel,n1,10,natural
        Diel,n2,20,natural
        Diel,n2,9,hatchery,T
        Diel,n3,30,natural
        Diel,jam,500,natural
        Diel,d3,4,natural
        Diel,n4,10,natural
        Winter,2,40,natural
        Winter,3,5,hatchery
        Winter,3,5,
        Agency,1,10
        Agency,2,10
        Short nights,1,10
        Swapped,a,10
        Swapped,b,30
        Pair,a,100
        Pair,b,10
        Relay,a,30
        Relay,b,40
        Pulled,a,10
        Long days,d1,1
        Long days,n1,10
        Long days,d2,2
        Long nights,n,10
    """,
    "trap_trials": """
        population,trial_id,released_on,week,released,recaptured,is_used
        Diel,T,2021-03-09,,99
        Diel,impossible,2021-03-15,,10,11
        Diel,unwanted,2021-03-15,,10,5,false
        Diel,late,2021-07-15,,100,5
        Winter,,,52,99,9
        Agency,,2021-03-02,,99,9
        Short nights,,2021-05-03,,99,9
        Swapped,,2021-03-08,,99,9
        Pair,,2021-03-08,,99,9
        Relay,,2021-03-08,,99,9
        Pulled,,2021-03-08,,99,9
        Long days,,2021-05-03,,99,9
        Long nights,,2021-03-08,,99,9
        Huge,,,53,2000000000,2000000000
        Huge,,,1,2000000000,1
        Huge,,,27,2000000000,2000000000
        Idle,,,10,100,10
        Idle,,,11,100,0
        Numbered,,2020-12-22,,99,9
        No recaptures,,,10,100,0
        No fish,,,10,100,100
        No catches,,,10,100,5
    """,
    "trap_tallies": """
        population,week,caught,hours_fished
        Numbered,2,20,84
        Numbered,51,10
        Numbered,52,20
        No recaptures,10,5
        No trials,10,5
        No fish,10,0
        Idle,10,5
        Idle,12,5
        Huge,53,2000000000,0.001
        Huge,1,0,0
        Huge,27,2000000000
    """,
    "trap_seasons": """
        population,migration_start_week,migration_end_week
        Numbered,49,6
        Pair,8,5
        No catches,1,30
    """,
    "statistical_weeks": """
        population,week,starts_on,ends_on
        Agency,7,2021-03-01,2021-03-08
    """,
    "reported_outmigrants": """
        population,week,origin,outmigrants
        Diel,10,natural,5
        Given,1,natural,30
        Given,51,natural,10
        Given,51,hatchery,2
    """,
    "reported_estimates": """
        population,quantity,origin,estimate
        Given,outmigrants,natural,90
    """,
}


def trinity_tables(population, kept_week=None):
    weeks = pd.read_csv(real_path("trap_trinity") / "weekly.csv")
    weeks = weeks.assign(population=population, year=2002, week=weeks["jweek"])
    key = ["population", "year", "week"]
    trials = weeks[key].assign(released=weeks["n1"], recaptured=weeks["m2"])
    trials["is_used"] = np.where(weeks["week"] == kept_week, "true", "")
    return {"trap_tallies": weeks[key].assign(caught=weeks["u2"]), "trap_trials": trials}


def two_failed_trials(population, **trial_columns):
    weeks = pd.DataFrame({"population": population, "year": 2022, "week": range(5, 12)})
    recaptured = [20, 21, 19, 14, 0, 0, 11]
    return {
        "trap_tallies": weeks.assign(caught=[20, 300, 900, 2000, 2000, 900, 20]),
        "trap_trials": weeks.assign(released=500, recaptured=recaptured, **trial_columns),
        "trap_seasons": weeks[:1].drop(columns="week").assign(migration_end_week=14),
    }


def feather_tables():
    """The CAMP export, renamed row by row. A period runs from one visit to the next."""
    folder = real_path("trap_feather")
    visits, catch, recaptures, releases = (
        pd.read_csv(folder / f"lower_feather_{name}.csv")
        for name in ("trap", "catch", "recapture", "release")
    )
    visits = visits[visits["visitTime"] < "2022-07"].sort_values("visitTime")
    visits["ended_at"] = pd.to_datetime(visits["visitTime"]).dt.tz_localize(None)
    visits["started_at"] = visits.groupby("subSiteName")["ended_at"].shift()
    visits = visits[~visits["visitType"].str.startswith("Start")]
    visits["is_used"] = (visits["includeCatch"] == "Yes") & (
        visits["fishProcessed"] != "No catch data; fish released"
    )
    fish = pd.concat([catch.assign(releaseID=None), recaptures])
    fish = fish[fish["trapVisitID"].isin(visits["trapVisitID"])]
    fish = fish[fish["commonName"] == "Chinook salmon"]
    fish["fishOrigin"] = fish["fishOrigin"].str.lower()
    releases = releases[releases["releaseTime"] < "2022-07"]
    releases["released_on"] = releases["releaseTime"].str[:10]
    names = {"trapVisitID": "period_id", "subSiteName": "trap", "releaseID": "trial_id"}
    names |= {"n": "count", "fishOrigin": "origin", "nReleased": "released"}
    tables = {
        "trap_periods": visits[["trapVisitID", "subSiteName", "started_at", "ended_at", "is_used"]],
        "trap_catches": fish[["trapVisitID", "n", "fishOrigin", "releaseID"]],
        "trap_trials": releases[["releaseID", "released_on", "nReleased"]],
    }
    season = {"population": "Feather", "year": 2021}
    return {name: rows.rename(columns=names).assign(**season) for name, rows in tables.items()}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    cases = {
        name: pd.read_csv(StringIO(text.strip()), dtype=str, skipinitialspace=True).assign(
            year=2020
        )
        for name, text in CASES.items()
    }
    sets = [cases, *(simulate(design, np.random.default_rng(1)) for design in (SIMULATED, FLOODS))]
    wednesdays = pd.date_range("2023-02-01", periods=7, freq="7D").date
    sets += [two_failed_trials("Undated"), two_failed_trials("Dated", released_on=wednesdays)]
    if (SHARED / "real").exists():
        sets += [trinity_tables("Trinity"), trinity_tables("Overruled", 41), feather_tables()]
    tables = {
        name: pd.concat(tables[name].astype(object) for tables in sets if name in tables)
        for name in (*CASES, "river_flows")
    }
    folder = write_folder(tmp_path_factory.mktemp("trap") / "in", **tables)
    nodes = ["path:models/trap", "trap_parts_add_up"]
    return build_folder(folder, select=[f"+{node}" for node in nodes])


def season(built, population, method="trap_stratified", origin="all"):
    return built.sql(
        """select * from intermediate.int_trap_estimates
        left join trap_summary using (population, year, method, origin)
        where population = ? and method = ? and origin = ?""",
        *(population, method, origin),
    ).squeeze(axis=0)


def weeks(built, population, method="trap_stratified", origin="all"):
    return built.sql(
        """select * from weekly_outmigrants where population = ? and method = ? and origin = ?
        order by week_order""",
        *(population, method, origin),
    )


def run_curve(built, population, origin="all"):
    return built.sql(
        "from trap_run_curve where population = ? and origin = ? order by step_order",
        *(population, origin),
    )


def trials(built, population):
    return built.sql("from trap_efficiency where population = ? order by trial_order", population)


def test_days_and_nights_are_expanded_and_filled_apart(built):
    found = weeks(built, "Diel", "trap_pooled")
    first, second, fourth = 7 * (1 + 15), 7 * (2 + 30), 7 * (4 + 10)
    catch = [first, second, (second + fourth) / 2, fourth]
    assert found["week"].tolist() == [11, 12, 13, 14]
    assert found["outmigrants"].tolist() == pytest.approx([10 * fish for fish in catch])
    assert found["share_filled"].tolist() == pytest.approx([1 - 31 / 112, 1 - 30 / 224, 1, 6 / 7])
    total = season(built, "Diel", "trap_pooled")
    assert (total["caught"], total["caught_set_aside"]) == (75, 500)
    assert total["share_filled"] == pytest.approx(1 - 75 / sum(catch))
    assert "Only natural-origin fish" in total["caution"]


def test_trials_that_cannot_be_used_keep_their_rows_and_reasons(built):
    assert trials(built, "Diel")["exclusion_reason"].fillna("").tolist() == [
        "",
        "more recaptures than releases",
        "left out by the user",
        "outside the weeks of trapping",
    ]


def test_a_period_is_split_between_weeks_across_new_year(built):
    found = weeks(built, "Winter", origin="natural")
    assert found["week"].tolist() == [52, 1]
    assert found["outmigrants"].tolist() == pytest.approx([100, 300])
    assert found["share_filled"].tolist() == [0, 0]
    assert season(built, "Winter")["estimate"] == pytest.approx(500)
    assert "unknown origin (5 of 50)" in season(built, "Winter", origin="hatchery")["caution"]


def test_an_agency_calendar_sets_the_weeks_and_is_carried_on(built):
    found = weeks(built, "Agency")
    assert found["week"].tolist() == [7, 8]
    assert found["ends_on"].astype(str).tolist() == ["2021-03-08", "2021-03-15"]
    assert found["outmigrants"].tolist() == pytest.approx([200, 100])


def test_numbered_weeks_cross_new_year_with_a_gap_and_tails(built):
    found = weeks(built, "Numbered")
    assert found["week"].tolist() == [49, 50, 51, 52, 1, 2, 3, 4, 5, 6]
    expected = [0, 50, 100, 200, 300, 400, 300, 200, 100, 0]
    assert found["outmigrants"].tolist() == pytest.approx(expected)
    assert season(built, "Numbered")["share_in_tails"] == pytest.approx(650 / 1650)


def test_traps_side_by_side_are_expanded_apart(built):
    assert weeks(built, "Pair")["outmigrants"].tolist() == pytest.approx(
        [0, 1700 / 3, 3400 / 3, 1700]
    )
    assert "The last week holds 50%" in season(built, "Pair")["caution"]


def test_a_week_between_one_trap_and_the_next_is_filled(built):
    assert weeks(built, "Swapped")["outmigrants"].tolist() == pytest.approx([100, 200, 300])


def test_traps_that_take_turns_are_not_each_filled_and_added(built):
    total = season(built, "Relay")
    assert (total["estimate"], total["share_filled"]) == pytest.approx((700, 0))


def test_night_hours_need_not_be_on_every_row(built):
    assert weeks(built, "Long days")["outmigrants"].tolist() == pytest.approx([770, 840])


@pytest.mark.parametrize(
    ("population", "words"),
    [("Pulled", "number of traps"), ("Long nights", "night_hours"), ("Idle", "did not fish")],
)
def test_effort_that_does_not_match_the_expansion_is_cautioned(built, population, words):
    cautioned = built.sql(
        """select distinct population from intermediate.int_trap_estimates
        where year = 2020 and contains(caution, ?)""",
        words,
    )
    assert cautioned["population"].tolist() == [population]


def test_nights_alone_are_expanded_to_their_own_length(built):
    total = season(built, "Short nights")
    assert total["estimate"] == pytest.approx(700)
    assert "by night alone" in total["caution"]


@pytest.mark.parametrize(
    ("population", "reason"),
    [
        ("No recaptures", "No marked fish"),
        ("No trials", "no efficiency trial"),
        ("Jammed", "no hours of fishing"),
    ],
)
def test_too_little_data_gives_a_reason(built, population, reason):
    total = season(built, population)
    assert np.isnan(total["estimate"])
    assert reason in total["caution"]


def test_no_fish_is_zero_without_an_interval(built):
    total = season(built, "No fish")
    assert total["estimate"] == 0
    assert np.isnan(total["se"])


def test_reported_weeks_add_up_unless_a_total_is_stated(built):
    assert weeks(built, "Given", "reported")["week"].tolist() == [51, 1]
    total = season(built, "Given", "reported")
    assert total["estimate"] == 42
    assert "no row are left out" in total["caution"]
    assert season(built, "Given", "reported", "natural").empty
    findings = built.sql("from intermediate.int_trap_result_findings where population = 'Given'")
    assert findings["check_name"].tolist() == ["outmigrant_total_disagrees"]
    assert not weeks(built, "Diel", "reported")["is_default_method"].any()


@pytest.mark.parametrize("method", ["trap_smoothed", "trap_stratified", "trap_pooled"])
@pytest.mark.parametrize(
    ("origin", "truth"), [("all", 250_000), ("natural", 200_000), ("hatchery", 50_000)]
)
def test_a_simulated_season_is_recovered(built, method, origin, truth):
    total = season(built, SIMULATED.population, method, origin)
    assert total["estimate"] == pytest.approx(truth, rel=0.15)
    assert total["lower_95"] < truth < total["upper_95"]


def test_trinity_is_within_the_btspas_limits_with_week_41_set_aside(built):
    real_path("trap_trinity")
    assert 5.04e6 < season(built, "Trinity")["estimate"] < 6.90e6
    assert trials(built, "Trinity").query("is_outlier")["week"].tolist() == [41]
    assert season(built, "Overruled")["estimate"] > 15e6
    findings = built.sql("from intermediate.int_trap_result_findings where year = 2002")
    assert dict(zip(findings["population"], findings["check_name"], strict=True)) == {
        "Trinity": "trial_far_from_neighbours",
        "Overruled": "outlying_trial_kept",
    }


def test_trinity_smoothed_is_near_btspas(built):
    reference = pd.read_csv(real_path("trap_btspas") / "ref_btspas.csv").iloc[0]
    found = season(built, "Trinity", "trap_smoothed")
    assert found["estimate"] == pytest.approx(reference["mean"], rel=0.03)
    assert found["lower_95"] == pytest.approx(reference["q025"], rel=0.03)
    assert found["upper_95"] == pytest.approx(reference["q975"], rel=0.15)
    assert run_curve(built, "Trinity").query("is_jump")["week"].tolist() == [23, 40]


def test_two_failed_trials_do_not_condemn_the_next(built):
    assert trials(built, "Undated").query("not is_used")["week"].tolist() == [9, 10]
    stratified = weeks(built, "Undated")["outmigrants"][:7].sum()
    assert stratified == pytest.approx(201_864, abs=1)
    assert season(built, "Undated", "trap_smoothed")["estimate"] == pytest.approx(stratified, 0.15)


def test_weekly_catches_are_smoothed_by_day_where_trials_have_dates(built):
    undated, dated = run_curve(built, "Undated"), run_curve(built, "Dated")
    assert (len(undated), len(dated)) == (7, 49)
    assert undated["starts_on"].isna().all()
    assert str(dated["starts_on"][0])[:10] == "2023-01-29"
    last, *tail = weeks(built, "Dated", "trap_smoothed")["outmigrants"][6:]
    assert tail == pytest.approx([last * 2 / 3, last / 3, 0], rel=0.1)


def test_the_run_curve_has_its_flows_outages_and_release(built):
    days, hatchery = run_curve(built, "Floods"), run_curve(built, "Floods", "hatchery")
    total = season(built, "Floods", "trap_smoothed")
    assert total["lower_95"] < 250_000 < total["upper_95"]
    assert days["outmigrants"].sum() == pytest.approx(total["estimate"])
    out = days[:84].query("share_fished == 0")
    assert out["flow"].min() > days["flow"].quantile(0.8)
    assert out["share_filled"].tolist() == pytest.approx([1] * len(out))
    assert out["efficiency"].mean() < days["efficiency"].median()
    assert hatchery["outmigrants"][:48].sum() < 0.01 * hatchery["outmigrants"].sum()
    assert hatchery["is_jump"].sum() == 1
    assert weeks(built, "Floods", "trap_smoothed")["is_default_method"].all()
    assert weeks(built, "Diel")["is_default_method"].all(), "too short to smooth"


@pytest.mark.parametrize(
    ("population", "series"),
    [("Floods", {"Filled", "Outage", "Flow", "Jump in catch"}), ("Undated", {"Set aside"})],
)
def test_the_figures_show_what_a_season_has(built, population, series):
    with duckdb.connect(str(built.path), read_only=True) as connection:
        marts = Marts(connection).of(population)
        charts = trap_charts.run_curve(marts), trap_charts.efficiency(marts)
    labels = {label for chart in charts for label in chart.axes.get_legend_handles_labels()[1]}
    assert labels == {"From the catch", "Run curve", "95% limits", "Fitted", "Trial", *series}


def test_feather_tallies_match(built):
    real_path("trap_feather")
    fish, natural = season(built, "Feather"), season(built, "Feather", origin="natural")
    assert (fish["caught"] + fish["caught_set_aside"], fish["caught_set_aside"]) == (3470, 47)
    assert natural["caught"] + natural["caught_set_aside"] == 3077
    found = trials(built, "Feather")
    assert found["released"].tolist() == [1302, 539, 530, 527, 500, 500]
    assert found["recaptured"].tolist() == [18, 17, 0, 0, 0, 1]
    assert "clearly differ" in fish["caution"]
    assert "recaptured nothing (3 of 6)" in season(built, "Feather", "trap_smoothed")["caution"]


def test_published_weeks_keep_their_agency_dates(published):
    week = weeks(published, "Stillaguamish", "reported", "natural").query("year == 2012").iloc[4]
    assert (week["week"], week["outmigrants"]) == (10, 10_201)
    assert (str(week["starts_on"])[:10], str(week["ends_on"])[:10]) == ("2013-03-12", "2013-03-19")
