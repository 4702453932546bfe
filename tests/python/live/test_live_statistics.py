"""The statistics of live fish, against plain versions, simulation and a real weir."""

import json
import math
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from scipy import optimize, stats

from harness import CHECKOUT, invoke, real_path
from salmonrun.calibration.tables import stream_tables
from salmonrun.core.estimate import Estimate
from salmonrun.core.mark_recapture import chapman
from salmonrun.live.curves import gaussian_area, trapezoid_area
from salmonrun.live.days import Days
from salmonrun.live.fish import Fish
from salmonrun.live.passage import census, season_passage
from salmonrun.live.removals import less_removals
from salmonrun.live.selectivity import event_tests
from salmonrun.live.simulate import LiveDesign, Run
from salmonrun.live.site import RunDates, fill_gaps, fill_tails
from salmonrun.live.strata import abundance, by_time, chosen, pooled
from salmonrun.live.stream_rows import METHODS as AREAS
from salmonrun.live.tables import live_tables
from salmonrun.live.tagging import fit_pooled, fit_stratified
from salmonrun.settings.live import LiveSettings

SETTINGS = LiveSettings(bootstrap_replicates=100)
KEY = {"population": "Elk", "year": 2020}
JULY = date(2020, 7, 1)


@pytest.fixture
def benchmarks(monkeypatch):
    monkeypatch.syspath_prepend(CHECKOUT / "benchmarks")


def bell(peak_day, height=400):
    return np.round(height * np.exp(-0.5 * ((np.arange(60) - peak_day) / 6) ** 2))


def site_of(days, others=()):
    rng = np.random.default_rng(1)
    return fill_tails(fill_gaps(days, RunDates(), rng), RunDates(), others, rng)


def passage(*sites):
    return season_passage(sites, 1, np.random.default_rng(1))


def surveyed_once(day):
    return dict.fromkeys(("peak_counted_on", "first_surveyed_on", "last_surveyed_on"), day)


def codes(estimate):
    return {item.code for item in estimate.caution.items} if estimate.caution else set()


def test_hidden_days_of_a_real_weir_are_within_the_limits(benchmarks):
    from hidden_days import read_years, trials

    found = list(trials(read_years(real_path("passage/kogrukluk_weir_daily.csv"))))
    for is_middle in (True, False):
        held = [it["holds"] for it in found if it["case"].startswith("middle") == is_middle]
        assert len(held) > 90
        assert 0.9 <= np.mean(held) <= 0.98


def test_other_years_fill_a_tail_but_leave_a_full_count_exact():
    others = [site_of(Days.from_counts(0, bell(day))).timing(day) for day in (27, 29, 31, 33)]
    late = passage(site_of(Days.from_counts(24, bell(30)[24:]), others))
    assert late.estimate == pytest.approx(bell(30).sum(), rel=0.02)
    assert late.caution is None
    assert passage(site_of(Days.from_counts(10, bell(30)[10:]), others)).se == 0
    assert codes(passage(site_of(Days.from_counts(24, bell(30)[24:]), others[:2])))


def test_a_run_unlike_every_other_year_gets_a_caution_and_no_false_census():
    others = [site_of(Days.from_counts(0, bell(day))).timing(day) for day in (18, 19, 20)]
    cut_off = passage(site_of(Days.from_counts(0, bell(45)[:50]), others))
    assert [item.effect for item in cut_off.caution.items] == ["may_run_low"]


def test_a_part_day_keeps_its_fish_and_is_filled_for_the_rest():
    days = Days.from_counts(0, np.where(np.arange(60) == 30, np.nan, bell(30)))
    days.seen[30], days.share_watched[30] = 900, 0.75
    assert site_of(days).daily_fill()[0] == pytest.approx(900 + 400 / 4, rel=0.02)


def test_two_banks_closed_by_one_flood_err_together():
    bank = site_of(Days.from_counts(0, np.where(np.arange(60) // 4 == 7, np.nan, bell(30))))
    other = replace(bank, drawn=bank.drawn[::-1])
    assert passage(bank, other).se == pytest.approx(2 * passage(bank).se)


def test_hours_that_are_never_counted_get_a_caution():
    days = Days.from_counts(0, bell(30))
    for hours, expected in ((range(0, 24, 2), set()), (range(4, 20), {"hours_never_counted"})):
        assert codes(passage(site_of(replace(days, hours_watched=frozenset(hours))))) == expected


def test_removals_add_their_error_and_cannot_exceed_the_run():
    net = less_removals(Estimate.normal(1000, 30**2), 200, 40)
    assert (net.estimate, net.se, net.upper_95) == pytest.approx((800, 50, 898))
    assert "more than the fish" in less_removals(Estimate.normal(100, 1), 200).caution


def test_shifts_must_fit_the_day():
    with pytest.raises(ValidationError, match="divide the 24 hours"):
        LiveSettings(shifts_a_day=5)


def rows_of(status, count, **cells):
    blank = ("captured_on", "reach", "sex", "fork_length_mm", "fate", "is_recaptured", "marked_on")
    blank += ("reach_at_marking", "sex_at_marking", "length_at_marking_mm")
    return dict.fromkeys(blank) | KEY | {"status": status, "count": count} | cells


def study(marked, examined, recaptured, **cells):
    counts = {"marked": marked, "unmarked": examined - recaptured, "tag_lost": recaptured}
    return [rows_of(status, count, **cells) for status, count in counts.items()]


def test_the_length_test_is_smirnovs_of_the_recaptured_against_the_rest():
    rng = np.random.default_rng(1)
    missed, found = rng.normal(800, 80, 900), rng.normal(820, 80, 100)
    rows = [rows_of("marked", 1, fork_length_mm=length) for length in missed]
    rows += [rows_of("recaptured", 1, length_at_marking_mm=length) for length in found]
    [test] = event_tests(Fish.from_rows(rows), "size")
    assert test.event == 2
    assert test.p_value == pytest.approx(stats.ks_2samp(missed, found).pvalue, rel=0.15)


def test_selective_sexes_are_estimated_apart():
    fish = Fish.from_rows(study(300, 400, 120, sex="female") + study(100, 120, 12, sex="male"))
    way, strata = chosen(fish)
    assert way == "sex"
    assert abundance(strata) == chapman(300, 400, 120)[0] + chapman(100, 120, 12)[0]
    assert codes(fit_pooled(fish).estimate()) == {"pooling_not_justified"}


def test_spells_give_darrochs_estimate_with_no_fish_added_as_counted():
    early, late, later = (JULY + timedelta(days) for days in (0, 20, 40))
    recaptured, marked, unmarked = np.array([[30, 10], [10, 90]]), (400, 300), (500, 600)
    rows = []
    for i, marked_on in enumerate((early, late)):
        rows.append(rows_of("marked", marked[i] - recaptured[i].sum(), captured_on=marked_on))
        rows.append(rows_of("unmarked", unmarked[i], captured_on=(late, later)[i]))
        for j, day in enumerate((late, later)):
            rows.append(
                rows_of("recaptured", recaptured[i, j], captured_on=day, marked_on=marked_on)
            )
    expected = (unmarked + recaptured.sum(axis=0)) @ np.linalg.inv(recaptured) @ marked
    assert abundance(by_time(Fish.from_rows(rows))) == pytest.approx(expected)
    assert chosen(Fish.from_rows(rows))[0] == "time"


def test_selectivity_by_place_is_a_caution_that_no_strata_lift():
    fish = Fish.from_rows(study(300, 400, 120, reach="A") + study(100, 520, 12, reach="B"))
    linked = [
        rows_of("recaptured", count, reach=reach, reach_at_marking=reach)
        for reach, count in (("A", 120), ("B", 12))
    ]
    rows = study(180, 280, 0, reach="A") + study(200, 508, 0, reach="B") + linked
    rng = np.random.default_rng(1)
    assert codes(fit_stratified(Fish.from_rows(rows), None, 20, rng).estimate())
    # Without numbered tags, nothing says where a recapture was marked.
    assert [test.event for test in event_tests(fish, "place")] == [1]


def test_with_nothing_to_choose_the_bootstrap_gives_chapmans_variance():
    fit = fit_stratified(Fish.from_rows(study(400, 500, 120)), None, 500, np.random.default_rng(1))
    assert math.sqrt(fit.variance) == pytest.approx(math.sqrt(chapman(400, 500, 120)[1]), rel=0.1)


def test_strata_of_size_remove_most_of_the_bias_of_pooling(benchmarks):
    from coverage_studies.live import TAGGING, fish_of

    rng = np.random.default_rng(1)
    design = replace(TAGGING, spawners=2000, marked_share=0.3, size_selectivity=0.45)
    seasons = [Fish.from_rows(fish_of(Run(design, rng))) for _ in range(30)]
    assert np.mean([abundance(pooled(fish)) for fish in seasons]) < 0.9 * 2000
    assert np.mean([abundance(chosen(it)[1]) for it in seasons]) == pytest.approx(2000, rel=0.05)


def test_jacks_are_apart_and_unmeasured_fish_are_shared_out():
    rows = study(200, 300, 60, fork_length_mm=800) + study(20, 40, 0, fork_length_mm=450)
    rows.append(rows_of("unmarked", 28))
    season = KEY | {"reach": None, "jack_max_length_mm": 450}
    found = live_tables(fish=rows, seasons=[season], settings=SETTINGS, seed=1)["estimates"]
    by_age = {row["age"]: row for row in found if row["method"] == "live_petersen"}
    adults = chapman(200, 324, 60)[0]
    assert by_age["adult"]["estimate"] == pytest.approx(adults)
    assert by_age["all"]["estimate"] == pytest.approx(adults * (1 + 44 / 324))
    assert by_age["adult"]["caution"] is None
    assert by_age["all"]["cautions"][0]["effect"] == "may_be_biased"


def test_the_gaussian_area_and_its_error_match_a_direct_fit():
    days, counts = np.arange(0.0, 56, 7), np.array([3.0, 40, 120, 420, 260, 130, 15, 4])

    def means(p):
        return np.exp(p[0]) * stats.norm.pdf(days, p[1], p[2])

    fit = optimize.minimize(
        lambda p: -stats.poisson.logpmf(counts, means(p)).sum(), [9, 25, 8], method="Nelder-Mead"
    ).x
    slopes = optimize.approx_fprime(fit, means)
    dispersion = np.sum((counts - means(fit)) ** 2 / means(fit)) / 5
    cv = math.sqrt(dispersion * np.linalg.inv(slopes.T / means(fit) @ slopes)[0, 0])
    area = gaussian_area(days, counts)
    assert (area.fish_days, area.se / area.fish_days) == pytest.approx((np.exp(fit[0]), cv), 0.02)


def test_counts_that_miss_the_runs_end_are_cautioned_or_refused():
    days, counts = np.arange(0.0, 28, 7), np.array([5.0, 20, 90, 500])
    assert "do not rise and fall" in gaussian_area(days, counts).reason
    area = trapezoid_area(days, counts, np.ones(4), 10)
    assert area.fish_days == pytest.approx(np.trapezoid([0, *counts, 0], [-10, *days, 31]))
    assert codes(area) == {"surveys_missed_the_ends"}


def test_stream_counts_cover_a_simulated_run(benchmarks):
    from coverage_studies.live import one_survey

    rng = np.random.default_rng(1)
    trials = [it for _ in range(100) for it in one_survey("surveys", LiveDesign(), rng)]
    assert 0.9 < np.mean([t.estimate.lower_95 < t.truth < t.estimate.upper_95 for t in trials]) < 1


def sparse_tables(rng):
    def some(*choices):
        return choices[rng.integers(len(choices))]

    def day():
        return JULY + timedelta(int(rng.integers(30)))

    fish = []
    for status in rng.choice(["marked", "marked", "unmarked", "tag_lost", "recaptured"], 14):
        cells = {"sex": some(None, "male", "female"), "fork_length_mm": some(None, 400, 700, 800)}
        cells |= {"captured_on": some(None, day()), "reach": some(None, "A", "B")}
        if status == "recaptured":
            cells |= {"marked_on": some(None, day()), "length_at_marking_mm": some(None, 700)}
        fish.append(rows_of(status, some(0, 1, 1, 9, 30), **cells))
    surveys = [
        KEY
        | {"surveyed_on": on, "count": some(None, 0, 0, 1, 7, 900), "reach": "A"}
        | {"is_assumed_zero": False}
        for on in sorted({day() for _ in range(rng.integers(1, 9))})
    ]
    shifts = [
        KEY
        | {"year": year, "day": on.replace(year), "site": None, "shift": None, "hours": None}
        | {"minutes": some(1440, 1440, 1440, 300), "fish": some(0, 0, 0, -1, 1, 50)}
        for year in range(2017, 2021)
        for on in sorted({day() for _ in range(rng.integers(1, 40))})
    ]
    season = KEY | {"reach": None, "jack_max_length_mm": some(None, 500, 900)}
    season |= {"split_length_mm": some(None, 750), "min_length_mm": some(None, None, 600)}
    season |= {"survey_life_days": some(None, 9), "observer_efficiency": 1}
    season |= {"survey_life_se_days": 1, "observer_efficiency_se": 0}
    season |= {"run_ends_on": some(None, date(2020, 8, 9)), "brood_removed": some(None, 20)}
    return {"fish": fish, "surveys": surveys, "shifts": shifts, "seasons": [season]}


@pytest.mark.filterwarnings("error")
def test_sparse_data_give_a_sound_number_or_a_reason():
    rng = np.random.default_rng(1)
    for _ in range(12):
        for row in live_tables(**sparse_tables(rng), settings=SETTINGS, seed=1)["estimates"]:
            if row["estimate"] is None:
                assert row["caution"]
                continue
            assert 0 <= row["estimate"] < math.inf
            if row["se"] is not None:
                assert 0 <= row["lower_95"] <= row["estimate"] <= row["upper_95"] < math.inf


@pytest.mark.parametrize("survey", ["ground", "air"])
def test_calibrated_pink_salmon_counts_hold_the_fence_that_was_left_out(survey):
    """The eleven seasons stand for the years of one river."""
    rows = pd.read_csv(real_path("live_counts/ref_pink.csv")).query("survey == @survey")
    unknown = dict.fromkeys(("reach", "survey_life_days", "observer_efficiency"))
    reaches = [
        row | KEY | unknown | {"year": year, "surveys": 9} | surveyed_once(date(year, 9, 1))
        for year, row in enumerate(rows.to_dict("records"), start=2001)
    ]

    def total(season, method, estimate):
        return estimate.row(
            population="Elk", year=season["year"], quantity="spawners", method=method
        )

    areas = [total(it, method, Estimate.missing("")) for it in reaches for method in AREAS]
    held = dict.fromkeys(("peak_count_ratio", *AREAS), 0)
    for left_out in reaches:
        others = [it for it in reaches if it is not left_out]
        fences = [total(it, "passage_count", census(it["fence_count"])) for it in others]
        for row in stream_tables(reaches, areas + fences, [], [], False)["estimates"]:
            held[row["method"]] += row["lower_95"] < left_out["fence_count"] < row["upper_95"]
    assert min(held.values()) >= 10


def test_the_pink_salmon_gaussian_fish_days_reproduce():
    """The reference fits the assumed zeros as counts."""
    key = ["stream", "year", "survey"]
    theirs = pd.read_csv(real_path("live_counts/ref_pink.csv")).set_index(key).gaussian_fish_days
    for season, rows in pd.read_csv(real_path("live_counts/pink_counts.csv")).groupby(key):
        area = gaussian_area(rows.day_of_year.to_numpy(float), rows.live.to_numpy(float))
        assert area.fish_days == pytest.approx(theirs[season])


def test_the_plan_forecasts_the_cv_that_seasons_report(benchmarks):
    from coverage_studies.live import TAGGING, one_survey

    rng = np.random.default_rng(1)
    design = replace(TAGGING, spawners=1500, brood_share=0, marked_share=0.2, examined_share=0.2)
    trials = [it for _ in range(10) for it in one_survey("fish", design, rng)]
    reported = np.mean([it.estimate.cv for it in trials if it.method == "live_stratified"])
    options = ("--run-size", 1500, "--marks", 300, "--examined", 300, "--format", "json")
    [row] = json.loads(invoke("plan", "--study", "live", *options).stdout)
    assert row["expected_cv"] == pytest.approx(reported, rel=0.12)
