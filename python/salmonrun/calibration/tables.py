"""Every population's calibrations and calibrated years, as the rows of the warehouse."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

from salmonrun.calibration.history_rows import history_rows
from salmonrun.calibration.lines import (
    Floats,
    fit_ratio,
    fit_regression,
    predict_by_ratio,
    predict_by_regression,
)
from salmonrun.calibration.pairs import Pair, included, pair_years, points
from salmonrun.calibration.streams import COLUMNS, calibrate_streams
from salmonrun.core.cautions import cautions_in
from salmonrun.core.estimate import Estimate
from salmonrun.core.glossary import METHODS
from salmonrun.core.rows import Row, group_rows
from salmonrun.verdicts.tables import SEASON, preferred_of

Rows = list[dict[str, Any]]

_ALWAYS_FITTED = ("gmr_binomial", "gmr_hypergeometric")
FITS = {"redd_ratio": fit_ratio, "redd_regression": fit_regression}
PREDICTIONS: dict[str, Callable[[Floats, Floats, float], Estimate]] = {
    "redd_ratio": predict_by_ratio,
    "redd_regression": predict_by_regression,
}


def redd_tables(
    redd_years: Sequence[Row],
    totals: Sequence[Row],
    seasons: Sequence[Row],
    reaches: Sequence[Row],
    applied_series: str,
) -> dict[str, Rows]:
    """Fit the redds to each series of `totals`, and apply one fit to the years that it lacks.

    The others are redd_summary, redd_seasons, and the reaches' counts with their cautions.
    """
    tables: dict[str, Rows] = {"redd_years": [], "fits": [], "estimates": []}
    counted = group_rows((row for row in redd_years if row["basis"] != "barrier"), ["population"])
    left_out = group_rows((r for r in seasons if not r["is_used_in_calibration"]), ["population"])
    doubts = group_rows(sorted(reaches, key=lambda row: (not row["reach"], row["reach"])), SEASON)
    totals = [row for row in totals if (row["population"],) in counted]
    for (population, series), rows in _redd_series(totals, applied_series).items():
        redds = {row["year"]: row["spawners"] for row in counted[population,]}
        pairs = pair_years(
            {year: spawners for year, spawners in redds.items() if spawners is not None},
            {year: row["estimate"] for year, row in rows.items()},
            {row["year"] for row in left_out[population,]},
        )
        if not pairs:
            continue
        key = {"population": population, "series": series}
        tables["redd_years"] += [
            key | pair._asdict() | {name: rows[pair.year][name] for name in ("source", "se")}
            for pair in pairs
        ]
        tables["fits"] += _fit_rows(pairs, series == applied_series, key)
        if series == applied_series:
            x, y = points(included(pairs))
            tables["estimates"] += [
                predict(x, y, spawners)
                .with_caution(*(cautions_in(row["cautions"]) for row in doubts[population, year]))
                .row(population=population, year=year, quantity="spawners", method=method)
                for year, spawners in redds.items()
                if year not in rows and spawners is not None
                for method, predict in PREDICTIONS.items()
            ]
    return tables


def history_tables(
    estimates: Sequence[Row], stream_years: Sequence[Row], left_out: Sequence[Row]
) -> dict[str, Rows]:
    """From the judged estimates. `left_out` has a population, survey and year."""
    tables: dict[str, Rows] = {"years": [], "scales": [], "changes": [], "broods": []}
    counts, seasons = (group_rows(rows, ["population"]) for rows in (stream_years, left_out))
    for key, own in group_rows(estimates, ["population"]).items():
        years = {(row["survey"], row["year"]) for row in seasons[key]}
        for name, row in history_rows(own, counts[key], years):
            tables[name].append(row | {"population": key[0]})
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


def _redd_series(
    totals: Sequence[Row], applied_series: str
) -> dict[tuple[str, str], dict[int, Row]]:
    """Each population's series by year. Ours wins over a source with the name of its method."""
    reported = [row for row in totals if row["method"] == "reported"]
    computed = [
        row
        for row in totals
        if row["method"] in (*_ALWAYS_FITTED, applied_series)
        and row["method"] != "reported"
        and (METHODS[row["method"]].survey == "genetics" or row["source"] == "input")
    ]
    series: dict[tuple[str, str], dict[int, Row]] = {}
    for row in (*reported, *computed):
        if row["estimate"] is not None:
            name = row["source"] if row["method"] == "reported" else row["method"]
            series.setdefault((row["population"], name), {})[row["year"]] = row
    return series


def _fit_rows(pairs: Sequence[Pair], is_applied: bool, key: dict[str, str]) -> Rows:
    choices = {
        "all": [it for it in pairs if it.figure and it.reference],
        "included": included(pairs),
    }
    rows = []
    for name, chosen in choices.items():
        for method, fit_line in FITS.items():
            fit = fit_line(*points(chosen))
            is_used = is_applied and name == "included" and fit.slope is not None
            labels = {"method": method, "years_used": name, "years": len(chosen)}
            rows.append(key | labels | asdict(fit) | {"is_applied": is_used})
    return rows
