"""The prior on pedigrees, and Metropolis steps that learn its parameters from the current one.

Juveniles fall into F full-sib families by a Pitman-Yor process of concentration θ and discount σ:

    P(families) = Π_{i<F} (θ + i·σ) · Π_f (1 − σ)^(n_f − 1) / θ^(J)

where x^(k) is the rising factorial. Each family takes its two parents from a Pólya urn of M marks,
U unsampled adults (weight α each, the `evenness`) and B broodstock (weight β each). With k_p the
families of parent p, K inferred parents and W = α·(M + U) + β·B:

    P(parents) = U! / (U − K)! · Π_p α^(k_p) / W^(2F)

Any two parents are full sibs with chance `sib_rate`: see `kin_discount`.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import expit, gammaln, logit

from salmonrun.pedigree.jit.state import (
    FAMILIES,
    INFERRED_PARENTS,
    Floats,
    Ints,
    Prior,
    Tree,
)

# Weak normal priors on log θ, logit σ, log U, log α and log β. θ and U are centred on J.
LOG_SD = 3.0
LOG_EVENNESS_SD = 1.5
# A Newton step may multiply or divide the sib rate by this much.
MAX_SIB_STEP = 2.0
SIB_RATE_LIMITS = (1e-6, 0.1)
MAX_SIB_RATIO_SCALE = 1.5

METROPOLIS_STEPS = 40


def starting_prior(marks: int, juveniles: int) -> Prior:
    return Prior(
        concentration=1.0,
        discount=0.5,
        evenness=1.0,
        broodstock_evenness=0.1,
        unsampled=2.0 * juveniles,
        sib_rate=min(1 / juveniles, 0.01),
        sib_ratio_scale=1.0,
        marks=marks,
    )


def learn_prior(prior: Prior, tree: Tree, rng: np.random.Generator) -> Prior:
    """New parameters for family sizes and the urn, from their posterior given this pedigree."""
    start = np.array([math.log(prior.concentration), logit(prior.discount)])
    log_concentration, logit_discount = _metropolis(_family_density(tree), start, rng)
    inferred = int(tree.totals[INFERRED_PARENTS])
    unseen = max(prior.unsampled - inferred, 0.5)
    start = np.log([unseen, prior.evenness, prior.broodstock_evenness])
    density = _parent_density(tree, prior.marks, inferred)
    unseen, evenness, broodstock_evenness = np.exp(_metropolis(density, start, rng)).tolist()
    return prior._replace(
        concentration=math.exp(log_concentration),
        discount=float(expit(logit_discount)),
        evenness=evenness,
        broodstock_evenness=broodstock_evenness,
        unsampled=unseen + inferred,
    )


def learn_sib_rate(prior: Prior, tally: Floats) -> Prior:
    """A bounded Newton step up Σ log(kin discount), over the pairs of parents in the last sweep."""
    (score, information), rate = tally.tolist(), prior.sib_rate
    stepped = np.clip(rate + score / (information + 1), rate / MAX_SIB_STEP, rate * MAX_SIB_STEP)
    return prior._replace(sib_rate=float(np.clip(stepped, *SIB_RATE_LIMITS)))


def sib_ratio_scale(tree: Tree, free_alleles: int) -> float:
    """A parent's own genes are in the allele frequencies, which makes all others look less like it.

    Among n parents, a locus with A alleles lowers the mean ratio by about (A − 1)/(4n).
    """
    parents = tree.adults + int(tree.totals[INFERRED_PARENTS])
    return math.exp(min(free_alleles / (4 * parents), math.log(MAX_SIB_RATIO_SCALE)))


def _metropolis(
    log_density: Callable[..., float], point: Floats, rng: np.random.Generator
) -> Floats:
    """Random-walk steps of many lengths, as the posterior may be narrow or wide."""
    lengths = np.exp(rng.uniform(math.log(0.03), 0, (METROPOLIS_STEPS, 1)))
    steps = lengths * rng.normal(size=(METROPOLIS_STEPS, len(point)))
    height = log_density(*point.tolist())
    for step, slack in zip(steps, rng.exponential(size=METROPOLIS_STEPS), strict=True):
        proposed = log_density(*(point + step).tolist())
        if proposed + slack > height:
            point, height = point + step, proposed
    return point


def _log_rising(base: float, length: float) -> float:
    return math.lgamma(base + length) - math.lgamma(base)


def _summed_log_rising(lengths: Ints) -> Callable[[float], float]:
    """The function x → Σ log x^(length)."""
    distinct, copies = np.unique(lengths, return_counts=True)
    return lambda base: float(copies @ gammaln(base + distinct)) - len(lengths) * math.lgamma(base)


def _family_density(tree: Tree) -> Callable[[float, float], float]:
    sizes = tree.family_size[tree.family_size > 0]
    juveniles, later_members = int(sizes.sum()), _summed_log_rising(sizes - 1)

    def log_density(log_concentration: float, logit_discount: float) -> float:
        concentration, discount = math.exp(log_concentration), float(expit(logit_discount))
        return (
            len(sizes) * math.log(discount)
            + _log_rising(concentration / discount, len(sizes))
            + later_members(float(expit(-logit_discount)))
            - _log_rising(concentration, juveniles)
            - 0.5 * ((log_concentration - math.log(juveniles)) / LOG_SD) ** 2
            - 0.5 * (logit_discount / LOG_SD) ** 2
        )

    return log_density


def _parent_density(tree: Tree, marks: int, inferred: int) -> Callable[..., float]:
    """Its first argument is log(U − K), which keeps U above K."""
    edges, juveniles = 2 * int(tree.totals[FAMILIES]), len(tree.family_of)
    wild = _summed_log_rising(np.append(tree.mates[:marks], tree.mates[tree.adults :]))
    hatchery = _summed_log_rising(tree.mates[marks : tree.adults])

    def log_density(log_unseen: float, log_evenness: float, log_broodstock: float) -> float:
        unseen, evenness = math.exp(log_unseen), math.exp(log_evenness)
        unsampled, broodstock_evenness = unseen + inferred, math.exp(log_broodstock)
        urn = evenness * (marks + unsampled) + broodstock_evenness * (tree.adults - marks)
        return (
            _log_rising(unseen + 1, inferred)
            + wild(evenness)
            + hatchery(broodstock_evenness)
            - _log_rising(urn, edges)
            + math.log(unseen / unsampled)
            - 0.5 * (math.log(unsampled / juveniles) / LOG_SD) ** 2
            - 0.5 * (log_evenness / LOG_EVENNESS_SD) ** 2
            - 0.5 * (log_broodstock / LOG_SD) ** 2
        )

    return log_density
