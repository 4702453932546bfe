"""Estimators for a notebook, named after their methods in `estimates`. They take plain counts."""

import math
from collections.abc import Sequence

from salmonrun.carcass import petersen
from salmonrun.core.estimate import Estimate
from salmonrun.genetics import abundance

__all__ = [
    "Estimate",
    "carcass_petersen",
    "carcass_petersen_examined",
    "gmr_binomial",
    "gmr_binomial_family",
    "gmr_hypergeometric",
]


def carcass_petersen(tagged: int, captured: int, recovered: int) -> Estimate:
    """Chapman's estimate, with every carcass at first sight as the second sample."""
    _require_ascending(recovered=recovered, tagged=tagged, captured=captured)
    return petersen.petersen_first_sight(tagged, captured, recovered)


def carcass_petersen_examined(tagged: int, captured: int, recovered: int) -> Estimate:
    """Chapman's estimate, with the untagged and the recovered carcasses as the second sample."""
    _require_ascending(recovered=recovered, tagged=tagged, captured=captured)
    return petersen.petersen_examined(tagged, captured, recovered)


def gmr_binomial(marks: int, juveniles: int, recaptures: int) -> Estimate:
    """Bailey's estimate, in which each juvenile is two captures."""
    _require_ascending(marks=marks)
    _require_ascending(recaptures=recaptures, twice_the_juveniles=2 * juveniles)
    return abundance.binomial(marks, juveniles, recaptures)


def gmr_binomial_family(offspring_per_mark: Sequence[int], juveniles: int) -> Estimate:
    """Bailey's estimate, with limits that allow for families. Include the marks that have none."""
    for offspring in offspring_per_mark:
        _require_ascending(offspring=offspring, juveniles=juveniles)
    _require_ascending(recaptures=sum(offspring_per_mark), twice_the_juveniles=2 * juveniles)
    return abundance.binomial_family(offspring_per_mark, juveniles)


def gmr_hypergeometric(marks: int, unique_parents: int, unique_recaptures: int) -> Estimate:
    """Chapman's estimate, in which each distinct parent is one capture."""
    _require_ascending(unique_recaptures=unique_recaptures, marks=marks)
    _require_ascending(unique_recaptures=unique_recaptures, unique_parents=unique_parents)
    return abundance.hypergeometric(marks, unique_parents, unique_recaptures)


def _require_ascending(**counts: float) -> None:
    """A build checks its counts before they reach an estimator; a notebook's are checked here."""
    smaller_name, smaller = "zero", 0.0
    for name, count in counts.items():
        if not math.isfinite(count) or count < smaller:
            raise ValueError(f"{name.replace('_', ' ')} ({count}) must be at least {smaller_name}")
        smaller_name, smaller = f"{name.replace('_', ' ')} ({count})", count
