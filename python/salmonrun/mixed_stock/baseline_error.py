"""How far another sample of the same baseline would move each stock's share.

The conditional model gives each fish the baseline's sampling error separately, though all share
it, so its limits leave this out.
"""

import numpy as np
from numpy.typing import NDArray

from salmonrun.mixed_stock.baseline import Baseline, Floats, Integers
from salmonrun.mixed_stock.likelihood import relative_likelihoods, scorer
from salmonrun.mixed_stock.priors import uniform_allele_prior

RESAMPLES = 24
_STEPS = 60
_RAREST_COLLECTION = 1e-4


def baseline_error(
    baseline: Baseline, fish: Integers, prior: Floats, rng: np.random.Generator
) -> Floats:
    """By stock, the root mean square change in its likeliest share, by the Bayesian bootstrap."""
    score = scorer(baseline, uniform_allele_prior(baseline), fish)

    def shares(counts: Floats, start: Floats, steps: int) -> Floats:
        likelihoods = relative_likelihoods(score(counts))
        for _ in range(steps):
            members = start * (likelihoods.T @ (1 / (likelihoods @ start)))
            start = np.maximum(members / len(fish), _RAREST_COLLECTION * prior)
        return start

    fitted = shares(baseline.counts, prior, 5 * _STEPS)
    # A collection that the fit has emptied must be able to come back.
    start = 0.9 * fitted + 0.1 * prior
    fitted = shares(baseline.counts, start, _STEPS)
    resampled = [
        shares(rng.standard_gamma(baseline.counts), start, _STEPS) for _ in range(RESAMPLES)
    ]
    return np.sqrt((baseline.sum_by_stock(np.array(resampled) - fitted) ** 2).mean(axis=0))


def is_large(error: Floats, sd: Floats) -> NDArray[np.bool_]:
    """Under a fifth of the stated deviation costs 95% limits under half a point of coverage.

    No decision turns on half a percentage point.
    """
    return error > np.maximum(sd / 5, 0.005)
