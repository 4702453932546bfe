"""Exact tests of Hardy-Weinberg proportions, given the counts of alleles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

SMALLEST_MULTILOCUS_P = 1e-4


@dataclass(frozen=True)
class HardyWeinbergTest:
    """Three p-values, as Genepop defines them, and the null distribution of heterozygotes.

    `p_value` is the chance of a sample no more probable than this one. The one-sided tests use
    the score U = Σ (homozygotes for an allele) / (its frequency).
    """

    p_value: float
    se: float
    deficit_p_value: float
    excess_p_value: float
    heterozygotes: int
    null_heterozygotes: NDArray[np.float64]  # the chance of 0, 1, 2, ... of them


def hardy_weinberg_test(
    genotypes: NDArray[np.int32], permutations: int, rng: np.random.Generator
) -> HardyWeinbergTest:
    """Test fish by two alleles, numbered from 0 without gaps, at a locus that is not fixed."""
    counts = np.bincount(genotypes.ravel())
    heterozygotes = int(np.count_nonzero(genotypes[:, 0] != genotypes[:, 1]))
    if len(counts) == 2:
        rare, common = sorted(counts.tolist())
        return _enumerated(rare, common, heterozygotes)

    from salmonrun.markers.jit.hardy_weinberg import permute_genes

    logs = np.log(np.maximum(np.arange(genotypes.size + 1), 1))
    drawn = np.zeros(permutations, np.int32)
    weights, table = genotypes.size / counts, np.zeros(len(counts) ** 2, np.int32)
    draws, *tails = permute_genes(genotypes.flatten(), weights, logs, table, drawn, rng)
    p_value, deficit, excess = ((tail + 1) / (draws + 1) for tail in tails)
    se = math.sqrt(p_value * (1 - p_value) / draws)
    null = np.bincount(drawn[:draws]) / draws
    return HardyWeinbergTest(p_value, se, deficit, excess, heterozygotes, null)


def _enumerated(rare: int, common: int, heterozygotes: int) -> HardyWeinbergTest:
    """With two alleles, P(h heterozygotes) ∝ 2^h / (h! · ((rare − h)/2)! · ((common − h)/2)!)."""
    possible = np.arange(rare % 2, rare + 1, 2)
    homozygotes = gammaln((rare - possible) / 2 + 1) + gammaln((common - possible) / 2 + 1)
    null = np.zeros(rare + 1)
    logs = possible * math.log(2) - gammaln(possible + 1) - homozygotes
    weights = np.exp(logs - logs.max())
    null[possible] = weights / weights.sum()
    tails = (
        null[null <= null[heterozygotes] * (1 + 1e-9)],
        null[: heterozygotes + 1],
        null[heterozygotes:],
    )
    p_value, deficit, excess = (min(float(tail.sum()), 1.0) for tail in tails)
    return HardyWeinbergTest(p_value, 0.0, deficit, excess, heterozygotes, null)


def multilocus_p_values(tests: Sequence[HardyWeinbergTest]) -> tuple[float, float]:
    """The chances of so few, and of so many, heterozygotes over all loci together.

    Loci are taken as independent, so the null distribution of the total is the convolution of
    theirs. Neither chance is given as less than 1 in 10,000, which the permutations cannot resolve.
    """
    null, fewest = np.ones(1), 0
    for test in tests:
        null = np.convolve(null, test.null_heterozygotes)
        # Cut off tails of no weight, so that the work grows slowly with the number of loci.
        first, last = np.flatnonzero(null > 1e-15)[[0, -1]]
        null, fewest = null[first : last + 1], fewest + first
    above_observed = fewest + np.arange(len(null)) - sum(test.heterozygotes for test in tests)
    deficit, excess = null[above_observed <= 0].sum(), null[above_observed >= 0].sum()
    tails = np.clip([deficit, excess], SMALLEST_MULTILOCUS_P, 1)
    return float(tails[0]), float(tails[1])
