"""From the fish at a site to the spawners above it."""

import math
from dataclasses import replace

from salmonrun.core.estimate import Z_95, Estimate


def less_removals(at_site: Estimate, removed: float, removed_se: float = 0.0) -> Estimate:
    """S = N − removed, with v(S) = v(N) + v(removed). The limits keep their skew."""
    if at_site.estimate is None or not removed:
        return at_site
    spawners = at_site.estimate - removed
    if spawners < 0:
        return Estimate.missing(
            f"The brood and harvest in live_seasons ({removed:,.0f}) are more than the fish at the "
            f"site ({at_site.estimate:,.0f})."
        )
    if at_site.se is None or at_site.lower_95 is None or at_site.upper_95 is None:
        return replace(at_site, estimate=spawners)
    below, above = (
        math.hypot(limit - at_site.estimate, Z_95 * removed_se)
        for limit in (at_site.lower_95, at_site.upper_95)
    )
    is_now_sampled = at_site.interval_method == "census" and removed_se
    return Estimate(
        spawners,
        math.hypot(at_site.se, removed_se),
        max(spawners - below, 0.0),
        spawners + above,
        "normal" if is_now_sampled else at_site.interval_method,
        at_site.caution,
    )
