"""A season's spawners by each carcass method, with the reaches that it left out."""

from collections import defaultdict

import pandas as pd

from salmonrun.carcass.corrected import WeeklyYear, petersen_corrected
from salmonrun.carcass.petersen import petersen_examined, petersen_first_sight
from salmonrun.carcass.unsurveyed import given_addition, mean_addition, with_additions
from salmonrun.core.cautions import Cautions, caution, items_of
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row, rows_by_season
from salmonrun.jobs.job import Job, RowTables

CLOSED = caution(
    "closed_population",
    "may_be_biased",
    "It treats the season's carcasses as one closed population. Where they arrive and vanish all "
    "season it can be well off, and its limits do not allow for that.",
)
NOT_POOLABLE = caution(
    "pooling_not_justified",
    "may_be_biased",
    "Both tests of pooling fail, so one rate does not fit all weeks.",
)

Season = tuple[str, int]  # population and year
Totals = dict[str, Estimate]  # by method


def season_totals(counts: Row, job: Job | None, fit: RowTables) -> Totals:
    """`job` is that of the stratified and constant-rate models, and `fit` has the open one too."""
    totals = {}
    if counts["counted_from"] != "carcass_jolly_seber":
        totals["carcass_petersen"] = petersen_first_sight(*_tallies(counts))
        totals["carcass_petersen_examined"] = petersen_examined(*_tallies(counts))
    shortfall = _weekly_shortfall(counts, job) if job else None
    if job:
        if len(fit["tests"]) == 2 and not any(test["is_passed"] for test in fit["tests"]):
            totals = {name: _cautioned(total, NOT_POOLABLE) for name, total in totals.items()}
        for row in fit["totals"]:
            totals[row["method"]] = _cautioned(Estimate.from_row(row), shortfall)
    if "open_total" in fit:
        [row] = fit["open_total"]
        totals["carcass_open"] = _cautioned(Estimate.from_row(row), shortfall)
    for method in totals.keys() & {"carcass_petersen_examined", "carcass_stratified"}:
        totals[method] = _cautioned(totals[method], CLOSED)
    return totals


def with_corrected(
    surveyed: dict[Season, Totals],
    counts: pd.DataFrame,
    jobs: dict[Season, Job],
    fits: dict[Season, RowTables],
) -> dict[Season, Totals]:
    """Add the corrected Petersen where there is no open fit, but other years have a sound one."""
    lacking = {
        season: row
        for season, (row,) in rows_by_season(counts).items()
        if row["recovered"] and "open" not in fits.get(season, {})
    }
    populations = {population for population, _ in lacking}
    weekly_years = defaultdict(list)
    for (population, year), job in sorted(jobs.items()):
        if population not in populations:
            continue
        fit, total = fits[population, year], surveyed[population, year]["carcass_open"]
        is_sound = all(item.effect == "note" for item in items_of(total.caution))
        if (
            "open" in fit
            and is_sound
            and max(row["handled_one_in"] for row in fit["open_weeks"]) == 1
        ):
            capture = fit["open"][0]["capture_probability"]
            if weekly := WeeklyYear.of(year, total, capture, _tallies(_weekly_sums(job))):
                weekly_years[population].append(weekly)
    corrected = dict(surveyed)
    for season, row in lacking.items():
        if weekly_years[season[0]]:
            total = petersen_corrected(*_tallies(row), weekly_years[season[0]])
            corrected[season] = surveyed[season] | {"carcass_petersen_corrected": total}
    return corrected


def _tallies(counts: Row) -> tuple[float, float, float]:
    return counts["tagged"] or 0, counts["captured"], counts["recovered"] or 0


def _weekly_sums(job: Job) -> Row:
    tables = {"captured": "weeks", "tagged": "weeks", "recovered": "recoveries"}
    return {name: job.tables[table][name].sum() for name, table in tables.items()}


def _cautioned(total: Estimate, doubt: Cautions | None) -> Estimate:
    return total if total.estimate is None else total.with_caution(doubt)


def _weekly_shortfall(counts: Row, job: Job) -> Cautions | None:
    weekly = _weekly_sums(job)
    differences = [
        f"{weekly[name]:,.0f} {name} against the season's {counts[name]:,}"
        for name in ("captured", "tagged", "recovered")
        if weekly[name] != counts[name]
    ]
    if not differences:
        return None
    return caution(
        "weekly_rows_differ",
        "note",
        f"It rests on the weekly rows, which hold {' and '.join(differences)}.",
    )


def with_unsurveyed(
    surveyed: dict[Season, Totals], density: pd.DataFrame, unsurveyed: pd.DataFrame
) -> dict[Season, Totals]:
    history = _spawners_by_reach(surveyed, density)
    whole = dict(surveyed)
    for season, reaches in rows_by_season(unsurveyed.sort_values("reach")).items():
        whole[season] = {}
        for method, total in surveyed.get(season, {}).items():
            # Totals have no reaches, so a corrected year is filled from the weekly ones.
            like = "carcass_open" if method == "carcass_petersen_corrected" else method
            additions = [
                mean_addition(row["reach"], history[season[0], row["reach"], like])
                if row["spawners"] is None
                else given_addition(row["reach"], row["spawners"], row["variance"])
                for row in reaches
            ]
            whole[season][method] = with_additions(total, additions)
    return whole


def _spawners_by_reach(
    surveyed: dict[Season, Totals], density: pd.DataFrame
) -> dict[tuple[str, str, str], list[float]]:
    """By population, reach and method: each year's estimate × the reach's share of carcasses."""
    history = defaultdict(list)
    for season, reaches in rows_by_season(density.dropna(subset="share_of_carcasses")).items():
        for method, total in surveyed[season].items():
            if total.estimate is not None:
                for row in reaches:
                    spawners = total.estimate * row["share_of_carcasses"]
                    history[season[0], row["reach"], method].append(spawners)
    return history
