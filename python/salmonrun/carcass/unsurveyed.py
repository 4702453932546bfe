"""The addition to a season's estimate for reaches that its survey left out."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

from scipy.special import stdtrit

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Z_95, Estimate


@dataclass(frozen=True)
class Addition:
    spawners: float
    se: float
    margin: float  # half the width of its 95% interval
    caution: Cautions


def given_addition(reach: str, spawners: float, variance: float | None) -> Addition:
    text = f"It includes {spawners:,.0f} spawners, as given, for unsurveyed reach {reach}"
    if variance is None:
        return _without_variance(spawners, f"{text}, whose variance is not given.")
    se = math.sqrt(variance)
    return Addition(spawners, se, Z_95 * se, caution("reach_filled", "note", f"{text}."))


def mean_addition(reach: str, other_years: Sequence[float]) -> Addition:
    """The reach's mean over n other years, with the variance of one more year, s²(1 + 1/n)."""
    years = len(other_years)
    if years == 0:
        text = f"It leaves out unsurveyed reach {reach}, which no other year can fill."
        return Addition(0, 0, 0, caution("reach_left_out", "may_run_low", text))
    mean = statistics.fmean(other_years)
    text = f"It includes {mean:,.0f} spawners for unsurveyed reach {reach}"
    if years == 1:
        return _without_variance(mean, f"{text}, from one other year and so with no variance.")
    se = statistics.stdev(other_years) * math.sqrt(1 + 1 / years)
    margin = float(stdtrit(years - 1, 0.975)) * se
    text += f", its mean over {years} other years."
    return Addition(mean, se, margin, caution("reach_filled", "note", text))


def _without_variance(spawners: float, message: str) -> Addition:
    return Addition(spawners, 0, 0, caution("reach_filled", "interval_too_narrow", message))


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
