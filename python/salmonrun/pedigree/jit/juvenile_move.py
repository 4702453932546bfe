"""Gibbs steps for one juvenile: keep one parent, draw the other, then change sides."""

import math
import random

import numpy as np

from salmonrun.pedigree.jit.beliefs import settle, weigh_family
from salmonrun.pedigree.jit.candidates import (
    draw,
    kin_discount,
    mating_weight,
    tally_sibs,
    total_of,
    urn_weight,
    weigh_candidates,
)
from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.state import (
    FAMILIES,
    NONE,
    SLOTS_USED,
    Chain,
    Prior,
    Tree,
)
from salmonrun.pedigree.jit.tree import (
    add_member,
    family_of_pair,
    link,
    remove_member,
    unlink,
)

# Joining a family is scored exactly unless the scan gives it less than this share of the weight.
NEGLIGIBLE_SHARE = 1e-7
MAX_LOG_WEIGHT = 600.0
_UNTRIED = math.inf


@inner_kernel
def _visit_rate(family_size: int, visits: float) -> float:
    """A large family has only about this many of its members visited in a sweep.

    Weighting each destination by its own rate keeps the chain's target unchanged.
    """
    return min(1.0, visits / family_size)


@inner_kernel
def _new_family_prior(tree: Tree, prior: Prior, kept: int) -> float:
    """The prior weight of a new family of `kept`, for each unit of its mate's urn weight."""
    families = tree.totals[FAMILIES]
    urn = 2 * families + prior.evenness * (prior.marks + prior.unsampled)
    urn += prior.broodstock_evenness * (tree.adults - prior.marks)
    opening = prior.concentration + prior.discount * families
    return opening * 2 * urn_weight(tree, prior, kept) / (urn * (urn + 1))


@kernel
def _weigh_mates(
    chain: Chain, prior: Prior, juvenile: int, kept: int, weighed: int, visits: float
) -> None:
    """Fill `weights` for the juvenile's other parent. A mate of `kept` means joining their family.

    The families of the parent `weighed`, unless NONE, have had their trials already.
    """
    tree = chain.tree
    weights = chain.weights[: tree.totals[SLOTS_USED]]
    log_scale = weigh_candidates(chain, prior, juvenile, kept, weights)
    new_family, enough = _new_family_prior(tree, prior, kept), total_of(weights) * NEGLIGIBLE_SHARE
    edge = tree.first_edge[kept]
    while edge != NONE:
        mate, size = tree.parent_of[edge ^ 1], tree.family_size[edge >> 1]
        joining = (size - prior.discount) * _visit_rate(size + 1, visits) / new_family
        weights[mate] *= joining / (
            urn_weight(tree, prior, mate) * mating_weight(chain, kept, mate)
        )
        if weights[mate] > enough:
            if mate != weighed or chain.trials[edge >> 1] == _UNTRIED:
                chain.trials[edge >> 1] = weigh_family(chain, edge >> 1, juvenile, np.bool_(False))
            log_weight = chain.trials[edge >> 1] - log_scale
            weights[mate] = joining * math.exp(min(log_weight, MAX_LOG_WEIGHT))
            weights[mate] /= kin_discount(prior, chain.sib_ratios[mate])
        else:
            chain.trials[edge >> 1] = _UNTRIED
        edge = tree.next_edge[edge]


@kernel
def _detach(chain: Chain, juvenile: int) -> tuple[int, int]:
    """Take the juvenile out of its family, and return its parents in random order."""
    tree, family = chain.tree, chain.tree.family_of[juvenile]
    remove_member(tree, juvenile)
    edge = 2 * family + (random.random() < 0.5)
    if tree.family_size[family]:
        parents = tree.parent_of[edge], tree.parent_of[edge ^ 1]
        weigh_family(chain, family, np.int64(NONE), np.bool_(False))
    else:
        parents = unlink(tree, edge), unlink(tree, edge ^ 1)
    for parent in parents:
        settle(chain, parent, family)
    return parents


@kernel
def _attach(chain: Chain, juvenile: int, parent: int, mate: int) -> None:
    tree = chain.tree
    family = family_of_pair(tree, parent, mate)
    if family == NONE:
        family = 0
        while tree.family_size[family]:
            family += 1
        link(tree, 2 * family, parent)
        link(tree, 2 * family + 1, mate)
    add_member(tree, family, juvenile)
    weigh_family(chain, family, np.int64(NONE), np.bool_(False))
    for side in range(2):
        settle(chain, tree.parent_of[2 * family + side], family)


@kernel
def move_juvenile(chain: Chain, prior: Prior, juvenile: int, visits: float) -> None:
    """Draw both parents afresh. A juvenile that has no family yet starts from two strangers."""
    tree = chain.tree
    kept = tree.adults
    if tree.family_of[juvenile] != NONE:
        if random.random() >= _visit_rate(tree.family_size[tree.family_of[juvenile]], visits):
            return
        kept, _ = _detach(chain, juvenile)
    weights, weighed = chain.weights[: tree.totals[SLOTS_USED]], NONE
    for _ in range(2):
        if kept != weighed:  # A second stranger has the weights of the first.
            _weigh_mates(chain, prior, juvenile, kept, weighed, visits)
        weighed, kept = kept, draw(weights, total_of(weights))
        tally_sibs(chain, prior, weights, kept)
    _attach(chain, juvenile, kept, weighed)
