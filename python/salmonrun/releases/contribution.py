"""Hatchery fish among spawners, from the coded-wire tags of clipped carcasses."""

import math
from dataclasses import dataclass

from scipy.special import gammaincinv

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate, product_variance
from salmonrun.core.rows import Floats


@dataclass(frozen=True)
class TagSample:
    """One season's carcasses, from those examined for a clip down to the tags that were read."""

    examined: int
    clipped: int
    snouts_taken: int
    tags_found: int
    tags_read: int

    @property
    def expansion(self) -> float:
        """E = (clipped / snouts taken) · (tags found / tags read), as in Gough (2014)."""
        return self.clipped / self.snouts_taken * self.tags_found / self.tags_read


@dataclass(frozen=True)
class Contribution:
    """Hatchery fish among the carcasses examined.

    `variance` is given those carcasses: it comes from which fish had tags, and which were read.
    """

    carcasses: float
    variance: float
    examined: int

    @property
    def fraction(self) -> float:
        return self.carcasses / self.examined

    def fraction_variance(self, spawners: float = math.inf) -> float:
        """Adds h·(1 − h)/C for drawing C carcasses from the spawners without replacement."""
        unexamined = max(1 - self.examined / spawners, 0)
        sampling = max(self.fraction * (1 - self.fraction), 0) / self.examined
        return self.variance / self.examined**2 + sampling * unexamined


def contribution(sample: TagSample, tags: Floats, multipliers: Floats) -> Contribution:
    """H = Σ r_i·E·PM_i over some of the season's codes, with r tags read and multiplier PM.

    H is a product of the clipped share, the share of snouts with a tag and the mean PM of the tags
    read, where other codes count 0. The delta method gives its variance over random carcasses:

        H²·(1/clipped − 1/C + 1/found − 1/snouts − 1/read) + E²·Σ r_i·PM_i²

    Taking away the binomial H·(1 − H/C) leaves the variance given the carcasses. With every snout
    read, that is Σ r_i·PM_i·(PM_i − 1).
    """
    carcasses = sample.expansion * float(tags @ multipliers)
    snout_terms = (
        1 / sample.clipped + 1 / sample.tags_found - 1 / sample.snouts_taken - 1 / sample.tags_read
    )
    squares = sample.expansion**2 * float(tags @ multipliers**2)
    variance = carcasses**2 * snout_terms + squares - carcasses
    # It is zero, up to rounding, where every hatchery fish has a tag and every tag is read.
    return Contribution(carcasses, max(variance, 0), sample.examined)


def hatchery_spawners(share: Contribution, escapement: Estimate) -> Estimate:
    """h·N, with Goodman's variance and the gamma limits of a weighted count of few tags."""
    if not escapement.estimate:
        return Estimate.missing("There is no estimate of spawners to apply the fraction to.")
    spawners = share.fraction * escapement.estimate
    if spawners == 0:
        return Estimate(0.0)
    variance = product_variance(
        share.fraction,
        share.fraction_variance(escapement.estimate),
        escapement.estimate,
        escapement.variance or 0,
    )
    if variance <= 0:
        return Estimate(
            spawners, caution=caution("no_interval", "note", "These counts give no standard error.")
        )
    # For a Poisson count r, the shape is r + ½: Jeffreys' interval.
    shape, scale = spawners**2 / variance + 0.5, variance / spawners
    lower, upper = gammaincinv(shape, [0.025, 0.975]) * scale
    estimate = Estimate(spawners, math.sqrt(variance), min(lower, spawners), upper, "gamma")
    if escapement.se is None:
        return estimate.with_caution(
            caution(
                "escapement_taken_as_exact",
                "interval_too_narrow",
                "The escapement has no standard error and is taken as exact.",
            )
        )
    return estimate
