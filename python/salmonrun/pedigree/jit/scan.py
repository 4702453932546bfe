"""One juvenile's likelihood with one parent kept and every slot in turn as the other.

At each locus it is linear in the candidate's gametes, so a scan reads a row or two a locus.
The same pass fills `sibs` with the likelihood ratio, against a stranger, of the candidate's full
sib as that parent.
"""

import math

import numpy as np

from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.multiallelic import call_weights
from salmonrun.pedigree.jit.state import (
    BIALLELIC_BLOCK,
    JUVENILE,
    MULTIALLELIC_BLOCK,
    NONE,
    PRODUCT_FLOOR,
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
def _as_sib(r0: float, r1: float, r2: float, r3: float) -> np.float32:
    """Π (1 + r)/2: four likelihood ratios, had the candidate's full sib been the parent."""
    one = np.float32(1)
    return np.float32(1 / 16) * (one + r0) * (one + r1) * (one + r2) * (one + r3)


@inner_kernel
def _multiallelic_term(loci: Multiallelic, juvenile: int, kept: int, locus: int, k: int) -> float:
    """Set term k to (constant, slope on a, slope on b) over the likelihood with a stranger.

    Returns that likelihood. The alleles a and b go in rows 1 and 2 of `indices`.
    """
    terms, alleles = loci.terms[k], loci.indices
    if locus >= len(loci.mistyping) or loci.juvenile_calls[juvenile, locus, 0] == NONE:
        terms[0], terms[1], terms[2] = 1.0, 0.0, 0.0
        alleles[1, k + 1] = alleles[2, k + 1] = 0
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
    alleles[1, k + 1], alleles[2, k + 1] = a, b
    return stranger


@kernel
def scan_multiallelic(
    loci: Multiallelic, juvenile: int, kept: int, weights: Floats, sibs: Floats
) -> float:
    """Multiply each slot's weight by its likelihood over a scale, and return the log scale."""
    log_scale, terms, rows, alleles = 0.0, loci.terms, loci.gametes, loci.indices
    for block in range((len(loci.mistyping) + MULTIALLELIC_BLOCK - 1) // MULTIALLELIC_BLOCK):
        scale = 1.0
        for k in range(MULTIALLELIC_BLOCK):
            scale *= _multiallelic_term(loci, juvenile, kept, block * MULTIALLELIC_BLOCK + k, k)
        log_scale += math.log(scale)
        # Spelt out in locals so that the loop over slots is compiled to vector instructions.
        c0, c1, c2, c3 = terms[0, 0], terms[1, 0], terms[2, 0], terms[3, 0]
        s0, s1, s2, s3 = terms[0, 1], terms[1, 1], terms[2, 1], terms[3, 1]
        t0, t1, t2, t3 = terms[0, 2], terms[1, 2], terms[2, 2], terms[3, 2]
        a0, a1, b0, b1 = (
            rows[alleles[1, 1]],
            rows[alleles[1, 2]],
            rows[alleles[2, 1]],
            rows[alleles[2, 2]],
        )
        a2, a3, b2, b3 = (
            rows[alleles[1, 3]],
            rows[alleles[1, 4]],
            rows[alleles[2, 3]],
            rows[alleles[2, 4]],
        )
        for j in range(len(weights)):
            r0, r1 = c0 + s0 * a0[j] + t0 * b0[j], c1 + s1 * a1[j] + t1 * b1[j]
            r2, r3 = c2 + s2 * a2[j] + t2 * b2[j], c3 + s3 * a3[j] + t3 * b3[j]
            weights[j] *= r0 * r1 * r2 * r3
            sibs[j] *= _as_sib(r0, r1, r2, r3)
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
    loci: Biallelic, juvenile: int, kept: int, weights: Floats, sibs: Floats
) -> float:
    """Multiply each slot's weight by its likelihood over a scale, and return the log scale."""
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
        g0, g1, g2, g3 = rows[i], rows[i + 1], rows[i + 2], rows[i + 3]
        g4, g5, g6, g7 = rows[i + 4], rows[i + 5], rows[i + 6], rows[i + 7]
        for j in range(len(weights)):
            r0, r1, r2, r3 = c0 + s0 * g0[j], c1 + s1 * g1[j], c2 + s2 * g2[j], c3 + s3 * g3[j]
            r4, r5, r6, r7 = c4 + s4 * g4[j], c5 + s5 * g5[j], c6 + s6 * g6[j], c7 + s7 * g7[j]
            weights[j] *= (r0 * r1 * r2 * r3) * (r4 * r5 * r6 * r7)
            sibs[j] *= _as_sib(r0, r1, r2, r3) * _as_sib(r4, r5, r6, r7)
        if block % BLOCKS_BETWEEN_RESCALES == BLOCKS_BETWEEN_RESCALES - 1:
            log_scale += _rescale(weights, sibs)
    return log_scale
