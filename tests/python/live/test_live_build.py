"""One folder with every kind of count of live fish, built once."""

import numpy as np
import pandas as pd
import pytest

from harness import SHARED, build_folder, check_folder, invoke, real_path, write_folder
from salmonrun.core.mark_recapture import chapman
from salmonrun.live.simulate import LiveDesign, simulate
from salmonrun.report import live_charts
from salmonrun.report.charts import chart_style
from salmonrun.report.marts import Marts
from salmonrun.warehouse.file import open_warehouse

RUN = np.round(400 * np.exp(-0.5 * ((np.arange(50) - 25) / 6) ** 2))
WEIR_YEARS = {2016: 1, 2017: 2, 2018: 3, 2019: 4}
SIMULATED = LiveDesign()


def weir(population, year, counts=RUN, **cells):
    days = pd.date_range(f"{year}-07-01", periods=len(counts)).date
    rows = {"population": population, "year": year, "started_at": days}
    return pd.DataFrame(rows | {"count": pd.array(counts, "Int64")} | cells)


def without(counts, days):
    return np.where(np.isin(np.arange(len(counts)), days), np.nan, counts)


def surveys(population, year, scale=1.0, **cells):
    counts = np.round(scale * np.array([0, 20, 150, 400, 330, 90, 10, 0])).astype(int)
    days = pd.date_range(f"{year}-09-01", periods=len(counts), freq="7D").date
    rows = {"population": population, "year": year, "surveyed_on": days, "count": counts}
    return pd.DataFrame(rows | cells)


def tagged(population, harvested):
    """Batch marks: 200 put on, and 500 fish examined, of which 40 have one."""
    rows = [(1, None, 200 - harvested, None), (1, None, harvested, "harvested")]
    rows += [(2, "lost", 40, None), (2, None, 460, None)]
    fish = pd.DataFrame(rows, columns=["event", "tag_id", "count", "fate"])
    return fish.assign(population=population, year=2020)


def made_up_tables():
    peaks = {2016: 1.1, 2017: 1.8, 2018: 3.2, 2019: 1, 2020: 2}
    return {
        "passage_counts": [
            weir("Full", 2020),
            weir("Full", 2021, without(RUN, [23, 24])),
            weir("Flooded", 2020, without(RUN, range(20, 30))),
            weir("Late", 2020, without(RUN, range(18))),
            weir("Dated", 2020, without(RUN, range(16))),
            weir("Banks", 2020, site="left"),
            weir("Banks", 2020, np.where(np.arange(50) == 40, -3, RUN), site="right"),
            weir("Turns", 2020, without(RUN, range(20, 30)), site="tower"),
            weir("Turns", 2020, site="sonar")[20:30],
            weir("Brief", 2020)[20:23],
            weir("Sparse", 2020, [1, 1, 2, 1, 5, 1, 3, 1, 1, 2, 1, 4, 1, 1, 1, 1])[::2],
            *(weir("Indexed", year, size * RUN) for year, size in WEIR_YEARS.items()),
        ],
        "live_captures": [
            tagged("Unreported", 0),
            tagged("Reported", 40),
            tagged("Underreported", 5),
        ],
        "live_counts": [
            *(surveys("Indexed", year, size) for year, size in peaks.items()),
            surveys("Reaches", 2020, reach="Upper"),
            surveys("Reaches", 2020, 2, reach="Lower"),
            surveys("Unfactored", 2020),
        ],
        "live_seasons": [
            pd.DataFrame(
                [
                    {"population": "Full", "brood_removed": 100, "harvest_above": 50},
                    {"population": "Dated", "run_starts_on": "2020-07-05"},
                    {"population": "Indexed", "year": 2019, "is_used_in_calibration": False},
                    {"population": "Reaches", "survey_life_days": 10, "observer_efficiency": 0.5},
                    {"population": "Reaches", "reach": "Lower", "observer_efficiency": 0.8},
                    {"population": "Unreported", "harvest_above": 500},
                    {"population": "Reported", "harvest_above": 500},
                    {"population": "Underreported", "harvest_above": 500},
                    {"population": "Nowhere", "brood_removed": 1},
                ]
            ).fillna({"year": 2020})
        ],
        "barrier_counts": [
            pd.DataFrame(
                {"population": ["Falls", "Full", "Twice", "Twice"], "fish_passed": [700, 30, 8, 9]}
            ).assign(year=2020, reach="Above", passed_on=[None, None, None, "2020-09-01"])
        ],
    }


def real_tables():
    """The agencies' files, in our columns."""
    if not (SHARED / "real").exists():
        return {}
    tower = pd.read_csv(real_path("passage/salcha_tower_counts.csv"), parse_dates=["date"])
    hours = pd.to_timedelta(8 * (tower["shift"] - 1) + tower.hour_of_shift - 1, "h")
    tower = tower.assign(population="Salcha", year=tower.date.dt.year, minutes_counted=20)
    tower = tower.assign(started_at=tower.date + hours, count=tower.count_20min)
    fish = pd.read_csv(real_path("live_mark_recapture/paxson2023_fish.csv"), dtype={"tag": str})
    fish = fish.rename(columns={"tag": "tag_id", "date": "captured_on", "area": "reach"})
    pink = pd.read_csv(real_path("live_counts/pink_counts.csv"))
    day = pd.to_datetime(pink.year.astype(str)) + pd.to_timedelta(pink.day_of_year - 1, "D")
    pink = pink.assign(population=pink.stream + " " + pink.survey, surveyed_on=day.dt.date)
    pink = pink.assign(count=pink.live, is_assumed_zero=pink.assumed_zero == 1)
    millar = pd.read_csv(real_path("live_counts/ref_millar2012_table2.csv"))
    millar = millar.assign(
        population=millar.stream + " air", survey_life_days=millar.stream_life_days
    )
    lengths = {"min_length_mm": 345, "split_length_mm": 400}
    return {
        "passage_counts": [tower[["population", "year", "started_at", "minutes_counted", "count"]]],
        "live_captures": [
            fish.drop(columns="length_at_event1_mm").assign(population="Paxson", year=2023)
        ],
        "live_counts": [pink[["population", "year", "surveyed_on", "count", "is_assumed_zero"]]],
        "live_seasons": [
            millar[["population", "year", "survey_life_days", "observer_efficiency"]],
            pd.DataFrame([{"population": "Paxson", "year": 2023, **lengths}]),
        ],
    }


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    parts = made_up_tables()
    for name, frames in real_tables().items():
        parts[name] += frames
    for name, frame in simulate(SIMULATED, np.random.default_rng(1)).items():
        parts.setdefault(name, []).append(frame)
    tables = {name: pd.concat(frames).convert_dtypes() for name, frames in parts.items()}
    tables["redd_seasons"] = "population,year,spawners\nIndexed,2016,2000\nIndexed,2015,1000"
    settings = '[live]\nbootstrap_replicates = 100\n[redd]\ncalibrate_on = "passage_count"'
    return build_folder(
        write_folder(tmp_path_factory.mktemp("live") / "in", settings=settings, **tables)
    )


def total(built, population, method=None, year=2020, source="input"):
    """The season's preferred spawners, or those by a method."""
    rows = built.sql(
        "from estimates where population = ? and year = ? and age = 'all'", population, year
    )
    [row] = rows[
        (rows.method == method) & (rows.source == source) if method else rows.is_preferred
    ].itertuples()
    return row


def doubts(built, population, method):
    query = "from estimate_cautions where population = ? and method = ? and effect != 'note'"
    return set(built.sql(query, population, method).code)


def test_a_full_count_less_its_removals_is_a_census_that_meets_the_standard(built):
    row = total(built, "Full")
    assert (row.method, row.source, row.cv_verdict) == ("passage_count", "input", "met")
    assert (row.estimate, row.se, row.lower_95) == (RUN.sum() - 150, 0, RUN.sum() - 150)


def test_a_blank_is_filled_and_the_days_add_up_to_the_season(built):
    row = total(built, "Full", year=2021)
    assert row.lower_95 < RUN.sum() < row.upper_95
    assert row.cv_verdict == "met"
    days = built.sql("from daily_passage where population = 'Full' and year = 2021")
    assert days.day[days.is_filled].dt.day.tolist() == [24, 25]
    assert (days.se > 0).equals(days.is_filled)
    assert days.estimate.sum() == pytest.approx(row.estimate)
    share = built.sql("from passage_summary where population = 'Full' and year = 2021").share_filled
    assert share[0] == pytest.approx(RUN[23:25].sum() / RUN.sum(), rel=0.1)


def test_much_filling_or_a_missed_tail_withholds_the_verdict(built):
    assert doubts(built, "Flooded", "passage_count") == {"much_filled"}
    assert total(built, "Flooded").cv_verdict != "met"
    assert doubts(built, "Late", "passage_count") == {"count_missed_a_tail"}
    late = total(built, "Late")
    assert (late.estimate, late.cv_verdict) == (RUN[18:].sum(), "cannot_judge")


def test_a_stated_run_date_fills_the_tail(built):
    row = total(built, "Dated")
    assert RUN[16:].sum() < row.lower_95 < RUN.sum() < row.upper_95
    assert doubts(built, "Dated", "passage_count") == set()


def test_sites_are_added_net_of_fish_that_go_down(built):
    assert total(built, "Banks").estimate == 2 * RUN.sum() - RUN[40] - 3


def test_too_few_days_give_a_reason(built):
    assert "Fewer than 7 days" in total(built, "Brief").caution


def test_a_river_with_only_barrier_counts_is_no_redd_count(built):
    falls = total(built, "Falls")
    assert (falls.method, falls.estimate, falls.cv_verdict) == ("passage_count", 700, "met")
    assert doubts(built, "Twice", "passage_count") == {"undated_barrier_count"}
    assert doubts(built, "Full", "passage_count") == {"only_barrier_counts"}
    assert set(built.sql("from estimates where method = 'redd_count'").population) == {"Indexed"}


def test_redds_can_be_calibrated_on_a_weir(built):
    assert total(built, "Indexed", "redd_ratio", 2015).estimate == RUN.sum() / 2


def test_a_harvest_comes_off_once(built):
    assert total(built, "Unreported", "live_petersen").estimate == chapman(200, 500, 40)[0] - 500
    assert total(built, "Reported", "live_petersen").estimate == chapman(160, 500, 40)[0]
    assert doubts(built, "Reported", "live_stratified") == set()
    assert doubts(built, "Underreported", "live_stratified") == {"harvested_marks_unreported"}


def test_each_reach_has_its_own_factors_and_without_errors_there_is_no_cv(built):
    row = total(built, "Reaches")
    assert (row.method, row.cv_verdict) == ("auc_trapezoid", "cannot_judge")
    assert row.estimate == pytest.approx(7000 / (10 * 0.5) + 14000 / (10 * 0.8))
    assert np.isnan(row.se)
    assert "Neither has a default" in total(built, "Unfactored").caution


def test_peak_counts_and_fish_days_are_calibrated_on_the_weir_years(built):
    ratios = np.log([1 / 1.1, 2 / 1.8, 3 / 3.2])
    for method, source in (("peak_count_ratio", "input"), ("auc_trapezoid", "calibrated")):
        row = total(built, "Indexed", method, source=source)
        assert row.estimate == pytest.approx(RUN.sum() * 6 / 6.1 * 2)
        assert row.cv > ratios.std(ddof=1)
    years = built.sql("from stream_calibration_years where method = 'peak_count_ratio'")
    reasons = years[years.population == "Indexed"].exclusion_reason.fillna("").tolist()
    assert reasons == ["", "", "", "left out by the user", "no other estimate"]
    assert {total(built, "Indexed", year=year).cv_verdict for year in WEIR_YEARS} == {"met"}


def test_a_simulated_run_is_recovered_by_all_three_surveys(built):
    rows = built.sql(
        """
        select estimates.*, value from estimates
        join raw.simulated_truth using (population, year, quantity, origin, sex, age)
        where method != 'live_petersen'
        """
    )
    totals = rows[rows.age == "all"].set_index("method")
    assert totals.index[0] == "passage_count"
    assert len(totals) == 4
    assert ((totals.estimate - totals.value).abs() < 3 * totals.se).all()
    parts = rows[(rows.method == "live_stratified") & (rows.age != "all")]
    assert parts.age.tolist() == ["adult", "jack"]
    assert parts.estimate.sum() == pytest.approx(totals.estimate["live_stratified"])


def test_only_the_doubtful_inputs_get_a_warning(built):
    found = built.sql("from findings where severity = 'warning' and population != 'Paxson'")
    found = found[found.check_name != "methods_disagree"]
    assert set(zip(found.population, found.check_name, strict=True)) == {
        ("Turns", "sites_take_turns"),
        ("Sparse", "zero_counts_left_out"),
        ("Twice", "undated_barrier_count"),
        ("Nowhere", "live_season_without_counts"),
    }
    assert "sites_take_turns" in doubts(built, "Turns", "passage_count")


@pytest.mark.parametrize(
    ("population", "line"),
    [
        ("Full", f"N = {RUN.sum():,.0f} − 150"),
        ("Dated", "Tails are from the stated run dates"),
        ("Falls", "700 fish were passed"),
        ("Unreported", "(200 + 1)(500 + 1)/(40 + 1)"),
        ("Reaches", "= 3,150"),
        ("Indexed", "By those years"),
    ],
)
def test_explain_shows_the_workings(built, population, line):
    assert line in " ".join(invoke("explain", population, 2020, "--db", built.path).stdout.split())


def test_the_report_draws_each_survey(built):
    with open_warehouse(built.path) as connection, chart_style():
        river, indexed = (Marts(connection, name) for name in (SIMULATED.population, "Indexed"))
        bars = live_charts.passage(river).axes.patches
        drawn = sum(bar.get_height() for bar in bars)
        assert drawn == pytest.approx(river.rows("passage_summary").passage[0])
        assert len(live_charts.tagged_lengths(river).axes.lines) == 3
        assert b"Counts" in live_charts.stream_counts(river).render("svg")
        assert len(live_charts.peak_calibration(indexed).axes.lines[0].get_xdata()) == 3


def test_every_salcha_tower_day_equals_the_agencys(built):
    theirs = pd.read_csv(real_path("passage/ref_salcha_daily.csv"), parse_dates=["date"])
    theirs = theirs.dropna(subset="tower_estimate")
    ours = built.sql("from daily_passage where population = 'Salcha' and not is_filled")
    assert len(ours) == 60
    assert ours.day.tolist() == theirs.date.tolist()
    assert ours.estimate.to_numpy() == pytest.approx(theirs.tower_estimate.to_numpy())
    assert (ours.se**2).to_numpy() == pytest.approx(theirs.tower_variance.to_numpy())


def test_paxson_gives_the_agencys_estimate_at_its_split(built):
    real_path("live_mark_recapture")
    row = total(built, "Paxson", year=2023)
    assert (row.method, round(row.estimate)) == ("live_stratified", 116_417)
    assert round(total(built, "Paxson", "live_petersen", 2023).estimate) == 79_439
    assert doubts(built, "Paxson", "live_petersen") == {"pooling_not_justified"}
    tests = built.sql("from live_selectivity_tests where population = 'Paxson' and trait = 'size'")
    assert sorted(tests.statistic.round(3)) == [0.355, 0.395]


def test_the_pink_salmon_fish_days_and_millars_estimates_reproduce(built):
    areas = pd.read_csv(real_path("live_counts/ref_pink.csv"))
    areas = areas.assign(population=areas.stream + " " + areas.survey)
    areas = areas.merge(built.sql("from live_reach_counts"), on=["population", "year"])
    assert len(areas) == 22
    # One series starts on 60 fish, before which the reference has no triangle of 9.8 days.
    triangle = 60 * 9.8 / 2 * ((areas.population == "CATHEAD air") & (areas.year == 1990))
    theirs = areas.trapezoid_fish_days_x + triangle
    assert areas.trapezoid_fish_days_y.to_numpy() == pytest.approx(theirs.to_numpy())
    millar = pd.read_csv(real_path("live_counts/ref_millar2012_table2.csv"))
    for stream in millar.itertuples():
        row = total(built, f"{stream.stream} air", "auc_gaussian", stream.year)
        assert row.estimate == pytest.approx(stream.gaussian_escapement, rel=5e-4)
    assert "peak_not_surveyed" in doubts(built, "HERRING air", "auc_gaussian")


def test_impossible_rows_are_errors_and_doubtful_tags_are_warnings(tmp_path):
    many = "\n".join(f"B,2020,{event},T{n},,," for n in range(60) for event in (1, 2))
    folder = write_folder(
        tmp_path / "in",
        passage_counts="""
            population,year,started_at,minutes_counted,count
            A,2020,2020-07-01 06:00,,5
            A,2020,2020-07-01 07:00,,5
            A,2020,2020-07-02 07:00,0,5
            A,2020,2002-07-03,,0
            A,2020,2020-09-01,,1
        """,
        live_captures=f"""
            population,year,event,tag_id,captured_on,count,fate
            A,2020,1,1,2020-08-01,2,
            A,2020,1,2,2020-08-01,,brood
            A,2020,1,1,2020-08-02,,
            A,2020,1,,2020-08-02,0,
            A,2020,2,1,2020-07-01,,
            A,2020,2,2,2020-09-01,,
            A,2020,2,none,2020-09-01,,
            A,2020,2,none,2020-09-01,,died
            B,2020,1,T1,,,
            B,2020,2,X,,,
            {many}
            B,2020,2,lost,,,
        """,
        live_counts="""
            population,year,surveyed_on,count,reach,is_assumed_zero
            A,2020,2020-09-01,4,Upper,true
            A,2020,2020-09-02,4,,
        """,
        live_seasons="""
            population,year,reach,survey_life_se_days,run_starts_on,run_ends_on,brood_removed
            A,2020,,2,,2020-08-01,
            A,2020,Upper,,,,5
            B,2020,,,2020-08-01,2020-07-01,
        """,
    )
    found = check_folder(folder).dropna(subset="table_name").fillna({"line": 0})
    assert set(zip(found.check_name, found.line, strict=True)) == {
        *(("counts_overlap", 3), ("count_without_minutes", 4), ("date_outside_spawning_year", 5)),
        *(
            ("fish_outside_run_dates", 6),
            ("counted_fish_has_tag", 2),
            ("many_tags_put_on_twice", 4),
        ),
        *(("marked_without_tag", 5), ("recaptured_before_marking", 6)),
        *(("removed_mark_recaptured", 7), ("tag_is_no_number", 8), ("many_live_tags_unknown", 8)),
        *(("fate_in_second_event", 9), ("live_tag_seen_again", 9), ("live_tag_unknown", 11)),
        *(("tag_put_on_twice", 14), ("more_recaptures_than_marks", 0)),
        *(("assumed_zero_has_fish", 2), ("count_without_reach", 3), ("error_exceeds_factor", 2)),
        *(("season_figure_on_reach", 3), ("run_ends_before_it_starts", 4)),
    }


def test_a_plan_takes_its_run_size_from_a_built_season(built):
    plan = ("plan", "--study", "live", "--marks", 100)
    from_db = invoke(*plan, "--db", built.path, "--population", "Falls").stdout
    assert from_db == invoke(*plan, "--run-size", 700).stdout
