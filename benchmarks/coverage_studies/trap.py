"""Traps catch about 3% of 250,000 juveniles, with a weekly one-night trial of 1,000 fish unless
stated. A "trap" fishes three days and five nights a week for 20 weeks. A "river" is fished day and
night for 18 weeks, with 85% of its fish moving by night. On freshets, waiting fish leave in
proportion to the flow, and efficiency falls as its square root. A lifted trap loses the highest
tenth of days. Flows are given unless stated. `trap_pooled` is the Snohomish report's method.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from coverage_studies.study import Study, Trial
from salmonrun.settings.trap import TrapSettings
from salmonrun.trap.season import METHODS, SMOOTHED, Season
from salmonrun.trap.simulate import PERIODS_A_WEEK, TrapDesign, first_sunday, simulate

SETTINGS = TrapSettings(draws=1000)


def tally(tables: dict[str, pd.DataFrame], design: TrapDesign, seed: int) -> Season:
    """What the SQL models count, except that Saturday night stays whole in its week."""
    periods, trials = tables["trap_periods"], tables["trap_trials"]
    caught = tables["trap_catches"].groupby("period_id")["count"].sum()
    periods = periods.assign(
        week_order=(periods["period_id"].astype(int) - 1) // PERIODS_A_WEEK + 1,
        caught=periods["period_id"].map(caught).fillna(0),
        diel=periods.get("diel", "all"),
        hours_fished=12.0,
        periods=1,
        trap="",
        origin="all",
    )
    strata = periods.groupby(["week_order", "trap", "diel", "origin"], as_index=False)
    counts = strata[["caught", "hours_fished", "periods"]].sum()
    counts["hours"] = 84.0 if design.has_diel_column else 168.0
    starts_on = pd.date_range(first_sunday(design.year), periods=design.weeks, freq="7D")
    released_on = pd.to_datetime(trials["released_on"])
    trials = trials.assign(week_order=starts_on.searchsorted(released_on, "right"), is_wanted=None)
    weeks = pd.DataFrame({"week_order": range(1, design.weeks + 1), "starts_on": starts_on})
    flows = tables.get("river_flows", pd.DataFrame())
    weeks = weeks.assign(hours=168, is_tail=False)
    return Season(weeks, counts, periods, trials, flows, SETTINGS, seed)


def trap_season(design: TrapDesign, rng: np.random.Generator) -> Iterator[Trial]:
    season = tally(simulate(design, rng), design, int(rng.integers(2**32)))
    truth = design.natural_outmigrants + design.hatchery_outmigrants
    estimates = {method: season.fit("all", method).total for method in METHODS}
    yield from (Trial(method, truth, estimate) for method, estimate in estimates.items())
    if not design.days_fished:
        by_night = design.share_by_night * truth
        yield Trial(f"{SMOOTHED}, as night migrants", by_night, estimates[SMOOTHED])


def trap(
    case: str, must_cover: tuple[str, ...] = (SMOOTHED,), seasons: int = 500, **options: object
) -> Study:
    return Study(f"Trap: {case}", partial(trap_season, TrapDesign(**options)), must_cover, seasons)


def river(
    case: str, must_cover: tuple[str, ...] = (SMOOTHED,), seasons: int = 500, **options: object
) -> Study:
    design = TrapDesign(**RIVER | options)
    return Study(f"River: {case}", partial(trap_season, design), must_cover, seasons)


RIVER = {
    "natural_outmigrants": 250_000,
    "hatchery_outmigrants": 0,
    "weeks": 18,
    "share_by_night": 0.85,
    "days_fished": 7,
    "nights_fished": 7,
    "has_flow_gauge": True,
}
DAILY = {"daily_efficiency_cv": 0.35}
FRESHETS = {"passage_flow_power": 1.0, "efficiency_flow_power": -0.5}
LIFTED = {"passage_flow_power": 1.0, "share_of_days_lifted": 0.1}
BY_WEEK = (SMOOTHED, "trap_stratified")

STUDIES = [
    trap("constant capture rate", METHODS),
    trap("capture rate changes weekly (CV 40%)", BY_WEEK, weekly_efficiency_cv=0.4),
    trap(
        "capture rate changes weekly, trials every third week",
        weekly_efficiency_cv=0.4,
        weeks_between_trials=3,
    ),
    trap("capture rate halves at the peak", BY_WEEK, peak_efficiency_ratio=0.5),
    trap("trials of 100 fish", BY_WEEK, released_per_trial=100),
    trap("two weeks missed near the peak", missed_weeks=(7, 8)),
    trap(
        "a hatchery release of 150,000",
        seasons=200,
        hatchery_outmigrants=150_000,
        natural_outmigrants=100_000,
        hatchery_release_day=80,
    ),
    trap("a fifth of marked fish die", (), marked_survival=0.8),
    river("sound", METHODS),
    river("efficiency varies by day (CV 35%)", **DAILY),
    river("fish leave on freshets, when efficiency falls", **FRESHETS),
    river("fish leave on freshets, when the trap is lifted", **LIFTED),
    river("both", **FRESHETS | LIFTED),
    river("both, with trials of 100 fish", **FRESHETS | LIFTED, released_per_trial=100),
    river(
        "both, varying by day, with trials of 100 fish",
        seasons=200,
        **FRESHETS | LIFTED | DAILY,
        released_per_trial=100,
    ),
    river("both, with no flows given", (), 200, **FRESHETS | LIFTED, has_flow_gauge=False),
    river("nights only, with no diel column", (), 100, days_fished=0, has_diel_column=False),
]
