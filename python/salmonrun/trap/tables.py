"""Every trapping season's results, as the rows of the warehouse."""

from typing import Any

import pandas as pd

from salmonrun.core.estimate import Estimate
from salmonrun.core.randomness import derive_seed
from salmonrun.jobs.job import Job, RunJobs, Tables, stacked
from salmonrun.settings.trap import TrapSettings
from salmonrun.trap.season import METHODS, SMOOTHED, Season

SEASON_KEY = ["population", "year"]
TRIAL_RESULTS = ["trial_order", "efficiency", "lower_95", "upper_95", "is_outlier", "is_used"]
# Where a trial stands in its file changes no fit, so it stays out of the cache's key.
TRIAL_INPUTS = ["trial_order", "week_order", "released_on", "released", "recaptured", "is_wanted"]


def fit_seasons(
    weeks: pd.DataFrame,
    counts: pd.DataFrame,
    periods: pd.DataFrame,
    trials: pd.DataFrame,
    flows: pd.DataFrame,
    settings: TrapSettings,
    seed: int,
    run_jobs: RunJobs,
) -> Tables:
    """Rows for each season, week, step and trial, from the tally models that `Season` names."""
    fished = periods[periods["is_used"] & (periods["hours_fished"] > 0)]
    tallies = {
        "weeks": weeks[weeks["basis"] != "reported"].sort_values("week_order"),
        "counts": counts.sort_values(["week_order", "trap", "diel", "origin"]),
        "periods": fished.sort_values(["period_id", "week_order", "origin"]),
        "trials": trials[trials["unusable_because"].isna()].sort_values("trial_order"),
    }
    flows = flows.sort_values("measured_on")
    seasons = sorted(counts.groupby(SEASON_KEY).groups)
    jobs = []
    for population, year in seasons:
        own = {
            name: rows[(rows["population"] == population) & (rows["year"] == year)]
            for name, rows in tallies.items()
        }
        own["trials"] = own["trials"][TRIAL_INPUTS]
        own["flows"] = flows.loc[flows["population"] == population, ["measured_on", "flow"]]
        options = {"settings": settings, "seed": derive_seed(seed, "trap", population, year)}
        jobs.append(Job(f"Smolt trap, {population} {year}", fit_season, own, options))
    labels = [dict(zip(SEASON_KEY, season, strict=True)) for season in seasons]
    return stacked(labels, run_jobs(jobs), ("estimates", "weeks", "steps", "trials"))


def fit_season(settings: TrapSettings, seed: int, **tallies: pd.DataFrame) -> Tables:
    season = Season(**tallies, settings=settings, seed=seed)
    rows: dict[str, list[dict[Any, Any]]] = {"estimates": [], "weeks": [], "steps": []}
    for origin in sorted(season.counts["origin"].unique()):
        for method in METHODS:
            result = season.estimate(origin, method)
            key = {"method": method, "origin": origin}
            rows["estimates"].append(result.total.row(quantity="outmigrants", **key))
            rows["weeks"] += [_week_row(key, week) for week in result.weeks.to_dict("records")]
        rows["steps"] += season.steps(origin).assign(origin=origin).to_dict("records")
    tables = {name: pd.DataFrame(found) for name, found in rows.items()}
    tables["trials"] = season.judged_trials[TRIAL_RESULTS]
    return {name: table for name, table in tables.items() if len(table)}


def _week_row(key: dict[str, Any], week: dict[Any, Any]) -> dict[str, Any]:
    value = week.pop("outmigrants")
    if value == 0:
        estimate = Estimate(0.0)
    elif key["method"] == SMOOTHED:
        estimate = Estimate(value, week["se"], week["lower_95"], week["upper_95"])
    elif key["method"] == "trap_pooled":
        estimate = Estimate.normal(value, week["variance"])
    else:
        estimate = Estimate.lognormal_moments(value, week["variance"])
    figures = {name: getattr(estimate, name) for name in ("estimate", "se", "lower_95", "upper_95")}
    own = {
        name: week.get(name)
        for name in ("week_order", "filled", "efficiency", "efficiency_stratum")
    }
    return key | own | figures
