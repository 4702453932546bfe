"""The addition to a season's estimate for reaches that its survey left out."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

from scipy.special import stdtrit

from salmonrun.core.estimate import Z_95, Estimate


@dataclass(frozen=True)
class Addition:
    spawners: float
    se: float
    margin: float  # half the width of its 95% interval
    caution: str


def given_addition(reach: str, spawners: float, variance: float | None) -> Addition:
    caution = f"It includes {spawners:,.0f} spawners, as given, for unsurveyed reach {reach}"
    if variance is None:
        return Addition(spawners, 0, 0, f"{caution}, whose variance is not given.")
    se = math.sqrt(variance)
    return Addition(spawners, se, Z_95 * se, f"{caution}.")


def mean_addition(reach: str, other_years: Sequence[float]) -> Addition:
    """The reach's mean over n other years, with the variance of one more year, s²(1 + 1/n)."""
    years = len(other_years)
    if years == 0:
        caution = f"It leaves out unsurveyed reach {reach}, which no other year can fill."
        return Addition(0, 0, 0, caution)
    mean = statistics.fmean(other_years)
    caution = f"It includes {mean:,.0f} spawners for unsurveyed reach {reach}"
    if years == 1:
        return Addition(mean, 0, 0, f"{caution}, from one other year and so with no variance.")
    se = statistics.stdev(other_years) * math.sqrt(1 + 1 / years)
    margin = float(stdtrit(years - 1, 0.975)) * se
    return Addition(mean, se, margin, f"{caution}, its mean over {years} other years.")


def with_additions(surveyed: Estimate, additions: Sequence[Addition]) -> Estimate:
    """Reaches rise and fall together, so their errors add. The survey's error is independent."""
    if surveyed.estimate is None or not additions:
        return surveyed
    added = sum(addition.spawners for addition in additions)
    total = surveyed.estimate + added
    whole = replace(surveyed, estimate=total).with_caution(*(each.caution for each in additions))
    if surveyed.se is None or surveyed.lower_95 is None or surveyed.upper_95 is None:
        return whole
    margin = sum(addition.margin for addition in additions)
    below = math.hypot(surveyed.estimate - surveyed.lower_95, min(margin, added))
    return replace(
        whole,
        se=math.hypot(surveyed.se, sum(addition.se for addition in additions)),
        lower_95=total - below,
        upper_95=total + math.hypot(surveyed.upper_95 - surveyed.estimate, margin),
    )
