"""The statistical tests behind the checks of assumptions."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc, gammaln, softmax, xlogy

Counts = NDArray[np.int64]

DRAWS = 4_999
# Cochran's rule: the chi-square distribution serves when no expected count is smaller.
MIN_EXPECTED = 5


@dataclass(frozen=True)
class Significance:
    test: str
    statistic: float | None
    p_value: float
    degrees_of_freedom: int | None = None


def equal_shares(successes: Counts, trials: Counts, rng: np.random.Generator) -> Significance:
    """Pearson's X² = Σ (x − np)² / (np(1 − p)) for two or more groups, with 0 < p < 1.

    In a sparse table the p-value comes from dealing the successes out again at random.
    """
    share = successes.sum() / trials.sum()

    def chi_square(counts: Counts) -> NDArray[np.float64]:
        return np.sum((counts - trials * share) ** 2 / (trials * share * (1 - share)), axis=-1)

    observed, degrees = float(chi_square(successes)), len(trials) - 1
    if trials.min() * min(share, 1 - share) >= MIN_EXPECTED:
        return Significance("chi-square", observed, float(chdtrc(degrees, observed)), degrees)
    drawn = chi_square(rng.multivariate_hypergeometric(trials, successes.sum(), DRAWS))
    return Significance("chi-square, by permutation", observed, _tail(drawn, observed), degrees)


def fisher_exact(successes: Counts, trials: Counts) -> Significance:
    """The two-sided test for two groups: the chance of every table that is no likelier.

    It is written out because scipy.stats is slow to import.
    """
    total = successes.sum()
    first = np.arange(max(0, total - trials[1]), min(total, trials[0]) + 1)
    cells = np.array([first, trials[0] - first, total - first, trials[1] - total + first])
    chances = softmax(-gammaln(cells + 1).sum(axis=0))
    no_likelier = chances <= chances[successes[0] - first[0]] * (1 + 1e-7)
    return Significance("Fisher's exact", None, min(float(chances[no_likelier].sum()), 1.0))


def proportional_sampling(
    sampled: Counts, shares: NDArray[np.float64], rng: np.random.Generator
) -> Significance:
    """The dissimilarity ½·Σ|sample share − true share|, against that of multinomial samples."""

    def dissimilarity(counts: Counts) -> NDArray[np.float64]:
        return np.abs(counts / sampled.sum() - shares).sum(axis=-1) / 2

    observed = float(dissimilarity(sampled))
    drawn = dissimilarity(rng.multinomial(sampled.sum(), shares, DRAWS))
    return Significance("dissimilarity, by simulation", observed, _tail(drawn, observed))


def equal_means(
    values: Counts, chosen: Counts, counts: Counts, rng: np.random.Generator
) -> Significance:
    """Whether the `chosen` among `counts` items of each value have the mean of a random choice.

    The statistic is their mean less that of the others. The p-value is twice the smaller tail.
    """
    others = counts - chosen
    difference = values @ chosen / chosen.sum() - values @ others / others.sum()
    drawn = rng.multivariate_hypergeometric(counts, chosen.sum(), DRAWS) @ values
    observed = float(values @ chosen)
    smaller = min(_tail(drawn, observed), _tail(-drawn, -observed))
    return Significance("difference of means, by permutation", difference, min(2 * smaller, 1.0))


def equal_rates(groups: Counts, counts: Counts, rng: np.random.Generator) -> Significance:
    """Poisson's deviance between groups, against that of shuffled labels, so spread is allowed."""
    expected = np.bincount(groups) * counts.mean()
    members = np.eye(len(expected))[groups]

    def deviance(values: Counts) -> NDArray[np.float64]:
        totals = values @ members
        return 2 * xlogy(totals, totals / expected).sum(axis=-1)

    observed = float(deviance(counts))
    drawn = deviance(rng.permuted(np.tile(counts, (DRAWS, 1)), axis=1))
    return Significance("deviance, by permutation", observed, _tail(drawn, observed))


def equal_totals(first: int, second: int, variance: float) -> Significance:
    z = (first - second) / math.sqrt(variance)
    return Significance("z", z, math.erfc(abs(z) / math.sqrt(2)))


def _tail(drawn: NDArray[np.float64] | Counts, observed: float) -> float:
    return float((np.sum(drawn >= observed - 1e-9) + 1) / (len(drawn) + 1))
