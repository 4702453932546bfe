"""Shares of a run, and the part of a total that a share gives."""

import math
from dataclasses import replace

from salmonrun.estimate import Z_95, Estimate, product_variance

NO_SHARE_VARIANCE = "The share's sample size is not given, so there is no standard error."


def sampled_share(share: float, size: float, extra_variance: float = 0) -> Estimate:
    """A share of `size` fish, with Wilson's limits widened by any variance beyond the binomial."""
    variance = share * (1 - share) / size
    pull = Z_95**2 / size
    centre = (share + pull / 2) / (1 + pull)
    half_width = Z_95 * math.sqrt(variance + pull / (4 * size)) / (1 + pull)
    extra = Z_95 * math.sqrt(extra_variance)
    lower = share - math.hypot(share - (centre - half_width), extra)
    upper = share + math.hypot(centre + half_width - share, extra)
    se = math.sqrt(variance + extra_variance)
    return Estimate(share, se, max(lower, 0.0), min(upper, 1.0), "wilson")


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
    variance among fish, p(1 − p) unless given. The limits combine those of N and p, in quadrature
    on the log scale, which keeps their skew (the MOVER of Zou and Donner).
    """
    if total.estimate is None or share.estimate is None:
        return Estimate.missing((total if total.estimate is None else share).caution or "")
    n, p = total.estimate, share.estimate
    part = Estimate(n * p).with_caution(total.caution, share.caution)
    if total.se is None or total.lower_95 is None or total.upper_95 is None:
        return part
    if share.se is None or share.lower_95 is None or share.upper_95 is None:
        return part
    among_fish = p * (1 - p) if fish_variance is None else fish_variance
    share_variance = max(share.se**2 - among_fish / max(n, 1), 0)
    shrink = math.sqrt(share_variance) / share.se if share.se else 1
    share_lower, share_upper = (p + shrink * (end - p) for end in (share.lower_95, share.upper_95))
    variance = product_variance(n, total.se**2, p, share_variance)
    # Goodman's variance fails when both factors are very imprecise.
    variance = max(variance, n**2 * share_variance, p**2 * total.se**2)
    lower, upper = 0.0, (n or total.upper_95) * share_upper
    if n * p > 0:
        upper = n * p * _combined(total.upper_95 / n, share_upper / p)
        if total.lower_95 * share_lower > 0:
            lower = n * p / _combined(total.lower_95 / n, share_lower / p)
    return Estimate(n * p, math.sqrt(variance), lower, upper, "mover", part.caution)


def _combined(first_ratio: float, second_ratio: float) -> float:
    return math.exp(math.hypot(math.log(first_ratio), math.log(second_ratio)))
