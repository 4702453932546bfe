"""Loci that one whole batch codes otherwise: a generation, a fishery or a baseline collection."""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from salmonrun.lab.dosages import Alleles, Floats, Integers, Mask
from salmonrun.lab.kinship import exchange_evidence
from salmonrun.lab.recodings import Comparison, Recodings, recoded_loci

_RAREST_COLLECTION = 1e-3


class Miscoding(NamedTuple):
    """`fault` is shifted, exchanged, or renamed where the two batches share next to no allele."""

    locus: str
    fault: str
    shift_bp: float | None = None


def between_generations(recodings: Recodings, adults: Floats, young: Floats) -> list[Miscoding]:
    """From dosages. An exchange leaves a frequency near a half alone, but not parents and young."""
    counts = adults.sum(axis=0), young.sum(axis=0)
    comparison = recodings.compare(*counts)
    by_kin = exchange_evidence(recodings.alleles, adults, young, comparison.evidence)
    return _miscodings(recodings, comparison, recoded_loci(comparison.evidence + by_kin), *counts)


def against_baseline(
    recodings: Recodings, baseline: Floats, stock_of_collection: Integers, caught: Floats
) -> list[Miscoding]:
    """From the baseline's counts by collection, and the dosages of a fishery's fish.

    The fish are placed by their other loci, and each stock's are compared with its baseline.
    Miscoded loci mislead the placing, so it is done again without those that are found.
    """
    is_recoded = np.zeros(len(recodings.alleles.loci), dtype=bool)
    for _ in range(3):
        expected, seen = _by_stock(
            recodings.alleles, baseline, stock_of_collection, caught, is_recoded
        )
        comparison = recodings.compare(expected, seen)
        earlier, is_recoded = is_recoded, recoded_loci(comparison.evidence)
        if (earlier == is_recoded).all():
            break
    return _miscodings(recodings, comparison, is_recoded, baseline.sum(axis=0), caught.sum(axis=0))


def against_other_stocks(recodings: Recodings, others: Floats, own: Floats) -> list[Miscoding]:
    """Shifts only, as a stock may truly have the allele that the others mostly lack."""
    comparison = recodings.compare(others, own)
    is_recoded = recoded_loci(comparison.evidence)
    is_recoded &= _distances(recodings.alleles, others, own)[0] > 0.5
    is_recoded &= recodings.alleles.by_locus(1.0 * (own >= 3)) > 2
    return [one for one in miscodings_of(recodings, comparison.best[is_recoded]) if one.shift_bp]


def miscodings_of(recodings: Recodings, chosen: Integers) -> list[Miscoding]:
    listed = (recodings.listed[index] for index in chosen)
    return [
        Miscoding(recodings.alleles.loci[locus], "shifted" if shift else "exchanged", shift)
        for locus, _, shift in listed
    ]


def _miscodings(
    recodings: Recodings, comparison: Comparison, is_recoded: Mask, one: Floats, other: Floats
) -> list[Miscoding]:
    distance, scale = _distances(recodings.alleles, one, other)
    renamed = recodings.alleles.loci[(distance > 0.95) & (scale > 30)]
    found = miscodings_of(recodings, comparison.best[is_recoded & (comparison.best >= 0)])
    by_locus = {locus: Miscoding(locus, "renamed") for locus in renamed}
    by_locus |= {each.locus: each for each in found if each.shift_bp or each.locus not in renamed}
    return sorted(by_locus.values())


def _distances(alleles: Alleles, one: Floats, other: Floats) -> tuple[Floats, Floats]:
    """By locus: 1 − Σ 2pq/(p + q), and the factor that makes a chi-square of it."""
    totals = [alleles.by_locus(counts.astype(float)) + 1e-9 for counts in (one, other)]
    p, q = one / totals[0][alleles.locus], other / totals[1][alleles.locus]
    return 1 - alleles.by_locus(2 * p * q / (p + q + 1e-12)), 4 / (1 / totals[0] + 1 / totals[1])


def _by_stock(
    alleles: Alleles, baseline: Floats, stocks: Integers, caught: Floats, is_left_out: Mask
) -> tuple[Floats, Floats]:
    """By stock and allele: the baseline that the fish placed there rest on, and their copies."""
    frequencies = alleles.frequencies(baseline)
    logs = np.log(frequencies) * ~is_left_out[alleles.locus]
    scores = caught @ logs.T
    shares = _mixture_shares(softmax(scores, axis=1))
    present = np.flatnonzero(shares >= min(_RAREST_COLLECTION, shares.max()))
    scores = scores[:, present] + np.log(shares[present])
    copies = alleles.by_locus(baseline)[present]
    members = 1.0 * (np.unique(stocks[present])[:, None] == stocks[present])
    expected, seen = np.zeros((2, len(members), len(alleles.index)))
    for locus, own in enumerate(np.split(np.arange(len(alleles.index)), alleles.starts[1:])):
        weights = softmax(scores - caught[:, own] @ logs[np.ix_(present, own)].T, axis=1)
        weights *= copies[:, locus] > 0
        by_stock = weights @ members.T
        is_placed = (by_stock.argmax(axis=1) == np.arange(len(members))[:, None]) & (
            by_stock.sum(axis=1) > 0.9
        )
        seen[:, own] = is_placed @ caught[:, own]
        mix = (is_placed * caught[:, own].sum(axis=1)) @ weights
        mix /= mix.sum(axis=1, keepdims=True) + 1e-12
        # A weighted mean of collections is as sure as this many gene copies.
        effective = 1 / ((mix**2 / np.maximum(copies[:, locus], 1)).sum(axis=1) + 1e-12)
        observed = baseline[np.ix_(present, own)] / np.maximum(copies[:, [locus]], 1)
        expected[:, own] = effective[:, None] * (mix @ observed)
    return expected, seen


def _mixture_shares(likelihoods: Floats) -> Floats:
    shares = np.full(likelihoods.shape[1], 1 / likelihoods.shape[1])
    for _ in range(30):
        shares = shares * (likelihoods.T @ (1 / (likelihoods @ shares + 1e-300))) / len(likelihoods)
    return shares
