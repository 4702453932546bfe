"""Every population's calibrations and calibrated years, as the rows of the warehouse."""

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
from salmonrun.core.cautions import cautions_in

Rows = list[dict[str, Any]]

FITS = {"redd_ratio": fit_ratio, "redd_regression": fit_regression}
PREDICTIONS = {"redd_ratio": predict_by_ratio, "redd_regression": predict_by_regression}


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
