"""The uncertainty of a sampled share p, and of the part N·p of an estimated total."""

import math

from salmonrun.core.estimate import Z_95, product_variance

Limits = tuple[float, float]


def wilson_limits(share: float, size: float) -> Limits:
    """Wilson's 95% limits for a share of `size` fish."""
    pull = Z_95**2 / size
    centre = (share + pull / 2) / (1 + pull)
    half_width = Z_95 * math.sqrt((share * (1 - share) + pull / 4) / size) / (1 + pull)
    return centre - half_width if share > 0 else 0.0, centre + half_width if share < 1 else 1.0


def variance_if_all_alike(size: float) -> float:
    """A share of 0 or 1 has a binomial variance of zero, so two fish of each class are added."""
    padded = 2 / (size + 4)
    return padded * (1 - padded) / (size + 4)


def part_variance(
    total: float, total_variance: float, share: float, share_variance: float
) -> float:
    """Goodman's N²·var(p) + p²·var(N) − var(p)·var(N), but no less than either of its first terms.

    Where a CV passes 1, the subtraction would make a part surer than its factors.
    """
    variance = product_variance(total, total_variance, share, share_variance)
    return max(variance, total**2 * share_variance, share**2 * total_variance)


def part_limits(total: float, total_limits: Limits, share: float, share_limits: Limits) -> Limits:
    """Limits of a positive N·p that keep the skew of both (the MOVER of Zou and Donner):

    lower = N·p · exp(−√(ln²(N_lower / N) + ln²(p_lower / p))), and likewise the upper
    """
    below, above = (
        math.hypot(_log_ratio(total_limit, total), _log_ratio(share_limit, share))
        for total_limit, share_limit in zip(total_limits, share_limits, strict=True)
    )
    return total * share * math.exp(-below), total * share * math.exp(above)


def _log_ratio(limit: float, value: float) -> float:
    return math.log(limit / value) if limit > 0 else math.inf
