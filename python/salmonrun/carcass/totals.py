"""A season's spawners by each carcass method, with the reaches that it left out."""

from collections import defaultdict

import pandas as pd

from salmonrun.carcass.petersen import petersen_examined, petersen_first_sight
from salmonrun.carcass.unsurveyed import given_addition, mean_addition, with_additions
from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row, plain_rows, rows_by_season
from salmonrun.jobs.job import Job, Tables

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


def season_totals(counts: Row, job: Job | None, fit: Tables | None) -> Totals:
    tallies = counts["tagged"] or 0, counts["captured"], counts["recovered"] or 0
    totals = {
        "carcass_petersen": petersen_first_sight(*tallies),
        "carcass_petersen_examined": petersen_examined(*tallies),
    }
    if job and fit:
        if len(fit["tests"]) == 2 and not fit["tests"]["is_passed"].any():
            totals = {name: _cautioned(total, NOT_POOLABLE) for name, total in totals.items()}
        for row in plain_rows(fit["totals"]):
            totals[row["method"]] = _cautioned(
                Estimate.from_row(row), _weekly_shortfall(counts, job)
            )
    for method in totals.keys() & {"carcass_petersen_examined", "carcass_stratified"}:
        totals[method] = _cautioned(totals[method], CLOSED)
    return totals


def _cautioned(total: Estimate, doubt: Cautions | None) -> Estimate:
    return total if total.estimate is None else total.with_caution(doubt)


def _weekly_shortfall(counts: Row, job: Job) -> Cautions | None:
    weekly = dict(job.tables["weeks"].sum()) | dict(job.tables["recoveries"].sum())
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
            additions = [
                mean_addition(row["reach"], history[season[0], row["reach"], method])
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
