"""From spawners above the smolt trap to spawners on all the grounds."""

import math
from dataclasses import replace

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate

NO_REDD_COUNT = caution(
    "share_above_trap_exact",
    "interval_too_narrow",
    "The share of spawning above the trap has no redd count, and is taken as exact.",
)


def expand_below_trap(above: Estimate, share: float, redds: float | None) -> Estimate:
    """Equations 14 to 17 of Seamons et al. (2013), for a share p of spawning above the trap.

        N_t = N / p
        var(N_t) = [var(N) + var(p)·N²/p² − var(N)·var(p)] / p²
        var(p) = p(1 − p) / redds

    The interval keeps its kind and its quantile.
    """
    if above.estimate is None or above.variance is None or share == 1:
        return above
    if share == 0:
        return Estimate.missing("No spawning is recorded above the trap, so none can be expanded.")
    share_variance = share * (1 - share) / redds if redds else 0.0
    if share_variance > share**2:
        return Estimate.missing("Too few redds were counted to know the share above the trap.")
    total = above.estimate / share
    variance = (above.variance * (1 - share_variance) + share_variance * total**2) / share**2
    if above.interval_method == "lognormal" and above.upper_95 and above.cv:
        quantile = math.log(above.upper_95 / above.estimate) / above.cv
        expanded = Estimate.lognormal(total, variance, quantile)
    else:
        expanded = Estimate.normal(total, variance)
    return replace(expanded, caution=above.caution).with_caution(
        expanded.caution, None if redds else NO_REDD_COUNT
    )
