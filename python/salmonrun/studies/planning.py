"""How large a study must be: the CV that a season with given sample sizes would report."""

import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from salmonrun.core.estimate import CV_STANDARD
from salmonrun.core.randomness import DEFAULT_SEED, derive_seed

SEASONS = 4000
# Counts are drawn in at most this many classes, which keeps any run size quick.
_CLASSES = 300
_ROUND_NUMBERS = [
    int(step * 10**power) for power in range(7) for step in (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)
]


@dataclass(frozen=True)
class Forecast:
    """`chance` is that of a reported CV at or under the target; no recaptures is a miss."""

    marks: int
    second_sample: int
    expected_recaptures: float
    expected_cv: float | None
    chance: float


Forecaster = Callable[[int, int], Forecast]


def forecast_genetic(
    run_size: int,
    marks: int,
    juveniles: int,
    family_size_spread: float,
    target_cv: float = CV_STANDARD,
    seed: int = DEFAULT_SEED,
) -> Forecast:
    """The CV of `gmr_binomial_family`, over simulated seasons.

    With expected offspring gamma-distributed at a CV of `family_size_spread`, a mark's sampled
    offspring k are negative binomial with mean 2J/N, and cv² = (1 − M/N)·var(k) / (M·mean(k)²).
    """
    rng = np.random.default_rng(derive_seed(seed, "plan", marks, juveniles))
    sizes, chances = _offspring_distribution(2 * juveniles / run_size, family_size_spread)
    adults = rng.multinomial(marks, chances, size=SEASONS)
    recaptures = adults @ sizes
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = recaptures / marks
        variance = np.maximum(adults @ sizes**2 - marks * mean**2, 0) / (marks - 1)
        # The season's own estimate of M/N, from Bailey's N.
        unmarked_share = np.maximum(1 - (recaptures + 1) / (2 * juveniles + 1), 0)
        cv = np.sqrt(unmarked_share * variance / (marks * mean**2))
    # An interval needs two marked adults with offspring.
    cv[marks - adults[:, 0] < 2] = np.nan
    weights = np.full(SEASONS, 1 / SEASONS)
    return summarise(marks, juveniles, 2 * juveniles * marks / run_size, cv, weights, target_cv)


def _offspring_distribution(
    mean: float, spread: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Family sizes, starting with none, and their chances."""
    shape = max(spread, 1e-3) ** -2
    largest = mean + 12 * np.sqrt(mean + mean**2 / shape) + 15 * mean / shape + 10
    tops = np.unique(np.append(0, np.geomspace(1, largest, _CLASSES).round()))
    at_most = special.betainc(shape, tops + 1, shape / (shape + mean))
    chances = np.maximum(np.diff(at_most, prepend=0), 0)
    return (np.append(-1, tops[:-1]) + 1 + tops) / 2, chances / chances.sum()


def summarise(
    marks: int,
    second_sample: int,
    expected_recaptures: float,
    cv: NDArray[np.float64],
    weights: NDArray[np.float64],
    target_cv: float,
) -> Forecast:
    has_cv = np.isfinite(cv)
    # The mean of the few lucky seasons would flatter a design that mostly gives nothing.
    is_usual = weights[has_cv].sum() > 0.5
    expected_cv = float(np.average(cv[has_cv], weights=weights[has_cv])) if is_usual else None
    chance = min(float(weights[cv <= target_cv].sum()), 1.0)
    return Forecast(marks, second_sample, expected_recaptures, expected_cv, chance)


def round_numbers(up_to: int) -> list[int]:
    return [number for number in _ROUND_NUMBERS if number <= up_to] or [up_to]


def smallest_designs(
    forecast: Forecaster, marks: Sequence[int], second_samples: Sequence[int], chance: float
) -> list[Forecast]:
    """For each number of marks, the smallest second sample that is enough, else the largest."""
    designs = []
    for count in marks:
        place = bisect.bisect_left(
            second_samples,
            True,
            key=lambda size, count=count: forecast(count, size).chance >= chance,  # type: ignore[misc]
        )
        designs.append(forecast(count, second_samples[min(place, len(second_samples) - 1)]))
    return designs


def worth_showing(designs: Sequence[Forecast], chance: float) -> list[Forecast]:
    """The last design that falls short, then each whose extra marks save on the second sample."""
    enough = [design for design in designs if design.chance >= chance]
    short = [d for d in designs if not enough or d.marks < enough[0].marks]
    kept: list[Forecast] = []
    for design in enough:
        if not kept or design.second_sample < kept[-1].second_sample:
            kept.append(design)
    return short[-1:] + kept


def family_size_spread(offspring: Sequence[int]) -> float | None:
    """The CV of expected offspring, from marked adults' counts, net of Poisson sampling.

    spread² = (var(k) − mean(k)) / mean(k)², and zero where that is negative.
    """
    counts = np.asarray(offspring, dtype=float)
    if np.count_nonzero(counts) < 2:
        return None
    return float(np.sqrt(max(counts.var(ddof=1) - counts.mean(), 0)) / counts.mean())
