"""Every season's spawners by each carcass method, from the tally models."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import pandas as pd

from salmonrun.carcass.petersen import petersen_examined, petersen_first_sight
from salmonrun.carcass.seasons import Row, Season, estimate_from, frames_by_season, rows_by_season
from salmonrun.carcass.unsurveyed import given_addition, mean_addition, with_additions
from salmonrun.carcass.weekly_fits import fit_weekly_models
from salmonrun.estimate import Estimate
from salmonrun.jobs.job import Job, Tables
from salmonrun.randomness import derive_seed
from salmonrun.settings.carcass import CarcassSettings

# Best first, by simulations of carcasses that arrive and vanish all season.
METHODS = ("carcass_cjs", "carcass_stratified", "carcass_petersen_examined", "carcass_petersen")

FIT_COLUMNS = {
    **dict.fromkeys(("population", "method", "interval_method", "caution"), "varchar"),
    **dict.fromkeys(("year", "method_rank"), "integer"),
    **dict.fromkeys(("estimate", "se", "lower_95", "upper_95"), "double"),
    **dict.fromkeys(("test", "stratum_of"), "varchar"),
    **dict.fromkeys(("degrees_of_freedom", "sparse_cells", "first_week", "last_week"), "integer"),
    **dict.fromkeys(("chi_square", "p_value", "tagged", "untagged", "recovered"), "double"),
    **dict.fromkeys(("tagged_share", "carcasses"), "double"),
    **dict.fromkeys(("capture_probability", "weekly_persistence", "fit_p_value"), "double"),
    "failed_replicates": "integer",
    "is_passed": "boolean",
}

CLOSED = (
    "It treats the season's carcasses as one closed population. Where they arrive and vanish all "
    "season it can be well off, and its limits do not allow for that."
)
NOT_POOLABLE = "Both tests of pooling fail, so one rate does not fit all weeks."

Totals = dict[str, Estimate]  # by method


def fit_seasons(
    counts: pd.DataFrame,
    weeks: pd.DataFrame,
    recoveries: pd.DataFrame,
    density: pd.DataFrame,
    unsurveyed: pd.DataFrame,
    settings: CarcassSettings,
    seed: int,
    run_jobs: Callable[[Sequence[Job]], list[Tables]],
) -> dict[str, list[Row]]:
    """The parts "totals", "tests", "strata" and "cjs", with the columns of FIT_COLUMNS."""
    jobs = _weekly_jobs(weeks, recoveries, settings, seed)
    fits = dict(zip(jobs, run_jobs(list(jobs.values())), strict=True))
    surveyed = {
        season: _season_totals(row, jobs.get(season), fits.get(season))
        for season, (row,) in rows_by_season(counts).items()
    }
    parts: dict[str, list[Row]] = {
        name: [
            row | {"population": population, "year": year}
            for (population, year), fit in fits.items()
            for row in fit[name].to_dict("records")
        ]
        for name in ("tests", "strata", "cjs")
    }
    parts["totals"] = [
        total.row(
            population=population, year=year, method=method, method_rank=METHODS.index(method)
        )
        for (population, year), totals in _with_unsurveyed(surveyed, density, unsurveyed).items()
        for method, total in totals.items()
    ]
    return parts


def _weekly_jobs(
    weeks: pd.DataFrame, recoveries: pd.DataFrame, settings: CarcassSettings, seed: int
) -> dict[Season, Job]:
    """A job for each season that has tags by week, and recoveries by week."""
    cells = frames_by_season(recoveries, ["recovery_week", "tag_week", "recovered", "resighted"])
    tagged_weeks = weeks.dropna(subset="tagged")
    surveys = frames_by_season(tagged_weeks, ["week", "captured", "tagged", "released"])
    return {
        (population, year): Job(
            f"Carcass survey, {population} {year}",
            fit_weekly_models,
            {"weeks": survey, "recoveries": cells[population, year]},
            {
                "min_recoveries": settings.min_stratum_recoveries,
                "replicates": settings.bootstrap_replicates,
                "seed": derive_seed(seed, "carcass", population, year),
            },
        )
        for (population, year), survey in surveys.items()
        if (population, year) in cells
    }


def _season_totals(counts: Row, job: Job | None, fit: Tables | None) -> Totals:
    tallies = counts["tagged"] or 0, counts["captured"], counts["recovered"] or 0
    totals = {
        "carcass_petersen": petersen_first_sight(*tallies),
        "carcass_petersen_examined": petersen_examined(*tallies),
    }
    if job and fit:
        if len(fit["tests"]) == 2 and not fit["tests"]["is_passed"].any():
            totals = {name: _cautioned(total, NOT_POOLABLE) for name, total in totals.items()}
        for row in fit["totals"].to_dict("records"):
            totals[row["method"]] = _cautioned(estimate_from(row), _weekly_shortfall(counts, job))
    for method in totals.keys() & {"carcass_petersen_examined", "carcass_stratified"}:
        totals[method] = _cautioned(totals[method], CLOSED)
    return totals


def _cautioned(total: Estimate, caution: str | None) -> Estimate:
    return total if total.estimate is None else total.with_caution(caution)


def _weekly_shortfall(counts: Row, job: Job) -> str | None:
    weekly = dict(job.tables["weeks"].sum()) | dict(job.tables["recoveries"].sum())
    differences = [
        f"{weekly[name]:,.0f} {name} against the season's {counts[name]:,}"
        for name in ("captured", "tagged", "recovered")
        if weekly[name] != counts[name]
    ]
    if not differences:
        return None
    return f"It rests on the weekly rows, which hold {' and '.join(differences)}."


def _with_unsurveyed(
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
