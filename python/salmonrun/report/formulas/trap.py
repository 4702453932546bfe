"""The workings of smolt-trap estimates."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from salmonrun.report.formulas.figures import Block, Formula, counts_table, figure
from salmonrun.report.marts import Marts


def weekly_outmigrants(marts: Marts, row: Any) -> pd.DataFrame:
    weeks = marts.this_year("weekly_outmigrants", "origin = 'all'")
    return weeks[weeks.method == row.method].sort_values("week_order")


def _trap(marts: Marts, row: Any) -> Iterator[Block]:
    weeks = weekly_outmigrants(marts, row)
    caught = marts.this_year("trap_counts", "origin = 'all'").groupby("week_order").caught.sum()
    weeks = weeks.assign(
        caught=weeks.week_order.map(caught), filled=weeks.outmigrants * weeks.efficiency
    )
    headings = {"week": "week", "caught": "caught", "filled": "with hours not fished"}
    yield counts_table(weeks, headings | {"efficiency": "efficiency", "outmigrants": "outmigrants"})
    seasons = marts.this_year("trap_summary", "origin = 'all'")
    for season in seasons[seasons.method == row.method].itertuples():
        yield (
            f"Efficiency = (m + 1)/(M + 1), from {figure(season.trials_used)} trials in which "
            f"m = {figure(season.recaptured)} of M = {figure(season.released)} marked fish came "
            "back."
        )
    yield f"N = Σ filled catch/efficiency = {figure(row.estimate)}"


def _smoothed_trap(marts: Marts, row: Any) -> Iterator[Block]:
    weeks = weekly_outmigrants(marts, row)
    caught = marts.this_year("trap_counts", "origin = 'all'").groupby("week_order").caught.sum()
    headings = {name: name for name in ("week", "caught", "efficiency")}
    headings |= {"share_filled": "share filled", "outmigrants": "outmigrants"}
    yield counts_table(weeks.assign(caught=weeks.week_order.map(caught)), headings)
    [season] = marts.this_year(
        "trap_summary", "origin = 'all' and method = 'trap_smoothed'"
    ).itertuples()
    yield (
        f"Efficiency is fitted to {figure(season.trials_used)} trials, in which "
        f"{figure(season.recaptured)} of {figure(season.released)} marked fish came back. "
        "The table trap_run_curve has the days within these weeks."
    )
    yield f"N = Σ (catch + catch in hours not fished)/efficiency = {figure(row.estimate)}"


FORMULAS: dict[str, Formula] = {
    **dict.fromkeys(("trap_stratified", "trap_pooled"), _trap),
    "trap_smoothed": _smoothed_trap,
}
