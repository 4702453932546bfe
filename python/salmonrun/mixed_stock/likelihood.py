"""The probability of a genotype in a collection whose allele frequencies are uncertain.

With baseline counts y and allele prior b, let a = y + b and A = Σa over the locus. Then

    homozygote jj     a_j·(a_j + 1) / (A·(A + 1))
    heterozygote jk   2·a_j·a_k / (A·(A + 1))
    a lone copy j     a_j / A

as in Rannala and Mountain (1997). Loci multiply, and missing ones are skipped.
"""

import numpy as np
from scipy.sparse import csr_array

from salmonrun.mixed_stock.baseline import MISSING, Baseline, Floats, Integers


def log_likelihoods(baseline: Baseline, allele_prior: Floats, fish: Integers) -> Floats:
    """By fish and collection. Each fish adds up a few rows of one table of logarithms."""
    a = baseline.counts + allele_prior[:, None]
    total = baseline.sum_by_locus(a)
    alleles, loci = len(a), len(total)
    # An allele whose prior is zero is one that no fish is left with.
    with np.errstate(divide="ignore"):
        table = np.vstack([np.log(a), np.log1p(a), -np.log(total), -np.log1p(total)])
    first, second = fish[..., 0], fish[..., 1]
    locus = np.broadcast_to(np.arange(loci), first.shape)
    is_called, is_pair = first != MISSING, second != MISSING
    terms = [
        (is_called, first),
        (is_pair, second + alleles * (first == second)),
        (is_called, 2 * alleles + locus),
        (is_pair, 2 * alleles + loci + locus),
    ]
    which_fish = np.concatenate([np.nonzero(applies)[0] for applies, _ in terms])
    which_row = np.concatenate([row[applies] for applies, row in terms])
    uses = csr_array((np.ones(len(which_row)), (which_fish, which_row)), (len(fish), len(table)))
    heterozygous_loci = (is_pair & (first != second)).sum(axis=1)
    return uses @ table + np.log(2) * heterozygous_loci[:, None]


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
