"""Genotype likelihoods at loci with many alleles.

With u(a) and v(a) the chances that the alleles from the two parents are read as a,

    P(call a/b) = pair · (u(a)·v(b) + u(b)·v(a)) + lone · (u(a) + v(a))
    u(a) = (1 − mistyping) · P(the parent passes on a) + mistyping · frequency(a)

where `pair` and `lone` are the weights of `call_weights`. Alleles that no fish in view has are
pooled, so the tables stay small however many alleles the locus has.
"""

import math

import numpy as np

from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.state import (
    ADULT,
    CALLS,
    CLASSES,
    DROPOUTS,
    JUVENILE,
    MAX_FAMILY_ALLELES,
    MESSAGE_FLOOR,
    MISTYPINGS,
    NONE,
    PRODUCT_FLOOR,
    RESCALE_EVERY,
    Floats,
    Ints,
    Multiallelic,
)

# Genotypes of classes, ordered so that those of the first k classes come first.
_LOW = np.array([low for high in range(CLASSES) for low in range(high + 1)])
_HIGH = np.array([high for high in range(CLASSES) for _ in range(high + 1)])
# By class and genotype, the chance of passing on that class's allele. Class 0 has no one allele.
_PASSED = np.array([((k == _LOW) / 2 + (k == _HIGH) / 2) * (k > 0) for k in range(CLASSES)])

# Rows of `indices`. By allele, _PLACE is its place in _ALLELES and _COPIES a count; both are left
# at zero between uses.
_PLACE, _ALLELES, _CLASS, _COPIES = range(4)
# Rows of `vectors`. Rows 0 and 1 are the two parents' beliefs by class genotype.
_READ_A, _READ_B, _MASS, _MARGIN, _SENT = range(2, 7)


@inner_kernel
def call_weights(first: int, second: int, dropout: float) -> tuple[float, float]:
    """(pair, lone) for a half call, an apparent homozygote or a heterozygote."""
    if second == NONE:
        return 0.0, 0.5
    if second == first:
        return 0.5 * (1 - dropout), 0.5 * dropout
    return 1 - dropout, 0.0


@inner_kernel
def _rescale(table: Floats, size: int) -> float:
    """Divide a lower triangle by its largest entry, and return that."""
    largest = 0.0
    for i in range(size):
        for j in range(i + 1):
            largest = max(largest, table[i, j])
    for i in range(size):
        for j in range(i + 1):
            table[i, j] = max(table[i, j] / largest, PRODUCT_FLOOR)
    return largest


@inner_kernel
def _list_allele(indices: Ints, allele: int, size: int) -> int:
    if allele == NONE or indices[_PLACE, allele]:
        return size
    indices[_PLACE, allele] = size
    indices[_ALLELES, size] = allele
    return size + 1


@inner_kernel
def _set_prior(loci: Multiallelic, locus: int, origin: int, size: int) -> None:
    """Hardy-Weinberg, × the likelihood of its call for a sampled adult, adding to one."""
    belief, vectors = loci.belief, loci.vectors
    for i in range(size):
        for j in range(i):
            belief[i, j] = 2 * vectors[_MASS, i] * vectors[_MASS, j]
        belief[i, i] = vectors[_MASS, i] ** 2
    if origin == len(loci.adult_calls) or loci.adult_calls[origin, locus, 0] == NONE:
        return
    a, b = loci.adult_calls[origin, locus, 0], loci.adult_calls[origin, locus, 1]
    pair, lone = call_weights(a, b, loci.dropout[ADULT, locus])
    b = a if b == NONE else b
    error, p_a, p_b = loci.mistyping[locus], loci.frequency[a], loci.frequency[b]
    scale = 0.5 / (pair * p_a * p_b + lone * p_a)
    for i in range(size):
        read_a = error * p_a + (1 - error) * (loci.indices[_PLACE, a] == i)
        read_b = error * p_b + (1 - error) * (loci.indices[_PLACE, b] == i)
        vectors[_READ_A, i], vectors[_READ_B, i] = read_a, read_b
        for j in range(i + 1):
            crossed = read_a * vectors[_READ_B, j] + read_b * vectors[_READ_A, j]
            belief[i, j] *= scale * (pair * crossed + lone * (read_a + vectors[_READ_A, j]))


@kernel
def _believe(
    loci: Multiallelic, locus: int, origin: int, edges: Ints, family: int, sib: int
) -> tuple[int, float]:
    """Fill `belief` with prior × messages, over the alleles of the parent, its edges and `family`.

    Given the slot of a `sib`, half of the prior's genes are copies of that fish's.
    Returns the number of alleles, with the pooled rest as place 0, and the log of any rescaling.
    """
    indices, belief, adults = loci.indices, loci.belief, len(loci.adult_calls)
    size = 1
    for k in range(len(edges) + (family != NONE)):
        listed = edges[k] >> 1 if k < len(edges) else family
        for place in range(1, loci.family_alleles[listed, locus, 0] + 1):
            size = _list_allele(indices, loci.family_alleles[listed, locus, place], size)
    for copy in range(2 if origin < adults else 0):
        size = _list_allele(indices, loci.adult_calls[origin, locus, copy], size)
    rest = 1.0
    for i in range(1, size):
        allele = indices[_ALLELES, i]
        loci.vectors[_MASS, i] = loci.frequency[allele]
        if sib != NONE:
            loci.vectors[_MASS, i] = 0.5 * (loci.frequency[allele] + loci.gametes[allele, sib])
        rest -= loci.vectors[_MASS, i]
    loci.vectors[_MASS, 0] = max(rest, 1e-12)
    _set_prior(loci, locus, origin, size)
    log_scale = 0.0
    for k in range(len(edges)):
        message = loci.messages[edges[k], locus]
        belief[0, 0] *= message[0, 0]
        for i in range(1, size):
            own = loci.class_of[edges[k] >> 1, indices[_ALLELES, i]]
            indices[_CLASS, i] = own
            for j in range(i + 1):
                belief[i, j] *= message[own, np.uint64(indices[_CLASS, j])]
        if k % RESCALE_EVERY == RESCALE_EVERY - 1:
            log_scale += math.log(_rescale(belief, size))
    for i in range(1, size):
        indices[_PLACE, indices[_ALLELES, i]] = 0
    return size, log_scale


@inner_kernel
def _tally_adult(loci: Multiallelic, locus: int, adult: int, size: int, total: float) -> None:
    """Add the adult's expected errors, straight after `_believe` has seen it."""
    a, b = loci.adult_calls[adult, locus, 0], loci.adult_calls[adult, locus, 1]
    if b == NONE:
        return
    loci.tally[ADULT, CALLS, locus] += 1
    for i in range(size):
        for j in range(i + 1):
            dropouts, mistypings = _expected_errors(loci, locus, a, b, ADULT, i, j)
            loci.tally[ADULT, DROPOUTS, locus] += dropouts * loci.belief[i, j] / total
            loci.tally[ADULT, MISTYPINGS, locus] += mistypings * loci.belief[i, j] / total


@inner_kernel
def _expected_errors(
    loci: Multiallelic, locus: int, a: int, b: int, group: int, i: int, j: int
) -> tuple[float, float]:
    """Dropouts and mistypings in the call a/b, given entries i and j of _READ_A and _READ_B."""
    pair, lone = call_weights(a, b, loci.dropout[group, locus])
    a_i, a_j = loci.vectors[_READ_A, i], loci.vectors[_READ_A, j]
    b_i, b_j = loci.vectors[_READ_B, i], loci.vectors[_READ_B, j]
    as_a = loci.mistyping[locus] * loci.frequency[a]
    as_b = loci.mistyping[locus] * loci.frequency[b]
    dropped = lone * (a_i + a_j)
    mistyped = pair * (as_a * (b_i + b_j) + as_b * (a_i + a_j)) + 2 * lone * as_a
    mistyped += loci.mistyping[locus] * dropped  # The lost allele, which nobody saw.
    scale = 1 / (pair * (a_i * b_j + b_i * a_j) + dropped)
    return dropped * scale, mistyped * scale


@kernel
def update_parent(
    loci: Multiallelic, origin: int, edges: Ints, slot: int, is_tallied: bool, sib: int
) -> float:
    """The log evidence for a parent with these edges. Its gametes go to `slot`, unless NONE."""
    log_evidence, margin = 0.0, loci.vectors[_MARGIN]
    for locus in range(len(loci.mistyping)):
        size, log_scale = _believe(loci, locus, origin, edges, np.int64(NONE), sib)
        total = 0.0
        for i in range(size):
            row = 0.0
            for j in range(i):
                row += loci.belief[i, j]
                margin[j] += loci.belief[i, j]
            margin[i] = row + 2 * loci.belief[i, i]
            total += row + loci.belief[i, i]
        log_evidence += log_scale + math.log(total)
        if is_tallied:
            _tally_adult(loci, locus, origin, size, total)
        if slot != NONE:
            rest = 0.5 * margin[0] / (total * loci.vectors[_MASS, 0])
            for allele in range(loci.first_allele[locus], loci.first_allele[locus + 1]):
                loci.gametes[np.uint64(allele), slot] = rest * loci.frequency[np.uint64(allele)]
            for i in range(1, size):
                loci.gametes[loci.indices[_ALLELES, i], slot] = 0.5 * margin[i] / total
    return log_evidence


@inner_kernel
def _classify(loci: Multiallelic, locus: int, family: int, members: Ints) -> int:
    """Give the members' commonest alleles a class each, and return the number of genotypes."""
    indices, classed = loci.indices, loci.family_alleles[family, locus]
    for k in range(1, classed[0] + 1):
        loci.class_of[family, classed[k]] = 0
    seen = 0
    for member in members:
        for copy in range(2):
            allele = loci.juvenile_calls[member, locus, copy]
            if allele != NONE:
                if indices[_COPIES, allele] == 0:
                    indices[_ALLELES, seen] = allele
                    seen += 1
                indices[_COPIES, allele] += 1
    while seen > MAX_FAMILY_ALLELES:
        seen -= 1
        for k in range(seen):
            if indices[_COPIES, indices[_ALLELES, k]] < indices[_COPIES, indices[_ALLELES, seen]]:
                rarer = indices[_ALLELES, k]
                indices[_ALLELES, k] = indices[_ALLELES, seen]
                indices[_ALLELES, seen] = rarer
        indices[_COPIES, indices[_ALLELES, seen]] = 0
    classed[0] = seen
    for k in range(seen):
        classed[k + 1] = indices[_ALLELES, k]
        loci.class_of[family, classed[k + 1]] = k + 1
        indices[_COPIES, classed[k + 1]] = 0
    return (seen + 1) * (seen + 2) // 2


@inner_kernel
def _pool_belief(loci: Multiallelic, size: int, family: int, genotypes: int, side: int) -> None:
    """Sum `belief` into the family's class genotypes, scaled to add to one."""
    pooled, total = loci.vectors[side], 0.0
    for g in range(genotypes):
        pooled[g] = 0.0
    for i in range(size):
        own = np.int64(loci.class_of[family, loci.indices[_ALLELES, i]]) if i else 0
        loci.indices[_CLASS, i] = own
        for j in range(i + 1):
            low, high = min(own, loci.indices[_CLASS, j]), max(own, loci.indices[_CLASS, j])
            pooled[np.uint64((high * (high + 1) >> 1) + low)] += loci.belief[i, j]
            total += loci.belief[i, j]
    for g in range(genotypes):
        pooled[g] /= total


@inner_kernel
def _read(loci: Multiallelic, locus: int, family: int, a: int, b: int, genotypes: int) -> None:
    """For each class genotype of a parent, the chance that its gamete is read as a, and as b."""
    error = loci.mistyping[locus]
    class_a, class_b = loci.class_of[family, a], loci.class_of[family, b]
    as_a, as_b = error * loci.frequency[a], error * loci.frequency[b]
    for g in range(genotypes):
        loci.vectors[_READ_A, g] = (1 - error) * _PASSED[class_a, g] + as_a
        loci.vectors[_READ_B, g] = (1 - error) * _PASSED[class_b, g] + as_b


@inner_kernel
def _multiply_in(loci: Multiallelic, locus: int, family: int, member: int, genotypes: int) -> None:
    """Multiply `factor`, which is symmetric in the two parents' genotypes, by a member's call."""
    a, b = loci.juvenile_calls[member, locus, 0], loci.juvenile_calls[member, locus, 1]
    if a == NONE:
        return
    pair, lone = call_weights(a, b, loci.dropout[JUVENILE, locus])
    _read(loci, locus, family, a, a if b == NONE else b, genotypes)
    read_a, read_b = loci.vectors[_READ_A], loci.vectors[_READ_B]
    for g in range(genotypes):
        with_a, with_b, alone = pair * read_b[g] + lone, pair * read_a[g], lone * read_a[g]
        for h in range(g + 1):
            loci.factor[g, h] *= with_a * read_a[h] + with_b * read_b[h] + alone


@inner_kernel
def _send(loci: Multiallelic, genotypes: int, source: int) -> float:
    """Sum `factor` over the belief of one parent into _SENT, and return its sum over both."""
    belief, sent, total = loci.vectors[source], loci.vectors[_SENT], 0.0
    for g in range(genotypes):
        row = 0.0
        for h in range(g):
            row += loci.factor[g, h] * belief[h]
            sent[h] += loci.factor[g, h] * belief[g]
        sent[g] = row + loci.factor[g, g] * belief[g]
    for g in range(genotypes):
        total += sent[g] * loci.vectors[1 - source, g]
    return total


@inner_kernel
def _store_message(loci: Multiallelic, edge: int, locus: int, genotypes: int) -> None:
    sent, message, largest = loci.vectors[_SENT], loci.messages[edge, locus], 0.0
    for g in range(genotypes):
        largest = max(largest, sent[g])
    for g in range(genotypes):
        value = max(sent[g] / largest, MESSAGE_FLOOR)
        message[_LOW[g], _HIGH[g]] = message[_HIGH[g], _LOW[g]] = value


@inner_kernel
def _tally_family(
    loci: Multiallelic, locus: int, family: int, members: Ints, genotypes: int, total: float
) -> None:
    first, second = loci.vectors[0], loci.vectors[1]
    for member in members:
        a, b = loci.juvenile_calls[member, locus, 0], loci.juvenile_calls[member, locus, 1]
        if b == NONE:
            continue
        _read(loci, locus, family, a, b, genotypes)
        all_dropouts = all_mistypings = 0.0
        for g in range(genotypes):
            for h in range(g + 1):
                beliefs = first[g] * second[h] + (first[h] * second[g] if h < g else 0.0)
                dropouts, mistypings = _expected_errors(loci, locus, a, b, JUVENILE, g, h)
                all_dropouts += dropouts * beliefs * loci.factor[g, h]
                all_mistypings += mistypings * beliefs * loci.factor[g, h]
        loci.tally[JUVENILE, CALLS, locus] += 1
        loci.tally[JUVENILE, DROPOUTS, locus] += all_dropouts / total
        loci.tally[JUVENILE, MISTYPINGS, locus] += all_mistypings / total


@kernel
def weigh_family(
    loci: Multiallelic,
    family: int,
    members: Ints,
    origins: tuple[int, int],
    other_edges: tuple[Ints, Ints],
    is_trial: bool,
    is_tallied: bool,
) -> float:
    """Renew the family's messages; or, on trial, give log P(last member's calls | all else)."""
    log_chance = 0.0
    for locus in range(len(loci.mistyping)):
        genotypes = _classify(loci, locus, family, members)
        for side in range(2):
            size, _ = _believe(
                loci, locus, origins[side], other_edges[side], family, np.int64(NONE)
            )
            _pool_belief(loci, size, family, genotypes, side)
        for g in range(genotypes):
            for h in range(g + 1):
                loci.factor[g, h] = 1.0
        before = total = 1.0
        for k in range(len(members)):
            if k % RESCALE_EVERY == RESCALE_EVERY - 1:
                _rescale(loci.factor, genotypes)
            if is_trial and k == len(members) - 1:
                before = _send(loci, genotypes, np.int64(0))
            _multiply_in(loci, locus, family, members[k], genotypes)
        for side in range(1 if is_trial else 2):
            total = _send(loci, genotypes, 1 - side)
            _store_message(loci, 2 * family + side, locus, genotypes)
        if is_trial:
            log_chance += math.log(total / before)
        if is_tallied:
            _tally_family(loci, locus, family, members, genotypes, total)
    return log_chance
