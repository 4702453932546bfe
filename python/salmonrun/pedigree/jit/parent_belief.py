"""One parent's genotype at loci with many alleles.

Only the alleles of the parent and of its families have a *place* each, from 1 up. All others are
pooled at place 0, so the table stays small however many alleles the locus has. The table is
symmetric: its entry (i, j) is the weight of getting allele i from the mother and j from the father.

Places are given at all loci before any table is made, because a processor stalls when it reads
lanes that it has only just written one by one.
"""

import math

import numpy as np

from salmonrun.pedigree.jit.calls import call_weights, expected_errors
from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.lanes import (
    Lanes,
    at_least,
    load,
    load_order,
    prefetch,
    spread,
    store,
    sum_of,
    take,
)
from salmonrun.pedigree.jit.state import (
    ADULT,
    CALLS,
    CLASSES,
    DROPOUTS,
    LANES,
    MISTYPINGS,
    NONE,
    PRODUCT_FLOOR,
    RESCALE_EVERY,
    Ints,
    Multiallelic,
)

# Row k is one in lane k, and the last row in none.
IN_LANE = np.eye(LANES + 1, LANES)
# By a family's number of classes and by place: one where the place is of class 0.
_IS_UNCLASSED = np.array([[i == 0 or i > k for i in range(LANES)] for k in range(CLASSES)], float)

# Rows of the table that one step of a loop takes. Those past its size are zero.
_ROWS = 4
_LOCI_AHEAD = 4

# Rows of `reads`.
_READ_A, _READ_B = range(2)


@inner_kernel
def _place(loci: Multiallelic, locus: int, allele: int, size: int) -> tuple[np.uint32, int]:
    """The allele's place, which is `size` if it had none, and the number of places then."""
    is_new = loci.place_of[allele] == 0
    place = np.uint32(loci.place_of[allele] + is_new * size)
    loci.place_of[allele], loci.placed[locus, place] = place, allele
    return place, size + is_new


@kernel
def _place_family(loci: Multiallelic, family: int, k: int) -> None:
    """Give places to a family's alleles, and note the class at each in row k of `class_at`."""
    own, row = np.uint32(family), np.uint32(k)
    for start in range(0, loci.class_at.shape[1], LANES):
        store(loci.class_at, (row, start), 0.0)
    width, most = loci.placed.shape[1], loci.most_alleles[own]
    for locus in range(len(loci.sizes)):
        size = np.int64(loci.sizes[locus])
        for rank in range(1, most + 1):
            place, size = _place(loci, locus, loci.family_alleles[own, locus, rank], size)
            loci.class_at[row, np.uint64(locus * width + place)] = rank
        loci.sizes[locus] = size


@kernel
def _place_alleles(loci: Multiallelic, origin: int, edges: Ints, family: int, sib: int) -> None:
    """Place the alleles in view, those of `family` first, and find the prior mass of each place."""
    for locus in range(len(loci.sizes)):
        loci.sizes[locus] = 1
    if family != NONE:
        _place_family(loci, family, len(edges))
    for k in range(len(edges)):
        _place_family(loci, edges[k] >> 1, k)
    for locus in range(len(loci.sizes)):
        size, rest = np.int64(loci.sizes[locus]), 1.0
        for copy in range(2 if origin < len(loci.adult_calls) else 0):
            if loci.adult_calls[origin, locus, copy] != NONE:
                place, size = _place(loci, locus, loci.adult_calls[origin, locus, copy], size)
                loci.called_places[locus, copy] = place
        loci.sizes[locus] = size
        for i in range(1, size):
            allele = loci.placed[locus, i]
            mass = loci.frequency[allele]
            if sib != NONE:
                mass = 0.5 * (mass + loci.gametes[allele, np.uint32(sib)])
            loci.mass[locus, i], loci.place_of[allele] = mass, 0
            rest -= mass
        loci.mass[locus, 0] = max(rest, 1e-12)
        store(loci.mass, (locus, size), 0.0)


@inner_kernel
def _only_at(place: int, start: int) -> Lanes:
    return load(IN_LANE, (min(np.uint64(place - start), np.uint64(LANES)), 0))


@inner_kernel
def _start_from_call(loci: Multiallelic, locus: int, adult: int, size: int) -> None:
    """Fill `belief` with Hardy-Weinberg × the likelihood of the adult's call, adding to one."""
    a, b = loci.adult_calls[adult, locus, 0], loci.adult_calls[adult, locus, 1]
    pair, lone = call_weights(a, b, loci.dropout[ADULT, locus])
    place_a, place_b = loci.called_places[locus, 0], loci.called_places[locus, np.uint8(b != NONE)]
    b = a if b == NONE else b
    error, p_a, p_b = loci.mistyping[locus], loci.frequency[a], loci.frequency[b]
    reads, scale = loci.reads, 0.5 / (pair * p_a * p_b + lone * p_a)
    for start in range(0, size, LANES):
        store(reads, (_READ_A, start), error * p_a + (1 - error) * _only_at(place_a, start))
        store(reads, (_READ_B, start), error * p_b + (1 - error) * _only_at(place_b, start))
    for start in range(0, size, LANES):
        read_a, read_b = load(reads, (_READ_A, start)), load(reads, (_READ_B, start))
        mass = scale * load(loci.mass, (locus, start))
        with_a, with_b, alone = pair * read_b + lone, pair * read_a, lone * read_a
        for top in range(0, size, _ROWS):
            for i in range(top, top + _ROWS):
                chance = reads[_READ_A, i] * with_a + reads[_READ_B, i] * with_b + alone
                store(loci.belief, (i, start), chance * mass * loci.mass[locus, i])


@kernel
def _rescale(loci: Multiallelic, size: int) -> float:
    """Scale `belief` to add to one, and return the log of its old sum."""
    sums = spread(0.0)
    for start in range(0, size, LANES):
        for i in range(size):
            sums += load(loci.belief, (i, start))
    for start in range(0, size, LANES):
        for i in range(size):
            row = load(loci.belief, (i, start)) / sum_of(sums)
            store(loci.belief, (i, start), at_least(row, PRODUCT_FLOOR))
    return math.log(sum_of(sums))


@kernel
def _tally_adult(loci: Multiallelic, locus: int, adult: int, size: int, total: float) -> None:
    """Add the adult's expected errors, while `belief` and `reads` are its own."""
    a, b = loci.adult_calls[adult, locus, 0], loci.adult_calls[adult, locus, 1]
    if b == NONE:
        return
    reads, dropouts, mistypings = loci.reads, spread(0.0), spread(0.0)
    for start in range(0, size, LANES):
        v_a, v_b = load(reads, (_READ_A, start)), load(reads, (_READ_B, start))
        for i in range(size):
            dropped, mistyped = expected_errors(
                loci, locus, a, b, np.int64(ADULT), reads[_READ_A, i], reads[_READ_B, i], v_a, v_b
            )
            dropouts += dropped * load(loci.belief, (i, start))
            mistypings += mistyped * load(loci.belief, (i, start))
    loci.tally[ADULT, CALLS, locus] += 1
    loci.tally[ADULT, DROPOUTS, locus] += sum_of(dropouts) / total
    loci.tally[ADULT, MISTYPINGS, locus] += sum_of(mistypings) / total


@inner_kernel
def _pool(loci: Multiallelic, locus: int, size: int, classes: int, side: int, scale: float) -> None:
    """Sum `belief` by a family's classes, which are its first places. Only row ≤ column is read."""
    unclassed, both = load(loci.belief, (0, 0)), spread(0.0)
    for i in range(classes + 1, size):
        unclassed += load(loci.belief, (i, 0))
    for start in range(LANES, size, LANES):
        both += load(loci.belief, (0, start))
        for i in range(classes + 1, size):
            both += load(loci.belief, (i, start))
    both += unclassed * load(_IS_UNCLASSED, (classes, 0))
    store(loci.pooled, (side, locus, 0, 0), unclassed * scale)
    loci.pooled[side, locus, 0, 0] = sum_of(both) * scale
    for i in range(1, CLASSES):
        store(loci.pooled, (side, locus, i, 0), load(loci.belief, (i, 0)) * scale)


@kernel
def believe(
    loci: Multiallelic, origin: int, edges: Ints, family: int, side: int, sib: int, is_tallied: bool
) -> float:
    """The log evidence for a parent with these edges. Its gametes are `margins` over `totals`.

    The classes of `family`, unless NONE, are the first places, and the belief about their genotypes
    goes to this `side` of `pooled`, unless NONE. Given the slot of a `sib`, half of the prior's
    genes are copies of that fish's.
    """
    _place_alleles(loci, origin, edges, family, sib)
    belief, class_at, messages, width = (
        loci.belief,
        loci.class_at,
        loci.messages,
        loci.placed.shape[1],
    )
    log_evidence, product = 0.0, 1.0
    for locus in range(len(loci.sizes)):
        size, first = np.int64(loci.sizes[locus]), locus * width
        if origin < len(loci.adult_calls) and loci.adult_calls[origin, locus, 0] != NONE:
            _start_from_call(loci, locus, origin, size)
        else:
            for start in range(0, size, LANES):
                mass = load(loci.mass, (locus, start))
                for top in range(0, size, _ROWS):
                    for i in range(top, top + _ROWS):
                        store(belief, (i, start), mass * loci.mass[locus, i])
        for k in range(len(edges)):
            for row in range(0, CLASSES, 2):
                prefetch(messages, (edges[k], locus + _LOCI_AHEAD, row, 0))
            message, classes = messages[np.uint32(edges[k]), locus], class_at[k, first:]
            for start in range(0, size, LANES):
                order = load_order(classes, (start,))
                for top in range(0, size, _ROWS):
                    for i in range(top, top + _ROWS):
                        row = take(message, (classes[np.uint32(i)], 0), order)
                        store(belief, (i, start), load(belief, (i, start)) * row)
            if k % RESCALE_EVERY == RESCALE_EVERY - 1:
                log_evidence += _rescale(loci, size)
        sums = spread(0.0)
        for start in range(0, size, LANES):
            margin = spread(0.0)
            for top in range(0, size, _ROWS):
                for i in range(top, top + _ROWS):
                    margin += load(belief, (i, start))
            store(loci.margins, (locus, start), margin)
            sums += margin
        total = loci.totals[locus] = sum_of(sums)
        product *= total
        if product < 1e-100:
            log_evidence, product = log_evidence + math.log(product), 1.0
        if is_tallied:
            _tally_adult(loci, locus, origin, size, total)
        if side != NONE:
            _pool(loci, locus, size, loci.family_alleles[family, locus, 0], side, 1 / total)
    return log_evidence + math.log(product)


@kernel
def update_parent(
    loci: Multiallelic | None, origin: int, edges: Ints, slot: int, is_tallied: bool, sib: int
) -> float:
    """The log evidence for a parent with these edges. Its gametes go to `slot`, unless NONE."""
    if loci is None:
        return 0.0
    log_evidence = believe(loci, origin, edges, np.int64(NONE), np.int64(NONE), sib, is_tallied)
    column = np.uint32(slot)
    for locus in range(0 if slot == NONE else len(loci.sizes)):
        scale = 1 / loci.totals[locus]
        rest = scale * loci.margins[locus, 0] / loci.mass[locus, 0]
        for allele in range(loci.first_allele[locus], loci.first_allele[locus + 1]):
            loci.gametes[np.uint64(allele), column] = rest * loci.frequency[np.uint64(allele)]
        for i in range(1, loci.sizes[locus]):
            loci.gametes[loci.placed[locus, i], column] = scale * loci.margins[locus, i]
    return log_evidence
