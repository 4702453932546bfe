"""Simulated seasons of several subjects as one set of input tables."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from salmonrun.carcass import simulate as carcass
from salmonrun.core.randomness import derive_seed
from salmonrun.genetics import simulate as genetics
from salmonrun.inputs.declaration import declared_tables
from salmonrun.live import simulate as live
from salmonrun.redd import simulate as redd
from salmonrun.tags import simulate as tags
from salmonrun.trap import simulate as trap

_SIMULATORS: dict[str, tuple[Any, Any]] = {
    "genetics": (genetics.GeneticDesign, genetics.simulate),
    "carcass": (carcass.CarcassDesign, carcass.simulate),
    "trap": (trap.TrapDesign, trap.simulate),
    "redd": (redd.ReddDesign, redd.simulate),
    "live": (live.LiveDesign, live.simulate),
    "tags": (tags.OceanDesign, tags.simulate),
}


def simulate_seasons(
    subjects: Iterable[str], seasons: Iterable[Mapping[str, Any]], seed: int
) -> dict[str, pd.DataFrame]:
    """Each season gives a population, a year and any fields of the subjects' designs.

    Every subject draws its own fish: they agree on the number of spawners, and not on its splits,
    so the truth is kept by subject.
    """
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for season in seasons:
        for subject in subjects:
            design, simulate = _SIMULATORS[subject]
            names = {field.name for field in fields(design)}
            options = {name: season[name] for name in names if season.get(name) is not None}
            stream = derive_seed(seed, "simulate", subject, season["population"], season["year"])
            tables = simulate(design(**options), np.random.default_rng(stream))
            tables["simulated_truth"] = tables["simulated_truth"].assign(subject=subject)
            for name, rows in tables.items():
                parts[name].append(rows)
    return {name: _stack(name, frames) for name, frames in parts.items()}


def fertility_cv_for(family_size_spread: float) -> float | None:
    """The CV of fertility s that gives this spread S of adults' expected offspring.

    Chance in mating spreads the males further. With n matings a female, S² = s² + (1 + s²)·c over
    both sexes, where c is the mean of 1/(n + 1). None where mating alone gives more than S.
    """
    extra = genetics.MEAN_EXTRA_MATES
    from_mating = (extra - 1 + math.exp(-extra)) / extra**2
    squared = (family_size_spread**2 - from_mating) / (1 + from_mating)
    return math.sqrt(squared) if squared >= 0 else None


def _stack(name: str, frames: list[pd.DataFrame]) -> pd.DataFrame:
    """A table with no year, such as the reaches, comes again with every season."""
    rows = pd.concat(frames, ignore_index=True)
    has_year = any(column.name == "year" for column in declared_tables()[name].columns)
    return rows if has_year else rows.drop_duplicates(ignore_index=True)
