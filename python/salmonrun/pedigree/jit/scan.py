"""One juvenile's likelihood with one parent kept and every slot in turn as the other.

At each locus it is linear in the candidate's gametes, so a scan reads a row or two a locus.
The same pass fills `sibs` with the likelihood ratio, against a stranger, of the candidate's full
sib as that parent. Both arrays must go on, as zeros, to a whole number of lanes.
"""

import math

import numpy as np

from salmonrun.pedigree.jit.calls import call_weights
from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.lanes import Lanes, load_singles, multiply_by_singles
from salmonrun.pedigree.jit.state import (
    BIALLELIC_BLOCK,
    JUVENILE,
    MULTIALLELIC_BLOCK,
    NONE,
    PRODUCT_FLOOR,
    SINGLE_LANES,
    Biallelic,
    Floats,
    Multiallelic,
)

# No SNP counts against a candidate by more than this, so a block's product fits single precision.
MIN_SNP_RATIO = 1e-4
BLOCKS_BETWEEN_RESCALES = 8
# With thousands of loci, a larger discount could sink a true parent to the floor of the weights.
MAX_SIB_RATIO = 1e40


@kernel
def _rescale(weights: Floats, sibs: Floats) -> float:
    """Scale the weights to add to one, and return the log of their old sum."""
    total = 0.0
    for slot in range(len(weights)):
        total += weights[slot]
    for slot in range(len(weights)):
        weights[slot] = max(weights[slot] / total, PRODUCT_FLOOR)
        sibs[slot] = min(max(sibs[slot], PRODUCT_FLOOR), MAX_SIB_RATIO)
    return math.log(total)


@inner_kernel
def _as_sib(r0: Lanes, r1: Lanes, r2: Lanes, r3: Lanes) -> Lanes:
    """Π (1 + r)/2: four likelihood ratios, had the candidate's full sib been the parent."""
    return (1 / 16) * ((1.0 + r0) * (1.0 + r1)) * ((1.0 + r2) * (1.0 + r3))


@inner_kernel
def _multiallelic_term(loci: Multiallelic, juvenile: int, kept: int, locus: int, k: int) -> float:
    """Set term k to (constant, slope on a, slope on b) over the likelihood with a stranger.

    Returns that likelihood. The alleles a and b go in `term_alleles`.
    """
    terms, alleles = loci.terms[k], loci.term_alleles
    if locus >= len(loci.mistyping) or loci.juvenile_calls[juvenile, locus, 0] == NONE:
        terms[0], terms[1], terms[2] = 1.0, 0.0, 0.0
        alleles[k, 0] = alleles[k, 1] = 0
        return 1.0
    a, b = loci.juvenile_calls[juvenile, locus, 0], loci.juvenile_calls[juvenile, locus, 1]
    pair, lone = call_weights(a, b, loci.dropout[JUVENILE, locus])
    b = a if b == NONE else b
    error = loci.mistyping[locus]
    kept_a = (1 - error) * loci.gametes[a, kept] + error * loci.frequency[a]
    kept_b = (1 - error) * loci.gametes[b, kept] + error * loci.frequency[b]
    slope_a, slope_b = pair * kept_b + lone, pair * kept_a
    at_random = slope_a * loci.frequency[a] + slope_b * loci.frequency[b]
    stranger = lone * kept_a + at_random
    terms[0] = (lone * kept_a + error * at_random) / stranger
    terms[1], terms[2] = (1 - error) * slope_a / stranger, (1 - error) * slope_b / stranger
    alleles[k, 0], alleles[k, 1] = a, b
    return stranger


@kernel
def scan_multiallelic(
    loci: Multiallelic | None, juvenile: int, kept: int, weights: Floats, sibs: Floats
) -> float:
    """Multiply each slot's weight by its likelihood over a scale, and return the log scale."""
    if loci is None:
        return 0.0
    log_scale, terms, rows, alleles = 0.0, loci.terms, loci.gametes, loci.term_alleles
    for block in range((len(loci.mistyping) + MULTIALLELIC_BLOCK - 1) // MULTIALLELIC_BLOCK):
        scale = 1.0
        for k in range(MULTIALLELIC_BLOCK):
            scale *= _multiallelic_term(loci, juvenile, kept, block * MULTIALLELIC_BLOCK + k, k)
        log_scale += math.log(scale)
        # Spelt out in locals so that they stay in registers.
        c0, c1, c2, c3 = terms[0, 0], terms[1, 0], terms[2, 0], terms[3, 0]
        s0, s1, s2, s3 = terms[0, 1], terms[1, 1], terms[2, 1], terms[3, 1]
        t0, t1, t2, t3 = terms[0, 2], terms[1, 2], terms[2, 2], terms[3, 2]
        a0, a1, a2, a3 = alleles[0, 0], alleles[1, 0], alleles[2, 0], alleles[3, 0]
        b0, b1, b2, b3 = alleles[0, 1], alleles[1, 1], alleles[2, 1], alleles[3, 1]
        for j in range(0, len(weights), SINGLE_LANES):
            r0 = c0 + s0 * load_singles(rows, (a0, j)) + t0 * load_singles(rows, (b0, j))
            r1 = c1 + s1 * load_singles(rows, (a1, j)) + t1 * load_singles(rows, (b1, j))
            r2 = c2 + s2 * load_singles(rows, (a2, j)) + t2 * load_singles(rows, (b2, j))
            r3 = c3 + s3 * load_singles(rows, (a3, j)) + t3 * load_singles(rows, (b3, j))
            multiply_by_singles(weights, (j,), (r0 * r1) * (r2 * r3))
            multiply_by_singles(sibs, (j,), _as_sib(r0, r1, r2, r3))
        if block % BLOCKS_BETWEEN_RESCALES == BLOCKS_BETWEEN_RESCALES - 1:
            log_scale += _rescale(weights, sibs)
    return log_scale


@inner_kernel
def _biallelic_terms(loci: Biallelic, juvenile: int, kept: int) -> None:
    """Rows of `terms`: constant and slope over the likelihood with a stranger, which is row 2."""
    call, stranger_prior = loci.likelihood[juvenile], loci.prior[len(loci.prior) - 1]
    one = np.float32(1)
    for locus in range(len(loci.gametes)):
        loci.terms[2, locus] = loci.gametes[locus, kept]
    for locus in range(len(loci.gametes)):
        passed = loci.terms[2, locus]
        with_first = (one - passed) * call[0, locus] + passed * call[1, locus]
        with_second = (one - passed) * call[1, locus] + passed * call[2, locus]
        least = np.float32(MIN_SNP_RATIO) * max(with_first, with_second)
        with_first, with_second = max(with_first, least), max(with_second, least)
        frequency = np.float32(0.5) * stranger_prior[1, locus] + stranger_prior[2, locus]
        stranger = with_first + frequency * (with_second - with_first)
        loci.terms[0, locus] = with_first / stranger
        loci.terms[1, locus] = (with_second - with_first) / stranger
        loci.terms[2, locus] = stranger


@kernel
def scan_biallelic(
    loci: Biallelic | None, juvenile: int, kept: int, weights: Floats, sibs: Floats
) -> float:
    """Multiply each slot's weight by its likelihood over a scale, and return the log scale."""
    if loci is None:
        return 0.0
    _biallelic_terms(loci, juvenile, kept)
    log_scale, rows = 0.0, loci.gametes
    for block in range(len(rows) // BIALLELIC_BLOCK):
        i, scale = block * BIALLELIC_BLOCK, 1.0
        for k in range(BIALLELIC_BLOCK):
            scale *= loci.terms[2, i + k]
        log_scale += math.log(scale)
        c, s = loci.terms[0, i:], loci.terms[1, i:]
        c0, c1, c2, c3, c4, c5, c6, c7 = c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]
        s0, s1, s2, s3, s4, s5, s6, s7 = s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
        for j in range(0, len(weights), SINGLE_LANES):
            r0 = c0 + s0 * load_singles(rows, (i, j))
            r1 = c1 + s1 * load_singles(rows, (i + 1, j))
            r2 = c2 + s2 * load_singles(rows, (i + 2, j))
            r3 = c3 + s3 * load_singles(rows, (i + 3, j))
            r4 = c4 + s4 * load_singles(rows, (i + 4, j))
            r5 = c5 + s5 * load_singles(rows, (i + 5, j))
            r6 = c6 + s6 * load_singles(rows, (i + 6, j))
            r7 = c7 + s7 * load_singles(rows, (i + 7, j))
            multiply_by_singles(weights, (j,), (r0 * r1 * r2 * r3) * (r4 * r5 * r6 * r7))
            multiply_by_singles(sibs, (j,), _as_sib(r0, r1, r2, r3) * _as_sib(r4, r5, r6, r7))
        if block % BLOCKS_BETWEEN_RESCALES == BLOCKS_BETWEEN_RESCALES - 1:
            log_scale += _rescale(weights, sibs)
    return log_scale
