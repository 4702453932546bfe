"""The factor that takes one series to the scale of another, and the error of a year so scaled."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from salmonrun.calibration.lines import fit_ratio, student_t
from salmonrun.core.estimate import Z_95, Estimate
from salmonrun.core.rows import Floats
from salmonrun.verdicts.agreement import SMALLEST_ERROR

# Two series that scatter by less than this share of one's stated variance share that error.
_SHARED_ERROR_BELOW = 0.1
# The formula for a ratio's bias holds only while that is small, and one wild year can break it.
_LARGEST_BIAS = 0.2


class Error(NamedTuple):
    """Of a logarithm: its variance, and the squared distance to a 95% limit. Both add up."""

    variance: float
    squared_margin: float

    @classmethod
    def known(cls, variance: float) -> "Error":
        return cls(variance, Z_95**2 * variance)

    def at_least(self, variance: float) -> "Error":
        return Error(*map(max, self, Error.known(variance)))

    def plus(self, other: "Error") -> "Error":
        return Error(self.variance + other.variance, self.squared_margin + other.squared_margin)


@dataclass(frozen=True)
class Link:
    """`shared` is the factor's error, and `scatter` one year's. One year of overlap has neither."""

    factor: float
    shared: Error | None = None
    scatter: Error | None = None

    def through(self, onward: "Link") -> "Link":
        """This link followed by that of the series on which it was fitted."""
        factor = self.factor * onward.factor
        if self.shared is None or onward.shared is None:
            return Link(factor)
        return Link(factor, self.shared.plus(onward.shared), self.scatter)

    def apply(self, figure: float, own_variance: float = 0.0) -> Estimate:
        """A year scatters at least as much as its own sampling error says."""
        value = figure * self.factor
        if self.shared is None or self.scatter is None:
            return Estimate(value)
        error = self.shared.plus(self.scatter.at_least(own_variance))
        spread = math.exp(math.sqrt(error.squared_margin))
        se = value * math.sqrt(error.variance)
        return Estimate(value, se, value / spread, value * spread, "lognormal")


def fit_link(x: Floats, y: Floats, y_variance: float, is_same_fish: bool = False) -> Link:
    """From positive figures x and y of the same years. `y_variance` is that of ln y, if known.

    With s the standard deviation of ln(y / x), c the CV of x / y, and h = Σx² / (Σx)²:

        factor = (Σy / Σx) / (1 + h·c²)     which takes out the upward bias of a ratio
        v(ln factor) = h·s²
        scatter = s² − v(ln y)              for separate surveys, but at least s² / 2
                = s² + v(ln y)              for the same fish, whose error s does not show

    s² takes Student's t on n − 1 degrees of freedom, and v(ln y) takes 1.96.
    """
    fit = fit_ratio(x, y)
    assert fit.slope is not None
    if fit.residual_sd is None:
        return Link(fit.slope)
    leverage = float(np.sum(x**2) / x.sum() ** 2)
    bias = leverage * float(np.var(x / y, ddof=1) / np.mean(x / y) ** 2)
    factor = fit.slope / (1 + min(bias, _LARGEST_BIAS))
    spread = max(fit.residual_sd, SMALLEST_ERROR) ** 2
    between = Error(spread, student_t(len(x) - 1) ** 2 * spread)
    # Of a few years, two separate surveys may agree that closely by chance.
    is_copy = len(x) > 3 and spread < _SHARED_ERROR_BELOW * y_variance
    if is_same_fish or is_copy:
        of_reference = Error.known(y_variance)
    else:
        between = between.at_least(y_variance)
        of_reference = Error.known(-min(y_variance, between.variance / 2))
    shared = Error(leverage * between.variance, leverage * between.squared_margin)
    return Link(factor, shared, between.plus(of_reference))


def distance(x: Floats, y: Floats, stated_variance: float) -> float:
    """How many standard errors the mean of ln(y / x) lies from zero.

    A year's variance is the larger of the stated one and the one that the years show.
    """
    gaps = np.log(y / x)
    shown = float(gaps.var(ddof=1)) if len(gaps) > 1 else 0.0
    variance = max(stated_variance, shown, SMALLEST_ERROR**2)
    return abs(float(gaps.mean())) / math.sqrt(variance / len(gaps))
