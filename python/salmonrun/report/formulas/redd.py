"""The workings of redd counts and their calibration."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from salmonrun.report.formulas.figures import Block, Formula, counts_table, figure
from salmonrun.report.marts import Marts


def _redd_count(marts: Marts, row: Any) -> Iterator[Block]:
    [season] = marts.this_year("redd_summary").itertuples()
    if len(reaches := marts.this_year("redd_reach_counts")):
        yield counts_table(
            reaches, {name: name for name in ("reach", "basis", "redds", "spawners")}
        )
    if pd.isna(season.spawners_per_redd):
        origin = "fish passed above barriers" if season.basis == "barrier" else "spawners as stated"
        yield f"The count is {figure(season.spawners)} {origin}."
        return
    passed = f" + {figure(season.fish_passed)} fish passed" if season.fish_passed > 0 else ""
    yield (
        f"The count is {figure(season.redds)} redds × {figure(season.spawners_per_redd)} spawners "
        f"a redd{passed} = {figure(season.spawners)}"
    )


def _calibrated(marts: Marts, row: Any) -> Iterator[Block]:
    yield from _redd_count(marts, row)
    [season] = marts.this_year("redd_summary").itertuples()
    [fit] = marts.sql(
        "from redd_calibration where population = ? and method = ? and is_applied",
        *(row.population, row.method),
    ).itertuples()
    years = marts.sql(
        "from redd_calibration_years where population = ? and series = ? and is_included",
        *(row.population, fit.series),
    )
    headings = {"year": "year", "redd_spawners": "from redds", "genetic_spawners": fit.series}
    yield counts_table(years, headings)
    intercept = f"{figure(fit.intercept)} + " if fit.intercept else ""
    line = f"{intercept}{figure(fit.slope)} × {figure(season.spawners)}"
    yield f"By those years, N = {line} = {figure(row.estimate)}"


FORMULAS: dict[str, Formula] = {
    "redd_count": _redd_count,
    **dict.fromkeys(("redd_ratio", "redd_regression"), _calibrated),
}
