"""Weights over the slots that could be a parent, and draws from them."""

import random

import numpy as np

from salmonrun.pedigree.jit.beliefs import SEX_CONTRAST
from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.scan import scan_biallelic, scan_multiallelic
from salmonrun.pedigree.jit.state import INFERRED_PARENTS, SINGLE_LANES, Chain, Floats, Prior, Tree

# A new parent stays just possible when the prior has no unsampled adults left.
MIN_UNSEEN_ADULTS = 1e-3


@inner_kernel
def urn_weight(tree: Tree, prior: Prior, slot: int) -> float:
    """One adult's prior weight as the parent of one more family."""
    is_broodstock = prior.marks <= slot < tree.adults
    return (prior.broodstock_evenness if is_broodstock else prior.evenness) + tree.mates[slot]


@inner_kernel
def unseen_adults(tree: Tree, prior: Prior, reserved: int) -> float:
    """How many adults the stranger stands for."""
    return max(prior.unsampled - tree.totals[INFERRED_PARENTS] - reserved, MIN_UNSEEN_ADULTS)


@inner_kernel
def kin_discount(prior: Prior, sib_ratio: float) -> float:
    """What a candidate's weight is divided by, because the parent might only be its sib.

    Any two parents are full sibs with chance `sib_rate`, which gives each pair the factor
    1 + rate·(likelihood ratio − 1). Taking the two to be one fish forgoes that factor.
    """
    return 1 + prior.sib_rate * (sib_ratio - 1)


@inner_kernel
def mating_weight(chain: Chain, parent: int, mate: int) -> float:
    return 1 - SEX_CONTRAST * chain.sexes.believed[parent] * chain.sexes.believed[mate]


@kernel
def weigh_candidates(
    chain: Chain, prior: Prior, juvenile: int, kept: int, weights: Floats
) -> float:
    """Prior × likelihood of each slot as a new mate for `kept`, and the log of their scale."""
    tree, adults = chain.tree, chain.tree.adults
    sibs, contrast = chain.sib_ratios, SEX_CONTRAST * chain.sexes.believed[kept]
    for slot in range(len(weights)):
        is_parent = (slot < adults) | (tree.mates[slot] > 0)
        by_sex = 1 - contrast * chain.sexes.believed[slot]
        weights[slot] = is_parent * urn_weight(tree, prior, slot) * by_sex
        sibs[slot] = 1.0
    for slot in range(len(weights), len(weights) + -len(weights) % SINGLE_LANES):
        chain.weights[slot] = sibs[slot] = 0.0
    weights[adults] = prior.evenness * unseen_adults(tree, prior, np.int64(kept == adults))
    log_scale = scan_multiallelic(chain.multiallelic, juvenile, kept, weights, sibs)
    log_scale += scan_biallelic(chain.biallelic, juvenile, kept, weights, sibs)
    for slot in range(len(weights)):
        is_open = (slot != kept) & ((slot < adults) | (tree.mates[slot] > 0)) | (slot == adults)
        weights[slot] *= is_open / kin_discount(prior, sibs[slot])
    return log_scale


@kernel
def tally_sibs(chain: Chain, prior: Prior, weights: Floats, chosen: int) -> None:
    """Add what the last scan says of the sib rate: each other parent is a pair with the chosen."""
    score = information = 0.0
    for slot in range(len(weights)):
        ratio = prior.sib_ratio_scale * chain.sib_ratios[slot]
        is_other = (weights[slot] > 0) & (slot != chosen) & (slot != chain.tree.adults)
        slope = is_other * (ratio - 1) / kin_discount(prior, ratio)
        score += slope
        information += slope * slope
    chain.sib_tally[0] += score
    chain.sib_tally[1] += information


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
