"""Traps catch about 3% of 250,000 juveniles, with a weekly trial of 1,000 fish unless stated.
`trap_pooled` is the Snohomish report's method. A calibration predicts a year that has only redds.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from coverage_studies.study import Study, Trial
from salmonrun.calibration.tables import PREDICTIONS
from salmonrun.redd import simulate as redd
from salmonrun.redd.counts import Counts, Factors, area_under_curve, spawners_from_counts
from salmonrun.settings.trap import TrapSettings
from salmonrun.trap import simulate as trap
from salmonrun.trap.season import METHODS, Season


def tally(tables: dict[str, pd.DataFrame], design: trap.TrapDesign) -> Season:
    """What the SQL models count, except that Saturday night stays whole in its week."""
    periods, trials = tables["trap_periods"], tables["trap_trials"]
    caught = tables["trap_catches"].groupby("period_id")["count"].sum()
    periods = periods.assign(
        week_order=(periods["period_id"].astype(int) - 1) // trap.PERIODS_A_WEEK + 1,
        caught=periods["period_id"].map(caught).fillna(0),
        hours_fished=12.0,
        periods=1,
        trap="",
        origin="all",
    )
    strata = periods.groupby(["week_order", "trap", "diel", "origin"], as_index=False)
    counts = strata[["caught", "hours_fished", "periods"]].sum().assign(hours=84.0)
    week_of_date = dict(zip(periods["started_at"].dt.date, periods["week_order"], strict=True))
    trials = trials.assign(week_order=trials["released_on"].map(week_of_date), is_wanted=None)
    weeks = pd.DataFrame({"week_order": range(1, design.weeks + 1), "hours": 168, "is_tail": False})
    return Season(weeks, counts, periods, trials, TrapSettings())


def trap_season(design: trap.TrapDesign, rng: np.random.Generator) -> Iterator[Trial]:
    season = tally(trap.simulate(design, rng), design)
    truth = design.natural_outmigrants + design.hatchery_outmigrants
    for method in METHODS:
        yield Trial(method, truth, season.estimate("all", method).total)


def redd_season(design: redd.ReddDesign, rng: np.random.Generator) -> Iterator[Trial]:
    tables = redd.simulate(design, rng)
    flights = tables["aerial_redd_counts"]
    days = [date.toordinal() for date in flights["surveyed_on"]]
    curve = area_under_curve(days, flights["visible_redds"], design.redd_life_days)
    passed = tables["barrier_counts"]["fish_passed"].sum()
    counts = Counts(tables["redds"]["redd_id"].nunique(), curve.estimate, curve.variance, passed)
    factors = Factors(**tables["redd_seasons"].drop(columns=["population", "year"]).iloc[0])
    yield Trial("redd_count", design.spawners, spawners_from_counts(counts, factors))


def calibrated_year(
    rng: np.random.Generator, genetic_cv: float = 0.07, visibility_then: float = 1.0
) -> Iterator[Trial]:
    """Six years with both estimates, and one with redds alone. Crews find about 70% of the run."""
    spawners = 1_500 * rng.lognormal(0, 0.4, 7)
    redd_based = 0.7 * spawners * rng.lognormal(0, 0.2, 7)
    genetic = spawners * rng.lognormal(0, genetic_cv, 7)
    for method, predict in PREDICTIONS.items():
        estimate = predict(redd_based[1:], genetic[1:], redd_based[0] * visibility_then)
        yield Trial(method, spawners[0], estimate)


def trap_study(case: str, must_cover: tuple[str, ...] = (), **options: object) -> Study:
    return Study(f"Trap: {case}", partial(trap_season, trap.TrapDesign(**options)), must_cover)


def redd_study(case: str, must_cover: tuple[str, ...] = (), **options: object) -> Study:
    return Study(f"Redds: {case}", partial(redd_season, redd.ReddDesign(**options)), must_cover)


STRATIFIED = ("trap_stratified",)

STUDIES = [
    trap_study("constant capture rate", METHODS),
    trap_study("capture rate changes weekly (CV 40%)", STRATIFIED, weekly_efficiency_cv=0.4),
    trap_study(
        "capture rate changes weekly, trials every third week",
        weekly_efficiency_cv=0.4,
        weeks_between_trials=3,
    ),
    trap_study("capture rate halves at the peak", STRATIFIED, peak_efficiency_ratio=0.5),
    trap_study("trials of 100 fish", STRATIFIED, released_per_trial=100),
    trap_study("two weeks missed near the peak", missed_weeks=(7, 8)),
    trap_study("a fifth of marked fish die", marked_survival=0.8),
    redd_study("every redd can be seen", ("redd_count",)),
    redd_study("30% of redds cannot be seen", share_of_redds_detectable=0.7),
    Study("Calibration: six years", calibrated_year, ("redd_ratio",)),
    Study("Calibration: genetic CV 20%", partial(calibrated_year, genetic_cv=0.2)),
    Study("Calibration: older surveys saw 40% less", partial(calibrated_year, visibility_then=0.6)),
]
