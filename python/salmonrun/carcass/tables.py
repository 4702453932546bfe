"""The carcass tallies in; rows of fits and of `estimates` out."""

from collections.abc import Iterator

import pandas as pd

from salmonrun.carcass.open_model.classes import COUNTS, LABELS
from salmonrun.carcass.open_model.season import TABLES, fit_open_season
from salmonrun.carcass.open_model.selection import Selection
from salmonrun.carcass.open_model.tags import TagLoss
from salmonrun.carcass.splits import season_rows
from salmonrun.carcass.totals import Season, season_totals, with_corrected, with_unsurveyed
from salmonrun.carcass.weekly_fits import fit_weekly_models
from salmonrun.core.randomness import derive_seed
from salmonrun.core.rows import Row, rows_by_season
from salmonrun.jobs.job import Job, RowTables, RunJobsAsRows
from salmonrun.settings.carcass import CarcassSettings

_WEEK_COLUMNS = ["week", "captured", "tagged", "released"]
_CELL_COLUMNS = ["recovery_week", "tag_week", "recovered", "resighted"]


def fit_seasons(
    counts: pd.DataFrame,
    weeks: pd.DataFrame,
    recoveries: pd.DataFrame,
    density: pd.DataFrame,
    unsurveyed: pd.DataFrame,
    classes: pd.DataFrame,
    traits: pd.DataFrame,
    subsampling: pd.DataFrame,
    tag_loss: pd.DataFrame,
    settings: CarcassSettings,
    seed: int,
    run_jobs: RunJobsAsRows,
) -> dict[str, list[Row]]:
    """The tables totals, tests, strata and cjs, and those of the open model."""
    cells = _frames_by_season(recoveries, _CELL_COLUMNS)
    jobs = _weekly_jobs(weeks, cells, settings, seed)
    open_jobs = _open_jobs(weeks, cells, classes, traits, subsampling, tag_loss, settings, seed)
    fits: dict[Season, RowTables] = {}
    results = run_jobs([*jobs.values(), *open_jobs.values()])
    for season, result in zip([*jobs, *open_jobs], results, strict=True):
        fits.setdefault(season, {}).update(result)
    surveyed = {
        season: season_totals(row, jobs.get(season), fits.get(season, {}))
        for season, (row,) in rows_by_season(counts).items()
    }
    surveyed = with_corrected(surveyed, counts, jobs, fits)
    tables: dict[str, list[Row]] = {
        name: [
            row | {"population": population, "year": year}
            for (population, year), fit in fits.items()
            if name in fit
            for row in fit[name]
        ]
        for name in ("tests", "strata", "cjs", *TABLES)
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
    levels: pd.DataFrame,
    open_fits: pd.DataFrame,
    settings: CarcassSettings,
) -> Iterator[Row]:
    totals_of, samples_of, ages_of, tags_of, validation_sets = map(
        rows_by_season, (totals, samples, ages, tag_expansions, validations)
    )
    levels_of, fits_of = rows_by_season(levels), rows_by_season(open_fits)
    for season in sorted({*totals_of, *samples_of, *ages_of}):
        population, year = season
        scopes = [season, (population, None), (None, year), (None, None)]
        rows = season_rows(
            totals_of.get(season, []),
            samples_of.get(season, [dict.fromkeys(samples.columns)])[0],
            ages_of.get(season, []),
            next((validation_sets[it] for it in scopes if it in validation_sets), []),
            tags_of.get(season, []),
            Selection.from_rows(
                levels_of.get(season, []), fits_of.get(season, []), settings.jack_max_age
            ),
            settings,
        )
        yield from (row | {"population": population, "year": year} for row in rows)


def _weekly_jobs(
    weeks: pd.DataFrame, cells: dict[Season, pd.DataFrame], settings: CarcassSettings, seed: int
) -> dict[Season, Job]:
    """A job for each season that has tags by week, and recoveries by week."""
    tagged_weeks = weeks.dropna(subset="tagged")
    surveys = _frames_by_season(tagged_weeks, _WEEK_COLUMNS)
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


def _open_jobs(
    weeks: pd.DataFrame,
    cells: dict[Season, pd.DataFrame],
    classes: pd.DataFrame,
    traits: pd.DataFrame,
    subsampling: pd.DataFrame,
    tag_loss: pd.DataFrame,
    settings: CarcassSettings,
    seed: int,
) -> dict[Season, Job]:
    """A job for each season that has recoveries by week, in any of the three forms."""
    key = ["population", "year", "week"]
    surveyed = weeks[weeks["is_surveyed"].astype(bool)]
    one_in = subsampling.set_index(key)["handled_one_in"].to_dict()
    handled = [one_in.get(week, 1.0) for week in surveyed[key].itertuples(index=False, name=None)]
    surveys = _frames_by_season(
        surveyed.assign(handled_one_in=handled), [*_WEEK_COLUMNS, "handled_one_in"]
    )
    levels = _frames_by_season(traits, [*LABELS, "trait", "level", "count"])
    tagged = set(surveyed.dropna(subset="tagged")[key[:2]].itertuples(index=False, name=None))
    losses = {season: TagLoss.from_row(row) for season, (row,) in rows_by_season(tag_loss).items()}
    jobs, no_traits = {}, traits[:0]
    for season, rows in _frames_by_season(classes, [*LABELS, "week", *COUNTS]).items():
        # Jolly-Seber statistics give neither the new tags nor a matrix.
        is_jolly_seber = season not in tagged
        if is_jolly_seber or season in cells:
            loss = losses.get(season, TagLoss())
            jobs[season] = Job(
                f"Open carcass model, {season[0]} {season[1]}",
                fit_open_season,
                {
                    "weeks": surveys[season],
                    "classes": rows,
                    "recoveries": pd.DataFrame() if is_jolly_seber else cells[season],
                    "traits": levels.get(season, no_traits),
                },
                {
                    "loss_rate": loss.rate,
                    "loss_se": loss.se,
                    "draws": settings.bootstrap_replicates,
                    "seed": derive_seed(seed, "carcass_open", *season),
                },
            )
    return jobs


def _frames_by_season(frame: pd.DataFrame, columns: list[str]) -> dict[Season, pd.DataFrame]:
    """These columns, in a fixed order of rows."""
    ordered = frame.sort_values(["population", "year", *columns])
    chosen, frames, start = ordered[columns], {}, 0
    for season, size in ordered.groupby(["population", "year"], sort=False).size().items():
        frames[season] = rows = chosen.iloc[start : start + size]
        rows.index, start = pd.RangeIndex(size), start + size
    return frames
