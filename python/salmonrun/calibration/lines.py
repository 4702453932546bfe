"""Calibration of an index (x), such as redds or a peak count, on estimates (y)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import LOWER_LIMIT_HELD, Estimate

Floats = NDArray[np.float64]

_REDD_BASED = "redd-based estimate"


@dataclass(frozen=True)
class Fit:
    """The line y = intercept + slope·x. Where the slope is None, `caution` says why."""

    slope: float | None = None
    slope_se: float | None = None
    intercept: float | None = None
    residual_sd: float | None = None
    r_squared: float | None = None
    caution: Cautions | None = None


def fit_ratio(x: Floats, y: Floats) -> Fit:
    """R = Σy / Σx, for positive x and y, with errors in proportion to the run.

    With s the standard deviation of ln(y / x): se(R) = R·s·√(Σx²) / Σx
    """
    if len(x) == 0:
        return Fit(
            caution=caution(
                "no_estimate", "note", "No year with both estimates is left for the calibration."
            )
        )
    ratio = float(y.sum() / x.sum())
    if len(x) == 1:
        return Fit(
            ratio,
            intercept=0.0,
            caution=caution(
                "no_interval", "note", "The ratio rests on one year, and has no interval."
            ),
        )
    spread = float(np.std(np.log(y / x), ddof=1))
    return Fit(ratio, ratio * spread * math.sqrt(np.sum(x**2)) / float(x.sum()), 0.0, spread)


def predict_by_ratio(
    x: Floats, y: Floats, index: float, counted: str = "redds", name: str = _REDD_BASED
) -> Estimate:
    """N = R·x₀, with prediction limits N·exp(∓t·cv) on n − 1 degrees of freedom.

    cv² = s² + (se(R) / R)²

    `counted` and `name` word the cautions.
    """
    fit = fit_ratio(x, y)
    if fit.slope is None:
        return Estimate(None, caution=fit.caution)
    if index == 0:
        return Estimate.missing(
            f"A ratio says nothing about a year in which no {counted} were found."
        )
    spawners = fit.slope * index
    if fit.residual_sd is None or fit.slope_se is None:
        return Estimate(spawners, caution=fit.caution)
    cv = math.hypot(fit.residual_sd, fit.slope_se / fit.slope)
    estimate = Estimate.lognormal(spawners, (cv * spawners) ** 2, student_t(len(x) - 1))
    return estimate.with_caution(_extrapolation(x, index, name))


def fit_regression(x: Floats, y: Floats) -> Fit:
    """Ordinary least squares of y on x."""
    if len(x) < 3 or np.ptp(x) == 0:
        return Fit(
            caution=caution(
                "no_estimate",
                "note",
                "A regression needs three years with both estimates, not all alike.",
            )
        )
    x_squares, y_squares = np.sum((x - x.mean()) ** 2), np.sum((y - y.mean()) ** 2)
    slope = float(np.sum((x - x.mean()) * (y - y.mean())) / x_squares)
    intercept = float(y.mean() - slope * x.mean())
    residual_squares = np.sum((y - intercept - slope * x) ** 2)
    residual_sd = math.sqrt(residual_squares / (len(x) - 2))
    slope_se = residual_sd / math.sqrt(x_squares)
    r_squared = float(1 - residual_squares / y_squares) if y_squares else None
    doubt = None
    if slope <= student_t(len(x) - 2) * slope_se:
        doubt = caution(
            "weak_calibration",
            "may_be_biased",
            "The slope is not clearly above zero, so redds may say little about spawners.",
        )
    return Fit(slope, slope_se, intercept, residual_sd, r_squared, doubt)


def predict_by_regression(x: Floats, y: Floats, redd_based: float) -> Estimate:
    """N = a + b·x₀, with prediction limits N ∓ t·se on n − 2 degrees of freedom.

    se² = s²(1 + 1/n) + (x₀ − mean x)²·se(b)²
    """
    fit = fit_regression(x, y)
    if fit.slope is None or fit.intercept is None or fit.residual_sd is None:
        return Estimate(None, caution=fit.caution)
    spawners = fit.intercept + fit.slope * redd_based
    if spawners < 0:
        return Estimate.missing("The regression gives fewer than zero spawners for so few redds.")
    from_slope = (redd_based - x.mean()) * (fit.slope_se or 0)
    se = math.sqrt(fit.residual_sd**2 * (1 + 1 / len(x)) + from_slope**2)
    margin = student_t(len(x) - 2) * se
    estimate = Estimate(spawners, se, max(spawners - margin, 0.0), spawners + margin, "t")
    return estimate.with_caution(
        fit.caution,
        _extrapolation(x, redd_based),
        LOWER_LIMIT_HELD if margin > spawners else None,
    )


def student_t(degrees_of_freedom: int) -> float:
    return float(stdtrit(degrees_of_freedom, 0.975))


def _extrapolation(x: Floats, index: float, name: str = _REDD_BASED) -> Cautions | None:
    if x.min() <= index <= x.max():
        return None
    return caution(
        "outside_calibration",
        "note",
        f"The {name} ({index:,.0f}) is outside the range that was calibrated "
        f"({x.min():,.0f} to {x.max():,.0f}).",
    )
