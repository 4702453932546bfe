"""`salmonrun plan`."""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from salmonrun.cli.options import FormatOption, SeedOption
from salmonrun.cli.tables import Format, percent, print_rows, rounded
from salmonrun.core.errors import UsageError
from salmonrun.core.estimate import CV_STANDARD
from salmonrun.core.randomness import DEFAULT_SEED
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.file import open_warehouse

if TYPE_CHECKING:
    from salmonrun.studies.planning import Forecast, Forecaster

# As in the Chilkat River study of Rosenbaum et al. (2024).
DEFAULT_SPREAD = 1.5
DEFAULT_PERSISTENCE = 0.7
DEFAULT_WEEKS = 13
MOST_JUVENILES = 20_000
LARGEST = 10_000_000

_SEASONS = """
    select population, year, source, estimate, list(offspring)
    from spawner_offspring
    join estimates using (population, year, source)
    where quantity = 'spawners_above_trap' and method = 'gmr_binomial_family'
        and (estimates.origin, estimates.sex, estimates.age) = ('all', 'all', 'all')
        and estimate is not null
        and coalesce(lower(population) = lower($population), true)
        and coalesce(year = $year, true)
    group by population, year, source, estimate, is_preferred
    order by year desc, is_preferred desc, source
"""
_SURVEYS = """
    select population, year, estimate, weekly_persistence, count(*)
    from {method}_fits
    join estimates using (population, year)
    join carcass_weeks using (population, year)
    where (quantity, method, origin, sex, age) = ('spawners', '{method}', 'all', 'all', 'all')
        and estimate is not null
        and coalesce(lower(population) = lower($population), true)
        and coalesce(year = $year, true)
    group by all
    order by year desc
"""
_RUNS = """
    select population, year, estimate, method
    from history
    where quantity = 'spawners' and estimate >= 10
        and coalesce(lower(population) = lower($population), true)
        and coalesce(year = $year, true)
    order by year desc
"""


class Study(StrEnum):
    GENETIC = "genetic"
    CARCASS = "carcass"
    LIVE = "live"


def _sizes(help_text: str) -> typer.models.OptionInfo:
    return typer.Option(min=2, max=LARGEST, metavar="N", help=f"{help_text} Repeat it to compare.")


def plan(
    run_size: Annotated[
        int | None, typer.Option(min=10, max=LARGEST, metavar="N", help="The spawners expected.")
    ] = None,
    study: Annotated[Study, typer.Option(help="The kind of mark-recapture.")] = Study.GENETIC,
    marks: Annotated[list[int] | None, _sizes("Carcasses genotyped, or fish tagged.")] = None,
    juveniles: Annotated[list[int] | None, _sizes("Juveniles genotyped.")] = None,
    examined: Annotated[
        list[int] | None, _sizes("Carcasses or live fish examined for tags.")
    ] = None,
    mark_cost: Annotated[float | None, typer.Option(min=0, help="The cost of one mark.")] = None,
    sample_cost: Annotated[
        float | None, typer.Option(min=0, help="The cost of one juvenile, or fish examined.")
    ] = None,
    family_size_spread: Annotated[
        float | None,
        typer.Option(
            min=0,
            max=10,
            help=f"The CV of adults' expected offspring; {DEFAULT_SPREAD} if not given.",
        ),
    ] = None,
    db: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Take the run size and rates from a built season."),
    ] = None,
    population: Annotated[str | None, typer.Option(help="That season's population.")] = None,
    year: Annotated[int | None, typer.Option(help="Its year; by default the latest.")] = None,
    target_cv: Annotated[float, typer.Option(min=0.01, max=1, help="The CV wanted.")] = CV_STANDARD,
    chance: Annotated[
        float, typer.Option(min=0.01, max=0.99, help="The chance wanted of reaching it.")
    ] = 0.8,
    style: FormatOption = Format.TABLE,
    seed: SeedOption = DEFAULT_SEED,
    persistence: Annotated[
        float | None,
        typer.Option(
            min=0.05,
            max=0.99,
            help=f"The share of carcasses left a week later; {DEFAULT_PERSISTENCE} if not given.",
        ),
    ] = None,
    weeks: Annotated[
        int | None,
        typer.Option(min=5, max=52, help=f"Weekly carcass surveys; {DEFAULT_WEEKS} if not given."),
    ] = None,
) -> None:
    """Find the sample sizes that reach a CV of 15% for a run of a given size."""
    from salmonrun.studies import planning
    from salmonrun.studies.carcass_planning import forecast_carcass
    from salmonrun.studies.live_planning import forecast_live

    is_genetic = study is Study.GENETIC
    is_of_carcasses = examined or persistence or weeks
    if is_of_carcasses if is_genetic else juveniles or family_size_spread is not None:
        raise UsageError(
            "--juveniles and --family-size-spread go with --study genetic, --examined with "
            "--study carcass or live, and --persistence and --weeks with --study carcass."
        )
    if study is Study.LIVE and (persistence or weeks):
        raise UsageError("--persistence and --weeks go with --study carcass.")
    if (mark_cost is None) != (sample_cost is None):
        raise UsageError("Give both --mark-cost and --sample-cost, or neither.")
    numbers = (mark_cost, sample_cost, family_size_spread, target_cv, chance, persistence)
    if not all(math.isfinite(number) for number in numbers if number is not None):
        raise UsageError("Costs, the spread, the CV and the chance must be finite numbers.")
    spread = DEFAULT_SPREAD if family_size_spread is None else family_size_spread
    if db is not None and study is Study.LIVE:
        run_size = run_size or _built_run(db, population, year)
    elif db is not None and not is_genetic and (survey := _built_survey(db, population, year)):
        run_size, weeks = run_size or survey.run_size, weeks or survey.weeks
        persistence = persistence or survey.persistence
    elif db is not None:
        season = _built_season(db, population, year)
        run_size = run_size or season.run_size
        spread = season.spread if family_size_spread is None else spread
    elif population is not None or year is not None:
        raise UsageError("--population and --year name a season of the warehouse given by --db.")
    if run_size is None:
        raise UsageError("Give --run-size, or --db to take it from a built season.")
    if max([*(marks or []), *(examined or []), 0]) > run_size:
        fish = "fish" if study is Study.LIVE else "carcasses"
        raise UsageError(f"A run of {run_size:,} has no more than that many {fish}.")

    if is_genetic:
        say(f"A run of {run_size:,}, with a family-size spread of {spread:.2f}.")
        forecast = partial(
            planning.forecast_genetic,
            run_size,
            family_size_spread=spread,
            target_cv=target_cv,
            seed=seed,
        )
        designs = _designs(forecast, run_size, marks, juveniles, MOST_JUVENILES, chance)
        names = ["marks", "juveniles", "expected_recaptures"]
    elif study is Study.LIVE:
        say(f"A run of {run_size:,} at the marking site, by live_stratified.")
        forecast = partial(forecast_live, run_size, target_cv=target_cv)
        designs = _designs(forecast, run_size, marks, examined, run_size // 2, chance)
        names = ["marks", "examined", "expected_recaptures"]
    else:
        persistence, weeks = persistence or DEFAULT_PERSISTENCE, weeks or DEFAULT_WEEKS
        say(
            f"A run of {run_size:,} over {weeks} weekly surveys, with "
            f"{persistence:.0%} of carcasses left a week later."
        )
        forecast = partial(
            forecast_carcass, run_size, persistence=persistence, weeks=weeks, target_cv=target_cv
        )
        designs = _designs(forecast, run_size, marks, examined, run_size // 2, chance)
        names = ["tagged", "examined", "expected_recoveries"]
    costs = None if mark_cost is None or sample_cost is None else (mark_cost, sample_cost)
    _print_designs(designs, names, chance, costs, style)
    verdict = (
        "A design is enough if it has" if any(d.chance >= chance for d in designs) else "None has"
    )
    say(f"{verdict} a chance of {chance:.0%} or more of a CV of {100 * target_cv:g}% or less.")


@dataclass(frozen=True)
class _Season:
    run_size: int
    spread: float


def _built_season(db: Path, population: str | None, year: int | None) -> _Season:
    from salmonrun.studies.planning import family_size_spread

    with open_warehouse(db) as connection:
        seasons = connection.execute(_SEASONS, {"population": population, "year": year}).fetchall()
    _refuse_several_populations(seasons)
    spread = family_size_spread(seasons[0][4]) if seasons else None
    if spread is None:
        raise UsageError(
            f"{db} has no such season with a pedigree in which two or more marks have offspring. "
            "Totals alone do not show family sizes: give --family-size-spread and no --db."
        )
    name, season_year, source, estimate, offspring = seasons[0]
    say(f"From {name} {season_year}: {len(offspring)} marks in the pedigree of {source}.")
    return _Season(round(estimate), spread)


@dataclass(frozen=True)
class _Survey:
    run_size: int
    persistence: float
    weeks: int


def _built_survey(db: Path, population: str | None, year: int | None) -> _Survey | None:
    with open_warehouse(db) as connection:
        tables = connection.sql("select table_name from duckdb_tables()").fetchall()
        # A warehouse from before carcass_open has the constant-rate fit.
        method = "carcass_open" if ("carcass_open_fits",) in tables else "carcass_cjs"
        query, chosen = _SURVEYS.format(method=method), {"population": population, "year": year}
        surveys = connection.execute(query, chosen).fetchall()
    _refuse_several_populations(surveys)
    if not surveys:
        return None
    name, survey_year, estimate, persistence, weeks = surveys[0]
    say(f"From {name} {survey_year}, by {method}.")
    return _Survey(round(estimate), persistence, weeks)


def _built_run(db: Path, population: str | None, year: int | None) -> int:
    with open_warehouse(db) as connection:
        runs = connection.execute(_RUNS, {"population": population, "year": year}).fetchall()
    _refuse_several_populations(runs)
    if not runs:
        raise UsageError(f"{db} has no such season with an estimate of spawners. Give --run-size.")
    name, run_year, estimate, method = runs[0]
    say(f"From {name} {run_year}, by {method}.")
    return round(estimate)


def _refuse_several_populations(seasons: list[tuple[Any, ...]]) -> None:
    if len(populations := sorted({season[0] for season in seasons})) > 1:
        raise UsageError(f"Choose one with --population: {', '.join(populations)}.")


def _designs(
    forecast: "Forecaster",
    run_size: int,
    marks: list[int] | None,
    second_samples: list[int] | None,
    largest_sample: int,
    chance: float,
) -> list["Forecast"]:
    """The sizes that the user fixed, with the smallest that is enough for each that they left."""
    from salmonrun.studies.planning import round_numbers, smallest_designs, worth_showing

    if marks and second_samples:
        return [
            forecast(m, size) for m in sorted(set(marks)) for size in sorted(set(second_samples))
        ]
    # Crews seldom handle more than half of a run.
    open_marks = round_numbers(run_size // 2)
    if second_samples:
        return smallest_designs(
            lambda size, m: forecast(m, size), sorted(set(second_samples)), open_marks, chance
        )
    open_samples = round_numbers(largest_sample)
    if marks:
        return smallest_designs(forecast, sorted(set(marks)), open_samples, chance)
    return worth_showing(smallest_designs(forecast, open_marks, open_samples, chance), chance)


def _print_designs(
    designs: list["Forecast"],
    names: list[str],
    chance: float,
    costs: tuple[float, float] | None,
    style: Format,
) -> None:
    columns = [*names, "expected_cv", "chance", "is_enough"]
    rows: list[list[object]] = []
    for design in designs:
        numbers: list[object] = [design.expected_recaptures, design.expected_cv, design.chance]
        if style is Format.TABLE:
            numbers = [
                rounded(design.expected_recaptures),
                percent(design.expected_cv),
                percent(design.chance),
            ]
        rows.append([design.marks, design.second_sample, *numbers, design.chance >= chance])
    if costs:
        totals = [costs[0] * design.marks + costs[1] * design.second_sample for design in designs]
        enough = [index for index, design in enumerate(designs) if design.chance >= chance]
        cheapest = min(enough, key=totals.__getitem__, default=None)
        columns += ["cost", "is_cheapest"]
        for index, (row, total) in enumerate(zip(rows, totals, strict=True)):
            row += [rounded(total) if style is Format.TABLE else total, index == cheapest]
    print_rows(columns, rows, style)
