"""What likely parents and their offspring say of SNPs whose two labels may be exchanged."""

import numpy as np

from salmonrun.lab.dosages import Alleles, Floats
from salmonrun.lab.recodings import chances_recoded

_FEWEST_SNPS = 20
_MOST_JUVENILES = 1000
_CANDIDATES = 3
_ERROR_RATE = 0.02
# One mistyped adult misleads all of its offspring alike.
_MOST_FROM_ONE_ADULT = 3.0
_MISSING = 3


def exchange_evidence(alleles: Alleles, adults: Floats, young: Floats, earlier: Floats) -> Floats:
    """By locus, the log-likelihood ratio of an exchange, from pairs that the other SNPs find.

    `earlier` is the evidence of the allele frequencies, which this leaves out.
    """
    evidence = np.zeros(len(alleles.loci))
    young = young[:: len(young) // _MOST_JUVENILES + 1]
    is_seen = alleles.by_locus(adults.sum(axis=0)) * alleles.by_locus(young.sum(axis=0)) > 0
    snps = np.flatnonzero((np.bincount(alleles.locus) == 2) & is_seen)
    if len(snps) < _FEWEST_SNPS:
        return evidence
    first = alleles.starts[snps]
    parents, offspring = (
        np.where(fish[:, first] + fish[:, first + 1] == 2, fish[:, first], _MISSING).astype(int)
        for fish in (adults, young)
    )
    as_given = _ratios(alleles.frequencies(young.sum(axis=0))[first])
    exchanged = as_given[:, [2, 1, 0, _MISSING]]
    loci = np.arange(len(snps))
    is_genotype = (parents[:, :, None] == np.arange(3)).reshape(len(parents), -1).astype(np.float32)
    for _ in range(3):
        chances = chances_recoded(earlier[snps] + evidence[snps], 0.1)[:, None, None]
        logs = np.log((1 - chances) * as_given + chances * exchanged).astype(np.float32)
        scores = logs[loci, :3, offspring].reshape(len(offspring), -1) @ is_genotype.T
        likeliest = np.argsort(-scores, axis=1, kind="stable")[:, :_CANDIDATES]
        pairs = (loci, parents[likeliest], offspring[:, None])
        others = np.take_along_axis(scores, likeliest, axis=1)[:, :, None] - logs[pairs]
        # Beforehand, one juvenile in three has a parent among the adults.
        odds = np.exp(np.minimum(others, 30)) / (2 * len(parents))
        sums = [1 + (odds * ratios[pairs]).sum(axis=1) for ratios in (exchanged, as_given)]
        by_adult = np.zeros((len(parents), len(snps)))
        np.add.at(by_adult, likeliest[:, 0], np.log(sums[0] / sums[1]))
        evidence[snps] = by_adult.clip(-_MOST_FROM_ONE_ADULT, _MOST_FROM_ONE_ADULT).sum(axis=0)
    return evidence


def _ratios(frequencies: Floats) -> Floats:
    """By locus, parent's and offspring's genotype: the chance of the second over its frequency."""
    p = frequencies.clip(0.02, 0.98)[:, None, None]
    passed, received = np.arange(3)[:, None] / 2, np.arange(3) / 2
    ratios = np.ones((len(p), 4, 4))
    ratios[:, :3, :3] = passed * received / p + (1 - passed) * (1 - received) / (1 - p)
    return (1 - _ERROR_RATE) * ratios + _ERROR_RATE
