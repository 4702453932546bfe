"""Given the true pedigree, with 1,750 spawners, 164 marks and 1,109 juveniles, and fertility with a
CV of 1.2, unless stated. `gmr_binomial` and `gmr_hypergeometric` are the reports' formulas.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from coverage_studies.study import Study, Trial
from salmonrun.genetics import abundance
from salmonrun.genetics.expansion import expand_below_trap
from salmonrun.genetics.hatchery_correction import UnmarkedHatchery, unmarked_hatchery_juveniles
from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.genetics.splits.by_sex import binomial_family_of_sex
from salmonrun.genetics.splits.shares import sum_of

FAMILY, BY_SEX = "gmr_binomial_family", "gmr_binomial_family_by_sex"

# A trap that catches 2,500 marked hatchery fish, of a release that missed 2% of its marks.
MARKED_CAUGHT, MISSED_MARKS, FISH_IN_CHECK = 2500, 0.02, 500
SHARE_ABOVE_TRAP, REDDS = 0.85, 361
YEARLINGS = 50


def true_pedigree(design: GeneticDesign, rng: np.random.Generator) -> Iterator[Trial]:
    offspring, unique_parents = _families(design, rng)
    yield from _trials(design.spawners, offspring, design.juveniles, unique_parents)


def hatchery_fish_and_spawning_below(
    design: GeneticDesign, rng: np.random.Generator
) -> Iterator[Trial]:
    """Unmarked hatchery juveniles join the sample, each with two parents of its own."""
    offspring, unique_parents = _families(design, rng)
    strays = rng.negative_binomial(MARKED_CAUGHT, 1 - MISSED_MARKS)
    juveniles = design.juveniles + strays
    unmarked = rng.binomial(FISH_IN_CHECK, MISSED_MARKS)
    hatchery = unmarked_hatchery_juveniles(
        juveniles, FISH_IN_CHECK - unmarked, unmarked, MARKED_CAUGHT, juveniles
    )
    share = rng.binomial(REDDS, SHARE_ABOVE_TRAP) / REDDS
    truth = design.spawners / SHARE_ABOVE_TRAP
    for trial in _trials(truth, offspring, juveniles, unique_parents + 2 * strays, hatchery):
        yield Trial(trial.method, truth, expand_below_trap(trial.estimate, share, REDDS))


def yearlings_left_in(design: GeneticDesign, rng: np.random.Generator) -> Iterator[Trial]:
    """Each yearling is two captures that cannot be recaptures."""
    offspring, _ = _families(design, rng)
    estimate = abundance.binomial(len(offspring), design.juveniles + YEARLINGS, offspring.sum())
    yield Trial("gmr_binomial_all_juveniles", design.spawners, estimate)


def recovered_by_sex(design: GeneticDesign, rng: np.random.Generator) -> Iterator[Trial]:
    marks, _ = _marks(design, rng)
    yield Trial(
        FAMILY, design.spawners, abundance.binomial_family(marks.offspring, design.juveniles)
    )
    sexes = [
        binomial_family_of_sex(sex, fish.offspring, design.juveniles, fish.offspring.sum())
        for sex, fish in marks.groupby("sex")
    ]
    yield Trial(BY_SEX, design.spawners, sum_of(sexes))


def _families(design: GeneticDesign, rng: np.random.Generator) -> tuple[np.ndarray, int]:
    """The offspring of each mark, and the number of distinct parents."""
    marks, parents = _marks(design, rng)
    return marks.offspring.to_numpy(), parents


def _marks(design: GeneticDesign, rng: np.random.Generator) -> tuple[pd.DataFrame, int]:
    tables = simulate(design, rng)
    marks = tables["genetic_samples"].query("role == 'spawner'")
    families = tables["parentage"][["parent_1_id", "parent_2_id"]].stack().value_counts()
    offspring = families.reindex(marks.sample_id, fill_value=0).to_numpy()
    return marks.assign(offspring=offspring), len(families)


def _trials(
    truth: float,
    offspring: np.ndarray,
    juveniles: int,
    unique_parents: int,
    hatchery: UnmarkedHatchery = abundance.NO_HATCHERY_FISH,
) -> Iterator[Trial]:
    marks, found = len(offspring), np.count_nonzero(offspring)
    yield Trial(FAMILY, truth, abundance.binomial_family(offspring, juveniles, hatchery))
    yield Trial(
        "gmr_binomial", truth, abundance.binomial(marks, juveniles, offspring.sum(), hatchery)
    )
    yield Trial(
        "gmr_hypergeometric",
        truth,
        abundance.hypergeometric(marks, unique_parents, found, hatchery),
    )


def _study(case: str, holds: bool = True, season=true_pedigree, **options: float) -> Study:
    design = GeneticDesign(microsatellites=0, related_spawners=False, **options)
    return Study(case, partial(season, design), (FAMILY,) if holds else ())


STUDIES = [
    _study("1,750 spawners, equal fertility", fertility_cv=0),
    _study("1,750 spawners, uneven families", fertility_cv=1.2),
    _study("1,750 spawners, very uneven families", fertility_cv=2),
    _study("6,800 spawners, 87 marks, uneven families", spawners=6800, marks=87, juveniles=1096),
    _study("300 spawners, 60 marks, uneven families", spawners=300, marks=60, juveniles=900),
    _study(
        "unmarked hatchery juveniles, and spawning below the trap",
        season=hatchery_fish_and_spawning_below,
    ),
    _study(f"{YEARLINGS} yearlings left in", holds=False, season=yearlings_left_in),
    _study("recovery favours large fish, which are no more fertile", size_bias=0.5),
    _study(
        "recovery favours large fish, which are more fertile",
        holds=False,
        size_bias=0.5,
        size_effect=0.4,
    ),
    Study(
        "a quarter female, and males recovered a fifth as often",
        partial(
            recovered_by_sex, GeneticDesign(microsatellites=0, female_share=0.25, male_recovery=0.2)
        ),
        (BY_SEX,),
    ),
    _study(
        "two thirds of the marks from a creek with a third of the success",
        holds=False,
        creek_share=0.3,
        creek_recovery=5,
        creek_success=0.35,
    ),
]
