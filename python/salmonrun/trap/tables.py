"""Every trapping season's results, as the rows of the warehouse."""

from typing import Any

import pandas as pd

from salmonrun.core.estimate import Estimate
from salmonrun.settings.trap import TrapSettings
from salmonrun.trap.season import METHODS, Season

SEASON_KEY = ["population", "year"]
TRIAL_RESULTS = ["trial_order", "efficiency", "lower_95", "upper_95", "is_outlier", "is_used"]
Rows = list[dict[str, Any]]


def fit_seasons(
    weeks: pd.DataFrame,
    counts: pd.DataFrame,
    periods: pd.DataFrame,
    trials: pd.DataFrame,
    settings: TrapSettings,
) -> dict[str, Rows]:
    """Rows for each season, week and trial, from the tally models that `Season` names."""
    tallies = (
        weeks[weeks["basis"] != "reported"].sort_values("week_order"),
        counts.sort_values(["week_order", "trap", "diel"]),
        periods[periods["is_used"] & (periods["hours_fished"] > 0)].sort_values("period_id"),
        trials[trials["unusable_because"].isna()].sort_values("trial_order"),
    )
    tables: dict[str, Rows] = {"estimates": [], "weeks": [], "trials": []}
    for population, year in sorted(counts.groupby(SEASON_KEY).groups):
        own = [t[(t["population"] == population) & (t["year"] == year)] for t in tallies]
        season = Season(own[0], own[1], own[2], own[3], settings)
        tables["trials"] += season.judged_trials[SEASON_KEY + TRIAL_RESULTS].to_dict("records")
        for origin in sorted(season.counts["origin"].unique()):
            for method in METHODS:
                result = season.estimate(origin, method)
                key = {"population": population, "year": year, "method": method, "origin": origin}
                tables["estimates"].append(result.total.row(quantity="outmigrants", **key))
                tables["weeks"] += [
                    _week_row(key, week) for week in result.weeks.to_dict("records")
                ]
    return tables


def _week_row(key: dict[str, Any], week: dict[str, Any]) -> dict[str, Any]:
    value, variance = week.pop("outmigrants"), week.pop("variance")
    if value == 0:
        estimate = Estimate(0.0)
    elif key["method"] == "trap_pooled":
        estimate = Estimate.normal(value, variance)
    else:
        estimate = Estimate.lognormal_moments(value, variance)
    return estimate.row(**key, **week)
