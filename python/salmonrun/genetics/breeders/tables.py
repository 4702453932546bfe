"""Breeders, their effective number, and reproductive success for every season and source."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import product
from typing import Any

import pandas as pd

from salmonrun.core.cautions import Cautions, caution, caution_cells, cautions_in, joined
from salmonrun.core.estimate import Estimate
from salmonrun.core.randomness import derive_seed
from salmonrun.core.rows import Row, group_rows, plain_rows
from salmonrun.genetics.breeders.linkage_size import linkage_breeders
from salmonrun.genetics.breeders.rarefaction import rarefy
from salmonrun.genetics.breeders.relative_success import SpawnerGroup, relative_success
from salmonrun.genetics.breeders.sibship_size import sibship_breeders
from salmonrun.genetics.breeders.success_model import success_effects
from salmonrun.genetics.splits.composition import ORIGINS, SEXES
from salmonrun.jobs.job import Job, RunJobs, Tables, stacked

KEY = ["population", "year", "source"]
CALLS = ["sample_id", "locus", "allele_1", "allele_2"]
TRAITS = ["offspring", "origin", "sex", "fork_length_mm", "sampled_on", "age"]
HATCHERY_PARENTS = caution(
    "hatchery_parents_counted",
    "may_run_high",
    "The parents of unmarked hatchery juveniles are counted too.",
)


def breeder_tables(
    juveniles: pd.DataFrame,
    spawners: pd.DataFrame,
    resamples: int,
    seed: int,
    run_jobs: RunJobs,
) -> Tables:
    """Fits, points and effects, from the counted rows of `pedigree` and `spawner_offspring`."""
    keys, jobs = [], []
    for key, rows in juveniles.sort_values("offspring_id").groupby(KEY):
        tables = {"juveniles": rows[["parent_1_id", "parent_2_id"]]}
        options = {"resamples": resamples, "seed": derive_seed(seed, "rarefaction", *key)}
        keys.append(key)
        jobs.append(Job(_label("rarefaction", key), rarefy, tables, options))
    for key, rows in spawners.sort_values("sample_id").groupby(KEY):
        keys.append(key)
        jobs.append(
            Job(_label("reproductive success", key), success_effects, {"spawners": rows[TRAITS]})
        )
    labels = [dict(zip(KEY, key, strict=True)) for key in keys]
    return stacked(labels, run_jobs(jobs), ("fits", "points", "effects"))


def effective_breeder_rows(
    juveniles: pd.DataFrame,
    genotypes: pd.DataFrame,
    counts: Sequence[Row],
    screens: Sequence[Row],
    run_jobs: RunJobs,
) -> Iterator[Row]:
    """Rows of `estimates`: by sibship for each source, and by linkage for each genotyped season."""
    of_screens = {(row["population"], row["year"]): cautions_in(row["cautions"]) for row in screens}
    of_parents = {tuple(season[name] for name in KEY): _of_parents(season) for season in counts}
    for key, rows in juveniles.groupby(KEY):
        labels = dict(zip(KEY, key, strict=True)) | {"quantity": "effective_breeders"}
        estimate = sibship_breeders(rows)
        estimate = estimate.with_caution(of_screens.get(key[:2]), *of_parents.get(key, []))
        yield estimate.row(method="sibship_frequency", **labels)
    seasons = dict(list(genotypes.sort_values(CALLS).groupby(KEY[:2])))
    jobs = [
        Job(f"linkage among the juveniles of {name} {year}", linkage_table, {"calls": rows[CALLS]})
        for (name, year), rows in seasons.items()
    ]
    for (population, year), result in zip(seasons, run_jobs(jobs), strict=True):
        estimate = Estimate.from_row(plain_rows(result["estimate"])[0])
        labels = {"population": population, "year": year, "quantity": "effective_breeders"}
        strays = (
            HATCHERY_PARENTS
            for key, cautions in of_parents.items()
            if key[:2] == (population, year) and HATCHERY_PARENTS in cautions
        )
        estimate = estimate.with_caution(of_screens.get((population, year)), *strays)
        yield estimate.row(method="linkage_disequilibrium", **labels)


def linkage_table(calls: pd.DataFrame) -> Tables:
    return {"estimate": pd.DataFrame([linkage_breeders(calls).cells()])}


def _of_parents(season: Row) -> list[Cautions | None]:
    """An imported pedigree's cautions are about its marks, which counts of breeders do not use."""
    own = cautions_in(season["cautions"]) if season["source"] == "salmonrun" else None
    return [own, HATCHERY_PARENTS if season["unmarked_hatchery_juveniles"] else None]


def with_season_cautions(tables: Tables, counts: Sequence[Row]) -> Tables:
    """Add what int_genetics_counts says of each pedigree to the results that rest on it."""
    of_parents, of_marks = {}, {}
    for season in counts:
        key = tuple(season[name] for name in KEY)
        of_marks[key] = [cautions_in(season["cautions"])]
        of_parents[key] = _of_parents(season)
    cautions = {"fits": of_parents, "effects": of_marks, "success": of_marks}
    return {
        name: _cautioned(frame, cautions[name]) if name in cautions else frame
        for name, frame in tables.items()
    }


def _cautioned(frame: pd.DataFrame, by_key: dict[tuple[Any, ...], list[Any]]) -> pd.DataFrame:
    rows = plain_rows(frame)
    for row in rows:
        # The model of success has no rows in `estimates`, and so its cautions have no codes.
        own = cautions_in(row["cautions"]) if "cautions" in row else row["caution"]
        row |= caution_cells(joined(own, *by_key.get(tuple(row[name] for name in KEY), [])))
    return pd.DataFrame(rows, dtype=object)


def success_rows(tallies: Sequence[Row]) -> Iterator[dict[str, Any]]:
    """A row for each origin and sex, and for all, from int_genetics_spawner_tallies."""
    with_offspring = [row for row in tallies if row["offspring"] is not None]
    for key, rows in group_rows(with_offspring, KEY).items():
        for origin, sex in product(("all", *ORIGINS), ("all", *SEXES)):
            group = spawner_group(rows, origin, sex)
            if not group.marks:
                continue
            row = dict(zip(KEY, key, strict=True)) | {"origin": origin, "sex": sex} | asdict(group)
            success = Estimate(None)
            if origin == "hatchery":
                success = relative_success(group, spawner_group(rows, "natural", sex))
            yield row | success.cells()


def spawner_group(tallies: Sequence[Row], origin: str, sex: str) -> SpawnerGroup:
    """The marks of one origin and sex, either of which may be all."""
    rows = [r for r in tallies if origin in ("all", r["origin"]) and sex in ("all", r["sex"])]
    marks, offspring = (sum(row[name] for row in rows) for name in ("marks", "offspring"))
    squares = [row["squared_offspring"] for row in rows]
    return SpawnerGroup(marks, offspring, None if None in squares else sum(squares))


def _label(what: str, key: tuple[Any, ...]) -> str:
    population, year, source = key
    return f"{what} for {population} {year} ({source})"
