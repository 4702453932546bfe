"""Shares of a run, and the part of a total that a share gives."""

import math
from dataclasses import replace

from salmonrun.core.cautions import caution, joined
from salmonrun.core.estimate import Z_95, Estimate
from salmonrun.core.shares import part_limits, part_variance, variance_if_all_alike, wilson_limits

FEW_SAMPLED = 10
NO_SHARE_VARIANCE = caution(
    "no_sample_size", "note", "The share's sample size is not given, so there is no standard error."
)


def sampled_share(share: float, size: float, extra_variance: float = 0) -> Estimate:
    """A share of `size` fish, with Wilson's limits widened by any variance beyond the binomial."""
    is_mixed = 1e-9 < share < 1 - 1e-9
    variance = share * (1 - share) / size if is_mixed else variance_if_all_alike(size)
    lower, upper = wilson_limits(share, size)
    extra = Z_95 * math.sqrt(extra_variance)
    lower = share - math.hypot(share - lower, extra)
    upper = share + math.hypot(upper - share, extra)
    se = math.sqrt(variance + extra_variance)
    few = (
        caution("small_sample", "note", f"It rests on a sample of only {size:.0f} fish.")
        if size < FEW_SAMPLED
        else None
    )
    return Estimate(share, se, max(lower, 0.0), min(upper, 1.0), "wilson", few)


def complement(share: Estimate) -> Estimate:
    def rest(value: float | None) -> float | None:
        return None if value is None else 1 - value

    lower, upper = rest(share.upper_95), rest(share.lower_95)
    return replace(share, estimate=rest(share.estimate), lower_95=lower, upper_95=upper)


def scaled(estimate: Estimate, factor: float) -> Estimate:
    def times(value: float | None) -> float | None:
        return None if value is None else value * factor

    numbers = estimate.estimate, estimate.se, estimate.lower_95, estimate.upper_95
    value, se, lower, upper = map(times, numbers)
    return replace(estimate, estimate=value, se=se, lower_95=lower, upper_95=upper)


def part_of(total: Estimate, share: Estimate, fish_variance: float | None = None) -> Estimate:
    """N·p, with Goodman's variance of a product.

    The sampled fish are some of the N, so the share's variance first loses σ²/N, where σ² is the
    variance among fish, p(1 − p) unless given.
    """
    if total.estimate is None or share.estimate is None:
        return Estimate(None, caution=(total if total.estimate is None else share).caution)
    n, p = total.estimate, share.estimate
    doubt = joined(total.caution, share.caution)
    if total.se is None or total.lower_95 is None or total.upper_95 is None:
        return Estimate(n * p, caution=doubt)
    if share.se is None or share.lower_95 is None or share.upper_95 is None:
        return Estimate(n * p, caution=doubt)
    among_fish = p * (1 - p) if fish_variance is None else fish_variance
    share_variance = max(share.se**2 - among_fish / max(n, 1), 0)
    shrink = math.sqrt(share_variance) / share.se if share.se else 1
    share_lower, share_upper = (p + shrink * (end - p) for end in (share.lower_95, share.upper_95))
    se = math.sqrt(part_variance(n, total.se**2, p, share_variance))
    limits = 0.0, (n or total.upper_95) * share_upper
    if n * p > 0:
        limits = part_limits(n, (total.lower_95, total.upper_95), p, (share_lower, share_upper))
    return Estimate(n * p, se, *limits, "mover", doubt)
