"""The probability of a genotype in a collection whose allele frequencies are uncertain.

With baseline counts y and allele prior b, let a = y + b and A = Σa over the locus. Then

    homozygote jj     a_j·(a_j + 1) / (A·(A + 1))
    heterozygote jk   2·a_j·a_k / (A·(A + 1))
    a lone copy j     a_j / A

as in Rannala and Mountain (1997). Loci multiply, and missing ones are skipped.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from salmonrun.mixed_stock.baseline import MISSING, Baseline, Floats, Integers


def log_likelihoods(baseline: Baseline, allele_prior: Floats, fish: Integers) -> Floats:
    """By fish and collection."""
    return scorer(baseline, allele_prior, fish)(baseline.counts)


def scorer(baseline: Baseline, allele_prior: Floats, fish: Integers) -> Callable[[Floats], Floats]:
    """`log_likelihoods` as a function of the counts. Each fish adds up its genotypes' logs."""
    is_called, kinds = fish[..., 0] != MISSING, len(baseline.counts) + 1
    used, genotypes = pd.factorize((fish[..., 0] * kinds + fish[..., 1] + 1)[is_called], sort=True)
    starts = np.append(0, is_called.sum(axis=1).cumsum())
    uses = csr_array((np.ones(len(used)), used, starts), (len(fish), len(genotypes)))
    first, second = genotypes // kinds, genotypes % kinds - 1
    is_pair, is_homozygous = (second != MISSING)[:, None], (first == second)[:, None]

    def score(counts: Floats) -> Floats:
        a = counts + allele_prior[:, None]
        total = baseline.sum_by_locus(a)[baseline.locus_of_allele[first]]
        second_copy = np.where(is_homozygous, a[second] + 1, 2 * a[second]) / (total + 1)
        return uses @ np.log(a[first] / total * np.where(is_pair, second_copy, 1))

    return score


def locus_log_likelihoods(
    baseline: Baseline,
    allele_prior: Floats,
    fish: Integers,
    collection: Integers,
    leave_out: bool = False,
) -> Floats:
    """By fish and locus, each fish in one collection, and NaN where it is missing.

    `leave_out` first takes the fish's own gene copies out of that collection's counts.
    """
    first, second = fish[..., 0], fish[..., 1]
    is_called, is_pair = first != MISSING, second != MISSING
    is_homozygous = is_pair & (first == second)
    a = baseline.counts + allele_prior[:, None]
    a_first, a_second = a[first, collection[:, None]], a[second, collection[:, None]]
    total = baseline.sum_by_locus(a).T[collection]
    if leave_out:
        a_first, a_second = a_first - 1 - is_homozygous, a_second - 1 - is_homozygous
        total = total - is_called - is_pair
    second_copy = np.where(is_homozygous, a_second + 1, 2 * a_second) / (total + 1)
    return np.log(np.where(is_called, a_first / total * np.where(is_pair, second_copy, 1), np.nan))


def relative_likelihoods(log_likelihood: Floats) -> Floats:
    """Each fish's likelihoods over its greatest."""
    return np.exp(log_likelihood - log_likelihood.max(axis=1, keepdims=True))
