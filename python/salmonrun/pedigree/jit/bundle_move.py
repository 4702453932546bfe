"""Give some of one parent's families to another parent.

The bundle is one family, all of them or a random part. So this one move hands on a family that is
too large to leave a fish at a time, splits a parent, merges two, or changes who a parent is: a
sampled adult or an unsampled one.
"""

import math
import random

import numpy as np

from salmonrun.pedigree.jit.beliefs import (
    BUNDLE,
    CANDIDATES,
    settle,
    weigh_family,
    weigh_parent,
)
from salmonrun.pedigree.jit.candidates import (
    draw,
    kin_discount,
    total_of,
    unseen_adults,
    urn_weight,
    weigh_candidates,
)
from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.state import (
    NONE,
    PRODUCT_FLOOR,
    SLOTS_USED,
    Chain,
    Ints,
    Prior,
    Tree,
)
from salmonrun.pedigree.jit.tree import (
    add_member,
    family_of_pair,
    gather,
    link,
    remove_member,
    unlink,
)

# The chances of each kind of bundle. The rest take each further family on the toss of a coin.
ONE_FAMILY, ALL_FAMILIES = 0.45, 0.35
PROPOSALS = 4
# The share of proposals that are a stranger, whatever the scan says.
STRANGER_SHARE = 0.3
MAX_LOG_RATIO = 600.0


@kernel
def _choose_bundle(tree: Tree, seed_edge: int, bundle: Ints) -> int:
    """Fill `bundle` with edges of one parent, the seed first, and return how many."""
    kind = random.random()
    share = 0.0 if kind < ONE_FAMILY else 1.0 if kind < ONE_FAMILY + ALL_FAMILIES else 0.5
    bundle[0], count = seed_edge, 1
    edge = tree.first_edge[tree.parent_of[seed_edge]]
    while edge != NONE:
        if edge != seed_edge and random.random() < share:
            bundle[count] = edge
            count += 1
        edge = tree.next_edge[edge]
    return count


@inner_kernel
def _log_chance_of_bundle(count: int, left_behind: int) -> float:
    """The chance that `_choose_bundle` picks this same bundle, which makes the move reversible."""
    by_coin = math.log(1 - ONE_FAMILY - ALL_FAMILIES) - math.log(2) * (count - 1 + left_behind)
    outright = ONE_FAMILY * (count == 1) + ALL_FAMILIES * (left_behind == 0)
    return math.log(outright + math.exp(by_coin)) if outright else by_coin


@kernel
def _is_allowed(tree: Tree, bundle: Ints, candidate: int, may_fuse: bool) -> bool:
    """No parent mates with itself, and no pair has two families unless they are to be fused."""
    for moved in bundle:
        mate = tree.parent_of[moved ^ 1]
        if mate == candidate:
            return False
        if not may_fuse and family_of_pair(tree, candidate, mate) != NONE:
            return False
    return True


@kernel
def _log_evidence(chain: Chain, origin: int, edges: Ints, sib: int) -> float:
    return weigh_parent(chain, origin, edges, np.int64(NONE), np.bool_(False), sib)


@kernel
def _log_weight(chain: Chain, prior: Prior, count: int, candidate: int, unrelated: float) -> float:
    """The log posterior weight of the candidate as parent of the bundle, before any discount."""
    tree, edges = chain.tree, chain.lists[BUNDLE]
    own = gather(tree.first_edge[candidate], tree.next_edge, np.int64(NONE), edges[count:])
    if candidate == tree.adults:
        log_weight = unrelated + math.log(unseen_adults(tree, prior, np.int64(0)))
    else:
        origin = min(candidate, tree.adults)
        log_weight = _log_evidence(chain, origin, edges[: count + own], np.int64(NONE))
    for k in range(count):
        log_weight += math.log(urn_weight(tree, prior, candidate) + k)
    return log_weight - chain.evidence[candidate] + _log_chance_of_bundle(count, own)


@kernel
def _log_discount(
    chain: Chain, prior: Prior, count: int, candidate: int, unrelated: float
) -> float:
    """The kin discount. A sib's two genes are taken to be drawn independently."""
    bundle, stranger = chain.lists[BUNDLE][:count], chain.tree.adults
    log_ratio = _log_evidence(chain, stranger, bundle, candidate) - unrelated
    return math.log(kin_discount(prior, math.exp(min(log_ratio, MAX_LOG_RATIO))))


@kernel
def _propose(chain: Chain, prior: Prior, seed_edge: int, current: int) -> None:
    """List the current parent and a few others, drawn by how well they fit one of the juveniles.

    Each slot's chance of being drawn is left in `weights`.
    """
    tree, stranger = chain.tree, chain.tree.adults
    member = tree.first_member[seed_edge >> 1]
    for _ in range(int(random.random() * tree.family_size[seed_edge >> 1])):
        member = tree.next_member[member]
    # The beliefs about an inferred mate depend on the current parent, so the stranger stands in.
    mate = min(tree.parent_of[seed_edge ^ 1], stranger)
    weights = chain.weights[: tree.totals[SLOTS_USED]]
    weigh_candidates(chain, prior, member, mate, weights)
    weights[stranger] = PRODUCT_FLOOR
    scale = (1 - STRANGER_SHARE) / total_of(weights)
    for slot in range(len(weights)):
        weights[slot] *= scale
    weights[stranger] += STRANGER_SHARE
    chain.lists[CANDIDATES, 0] = current
    for k in range(PROPOSALS):
        chain.lists[CANDIDATES, k + 1] = draw(weights, np.float64(1))


@kernel
def _resample(chain: Chain, prior: Prior, count: int, may_fuse: bool) -> int:
    """Choose among the listed candidates by posterior weight over the chance of being listed."""
    candidates = chain.lists[CANDIDATES][: PROPOSALS + 1]
    chosen, best, unrelated = candidates[0], -np.inf, np.inf
    bundle = chain.lists[BUNDLE][:count]
    for k in range(len(candidates)):
        candidate, copies, earlier = candidates[k], 0, 0
        for other in range(len(candidates)):
            copies += candidates[other] == candidate
            earlier += candidates[other] == candidate and other < k
        if earlier or copies == len(candidates):
            continue
        if _is_allowed(chain.tree, bundle, candidate, may_fuse):
            if unrelated == np.inf:  # The evidence for a stranger, which all the candidates need.
                unrelated = _log_evidence(chain, chain.tree.adults, bundle, np.int64(NONE))
            gumbel = -math.log(-math.log(1 - random.random()))
            key = _log_weight(chain, prior, count, candidate, unrelated) + gumbel
            key += math.log(copies) - math.log(chain.weights[candidate])
            # The discount is costly, and cannot lift a candidate by more than this.
            if candidate != chain.tree.adults and key - math.log(1 - prior.sib_rate) > best:
                key -= _log_discount(chain, prior, count, candidate, unrelated)
            if key > best:
                chosen, best = candidate, key
    return chosen


@kernel
def _fuse_twin(tree: Tree, edge: int) -> int:
    """Pour the edge's family into any other of the same two parents. Return the one left."""
    family, twin = edge >> 1, tree.first_edge[tree.parent_of[edge]]
    while twin != NONE and (twin == edge or tree.parent_of[twin ^ 1] != tree.parent_of[edge ^ 1]):
        twin = tree.next_edge[twin]
    if twin == NONE:
        return family
    while tree.family_size[family]:
        member = tree.first_member[family]
        remove_member(tree, member)
        add_member(tree, twin >> 1, member)
    unlink(tree, edge)
    unlink(tree, edge ^ 1)
    return twin >> 1


@kernel
def move_bundle(chain: Chain, prior: Prior, seed_edge: int, may_fuse: bool) -> None:
    """Conditional importance resampling of a bundle's parent. Fusing is for the burn-in only."""
    tree, bundle = chain.tree, chain.lists[BUNDLE]
    count = _choose_bundle(tree, seed_edge, bundle)
    if count == 1 and tree.family_size[seed_edge >> 1] == 1:
        return  # A lone juvenile has its own move.
    current = NONE
    for k in range(count):
        current = unlink(tree, bundle[k])
    settle(chain, current, np.int64(NONE))
    _propose(chain, prior, seed_edge, current)
    parent = _resample(chain, prior, count, may_fuse)
    has_moved = parent != current
    for k in range(count):
        parent = link(tree, bundle[k], parent)
    for k in range(count if has_moved else 0):
        mate = tree.parent_of[bundle[k] ^ 1]
        family = _fuse_twin(tree, bundle[k])
        weigh_family(chain, family, np.int64(NONE), np.bool_(False))
        settle(chain, mate, family)
    settle(chain, parent, seed_edge >> 1)
