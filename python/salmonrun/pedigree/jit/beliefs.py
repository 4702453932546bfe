"""Belief propagation over the pedigree, for both kinds of locus and for sex.

No parent's genotype is ever drawn. Each is summed out through the messages of its families, which
is exact where the pedigree has no loops and the messages are up to date.
"""

import math

import numpy as np

from salmonrun.pedigree.jit import biallelic, multiallelic, parent_belief
from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.state import NONE, Chain, Ints, Sexes
from salmonrun.pedigree.jit.tree import gather, tell_mates

# A mating has weight 1 − SEX_CONTRAST if its parents are of one sex, and 1 + SEX_CONTRAST if not.
# Ruling such matings out would freeze two groups whose sexes had been guessed in opposite ways.
SEX_CONTRAST = 0.98
MAX_MATES_TOLD = 2

# Rows of Chain.lists.
MEMBERS, EDGES, MATE_EDGES, BUNDLE, CANDIDATES = range(5)


@inner_kernel
def _believe_sex(sexes: Sexes, origin: int, edges: Ints) -> tuple[float, float]:
    """P(female) − P(male) from the record and these edges, and the log evidence."""
    lean, log_evidence = sexes.recorded[origin], 0.0
    for edge in edges:
        agreement = 1 + lean * sexes.messages[edge]
        lean = min(max((lean + sexes.messages[edge]) / agreement, -0.999999), 0.999999)
        log_evidence += math.log(agreement)
    return lean, log_evidence


@kernel
def weigh_parent(
    chain: Chain, origin: int, edges: Ints, slot: int, is_tallied: bool, sib: int
) -> float:
    """The log evidence for one parent at all these edges. It is stored in `slot`, unless NONE.

    The parent is taken to be a full sib of the fish in the slot `sib`, unless that is NONE.
    """
    lean, log_evidence = _believe_sex(chain.sexes, origin, edges)
    log_evidence += parent_belief.update_parent(
        chain.multiallelic, origin, edges, slot, is_tallied, sib
    )
    log_evidence += biallelic.update_parent(chain.biallelic, origin, edges, slot, is_tallied, sib)
    if slot != NONE:
        chain.sexes.believed[slot], chain.evidence[slot] = lean, log_evidence
    return log_evidence


@kernel
def weigh_family(chain: Chain, family: int, newcomer: int, is_tallied: bool) -> float:
    """Renew the family's messages; or, given a newcomer, only find log P(its calls | it joins)."""
    tree, lists = chain.tree, chain.lists
    size = gather(tree.first_member[family], tree.next_member, np.int64(NONE), lists[MEMBERS])
    first, second = tree.parent_of[2 * family], tree.parent_of[2 * family + 1]
    first_count = gather(tree.first_edge[first], tree.next_edge, 2 * family, lists[EDGES])
    second_count = gather(
        tree.first_edge[second], tree.next_edge, 2 * family + 1, lists[MATE_EDGES]
    )
    edges = (lists[EDGES][:first_count], lists[MATE_EDGES][:second_count])
    origins = (min(first, tree.adults), min(second, tree.adults))
    is_trial = newcomer != NONE
    if is_trial:
        lists[MEMBERS, size] = newcomer
        size += 1
        family = len(tree.family_size) - 1  # A spare that no juvenile is ever put in.
    else:
        for side in range(2):
            lean, _ = _believe_sex(chain.sexes, origins[side], edges[side])
            chain.sexes.messages[2 * family + 1 - side] = -SEX_CONTRAST * lean
    members = lists[MEMBERS][:size]
    is_new = is_trial or tree.has_changed[family]
    if is_new:
        multiallelic.classify(chain.multiallelic, family, members)
        tree.has_changed[family] = False
    # A message that nothing has made stale would come out the same again.
    is_whole = is_new or is_tallied
    is_due = (is_whole or tree.is_stale[2 * family], is_whole or tree.is_stale[2 * family + 1])
    for side in range(0 if is_trial else 2):
        if is_due[side]:
            tree.is_stale[2 * family + side] = False
            tell_mates(tree, tree.parent_of[2 * family + side], 2 * family + side)
    log_chance = multiallelic.weigh_family(
        chain.multiallelic, family, members, origins, edges, is_due, is_trial, is_tallied
    )
    log_chance += biallelic.weigh_family(
        chain.biallelic, family, members, origins, edges, is_trial, is_tallied
    )
    return log_chance


@inner_kernel
def refresh_parent(chain: Chain, slot: int, is_tallied: bool) -> None:
    tree, edges = chain.tree, chain.lists[EDGES]
    count = gather(tree.first_edge[slot], tree.next_edge, np.int64(NONE), edges)
    weigh_parent(chain, min(slot, tree.adults), edges[:count], slot, is_tallied, np.int64(NONE))


@kernel
def settle(chain: Chain, parent: int, renewed_family: int) -> None:
    """Take in a change to the parent's messages.

    An inferred parent with few mates also passes it on to them, for it alters which alleles they
    must have given. Everything else catches up once a sweep.
    """
    tree = chain.tree
    if parent == tree.adults:
        return
    is_passed_on = parent > tree.adults and tree.mates[parent] <= MAX_MATES_TOLD
    edge = tree.first_edge[parent] if is_passed_on else NONE
    while edge != NONE:
        if edge >> 1 != renewed_family:
            weigh_family(chain, edge >> 1, np.int64(NONE), np.bool_(False))
            refresh_parent(chain, tree.parent_of[edge ^ 1], np.bool_(False))
        edge = tree.next_edge[edge]
    refresh_parent(chain, parent, np.bool_(False))
