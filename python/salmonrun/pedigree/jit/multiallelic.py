"""A family's messages to its parents, at loci with many alleles.

`factor` is the chance of all the members' calls, by the genotypes of the two parents. Those are
genotypes of the family's classes, so it has at most 21 rows.
"""

import math

import numpy as np

from salmonrun.pedigree.jit.calls import call_weights, expected_errors
from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.lanes import at_least, largest_of, load, prefetch, spread, store, sum_of
from salmonrun.pedigree.jit.parent_belief import IN_LANE, believe
from salmonrun.pedigree.jit.state import (
    CALLS,
    CLASSES,
    DROPOUTS,
    JUVENILE,
    LANES,
    MAX_FAMILY_ALLELES,
    MESSAGE_FLOOR,
    MISTYPINGS,
    NONE,
    PRODUCT_FLOOR,
    RESCALE_EVERY,
    Ints,
    Multiallelic,
)

# Genotypes of classes, ordered so that those of the first k classes come first. Any that fill up
# the last lanes act as copies of earlier ones, since no member has their alleles.
_LOW = np.array([low for high in range(LANES) for low in range(high + 1)], np.uint8)
_HIGH = np.array([high for high in range(LANES) for _ in range(high + 1)], np.uint8)
_ORDERS = 1.0 + (_LOW != _HIGH)
# By class and genotype, the chance of passing on that class's allele. Class 0 has no one allele.
_PASSED = np.array([((k == _LOW) / 2 + (k == _HIGH) / 2) * (k > 0) for k in range(CLASSES)])


@kernel
def classify(loci: Multiallelic | None, family: int, members: Ints) -> None:
    """At each locus, give the members' commonest alleles a class each."""
    if loci is None:
        return
    copies, alleles, most = loci.place_of, loci.placed[0], 0
    for locus in range(len(loci.mistyping)):
        end = 1
        for member in members:
            for copy in range(2):
                allele = loci.juvenile_calls[member, locus, copy]
                if allele != NONE:
                    alleles[end] = allele
                    end += copies[allele] == 0
                    copies[allele] += 1
        while end > CLASSES:
            end -= 1
            for k in range(1, end):
                if copies[alleles[k]] < copies[alleles[end]]:
                    alleles[k], alleles[end] = alleles[end], alleles[k]
            copies[alleles[end]] = 0
        loci.family_alleles[family, locus, 0], most = end - 1, max(most, end - 1)
        for k in range(1, CLASSES):
            copies[alleles[k * (k < end)]] = 0
            loci.family_alleles[family, locus, k] = alleles[k] if k < end else len(loci.frequency)
    loci.most_alleles[family] = most


@inner_kernel
def _class_of(loci: Multiallelic, locus: int, family: int, allele: int) -> np.uint32:
    found = 0
    for k in range(1, MAX_FAMILY_ALLELES + 1):
        found += k * (loci.family_alleles[family, locus, k] == allele)
    return np.uint32(found)


@kernel
def _send_from_one(loci: Multiallelic, member: int, edge: int) -> None:
    """The message of a lone juvenile is a sum of one term for each of the parent's two genes.

    It needs only the mate's gametes, which `believe` has just found.
    """
    for locus in range(len(loci.sizes)):
        a, b = loci.juvenile_calls[member, locus, 0], loci.juvenile_calls[member, locus, 1]
        if a == NONE:
            store(loci.messages, (edge, locus, 0, 0), 1.0)
            continue
        pair, lone = call_weights(a, b, loci.dropout[JUVENILE, locus])
        b = a if b == NONE else b
        error = loci.mistyping[locus]
        as_a, as_b = error * loci.frequency[a], error * loci.frequency[b]
        scale, is_unlike = (1 - error) / loci.totals[locus], np.uint8(a != b)
        mate_a = scale * loci.margins[locus, 1] + as_a
        mate_b = scale * loci.margins[locus, 1 + is_unlike] + as_b
        slope_a, slope_b = pair * mate_b + lone, pair * mate_a
        other = slope_a * as_a + slope_b * as_b + lone * mate_a
        first = other + (1 - error) * (slope_a + slope_b * (1 - is_unlike))
        second = other + (1 - error) * slope_b * is_unlike
        terms = other * load(IN_LANE, (0, 0)) + first * load(IN_LANE, (1, 0))
        terms += second * load(IN_LANE, (2, 0))
        scale = 0.5 / max(first, second)
        store(loci.messages, (edge, locus, 0, 0), at_least((terms + other) * scale, MESSAGE_FLOOR))
        store(loci.messages, (edge, locus, 1, 0), at_least((terms + first) * scale, MESSAGE_FLOOR))
        store(loci.messages, (edge, locus, 2, 0), at_least((terms + second) * scale, MESSAGE_FLOOR))


@inner_kernel
def _believed(loci: Multiallelic, side: int, locus: int, g: int) -> float:
    """The chance that the parent on this side has class genotype g, by its other families."""
    return loci.pooled[side, locus, _LOW[g], _HIGH[g]] * _ORDERS[g]


@inner_kernel
def _multiply_in(loci: Multiallelic, locus: int, family: int, member: int, genotypes: int) -> None:
    """Multiply `factor`, which is symmetric in the two parents' genotypes, by a member's call."""
    a, b = loci.juvenile_calls[member, locus, 0], loci.juvenile_calls[member, locus, 1]
    if a == NONE:
        return
    pair, lone = call_weights(a, b, loci.dropout[JUVENILE, locus])
    b = a if b == NONE else b
    class_a, class_b = _class_of(loci, locus, family, a), _class_of(loci, locus, family, b)
    error, factor = loci.mistyping[locus], loci.factor
    as_a, as_b = error * loci.frequency[a], error * loci.frequency[b]
    for start in range(0, genotypes, LANES):
        read_a = (1 - error) * load(_PASSED, (class_a, start)) + as_a
        read_b = (1 - error) * load(_PASSED, (class_b, start)) + as_b
        with_a, with_b = pair * read_b + lone, pair * read_a
        alone = lone * read_a + as_a * with_a + as_b * with_b
        with_a, with_b = (1 - error) * with_a, (1 - error) * with_b
        for g in range(genotypes):
            chance = _PASSED[class_a, g] * with_a + (_PASSED[class_b, g] * with_b + alone)
            store(factor, (g, start), load(factor, (g, start)) * chance)


@kernel
def _rescale(loci: Multiallelic, genotypes: int) -> None:
    factor, largest = loci.factor, spread(0.0)
    for start in range(0, genotypes, LANES):
        for g in range(genotypes):
            largest = at_least(largest, load(factor, (g, start)))
    scale = 1 / largest_of(largest)
    for start in range(0, genotypes, LANES):
        for g in range(genotypes):
            store(factor, (g, start), at_least(load(factor, (g, start)) * scale, PRODUCT_FLOOR))


@inner_kernel
def _send(loci: Multiallelic, locus: int, genotypes: int, side: int) -> float:
    """Sum `factor` over the belief about this side's mate into `sent`, and return the largest."""
    largest = spread(0.0)
    for start in range(0, genotypes, LANES):
        sent = spread(0.0)
        for g in range(genotypes):
            sent += load(loci.factor, (g, start)) * _believed(loci, 1 - side, locus, g)
        store(loci.sent, (start,), sent)
        largest = at_least(largest, sent)
    return largest_of(largest)


@kernel
def _total(loci: Multiallelic, locus: int, genotypes: int) -> float:
    """Sum `factor` over the beliefs about both parents."""
    _send(loci, locus, genotypes, np.int64(0))
    total = 0.0
    for g in range(genotypes):
        total += loci.sent[g] * _believed(loci, np.int64(0), locus, g)
    return total


@kernel
def _tally_family(
    loci: Multiallelic, locus: int, family: int, members: Ints, genotypes: int
) -> None:
    scale = 1 / _total(loci, locus, genotypes)
    for g in range(genotypes):
        loci.sent[g] = scale * _believed(loci, np.int64(1), locus, g)
    store(loci.sent, (genotypes,), 0.0)
    error, dropouts, mistypings = loci.mistyping[locus], spread(0.0), spread(0.0)
    for member in members:
        a, b = loci.juvenile_calls[member, locus, 0], loci.juvenile_calls[member, locus, 1]
        if b == NONE:
            continue
        loci.tally[JUVENILE, CALLS, locus] += 1
        class_a, class_b = _class_of(loci, locus, family, a), _class_of(loci, locus, family, b)
        as_a, as_b = error * loci.frequency[a], error * loci.frequency[b]
        for start in range(0, genotypes, LANES):
            v_a = (1 - error) * load(_PASSED, (class_a, start)) + as_a
            v_b = (1 - error) * load(_PASSED, (class_b, start)) + as_b
            second = load(loci.sent, (start,))
            for g in range(genotypes):
                u_a = (1 - error) * _PASSED[class_a, g] + as_a
                u_b = (1 - error) * _PASSED[class_b, g] + as_b
                dropped, mistyped = expected_errors(
                    loci, locus, a, b, np.int64(JUVENILE), u_a, u_b, v_a, v_b
                )
                weight = load(loci.factor, (g, start)) * second
                weight *= _believed(loci, np.int64(0), locus, g)
                dropouts += dropped * weight
                mistypings += mistyped * weight
    loci.tally[JUVENILE, DROPOUTS, locus] += sum_of(dropouts)
    loci.tally[JUVENILE, MISTYPINGS, locus] += sum_of(mistypings)


@kernel
def weigh_family(
    loci: Multiallelic | None,
    family: int,
    members: Ints,
    origins: tuple[int, int],
    other_edges: tuple[Ints, Ints],
    is_due: tuple[bool, bool],
    is_trial: bool,
    is_tallied: bool,
) -> float:
    """Renew the messages that are due; or, on trial, give log P(last member's calls | all else)."""
    if loci is None:
        return 0.0
    is_lone = len(members) == 1 and not is_tallied
    for side in range(2):
        if not is_due[1 - side]:
            continue
        pooled = NONE if is_lone else side
        believe(
            loci, origins[side], other_edges[side], family, pooled, np.int64(NONE), np.bool_(False)
        )
        if is_lone:
            _send_from_one(loci, members[0], 2 * family + 1 - side)
    log_chance, product, own = 0.0, 1.0, np.uint32(family)
    for locus in range(len(loci.sizes) if not is_lone and (is_due[0] or is_due[1]) else 0):
        classes = np.int64(loci.family_alleles[own, locus, 0])
        genotypes, before = (classes + 1) * (classes + 2) >> 1, 1.0
        for start in range(0, genotypes, LANES):
            for g in range(genotypes):
                store(loci.factor, (g, start), 1.0)
        for k in range(len(members)):
            prefetch(loci.juvenile_calls, (members[k], locus + 16, 0))
            if k % RESCALE_EVERY == RESCALE_EVERY - 1:
                _rescale(loci, genotypes)
            if is_trial and k == len(members) - 1:
                before = _total(loci, locus, genotypes)
            _multiply_in(loci, locus, own, members[k], genotypes)
        if is_trial:
            product *= _total(loci, locus, genotypes) / before
            if product < 1e-100:
                log_chance, product = log_chance + math.log(product), 1.0
            continue
        for side in range(2):
            if is_due[side]:
                scale = 1 / _send(loci, locus, genotypes, side)
                message = loci.messages[2 * own + side, locus]
                for g in range(genotypes):
                    value = max(loci.sent[g] * scale, MESSAGE_FLOOR)
                    message[_LOW[g], _HIGH[g]] = message[_HIGH[g], _LOW[g]] = value
        if is_tallied:
            _tally_family(loci, locus, own, members, genotypes)
    return log_chance + math.log(product)
