"""Dirichlet priors on allele frequencies and on the proportions of the collections."""

from collections.abc import Mapping

import numpy as np

from salmonrun.mixed_stock.baseline import Baseline, Floats

# A stock with no prior weight could never enter the mixture, however many fish it gave.
EQUAL_SHARE_OF_PREVIOUS_YEAR_PRIOR = 0.01


def uniform_allele_prior(baseline: Baseline) -> Floats:
    """b = 1 / (alleles at the locus), as in rubias."""
    return 1 / np.bincount(baseline.locus_of_allele)[baseline.locus_of_allele]


def pooled_allele_prior(baseline: Baseline) -> Floats:
    """b_j = B·c_j, as in BAYES: c is the unweighted mean of the collections' frequencies f.

    B is the fixed point, floored at 1, of Σ_i w_i·(1 − Σ_j f_ij²) / Σ_i w_i·Σ_j (f_ij − c_j)²,
    with w_i = n_i² / (n_i + B)³ and n_i the gene copies of collection i.
    """
    prior = np.zeros(len(baseline.alleles))
    for locus in range(len(baseline.loci)):
        is_here = baseline.locus_of_allele == locus
        counts = baseline.counts[is_here]
        counts = counts[:, counts.sum(axis=0) > 0]
        copies = counts.sum(axis=0)
        frequencies = counts / copies
        prior[is_here] = _prior_weight(frequencies, copies) * frequencies.mean(axis=1)
    return prior


def _prior_weight(frequencies: Floats, copies: Floats) -> float:
    diversity = 1 - (frequencies**2).sum(axis=0)
    distance = ((frequencies - frequencies.mean(axis=1, keepdims=True)) ** 2).sum(axis=0)
    weight = 1.0
    if distance.max() < 1e-12:
        return weight
    for _ in range(1000):
        w = copies**2 / (copies + weight) ** 3
        weight, previous = max(float(w @ diversity / (w @ distance)), 1.0), weight
        if abs(weight - previous) < 1e-9 * weight:
            break
    return weight


def equal_by_collection(baseline: Baseline) -> Floats:
    return np.full(len(baseline.collections), 1 / len(baseline.collections))


def equal_by_stock(baseline: Baseline) -> Floats:
    return _split_among_collections(baseline, np.ones(len(baseline.stocks)))


def from_previous_year(baseline: Baseline, proportions: Mapping[str, float]) -> Floats:
    """Stocks that last year's estimate does not list share equally what it leaves over."""
    shares = np.array([proportions.get(stock, np.nan) for stock in baseline.stocks])
    is_unlisted = np.isnan(shares)
    shares[is_unlisted] = max(1 - np.nansum(shares), 0) / max(is_unlisted.sum(), 1)
    kept = 1 - EQUAL_SHARE_OF_PREVIOUS_YEAR_PRIOR
    shares = kept * shares + EQUAL_SHARE_OF_PREVIOUS_YEAR_PRIOR / len(shares)
    return _split_among_collections(baseline, shares)


def _split_among_collections(baseline: Baseline, stock_weights: Floats) -> Floats:
    each = stock_weights / stock_weights.sum() / np.bincount(baseline.stock_of_collection)
    return each[baseline.stock_of_collection]
