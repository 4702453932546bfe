"""The two mixture models, each as a function that moves a chain on by some sweeps."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from salmonrun.mixed_stock.baseline import MISSING, Baseline, Floats, Integers, called_copy_first
from salmonrun.mixed_stock.likelihood import log_likelihoods, relative_likelihoods
from salmonrun.mixed_stock.priors import pooled_allele_prior, uniform_allele_prior

Origins = NDArray[np.int32]

# Single precision is slow below its normal range. Beside the likeliest collection, which has a
# prior weight whether or not it has fish, no uniform draw is fine enough to reach one this low.
_LEAST_RELATIVE_LIKELIHOOD = 1e-30


@dataclass(frozen=True)
class Sampler:
    """`sweep(origins, uniforms)` changes `origins`, and returns them as they were each sweep."""

    baseline: Baseline
    prior: Floats
    likelihoods: Floats
    sweep: Callable[[Origins, Floats], Origins]


def conditional_sampler(baseline: Baseline, fish: Integers, prior: Floats) -> Sampler:
    """As rubias: only the baseline informs the allele frequencies."""
    from salmonrun.mixed_stock.jit.conditional import sweep_conditional

    allele_prior = uniform_allele_prior(baseline)
    likelihoods = relative_likelihoods(log_likelihoods(baseline, allele_prior, fish))
    singles = np.where(likelihoods < _LEAST_RELATIVE_LIKELIHOOD, 0, likelihoods).astype(np.float32)
    likeliest_first = np.argsort(-likelihoods, axis=1, kind="stable").astype(np.int32)
    sweep = partial(sweep_conditional, singles, likeliest_first, prior)
    return Sampler(baseline, prior, likelihoods, sweep)


def full_sampler(baseline: Baseline, fish: Integers, prior: Floats) -> Sampler:
    """As BAYES: the mixture's fish inform the allele frequencies too.

    An allele that no collection has gets no prior weight, so that gene copy is skipped.
    """
    from salmonrun.mixed_stock.jit.full import sweep_full

    allele_prior = pooled_allele_prior(baseline)
    fish = called_copy_first(np.where(allele_prior[fish] > 0, fish, MISSING))
    likelihoods = relative_likelihoods(log_likelihoods(baseline, allele_prior, fish))
    totals = baseline.sum_by_locus(baseline.counts + allele_prior[:, None])
    counts = baseline.counts.astype(np.float32)
    sweep = partial(sweep_full, fish, counts, totals, allele_prior.astype(np.float32), prior)
    return Sampler(baseline, prior, likelihoods, sweep)


SAMPLERS = {"gsi_conditional": conditional_sampler, "gsi_full": full_sampler}
