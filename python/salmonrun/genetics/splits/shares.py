"""A share of the marks, and that share of an estimate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from salmonrun.core.estimate import Estimate
from salmonrun.core.shares import part_limits, part_variance, variance_if_all_alike, wilson_limits

# With fewer fish than this on either side, the normal interval of a share covers too seldom.
MIN_FOR_NORMAL_INTERVAL = 20


@dataclass(frozen=True)
class Share:
    """`count` fish of a class among the `known` ones, of which there is at least one."""

    count: int
    known: int

    @property
    def value(self) -> float:
        return self.count / self.known

    @property
    def is_mixed(self) -> bool:
        return 0 < self.count < self.known

    @property
    def variance(self) -> float:
        """p(1 − p)/(n − 1), unless all fish are alike."""
        if self.is_mixed:
            return self.value * (1 - self.value) / (self.known - 1)
        return variance_if_all_alike(self.known)

    def estimate(self) -> Estimate:
        if min(self.count, self.known - self.count) >= MIN_FOR_NORMAL_INTERVAL:
            return Estimate.normal(self.value, self.variance, ceiling=1)
        limits = wilson_limits(self.value, self.known)
        return Estimate(self.value, math.sqrt(self.variance), *limits, "wilson")


def part_of(total: Estimate, share: Share) -> Estimate:
    """N·p, with equation 9 of Small et al. (2014): N²·var(p) + p²·var(N) − var(p)·var(N).

    A normal total gives a normal part. Otherwise, or where all fish are alike, the limits of N and
    Wilson's limits of p are combined.
    """
    if total.estimate is None:
        return total
    spawners, total_variance, lower, upper = numbers(total)
    part = spawners * share.value
    variance = part_variance(spawners, total_variance, share.value, share.variance)
    if total.interval_method == "normal" and share.is_mixed:
        return _with_cautions_of([total], Estimate.normal(part, variance))
    share_limits = wilson_limits(share.value, share.known)
    limits = 0.0, upper * share_limits[1]
    if part:
        limits = part_limits(spawners, (lower, upper), share.value, share_limits)
    return Estimate(part, math.sqrt(variance), *limits, "mover", total.caution)


def sum_of(parts: Sequence[Estimate]) -> Estimate:
    """The sum of independent estimates. Their distances to each limit add as squares."""
    if unknown := [part for part in parts if part.estimate is None]:
        return _with_cautions_of(unknown, Estimate(None))
    terms = [numbers(part) for part in parts]
    total = sum(value for value, _, _, _ in terms)
    variance = sum(variance for _, variance, _, _ in terms)
    if all(part.interval_method == "normal" for part in parts):
        return _with_cautions_of(parts, Estimate.normal(total, variance))
    below = math.hypot(*(value - lower for value, _, lower, _ in terms))
    above = math.hypot(*(upper - value for value, _, _, upper in terms))
    summed = Estimate(total, math.sqrt(variance), max(total - below, 0.0), total + above, "mover")
    return _with_cautions_of(parts, summed)


def numbers(estimate: Estimate) -> tuple[float, float, float, float]:
    """The value, variance and limits of an estimate that has them all."""
    value, variance = estimate.estimate, estimate.variance
    lower, upper = estimate.lower_95, estimate.upper_95
    if value is None or variance is None or lower is None or upper is None:
        raise ValueError(f"An estimate needs a variance and limits to be split: {estimate}")
    return value, variance, lower, upper


def _with_cautions_of(sources: Sequence[Estimate], estimate: Estimate) -> Estimate:
    return estimate.with_caution(*(source.caution for source in sources))
