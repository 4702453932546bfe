"""Chao's estimate of breeders: the rarefaction curve's asymptote, with a confidence interval."""

import math

import numpy as np
from numpy.typing import NDArray

from salmonrun.core.estimate import Z_95, Estimate


def chao_breeders(parents: NDArray[np.int64]) -> Estimate:
    """From each juvenile's two parents, numbered from 0.

    With S parents seen in J juveniles, f₁ of them once and f₂ twice, and c = (J − 1)/J:

        unseen = c·f₁(f₁ − 1) / (2(f₂ + 1))
        v = (unseen + c²·f₁(2f₁ − 1)² / (4(f₂ + 1)²) + c²·f₁²f₂(f₁ − 1)² / (4(f₂ + 1)⁴)) · (1 + ρ)

    ρ is the share of sibling pairs that are full siblings, since a couple that mates only with
    each other is one observation, not two. The limits are lognormal in the unseen parents.
    """
    offspring = np.bincount(parents.ravel())
    seen, once, twice = len(offspring), int(np.sum(offspring == 1)), int(np.sum(offspring == 2))
    if once == seen:
        return Estimate.missing("No two juveniles share a parent, so breeders have no upper bound.")
    c = (len(parents) - 1) / len(parents)
    unseen = c * once * (once - 1) / (2 * (twice + 1))
    clustering = 1 + _full_sibling_share(parents, offspring)
    if unseen == 0:
        return _all_seen(offspring, clustering)
    variance = unseen + c**2 * once * (2 * once - 1) ** 2 / (4 * (twice + 1) ** 2)
    variance += c**2 * once**2 * twice * (once - 1) ** 2 / (4 * (twice + 1) ** 4)
    variance *= clustering
    return Estimate.lognormal_unseen(seen + unseen, variance, seen)


def _full_sibling_share(parents: NDArray[np.int64], offspring: NDArray[np.int64]) -> float:
    """Of the pairs of juveniles that share a given parent, the share that have the other too."""
    _, families = np.unique(np.sort(parents, axis=1), axis=0, return_counts=True)
    return float(2 * np.sum(families * (families - 1)) / np.sum(offspring * (offspring - 1)))


def _all_seen(offspring: NDArray[np.int64], clustering: float) -> Estimate:
    """With no sign of unseen parents, one like a parent of k is still missed with chance e⁻ᵏ."""
    seen = float(len(offspring))
    missed = np.exp(-offspring.astype(float))
    se = math.sqrt(clustering * float(np.sum(missed * (1 - missed))))
    return Estimate(seen, se, seen, seen + float(missed.sum()) + Z_95 * se, "normal")
