"""The permutation loop of the Hardy-Weinberg tests."""

import numpy as np
from numpy.typing import NDArray

from salmonrun.runtime.linking import entry, part

# Sampling stops once every tail holds this many draws: each p-value is then good to 7% of itself.
ENOUGH_IN_TAIL = 200
TIE = 1e-9


@part(_nrt=False)
def _statistics(
    genes: NDArray[np.int32], weights: NDArray[np.float64], logs: NDArray[np.float64],
    table: NDArray[np.int32],
) -> tuple[float, float, int]:  # fmt: skip
    """Log probability (less a constant), score U and heterozygotes of genes paired in order."""
    for place in range(len(table)):
        table[place] = 0
    log_probability, score, heterozygotes = 0.0, 0.0, 0
    for fish in range(len(genes) // 2):
        # Unsigned, so that no look-up is checked for a negative place.
        first, second = np.uint32(genes[2 * fish]), np.uint32(genes[2 * fish + 1])
        cell = np.uint32(min(first, second) * len(weights) + max(first, second))
        table[cell] = alike = table[cell] + 1
        log_probability -= logs[np.uint32(alike)]
        score += weights[first] * (first == second)
        heterozygotes += first != second
    return log_probability + heterozygotes * logs[2], score, heterozygotes


@entry(nogil=True, _nrt=False)
def permute_genes(
    genes: NDArray[np.int32], weights: NDArray[np.float64], logs: NDArray[np.float64],
    table: NDArray[np.int32], heterozygotes: NDArray[np.int32], rng: np.random.Generator,
) -> tuple[int, int, int, int]:  # fmt: skip
    """Pair `genes` at random, at most once for each place in `heterozygotes`, which it fills.

    `weights` is 1/frequency for each allele, logs[i] is ln i, and `table` is room for a count of
    each pair of alleles. Returns the draws made, and how many were as improbable as the sample, as
    short of heterozygotes, and as rich in them.
    """
    observed_probability, observed_score, _ = _statistics(genes, weights, logs, table)
    draws = improbable = deficit = excess = 0
    while draws < len(heterozygotes) and min(improbable, deficit, excess) < ENOUGH_IN_TAIL:
        # Each gene in turn takes a partner from those that are left.
        for place in range(1, len(genes), 2):
            other = np.uint32(place + int(rng.random() * (len(genes) - place)))
            genes[place], genes[other] = genes[other], genes[place]
        probability, score, heterozygotes[draws] = _statistics(genes, weights, logs, table)
        improbable += probability <= observed_probability + TIE * (1 + abs(observed_probability))
        deficit += score >= observed_score * (1 - TIE)
        excess += score <= observed_score * (1 + TIE)
        draws += 1
    return draws, improbable, deficit, excess
