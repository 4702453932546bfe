"""The years in which an index and a better estimate overlap, and which of them a fit may use."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from salmonrun.core.rows import Floats
from salmonrun.verdicts.figure import Figure

LEFT_OUT = "left out by the user"


class Pair(NamedTuple):
    year: int
    figure: float
    reference: float
    exclusion_reason: str | None


def pair_years(
    figures: Mapping[int, float], references: Mapping[int, float], left_out: Collection[int] = ()
) -> list[Pair]:
    pairs = []
    for year in sorted(figures.keys() & references.keys()):
        both = figures[year], references[year]
        reason = LEFT_OUT if year in left_out else None if min(both) else "an estimate is zero"
        pairs.append(Pair(year, *both, reason))
    return pairs


def included(pairs: Iterable[Pair]) -> list[Pair]:
    return [pair for pair in pairs if pair.exclusion_reason is None]


def points(pairs: Collection[Pair]) -> tuple[Floats, Floats]:
    """x, the index, and y, the better estimate."""
    return np.array([it.figure for it in pairs], float), np.array(
        [it.reference for it in pairs], float
    )


def why_unsound(reference: Figure) -> str | None:
    """Why an estimate of the whole run cannot set a scale, in the words of a year left out."""
    if reference.may_be_biased:
        return "the other estimate may be biased"
    return None if reference.has_interval else "the other estimate has no interval"
