"""One reach's fish-days from its counts of live fish, by trapezoids and by a Gaussian curve."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, stdtrit

from salmonrun.core.cautions import Cautions, CodedCaution, caution, items_of, joined
from salmonrun.core.rows import Floats
from salmonrun.redd.counts import MAX_END_SHARE_OF_PEAK, area_under_curve

FEWEST_SURVEYS = 4
# A curve with more of its area before the first survey and after the last is mostly a guess.
MOST_OUTSIDE = 0.25

_OF_LIVE_FISH = {
    "flights_missed_the_ends": CodedCaution(
        "surveys_missed_the_ends",
        "may_be_biased",
        "Surveys began late or ended early, so the fish-days beyond them are a guess. Date the "
        "run's ends with is_assumed_zero if you know them.",
    ),
    "flights_far_apart": CodedCaution(
        "surveys_far_apart",
        "may_be_biased",
        "Some surveys were so far apart that many fish could come and go between them.",
    ),
    "peak_count_used": CodedCaution(
        "peak_count_used",
        "may_be_biased",
        "The area gave fewer fish than one survey saw, so the peak count is used; the survey life "
        "may be too long.",
    ),
}


@dataclass(frozen=True)
class Area:
    """Fish-days, or the reason for none. `margin` is the 95% one, by Student's t."""

    fish_days: float | None
    se: float | None = None
    margin: float | None = None
    caution: Cautions | None = None
    reason: str | None = None
    peak_day: float | None = None
    spread_days: float | None = None


@dataclass(frozen=True)
class Quadratic:
    """The Poisson regression ln E(count) = b₀ + b₁t + b₂t², with t = (day − centre)/scale."""

    b: Floats
    covariance: Floats  # scaled by the dispersion
    dispersion: float
    centre: float
    scale: float


def fit_quadratic(days: Floats, counts: Floats) -> Quadratic | None:
    """By reweighted least squares. The dispersion is Pearson's χ²/(n − 3), and at least 1."""
    if len(days) < FEWEST_SURVEYS or np.count_nonzero(counts) < 3:
        return None
    centre, scale = float(days.mean()), float(days.std())
    design = np.vander((days - centre) / scale, 3, increasing=True).astype(float)
    logs = np.log(counts + 0.1)
    for _ in range(100):
        means = np.exp(logs)
        information = design.T * means @ design
        b = np.linalg.solve(information, design.T @ (means * logs + counts - means))
        last, logs = logs, (design @ b).clip(-100, 100)
        if np.abs(logs - last).max() < 1e-8:
            # A stray fish far out in a tail would otherwise swamp the sum.
            squares = (counts - means) ** 2 / np.maximum(means, 1)
            dispersion = max(float(squares.sum()) / (len(days) - 3), 1.0)
            return Quadratic(b, dispersion * np.linalg.inv(information), dispersion, centre, scale)
    return None


def gaussian_area(days: Floats, counts: Floats) -> Area:
    """Millar et al. (2012): F = √(−π/b₂)·exp(b₀ − b₁²/(4b₂)), and cv² = gᵀVg with

    g = (1, −b₁/(2b₂), b₁²/(4b₂²) − 1/(2b₂))
    """
    if len(counts) and not counts.any():
        return Area(0.0, 0.0, 0.0)
    fit = fit_quadratic(days, counts)
    if fit is None:
        return Area(
            None, reason=f"A curve needs {FEWEST_SURVEYS} surveys, three of them with fish."
        )
    b0, b1, b2 = fit.b.tolist()
    if b2 >= 0 or b0 - b1**2 / (4 * b2) > math.log(100 * counts.max()):
        return Area(None, reason="The counts do not rise and fall, so no curve fits them.")
    area = fit.scale * math.sqrt(-math.pi / b2) * math.exp(b0 - b1**2 / (4 * b2))
    slopes = np.array([1, -b1 / (2 * b2), b1**2 / (4 * b2**2) - 1 / (2 * b2)])
    se = area * math.sqrt(slopes @ fit.covariance @ slopes)
    peak, spread = fit.centre - fit.scale * b1 / (2 * b2), fit.scale / math.sqrt(-2 * b2)
    outside = float(ndtr((days[0] - peak) / spread) + ndtr((peak - days[-1]) / spread))
    doubt = None
    if counts.max() in (counts[0], counts[-1]):
        message = "The first or last count is the highest, so the surveys may have missed the peak."
        doubt = caution("peak_not_surveyed", "may_be_biased", message)
    elif outside > MOST_OUTSIDE:
        message = f"{outside:.0%} of the curve lies before the first survey or after the last."
        doubt = caution("curve_outside_surveys", "may_be_biased", message)
    return Area(area, se, _t(len(days)) * se, doubt, None, peak, spread)


def trapezoid_area(days: Floats, counts: Floats, is_surveyed: Floats, life: float | None) -> Area:
    """By the rule for redds from the air, with the scatter of the counts added to its variance.

    With w the days that a count stands for, and φ the dispersion about the Gaussian curve, that
    scatter adds φ·Σw²·count. With no survey life, nothing is added beyond the first and last count.
    """
    if len(days) < 2:
        return Area(None, reason="The area under a curve needs two surveys.")
    if life is None:
        ends = _OF_LIVE_FISH["flights_missed_the_ends"]
        is_cut_off = max(counts[0], counts[-1]) > MAX_END_SHARE_OF_PEAK * counts.max()
        doubt = caution(ends.code, "may_run_low", ends.message) if is_cut_off else None
        return Area(float(np.trapezoid(counts, days)), caution=doubt)
    curve = area_under_curve(days, counts, life)
    assert curve.estimate is not None
    assert curve.variance is not None
    # Fish arrive over weeks, so only a gap that is long beside their life can hide many.
    has_long_gap = np.any((np.diff(days) > 2 * life) & (counts[1:] * counts[:-1] > 0))
    doubts = joined(
        *(
            Cautions([_OF_LIVE_FISH[code]])
            for code, _, _ in items_of(curve.caution)
            if code != "flights_far_apart" or has_long_gap
        )
    )
    area, surveyed = curve.estimate * life, is_surveyed > 0
    if not area:
        return Area(0.0, 0.0, 0.0)
    fit = fit_quadratic(days[surveyed], counts[surveyed])
    if fit is None:
        return Area(area, caution=doubts)
    spans = np.diff([days[0] - life, *days, days[-1] + life])
    weights = (spans[1:] + spans[:-1]) / 2
    se = math.sqrt(curve.variance * life**2 + fit.dispersion * weights**2 @ counts)
    return Area(area, se, _t(int(surveyed.sum())) * se, doubts)


def _t(surveys: int) -> float:
    return float(stdtrit(surveys - 3, 0.975))
