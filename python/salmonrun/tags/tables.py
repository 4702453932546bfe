"""The warehouse's driver-stock tallies in; rows of runs, ages, diagnostics and comparisons out."""

import math
from collections.abc import Iterator
from dataclasses import asdict

import pandas as pd

from salmonrun.core.randomness import derive_seed
from salmonrun.core.rows import Row, floats
from salmonrun.settings.tags import TagsSettings
from salmonrun.tags.age_diagnostic import (
    DISTRIBUTIONS,
    age_diagnostic,
    driver_catch_ages,
    weighted_stream_ages,
)
from salmonrun.tags.by_age import ByAge
from salmonrun.tags.season import DriverSeason
from salmonrun.tags.terminal_run import SHARED_RATIO_METHOD, terminal_run, terminal_run_estimates

# Keyed by distribution and origin.
Distributions = dict[tuple[str, str], ByAge]


def driver_stock_tables(
    tables: dict[str, pd.DataFrame], settings: TagsSettings, seed: int
) -> dict[str, list[Row]]:
    """Estimate every stock and year.

    `tables` holds fisheries, aged, tags and areas (see `DriverSeason`), reported_ages and
    stream_ages, each with population and year.
    """
    results: dict[str, list[Row]] = {
        name: [] for name in ("estimates", "distributions", "diagnostics", "age_comparisons")
    }
    groups = {name: dict(list(t.groupby(["population", "year"]))) for name, t in tables.items()}
    keys = {key for name in groups.keys() - {"aged", "areas"} for key in groups[name]}
    for population, year in sorted(keys):
        rows = {name: groups[name].get((population, year), t[:0]) for name, t in tables.items()}
        season_seed = derive_seed(seed, "driver_stock", population, year)
        for name, row in _season_rows(rows, settings, season_seed):
            results[name].append({"population": population, "year": int(year)} | row)
    return results


def _season_rows(
    rows: dict[str, pd.DataFrame], settings: TagsSettings, seed: int
) -> Iterator[tuple[str, Row]]:
    season = DriverSeason(
        rows["fisheries"],
        rows["aged"],
        rows["tags"],
        rows["areas"],
        settings.simulation_draws,
        seed,
    )
    if len(season.fisheries) or len(season.tags):
        for method, origin, age, run in terminal_run_estimates(
            season, settings.fully_recruited_age
        ):
            yield (
                "estimates",
                run.row(quantity="terminal_run", method=method, origin=origin, age=age),
            )

    reported, streams = _reported_ages(rows["reported_ages"]), _stream_ages(rows["stream_ages"])
    sampled = {origin for name, origin in reported | streams if name == "driver_terminal"}
    origins = sorted(sampled) or ["all"]
    counted = _counted_ages(season, origins) | streams
    for basis, distributions in {"counts": counted, "reported": reported}.items():
        yield from (("distributions", row) for row in _distribution_rows(distributions, basis))
    for origin in origins:
        for row in _diagnostic_rows(counted, reported, origin, settings.diagnostic_ages):
            yield "diagnostics", row
        field = (reported | streams).get(("driver_terminal", origin))
        if field is not None and len(season.used_fisheries):
            yield from (("age_comparisons", row) for row in _compare_ages(season, origin, field))


def _reported_ages(rows: pd.DataFrame) -> Distributions:
    return {
        key: ByAge.from_sample(
            [int(age) for age in group["age"]],
            floats(group["proportion"]),
            pd.Series(floats(group["sample_size"])).max(),
        )
        for key, group in rows.sort_values("age").groupby(["distribution", "origin"])
    }


def _stream_ages(rows: pd.DataFrame) -> Distributions:
    return {
        ("driver_terminal", origin): weighted_stream_ages(group)
        for origin, group in rows.groupby("origin")
        if group["count"].sum() > 0
    }


def _counted_ages(season: DriverSeason, origins: list[str]) -> Distributions:
    counted = {
        ("indicator_catch", "all"): season.expanded_tags("fishery"),
        ("indicator_terminal", "all"): season.expanded_tags("terminal"),
    }
    if len(season.used_fisheries):
        counted |= {("driver_catch", o): driver_catch_ages(season, o) for o in origins}
    return {key: ages for key, ages in counted.items() if ages.total > 0}


def _distribution_rows(distributions: Distributions, basis: str) -> Iterator[Row]:
    for (name, origin), by_age in distributions.items():
        labels = {"distribution": name, "origin": origin, "basis": basis}
        for age, share, se in zip(by_age.ages, *by_age.shares(), strict=True):
            yield labels | {"age": str(age), "estimate": share, "se": _known(se)}


def _diagnostic_rows(
    counted: Distributions, reported: Distributions, origin: str, ages: tuple[int, int]
) -> Iterator[Row]:
    """One row from counts, filled out by reported ages, and one if all four were reported."""
    from_counts, as_reported = _of_origin(counted, origin), _of_origin(reported, origin)
    bases = {"counts": as_reported | from_counts} if from_counts else {}
    if len(as_reported) == len(DISTRIBUTIONS) or not bases:
        bases["reported"] = as_reported
    for basis, distributions in bases.items():
        labels = {"origin": origin, "basis": basis, "younger_age": ages[0], "older_age": ages[1]}
        yield labels | asdict(age_diagnostic(distributions, ages))


def _of_origin(distributions: Distributions, origin: str) -> dict[str, ByAge]:
    """The driver stock's distributions of this origin, and the indicator's whatever its origin."""
    return {
        name: by_age
        for (name, its_origin), by_age in sorted(distributions.items(), reverse=True)
        if its_origin == origin or name.startswith("indicator")
    }


def _compare_ages(season: DriverSeason, origin: str, field: ByAge) -> Iterator[Row]:
    """Each age's share of the estimated run and of the field sample, over the ages estimated."""
    run = terminal_run(season, origin, SHARED_RATIO_METHOD).by_age
    natural = (
        run if origin == "all" else terminal_run(season, "natural", SHARED_RATIO_METHOD).by_age
    )
    field = field.only(run.ages)
    if len(run.ages) < 2 or min(run.total, field.total) <= 0 or (natural.amounts < 0).any():
        return
    for age, ours, se, theirs, their_se in zip(
        run.ages, *run.shares(), *field.shares(), strict=True
    ):
        yield {
            "origin": origin,
            "age": str(age),
            "estimate": ours,
            "se": _known(se),
            "field_estimate": theirs,
            "field_se": _known(their_se),
        }


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
