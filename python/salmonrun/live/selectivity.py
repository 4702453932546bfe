"""Whether each event caught all kinds of fish alike. Either one doing so justifies pooling.

The marks that were recaptured, against all marks, test the second event. The recaptures, against
all fish examined, test the first.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import kolmogorov

from salmonrun.carcass.strata import homogeneity
from salmonrun.core.rows import Floats
from salmonrun.live.fish import Fish

# Days are tested in this many spells, of about equal numbers of fish.
_SPELLS = 3
_LEAST_EXPECTED_RECAPTURES = 3


class EventTest(NamedTuple):
    """`statistic` is Kolmogorov and Smirnov's D for size, and otherwise Pearson's χ²."""

    event: int
    statistic: float
    p_value: float


def event_tests(fish: Fish, trait: str) -> list[EventTest]:
    """Those of the two that the data allow."""
    samples: dict[int, tuple[Floats | None, Floats | None]] = {}
    if trait in ("size", "sex"):
        if tally := fish.tally(trait):
            samples = {1: (tally.examined, tally.recaptured), 2: (tally.marked, tally.recaptured)}
    else:
        weights, first, second = fish.weights, fish.first[trait], fish.second[trait]
        is_linked = fish.is_marked & fish.is_recaptured
        samples = {
            1: (second.sums(weights * fish.is_examined), second.sums(weights * fish.is_recaptured)),
            2: (first.sums(weights * fish.is_marked), first.sums(weights * is_linked)),
        }
    tests = []
    for event, (whole, part) in samples.items():
        if whole is None or part is None or not 0 < part.sum() < whole.sum():
            continue
        result = _smirnov(whole, part) if trait == "size" else _pearson(whole, part, trait)
        tests += [EventTest(event, *result)] if result else []
    return tests


def evidence(fish: Fish, trait: str) -> float:
    """The larger of the two p-values, as pooling is biased only if both events are selective."""
    tests = event_tests(fish, trait)
    return max(test.p_value for test in tests) if len(tests) == 2 else 1.0


def _smirnov(whole: Floats, part: Floats) -> tuple[float, float]:
    """D between a sample of n and the r recaptures in it.

    Against the other n − r, the distance is D·n/(n − r), so the statistic is D·√(nr/(n − r)).
    """
    n, r = whole.sum(), part.sum()
    distance = float(np.abs(np.cumsum(whole / n - part / r)).max())
    return distance, float(kolmogorov(distance * np.sqrt(n * r / (n - r))))


def _pearson(whole: Floats, part: Floats, trait: str) -> tuple[float, float] | None:
    groups = np.arange(len(whole))
    if trait == "time":
        groups = ((np.cumsum(whole) - whole / 2) / whole.sum() * _SPELLS).astype(int)
    elif trait == "place":
        groups[whole * part.sum() / whole.sum() < _LEAST_EXPECTED_RECAPTURES] = whole.argmin()
    caught, again = np.bincount(groups, whole), np.bincount(groups, part)
    counts = np.array([again, np.maximum(caught - again, 0)])[:, caught > 0]
    test = homogeneity(trait, counts)
    return (test.chi_square, test.p_value) if test else None
