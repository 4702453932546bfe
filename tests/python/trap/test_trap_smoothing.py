"""The smoothed estimate's statistics, on seasons that the coverage study's script tallies."""

import importlib
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from scipy.stats import binom, norm

from harness import CHECKOUT
from salmonrun.core.cautions import items_of
from salmonrun.trap.daily_efficiency import Trials, normal_stand_ins
from salmonrun.trap.effort import clock_spans, from_periods
from salmonrun.trap.flows import fill_flows
from salmonrun.trap.simulate import TrapDesign, simulate

SUNDAY = pd.Timestamp("2021-03-07")
SMOOTHED, STRATIFIED = "trap_smoothed", "trap_stratified"


@pytest.fixture(scope="module")
def study():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(CHECKOUT / "benchmarks")
        return importlib.import_module("coverage_studies.trap")


@pytest.fixture(scope="module")
def river(study):
    def season(seed=1, **options):
        design = TrapDesign(**study.RIVER | options)
        return study.tally(simulate(design, np.random.default_rng(seed)), design, seed)

    return season


def total(season, method=SMOOTHED):
    return season.estimate("all", method).total


def codes(season, method=SMOOTHED):
    return {item.code for item in items_of(total(season, method).caution)}


def without_days(season, *days):
    periods = season.periods
    return replace(season, periods=periods[~((periods.period_id.astype(int) - 1) // 2).isin(days)])


def effort_of(*spans, weeks=2):
    """Each span is a period's hours from Sunday's midnight, and any diel."""
    pieces = pd.DataFrame([(*span, None)[:3] for span in spans], columns=["from", "to", "diel"])
    pieces = pieces.assign(
        period_id=pieces.index,
        started_at=SUNDAY + pd.to_timedelta(pieces["from"], "h"),
        ended_at=SUNDAY + pd.to_timedelta(pieces["to"], "h"),
        trap=None,
        origin="all",
        caught=1.0,
    )
    calendar = pd.DataFrame({"week_order": range(1, weeks + 1), "hours": 168, "starts_on": SUNDAY})
    return from_periods(calendar, pieces, calendar.assign(trap=None))


def daily(start, end, days, diel=None):
    return [(24 * day + start, 24 * day + end, diel) for day in days]


@pytest.mark.parametrize("diel", [None, "night"])
def test_hours_never_fished_are_found_and_not_filled(diel):
    effort = effort_of(*daily(20, 29, [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12], diel))
    assert clock_spans(effort.never_fished) == "05:00 to 20:00"
    by_day = effort.cells_by_step @ effort.hours_to_fill
    assert by_day[1:13].tolist() == [0, 0, 9, *[0] * 9]


def test_a_daily_pause_is_filled_and_every_hour_is_counted_once():
    effort = effort_of(*daily(10, 33, range(13)))
    assert not effort.never_fished.any()
    assert effort.hours_fished.sum() == pytest.approx(13 * 23)
    assert effort.hours_fished.sum() + effort.hours_to_fill.sum() == pytest.approx(14 * 24)


def test_the_hours_of_a_night_trap_follow_the_season():
    effort = effort_of(*daily(18, 30, range(20)), *daily(21, 28, range(20, 41)), weeks=6)
    assert not (effort.cells_by_step @ effort.hours_to_fill)[28:41].any()


def test_a_missed_night_is_as_long_as_the_nights_beside_it():
    nights = daily(16, 32, [0, 1, 3, 4], "night")
    effort = effort_of(*daily(8, 16, range(5), "day"), *nights, weeks=1)
    in_outage = np.isin(effort.cell_step, [2, 3])
    assert effort.hours_to_fill[in_outage & effort.cell_is_night].sum() == 16


@pytest.mark.parametrize(("released", "recaptured"), [(1000, 30), (100, 2), (100, 0), (40, 39)])
def test_a_stand_in_matches_the_binomial_by_quadrature(released, recaptured):
    logits = np.linspace(-12, 8, 8001)
    density = norm.pdf(logits, -3, 0.8) * binom.pmf(recaptured, released, expit(logits))
    trial = Trials(np.array([0]), np.array([True]), np.array([released]), np.array([recaptured]))
    [[observed]], [[noise]], [evidence] = normal_stand_ins(
        trial, np.array([[-3.0]]), np.array([[[0.64]]])
    )
    mean = (observed / noise - 3 / 0.64) / (1 / noise + 1 / 0.64)
    assert mean == pytest.approx(np.average(logits, weights=density), abs=0.01)
    ways = binom.logpmf(recaptured, released, 0.5) + released * np.log(2)
    assert evidence + ways == pytest.approx(np.log(np.trapezoid(density, logits)), abs=0.02)


def test_filled_flows_have_the_error_that_they_state():
    logs = np.cumsum(np.random.default_rng(1).normal(0, 0.1, 4000))
    is_missing = np.arange(4000) % 10 > 6
    is_missing[-3:] = False
    flows = fill_flows(np.where(is_missing, np.nan, np.exp(logs)))
    errors = (flows.level - logs + logs[~is_missing].mean())[is_missing]
    assert np.std(errors / flows.level_sd[is_missing]) == pytest.approx(1, rel=0.08)
    assert not flows.level_sd[~is_missing].any()


def test_floods_are_filled_as_floods(river, study):
    seasons = [river(seed, **study.FRESHETS | study.LIFTED) for seed in range(16)]
    smoothed = [total(season) for season in seasons]
    mean = np.mean([it.estimate for it in smoothed])
    assert mean == pytest.approx(250_000, rel=0.065)  # three standard errors
    assert sum(it.lower_95 < 250_000 < it.upper_95 for it in smoothed) >= 14
    assert np.mean([total(season, STRATIFIED).estimate for season in seasons]) < 0.95 * mean
    flagged = [it for it in seasons if "outages_on_high_flows" in codes(it, STRATIFIED)]
    assert len(flagged) >= 8
    assert "outages_on_high_flows" not in codes(flagged[0])
    assert "outages_without_flows" in codes(replace(flagged[0], flows=pd.DataFrame()))


def test_one_night_does_not_pass_for_its_week(river, study):
    seasons = [river(seed, **study.DAILY) for seed in range(10)]
    found = [total(season) for season in seasons]
    assert np.mean([it.estimate for it in found]) == pytest.approx(250_000, rel=0.07)
    assert 0.085 < np.mean([it.cv for it in found]) < 0.14
    assert "trials_vary" in codes(seasons[0], STRATIFIED) - codes(seasons[0])


def test_sound_seasons_have_no_caution_and_lose_little_precision(river):
    for seed in range(4):
        season = river(seed, nights_fished=5 + seed % 2 * 2)
        assert codes(season) == codes(season, STRATIFIED) == set()
        assert total(season).cv < 1.5 * total(season, STRATIFIED).cv


def test_chance_in_small_trials_is_no_reason_against_pooling(river):
    sound = [river(seed, released_per_trial=100, weeks=8) for seed in range(6)]
    assert not any("pooling_not_justified" in codes(season, "trap_pooled") for season in sound)
    assert "pooling_not_justified" in codes(river(weekly_efficiency_cv=0.4), "trap_pooled")


def test_what_is_filled_widens_the_interval(river, study):
    season = river(2, **study.FRESHETS)
    season = replace(season, settings=season.settings.model_copy(update={"draws": 4000}))
    lifted = without_days(season, *range(57, 70))
    ungauged = replace(lifted, flows=lifted.flows.drop(range(55, 72)))
    assert total(season).cv < total(lifted).cv < total(ungauged).cv
    assert codes(ungauged) >= {"flows_filled"}
    assert "flows_not_used" in codes(replace(season, flows=season.flows[::7]))


def test_a_release_starts_the_curve_afresh(river):
    season = river(
        natural_outmigrants=20_000, hatchery_outmigrants=230_000, hatchery_release_day=80
    )
    before = without_days(season, 76, 77, 78).steps("all")
    assert np.flatnonzero(before["is_jump"]).tolist() == [80]
    assert before["outmigrants"][76:79].max() < 1_000
    assert "jump_in_outage" in codes(without_days(season, 79, 80, 81)) - codes(season)


def test_nights_alone_give_night_migrants(river):
    season = river(days_fished=0, has_diel_column=False)
    assert total(season).lower_95 < 0.85 * 250_000 < total(season).upper_95
    assert not season.steps("all")["filled"][1:].any()
    for method, effect in ((SMOOTHED, "may_run_low"), (STRATIFIED, "may_run_high")):
        [item] = items_of(total(season, method).caution)
        assert (item.code, item.effect) == ("hours_never_fished", effect)
        assert "06:00 to 18:00" in item.message


def test_a_few_days_among_many_nights_need_no_diel_column(river):
    season = river(days_fished=1, has_diel_column=False)
    assert total(season).lower_95 < 250_000 < total(season).upper_95
    assert codes(season, STRATIFIED) - codes(season) == {"hours_unevenly_fished"}


@pytest.mark.parametrize(
    ("options", "reason"),
    [({"weeks": 4}, "at least 5 weeks"), ({"weeks_between_trials": 9}, "at least 3 trials")],
)
def test_too_little_data_leaves_the_weekly_methods(river, options, reason):
    season = river(**options)
    assert reason in total(season).caution
    assert total(season).estimate is None
    assert total(season, STRATIFIED).estimate > 0
