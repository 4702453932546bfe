"""Whether chains agree. Draws are arrays by chain, sweep and stock."""

import numpy as np

from salmonrun.mixed_stock.baseline import Floats

_BATCHES_PER_CHAIN = 5


def gelman_rubin(draws: Floats) -> Floats:
    """√((n − 1)/n + B/W), with B the variance of the chains' means and W their mean variance."""
    sweeps = draws.shape[1]
    within = draws.var(axis=1, ddof=1).mean(axis=0)
    between = draws.mean(axis=1).var(axis=0, ddof=1)
    # Chains that never move, as with one stock or a share that underflows, agree if equal.
    return np.sqrt((sweeps - 1) / sweeps + between / np.maximum(within, 1e-24))


def monte_carlo_error(draws: Floats) -> Floats:
    """The standard error of the mean draw: the larger of those from batches and whole chains."""
    batches = np.array_split(draws, _BATCHES_PER_CHAIN, axis=1)
    batch_means = np.concatenate([batch.mean(axis=1) for batch in batches])
    return np.maximum(_error_of_mean(batch_means), _error_of_mean(draws.mean(axis=1)))


def _error_of_mean(means: Floats) -> Floats:
    return means.std(axis=0, ddof=1) / np.sqrt(len(means))
