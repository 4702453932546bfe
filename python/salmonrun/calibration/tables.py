"""Every population's calibrations and calibrated years, as the rows of the warehouse."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from salmonrun.calibration.lines import (
    Floats,
    fit_ratio,
    fit_regression,
    predict_by_ratio,
    predict_by_regression,
)
from salmonrun.calibration.streams import COLUMNS, calibrate_streams
from salmonrun.core.cautions import cautions_in
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row, group_rows
from salmonrun.verdicts.tables import preferred_of

Rows = list[dict[str, Any]]

FITS = {"redd_ratio": fit_ratio, "redd_regression": fit_regression}
PREDICTIONS: dict[str, Callable[[Floats, Floats, float], Estimate]] = {
    "redd_ratio": predict_by_ratio,
    "redd_regression": predict_by_regression,
}


def calibrate(
    pairs: pd.DataFrame, redd_years: pd.DataFrame, reaches: pd.DataFrame, applied_series: str
) -> dict[str, Rows]:
    """Fit each series of `pairs` (redd_calibration_years), and apply one to redd-only years.

    `redd_years` has population, year, basis and spawners, for every redd-based estimate, and
    `reaches` has the cautions of the counts behind them.
    """
    tables: dict[str, Rows] = {"fits": [], "estimates": []}
    for (population, series), years in pairs.sort_values("year").groupby(["population", "series"]):
        is_applied = series == applied_series
        key = {"population": population, "series": series}
        tables["fits"] += _fit_rows(years, is_applied, key)
        if is_applied:
            own = redd_years[redd_years["population"] == population]
            redd_only = own[~own["year"].isin(years["year"])]
            doubts = reaches[reaches["population"] == population].dropna(subset="caution")
            tables["estimates"] += _predicted_rows(years, redd_only, doubts.sort_values("reach"))
    return tables


def stream_tables(
    reaches: Sequence[Row],
    totals: Sequence[Row],
    seasons: Sequence[Row],
    choices: Sequence[Row],
    peak_includes_dead: bool,
) -> dict[str, Rows]:
    """From live_reach_counts, every earlier subject's total spawners, and live_seasons."""
    tables: dict[str, Rows] = {"stream_years": [], "estimates": []}
    totals_of = group_rows(totals, ["population"])
    left_out = group_rows((r for r in seasons if not r["is_used_in_calibration"]), ["population"])
    for population, own in sorted(group_rows(reaches, ["population"]).items()):
        others = (row for row in totals_of[population] if row["method"] not in COLUMNS)
        for name, row in calibrate_streams(
            own,
            {
                year: preferred_of(rows, choices)
                for (year,), rows in group_rows(others, ["year"]).items()
            },
            [row for row in totals_of[population] if row["method"] in COLUMNS],
            {row["year"] for row in left_out[population]},
            "peak_live_and_dead" if peak_includes_dead else "peak_live",
        ):
            tables[name].append(row)
    return tables


def _fit_rows(years: pd.DataFrame, is_applied: bool, key: dict[str, str]) -> Rows:
    usable = years[(years["redd_spawners"] > 0) & (years["genetic_spawners"] > 0)]
    choices = {"all": usable, "included": years[years["is_included"]]}
    rows = []
    for name, chosen in choices.items():
        for method, fit_line in FITS.items():
            fit = fit_line(*_points(chosen))
            is_used = is_applied and name == "included" and fit.slope is not None
            labels = {"method": method, "years_used": name, "years": len(chosen)}
            rows.append(key | labels | asdict(fit) | {"is_applied": is_used})
    return rows


def _predicted_rows(years: pd.DataFrame, redd_only: pd.DataFrame, doubts: pd.DataFrame) -> Rows:
    x, y = _points(years[years["is_included"]])
    return [
        predict(x, y, season.spawners)
        .with_caution(*map(cautions_in, doubts.loc[doubts["year"] == season.year, "cautions"]))
        .row(population=season.population, year=season.year, quantity="spawners", method=method)
        for season in redd_only[redd_only["basis"] != "barrier"].itertuples()
        for method, predict in PREDICTIONS.items()
    ]


def _points(years: pd.DataFrame) -> tuple[Floats, Floats]:
    return years["redd_spawners"].to_numpy(float), years["genetic_spawners"].to_numpy(float)
