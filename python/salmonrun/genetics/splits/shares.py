"""A share of the marks, and that share of an estimate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from salmonrun.estimate import Z_95, Estimate, product_variance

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
        """p(1 − p)/(n − 1). That is zero if all fish are alike, so two of each class are added."""
        if self.is_mixed:
            return self.value * (1 - self.value) / (self.known - 1)
        padded = (self.count + 2) / (self.known + 4)
        return padded * (1 - padded) / (self.known + 4)

    @property
    def wilson_limits(self) -> tuple[float, float]:
        size = self.known + Z_95**2
        centre = (self.count + Z_95**2 / 2) / size
        half = Z_95 * math.sqrt(self.count * (1 - self.value) + Z_95**2 / 4) / size
        lower = centre - half if self.count else 0.0
        return lower, centre + half if self.count < self.known else 1.0

    def estimate(self) -> Estimate:
        if min(self.count, self.known - self.count) >= MIN_FOR_NORMAL_INTERVAL:
            return Estimate.normal(self.value, self.variance, ceiling=1)
        return Estimate(self.value, math.sqrt(self.variance), *self.wilson_limits, "wilson")


def part_of(total: Estimate, share: Share) -> Estimate:
    """N·p, with equation 9 of Small et al. (2014): N²·var(p) + p²·var(N) − var(p)·var(N).

    A normal total gives a normal part. Otherwise, or where all fish are alike, the limits of N and
    Wilson's limits of p are combined on the log scale (the MOVER of Zou and Donner):

        lower = N·p · exp(−√(ln²(N / N_lower) + ln²(p / p_lower))), and likewise the upper
    """
    if total.estimate is None:
        return total
    spawners, variance, lower, upper = numbers(total)
    part = spawners * share.value
    # When the total's CV passes 1, the subtraction would make a part surer than its factors.
    part_variance = max(
        product_variance(spawners, variance, share.value, share.variance),
        share.value**2 * variance,
        spawners**2 * share.variance,
    )
    if total.interval_method == "normal" and share.is_mixed:
        normal = Estimate.normal(part, part_variance)
        return _with_cautions_of([total], normal)
    share_lower, share_upper = share.wilson_limits
    if part:
        below = _log_distance(lower / spawners, share_lower / share.value)
        above = _log_distance(upper / spawners, share_upper / share.value)
        limits = part * math.exp(-below), part * math.exp(above)
    else:
        limits = 0.0, upper * share_upper
    return Estimate(part, math.sqrt(part_variance), *limits, "mover", total.caution)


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


def _log_distance(*ratios: float) -> float:
    return math.hypot(*(math.log(ratio) if ratio else math.inf for ratio in ratios))


def _with_cautions_of(sources: Sequence[Estimate], estimate: Estimate) -> Estimate:
    """Sentence by sentence, so that what the sources share is said once."""
    texts = [source.caution for source in sources if source.caution]
    return estimate.with_caution(*(f"{s}." for text in texts for s in text[:-1].split(". ")))
