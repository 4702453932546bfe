"""Redds from aerial counts, and spawners from redds."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate

# A first or last flight with more than this share of the peak count missed part of the season.
MAX_END_SHARE_OF_PEAK = 0.1


@dataclass(frozen=True)
class Factors:
    """What turns a season's counts into spawners. A standard error is None where it is unknown."""

    spawners_per_redd: float
    redd_life_days: float
    spawners_per_redd_se: float | None = None
    redd_life_se_days: float | None = None


@dataclass(frozen=True)
class Counts:
    """What was counted in some reaches. The variance is that of `area_under_curve`."""

    ground_redds: float = 0.0
    aerial_redds: float = 0.0
    aerial_variance: float = 0.0
    fish_passed: float = 0.0


def area_under_curve(days: ArrayLike, visible: ArrayLike, redd_life_days: float) -> Estimate:
    """Redds built, from the redds visible on flights in order of day.

    redds = area / life, with trapezoids between flights, and a triangle one redd life long beyond
    a first or last count that is not zero. A redd is seen on a whole number of flights, which at
    gaps of g days adds a variance of about (g / life)² / 6 for each. Redd life's own error is
    common to all reaches, and `spawners_from_counts` adds it.
    """
    flights, counts = np.asarray(days, float), np.asarray(visible, float)
    areas = np.diff(flights) * (counts[1:] + counts[:-1]) / 2
    in_tails = (counts[0] + counts[-1]) / 2
    redds = areas.sum() / redd_life_days + in_tails
    gaps = np.diff(flights) / redd_life_days
    variance = np.sum(areas / redd_life_days * gaps**2) / 6 + in_tails / 2
    cautions = []
    if max(counts[0], counts[-1]) > MAX_END_SHARE_OF_PEAK * counts.max():
        cautions.append(
            caution(
                "flights_missed_the_ends",
                "may_run_low",
                "Flights began late or ended early, so aerial redds may be undercounted.",
            )
        )
    if np.any((gaps > 1) & (areas > 0)):
        cautions.append(
            caution(
                "flights_far_apart",
                "may_run_low",
                "Some flights were more than a redd life apart, and could miss redds.",
            )
        )
    if redds < counts.max():
        redds = counts.max()
        cautions.append(
            caution(
                "peak_count_used",
                "may_run_low",
                "The area under the curve gave fewer redds than one flight saw, so the peak count "
                "is used; the redd life may be too long.",
            )
        )
    return Estimate(float(redds), math.sqrt(variance)).with_caution(*cautions)


def spawners_from_counts(counts: Counts, factors: Factors) -> Estimate:
    """Spawners, with limits where the factors have standard errors.

    S = k·R + fish passed, for R redds of which A are from the air, and k spawners per redd
    v = R²·v(k) + k²·(v(A) + A²·v(life) / life²)
    """
    redds = counts.ground_redds + counts.aerial_redds
    spawners = factors.spawners_per_redd * redds + counts.fish_passed
    if redds == 0:
        return Estimate(
            spawners,
            caution=caution(
                "no_interval", "note", "No redds were counted, so there is no interval."
            ),
        )
    if factors.spawners_per_redd_se is None:
        reason = caution(
            "no_interval",
            "note",
            "Spawners per redd has no standard error, so there is no interval.",
        )
        return Estimate(spawners, caution=reason)
    if counts.aerial_redds and factors.redd_life_se_days is None:
        reason = caution(
            "no_interval", "note", "Redd life has no standard error, so there is no interval."
        )
        return Estimate(spawners, caution=reason)
    life_cv = (factors.redd_life_se_days or 0) / factors.redd_life_days
    redds_variance = counts.aerial_variance + (counts.aerial_redds * life_cv) ** 2
    variance = (redds * factors.spawners_per_redd_se) ** 2
    variance += factors.spawners_per_redd**2 * redds_variance
    return Estimate.lognormal(spawners, variance)
