"""Gibbs sweeps in which a mixture's fish add their alleles to the collections they are in."""

import numpy as np
from numpy.typing import NDArray

from salmonrun.runtime.linking import entry, part

Singles = NDArray[np.float32]
Doubles = NDArray[np.float64]

# A product over this many loci cannot underflow in every collection at once.
_LOCI_BETWEEN_RESCALING = 16


@entry(nogil=True)
def sweep_full(
    fish: NDArray[np.int64],
    counts: Singles,
    totals: Doubles,
    allele_prior: Singles,
    prior: Doubles,
    origins: NDArray[np.int32],
    uniforms: Doubles,
) -> NDArray[np.int32]:
    """Redraw every fish's collection once for each row of `uniforms`, and return each sweep's.

    Proportions and allele frequencies are both integrated out, so a fish's likelihood in a
    collection uses the baseline's gene copies and those of the other fish now in it. `counts`
    (allele × collection) and `totals` (locus × collection, with the prior) are the baseline's.
    """
    counts, totals = counts.copy(), totals.copy()
    divisors = np.empty((2, *totals.shape), dtype=np.float32)
    for locus in range(len(totals)):
        for collection in range(len(prior)):
            _set_divisors(divisors, locus, collection, totals[locus, collection])
    members = np.zeros(len(prior))
    for one in range(len(fish)):
        _move(fish[one], origins[one], 1, members, counts, totals, divisors)
    chances = np.empty(len(prior))
    history = np.empty(uniforms.shape, dtype=np.int32)
    for sweep in range(len(uniforms)):
        for one in range(len(fish)):
            _move(fish[one], origins[one], -1, members, counts, totals, divisors)
            for collection in range(len(prior)):
                chances[collection] = members[collection] + prior[collection]
            _multiply_by_likelihoods(chances, fish[one], counts, allele_prior, divisors)
            origins[one] = history[sweep, one] = _draw(chances, uniforms[sweep, one], origins[one])
            _move(fish[one], origins[one], 1, members, counts, totals, divisors)
    return history


@part(forceinline=True)
def _set_divisors(divisors: Singles, locus: int, collection: int, total: float) -> None:
    """1/A for a lone copy, and 1/(A·(A + 1)) for a pair."""
    for_pair = 1 / (total * (total + 1))
    divisors[0, locus, collection] = for_pair * (total + 1)
    divisors[1, locus, collection] = for_pair


@part(error_model="numpy")
def _move(
    genotype: NDArray[np.int64],
    collection: int,
    step: int,
    members: Doubles,
    counts: Singles,
    totals: Doubles,
    divisors: Singles,
) -> None:
    """Put a fish into a collection (step 1) or take it out (step −1)."""
    members[collection] += step
    for locus in range(len(genotype)):
        for copy in range(2):
            if genotype[locus, copy] >= 0:
                counts[genotype[locus, copy], collection] += step
                totals[locus, collection] += step
        _set_divisors(divisors, locus, collection, totals[locus, collection])


@part(fastmath=True)
def _multiply_by_likelihoods(
    chances: Doubles,
    genotype: NDArray[np.int64],
    counts: Singles,
    allele_prior: Singles,
    divisors: Singles,
) -> None:
    """A heterozygote's factor of 2 is the same in every collection, and is left out."""
    for locus in range(len(genotype)):
        j, k = genotype[locus, 0], genotype[locus, 1]
        if k >= 0:
            b_j, b_k = allele_prior[j], allele_prior[k] + np.float32(j == k)
            y_j, y_k, divisor = counts[j], counts[k], divisors[1, locus]
            for c in range(len(chances)):
                chances[c] *= (y_j[c] + b_j) * (y_k[c] + b_k) * divisor[c]
        elif j >= 0:
            b_j, y_j, divisor = allele_prior[j], counts[j], divisors[0, locus]
            for c in range(len(chances)):
                chances[c] *= (y_j[c] + b_j) * divisor[c]
        if (locus + 1) % _LOCI_BETWEEN_RESCALING == 0:
            scale = 1 / _sum(chances)
            for c in range(len(chances)):
                chances[c] *= scale


@part(forceinline=True, fastmath=True)
def _sum(values: Doubles) -> float:
    total = 0.0
    for index in range(len(values)):
        total += values[index]
    return total


@part(forceinline=True)
def _draw(chances: Doubles, uniform: float, current: int) -> int:
    """Most fish stay where they are, so the search starts there."""
    remaining = uniform * _sum(chances) - chances[current]
    if remaining >= 0:
        for collection in range(len(chances)):
            if collection != current:
                remaining -= chances[collection]
                if remaining < 0:
                    return collection
    return current
