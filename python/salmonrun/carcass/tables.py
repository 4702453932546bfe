"""The carcass tallies in; rows of fits and of `estimates` out."""

from collections.abc import Iterator

import pandas as pd

from salmonrun.carcass.splits import season_rows
from salmonrun.carcass.totals import Season, season_totals, with_unsurveyed
from salmonrun.carcass.weekly_fits import fit_weekly_models
from salmonrun.core.randomness import derive_seed
from salmonrun.core.rows import Row, rows_by_season
from salmonrun.jobs.job import Job, RunJobs
from salmonrun.settings.carcass import CarcassSettings


def fit_seasons(
    counts: pd.DataFrame,
    weeks: pd.DataFrame,
    recoveries: pd.DataFrame,
    density: pd.DataFrame,
    unsurveyed: pd.DataFrame,
    settings: CarcassSettings,
    seed: int,
    run_jobs: RunJobs,
) -> dict[str, list[Row]]:
    """The tables totals, tests, strata and cjs."""
    jobs = _weekly_jobs(weeks, recoveries, settings, seed)
    fits = dict(zip(jobs, run_jobs(list(jobs.values())), strict=True))
    surveyed = {
        season: season_totals(row, jobs.get(season), fits.get(season))
        for season, (row,) in rows_by_season(counts).items()
    }
    tables: dict[str, list[Row]] = {
        name: [
            row | {"population": population, "year": year}
            for (population, year), fit in fits.items()
            for row in fit[name].to_dict("records")
        ]
        for name in ("tests", "strata", "cjs")
    }
    tables["totals"] = [
        total.row(population=population, year=year, quantity="spawners", method=method)
        for (population, year), totals in with_unsurveyed(surveyed, density, unsurveyed).items()
        for method, total in totals.items()
    ]
    return tables


def estimate_rows(
    totals: pd.DataFrame,
    samples: pd.DataFrame,
    ages: pd.DataFrame,
    validations: pd.DataFrame,
    tag_expansions: pd.DataFrame,
    settings: CarcassSettings,
) -> Iterator[Row]:
    totals_of, samples_of, ages_of, tags_of, validation_sets = map(
        rows_by_season, (totals, samples, ages, tag_expansions, validations)
    )
    for season in sorted({*totals_of, *samples_of, *ages_of}):
        population, year = season
        scopes = [season, (population, None), (None, year), (None, None)]
        rows = season_rows(
            totals_of.get(season, []),
            samples_of.get(season, [dict.fromkeys(samples.columns)])[0],
            ages_of.get(season, []),
            next((validation_sets[it] for it in scopes if it in validation_sets), []),
            tags_of.get(season, []),
            settings,
        )
        yield from (row | {"population": population, "year": year} for row in rows)


def _weekly_jobs(
    weeks: pd.DataFrame, recoveries: pd.DataFrame, settings: CarcassSettings, seed: int
) -> dict[Season, Job]:
    """A job for each season that has tags by week, and recoveries by week."""
    cells = _frames_by_season(recoveries, ["recovery_week", "tag_week", "recovered", "resighted"])
    tagged_weeks = weeks.dropna(subset="tagged")
    surveys = _frames_by_season(tagged_weeks, ["week", "captured", "tagged", "released"])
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


def _frames_by_season(frame: pd.DataFrame, columns: list[str]) -> dict[Season, pd.DataFrame]:
    """These columns, in a fixed order of rows."""
    ordered = frame.sort_values(columns)
    groups = ordered[columns].groupby([ordered["population"], ordered["year"]])
    return {season: rows.reset_index(drop=True) for season, rows in groups}
