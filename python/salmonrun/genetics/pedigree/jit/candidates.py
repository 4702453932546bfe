"""Weights over the slots that could be a parent, and draws from them."""

import random

from salmonrun.genetics.pedigree.jit.beliefs import SEX_CONTRAST
from salmonrun.genetics.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.genetics.pedigree.jit.scan import scan_biallelic, scan_multiallelic
from salmonrun.genetics.pedigree.jit.state import INFERRED_PARENTS, Chain, Floats, Prior, Tree
from salmonrun.genetics.pedigree.jit.tree import is_template

# A new parent stays just possible when the prior has no unsampled adults left.
MIN_UNSEEN_ADULTS = 1e-3


@inner_kernel
def urn_weight(tree: Tree, prior: Prior, slot: int) -> float:
    """One adult's prior weight as the parent of one more family."""
    is_broodstock = prior.marks <= slot < tree.adults
    return (prior.broodstock_evenness if is_broodstock else prior.evenness) + tree.mates[slot]


@inner_kernel
def adults_like(tree: Tree, prior: Prior, slot: int, reserved: int) -> float:
    """How many adults a slot stands for: a template has its share of those not yet seen."""
    if not is_template(tree.adults, slot):
        return 1.0
    unseen = max(prior.unsampled - tree.totals[INFERRED_PARENTS] - reserved, MIN_UNSEEN_ADULTS)
    if slot == 2 * tree.adults:
        return unseen * (1 - prior.related_share)
    return unseen * prior.related_share / tree.adults


@inner_kernel
def mating_weight(chain: Chain, parent: int, mate: int) -> float:
    return 1 - SEX_CONTRAST * chain.sexes.believed[parent] * chain.sexes.believed[mate]


@kernel
def weigh_candidates(
    chain: Chain, prior: Prior, juvenile: int, kept: int, weights: Floats
) -> float:
    """Prior × likelihood of each slot as a new mate for `kept`, and the log of their scale."""
    tree, adults = chain.tree, chain.tree.adults
    reserved = int(is_template(adults, kept))
    for slot in range(adults):
        weights[slot] = urn_weight(tree, prior, slot)
    related = prior.evenness * adults_like(tree, prior, adults, reserved)
    for slot in range(adults, 2 * adults):
        weights[slot] = related
    weights[2 * adults] = prior.evenness * adults_like(tree, prior, 2 * adults, reserved)
    inferred, mates = weights[2 * adults + 1 :], tree.mates[2 * adults + 1 :]
    for k in range(len(inferred)):
        inferred[k] = prior.evenness * (mates[k] > 0) + mates[k]
    contrast = SEX_CONTRAST * chain.sexes.believed[kept]
    for slot in range(len(weights)):
        weights[slot] *= 1 - contrast * chain.sexes.believed[slot]
    log_scale = scan_multiallelic(chain.multiallelic, juvenile, kept, weights)
    if len(chain.biallelic.gametes):
        log_scale += scan_biallelic(chain.biallelic, juvenile, kept, weights)
    if not reserved:
        weights[kept] = 0.0
    return log_scale


@kernel
def total_of(weights: Floats) -> float:
    total = 0.0
    for k in range(len(weights)):
        total += weights[k]
    return total


@kernel
def draw(weights: Floats, total: float) -> int:
    """An index, with chances in proportion to the weights."""
    left, chosen = random.random() * total, 0
    for k in range(len(weights)):
        if weights[k] > 0:
            chosen = k
            left -= weights[k]
            if left < 0:
                break
    return chosen
