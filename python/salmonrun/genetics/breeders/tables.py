"""Rarefaction and reproductive success for every season and source."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from itertools import product
from typing import Any

import pandas as pd

from salmonrun.genetics.breeders.rarefaction import rarefy
from salmonrun.genetics.breeders.relative_success import SpawnerGroup, relative_success
from salmonrun.genetics.breeders.success_model import success_effects
from salmonrun.genetics.splits.composition import ORIGINS, SEXES
from salmonrun.genetics.tables import Row, group_rows
from salmonrun.jobs.job import Job, Tables
from salmonrun.randomness import derive_seed

KEY = ["population", "year", "source"]
TRAITS = ["offspring", "origin", "sex", "fork_length_mm", "sampled_on", "age"]


def breeder_tables(
    juveniles: pd.DataFrame,
    spawners: pd.DataFrame,
    resamples: int,
    seed: int,
    run_jobs: Callable[[Sequence[Job]], list[Tables]],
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
    parts: dict[str, list[pd.DataFrame]] = {}
    for key, result in zip(keys, run_jobs(jobs), strict=True):
        for name, frame in result.items():
            parts.setdefault(name, []).append(frame.assign(**dict(zip(KEY, key, strict=True))))
    return {name: pd.concat(frames, ignore_index=True) for name, frames in parts.items()}


def success_rows(tallies: Sequence[Row]) -> Iterator[dict[str, Any]]:
    """A row for each origin and sex, and for all, from int_genetics_spawner_tallies."""
    with_offspring = [row for row in tallies if row["offspring"] is not None]
    for key, rows in group_rows(with_offspring, KEY).items():
        for origin, sex in product(("all", *ORIGINS), ("all", *SEXES)):
            group = spawner_group(rows, origin, sex)
            if not group.marks:
                continue
            row = dict(zip(KEY, key, strict=True)) | {"origin": origin, "sex": sex} | asdict(group)
            if origin == "hatchery":
                row |= asdict(relative_success(group, spawner_group(rows, "natural", sex)))
            yield row


def spawner_group(tallies: Sequence[Row], origin: str, sex: str) -> SpawnerGroup:
    """The marks of one origin and sex, either of which may be all."""
    rows = [r for r in tallies if origin in ("all", r["origin"]) and sex in ("all", r["sex"])]
    marks, offspring = (sum(row[name] for row in rows) for name in ("marks", "offspring"))
    squares = [row["squared_offspring"] for row in rows]
    return SpawnerGroup(marks, offspring, None if None in squares else sum(squares))


def _label(what: str, key: tuple[Any, ...]) -> str:
    population, year, source = key
    return f"{what} for {population} {year} ({source})"
