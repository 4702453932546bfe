"""Genotype likelihoods at loci with two alleles. Each step is a loop over all the loci."""

import math

import numpy as np

from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.state import (
    ADULT,
    JUVENILE,
    MESSAGE_FLOOR,
    NONE,
    PRODUCT_FLOOR,
    RESCALE_EVERY,
    Biallelic,
    Floats,
    Ints,
    Singles,
)

# The six pairs of parental genotypes, the row of `factor` for each ordered pair, and for each
# pair the chances of an offspring's genotype.
_PAIRS = ((0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2))
_PAIR = np.array([[_PAIRS.index((min(g, h), max(g, h))) for h in range(3)] for g in range(3)])
_MENDEL = np.array([np.convolve([1 - g / 2, g / 2], [1 - h / 2, h / 2]) for g, h in _PAIRS])

# Rows of `vectors`. Rows 0 to 2 are by genotype.
_TOTAL, _BEFORE = 3, 4


@kernel
def sum_of_logs(values: Floats) -> float:
    """Σ log, taking one logarithm for as many values as can be multiplied safely."""
    total, product = 0.0, 1.0
    for value in values:
        product *= value
        if not 1e-40 < product < 1e40:
            total += math.log(product)
            product = 1.0
    return total + math.log(product)


@kernel
def _normalise(rows: Floats, totals: Floats) -> None:
    """Scale each locus's column to add to one, and leave the old sums in `totals`."""
    for locus in range(len(totals)):
        totals[locus] = 0.0
    for row in range(len(rows)):
        for locus in range(len(totals)):
            totals[locus] += rows[row, locus]
    for row in range(len(rows)):
        for locus in range(len(totals)):
            rows[row, locus] = max(rows[row, locus] / totals[locus], PRODUCT_FLOOR)


@kernel
def _believe(prior: Singles, messages: Singles, edges: Ints, out: Floats, totals: Floats) -> float:
    """Fill `out` with prior × messages, scaled to add to one, and return the log evidence."""
    for g in range(3):
        for locus in range(len(totals)):
            out[g, locus] = prior[g, locus]
    log_evidence = 0.0
    for k in range(len(edges)):
        message = messages[edges[k]]
        for g in range(3):
            for locus in range(len(totals)):
                out[g, locus] *= message[g, locus]
        if k % RESCALE_EVERY == RESCALE_EVERY - 1 or k == len(edges) - 1:
            _normalise(out, totals)
            log_evidence += sum_of_logs(totals)
    return log_evidence


@kernel
def update_parent(
    loci: Biallelic | None, origin: int, edges: Ints, slot: int, is_tallied: bool, sib: int
) -> float:
    """The log evidence for a parent with these edges. Its gametes go to `slot`, unless NONE."""
    if loci is None:
        return 0.0
    belief = loci.beliefs[0]
    prior = loci.prior[origin]
    if sib != NONE:
        for locus in range(len(loci.gametes)):
            second = 0.5 * prior[1, locus] + prior[2, locus]
            second = 0.5 * (second + loci.gametes[locus, sib])
            loci.terms[0, locus], loci.terms[2, locus] = (1 - second) ** 2, second**2
            loci.terms[1, locus] = 2 * second * (1 - second)
        prior = loci.terms
    log_evidence = _believe(prior, loci.messages, edges, belief, loci.vectors[_TOTAL])
    if slot != NONE:
        for locus in range(len(loci.gametes)):
            loci.gametes[locus, slot] = 0.5 * belief[1, locus] + belief[2, locus]
    if is_tallied:
        for g in range(3):
            for locus in range(len(loci.gametes)):
                loci.tally[ADULT, loci.calls[origin, locus], g, locus] += belief[g, locus]
    return log_evidence


@inner_kernel
def _multiply_in(factor: Floats, call: Singles) -> None:
    for pair in range(len(_PAIRS)):
        none, one, two = _MENDEL[pair, 0], _MENDEL[pair, 1], _MENDEL[pair, 2]
        for locus in range(factor.shape[1]):
            chance = none * call[0, locus] + one * call[1, locus] + two * call[2, locus]
            factor[pair, locus] *= chance


@kernel
def _send(factor: Floats, source: Floats, target: Floats, sent: Floats, totals: Floats) -> None:
    """Sum `factor` over the belief of one parent into `sent`, and over both into `totals`."""
    for g in range(3):
        none, one, two = factor[_PAIR[g, 0]], factor[_PAIR[g, 1]], factor[_PAIR[g, 2]]
        for locus in range(len(totals)):
            sent[g, locus] = (
                none[locus] * source[0, locus]
                + one[locus] * source[1, locus]
                + two[locus] * source[2, locus]
            )
    for locus in range(len(totals)):
        totals[locus] = (
            sent[0, locus] * target[0, locus]
            + sent[1, locus] * target[1, locus]
            + sent[2, locus] * target[2, locus]
        )


@inner_kernel
def _tally_family(loci: Biallelic, members: Ints) -> None:
    """Add each member's chances of each true genotype. This overwrites `factor`."""
    first, second, factor, chances = loci.beliefs[0], loci.beliefs[1], loci.factor, loci.vectors
    count, adults = len(loci.gametes), len(loci.calls) - len(loci.likelihood)
    for g in range(3):
        for h in range(g + 1):
            for locus in range(count):
                beliefs = first[g, locus] * second[h, locus] + first[h, locus] * second[g, locus]
                factor[_PAIR[g, h], locus] *= beliefs / chances[_TOTAL, locus] / (1 + (g == h))
    for member in members:
        call = loci.likelihood[member]
        for locus in range(count):
            none, one, two = call[0, locus], call[1, locus], call[2, locus]
            # Rows 1, 3 and 4 are the crosses that give more than one genotype.
            low = factor[1, locus] / (none + one)
            middle = factor[3, locus] / (none + 2 * one + two)
            high = factor[4, locus] / (one + two)
            tally = loci.tally[JUVENILE, loci.calls[adults + member, locus]]
            tally[0, locus] += factor[0, locus] + none * (low + middle)
            tally[1, locus] += factor[2, locus] + one * (low + 2 * middle + high)
            tally[2, locus] += factor[5, locus] + two * (middle + high)


@kernel
def weigh_family(
    loci: Biallelic | None,
    family: int,
    members: Ints,
    origins: tuple[int, int],
    other_edges: tuple[Ints, Ints],
    is_trial: bool,
    is_tallied: bool,
) -> float:
    """Renew the family's messages; or, on trial, give log P(last member's calls | all else)."""
    if loci is None:
        return 0.0
    factor, beliefs, sent = loci.factor, loci.beliefs, loci.vectors
    totals, before = loci.vectors[_TOTAL], loci.vectors[_BEFORE]
    for side in range(2):
        _believe(loci.prior[origins[side]], loci.messages, other_edges[side], beliefs[side], totals)
    for pair in range(len(_PAIRS)):
        for locus in range(len(totals)):
            factor[pair, locus] = 1.0
    for k in range(len(members)):
        if k % RESCALE_EVERY == RESCALE_EVERY - 1:
            _normalise(factor, totals)
        if is_trial and k == len(members) - 1:
            _send(factor, beliefs[0], beliefs[1], sent, before)
        _multiply_in(factor, loci.likelihood[members[k]])
    if is_trial:
        _send(factor, beliefs[0], beliefs[1], sent, totals)
        return sum_of_logs(totals) - sum_of_logs(before)
    for side in range(2):
        _send(factor, beliefs[1 - side], beliefs[side], sent, totals)
        message = loci.messages[2 * family + side]
        for locus in range(len(totals)):
            before[locus] = 1 / max(sent[0, locus], sent[1, locus], sent[2, locus])
        for g in range(3):
            for locus in range(len(totals)):
                message[g, locus] = max(sent[g, locus] * before[locus], MESSAGE_FLOOR)
    if is_tallied:
        _tally_family(loci, members)
    return 0.0
