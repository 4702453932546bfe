"""A number with its uncertainty, or the reason why there is none."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from operator import attrgetter, itemgetter
from typing import Any, Self

from salmonrun.core.cautions import Cautions, caution, caution_cells, cautions_in, joined

# The reports' limits reproduce with this rounded quantile.
Z_95 = 1.96
# The precision that the Pacific Salmon Commission asks of an escapement estimate.
CV_STANDARD = 0.15

LOWER_LIMIT_HELD = caution(
    "limit_held", "note", "The lower limit is below zero and is given as zero."
)
_FIGURES = ("estimate", "se", "lower_95", "upper_95", "interval_method")
_figures_of, _own_figures = itemgetter(*_FIGURES), attrgetter(*_FIGURES)


@dataclass(frozen=True)
class Estimate:
    """An estimate and its 95% limits. Where `estimate` is None, `caution` says why."""

    estimate: float | None
    se: float | None = None
    lower_95: float | None = None
    upper_95: float | None = None
    interval_method: str | None = None
    caution: Cautions | None = None

    @classmethod
    def missing(cls, reason: str) -> Self:
        return cls(None, caution=caution("no_estimate", "note", reason))

    @classmethod
    def from_row(cls, row: Mapping[str, Any]) -> Self:
        """From a row of `estimates` in which an unknown is None."""
        return cls(*_figures_of(row), cautions_in(row["cautions"]))  # type: ignore[call-arg]

    @classmethod
    def normal(cls, value: float, variance: float, ceiling: float = math.inf) -> Self:
        """Limits of value ± 1.96·se, held between zero and `ceiling` (1 for a share)."""
        se = math.sqrt(variance)
        lower, upper = value - Z_95 * se, value + Z_95 * se
        held = cls(value, se, max(lower, 0.0), min(upper, max(ceiling, value)), "normal")
        if lower < 0:
            held = held.with_caution(LOWER_LIMIT_HELD)
        if upper > ceiling:
            held = held.with_caution(
                caution("limit_held", "note", f"The upper limit is given as at most {ceiling:g}.")
            )
        return held

    @classmethod
    def lognormal(cls, value: float, variance: float, quantile: float = Z_95) -> Self:
        """Limits of value · exp(∓ quantile · cv), for a positive value."""
        se = math.sqrt(variance)
        spread = math.exp(quantile * se / value)
        return cls(value, se, value / spread, value * spread, "lognormal")

    @classmethod
    def lognormal_moments(cls, value: float, variance: float, quantile: float = Z_95) -> Self:
        """Limits of value · exp(∓ quantile · √ln(1 + cv²)), which stay sane where cv is large."""
        cv = math.sqrt(variance) / value
        shrinkage = math.sqrt(math.log1p(cv**2)) / cv if cv else 1.0
        estimate = cls.lognormal(value, variance, quantile * shrinkage)
        return replace(estimate, interval_method="lognormal_moments")

    @classmethod
    def lognormal_unseen(cls, value: float, variance: float, seen: float) -> Self:
        """Limits that never fall below the number seen, for a value above that number.

        With f = value − seen and k = exp(1.96·√ln(1 + v/f²)), they are seen + f/k and seen + f·k.
        """
        unseen = value - seen
        spread = math.exp(Z_95 * math.sqrt(math.log1p(variance / unseen**2)))
        limits = seen + unseen / spread, seen + unseen * spread
        return cls(value, math.sqrt(variance), *limits, "lognormal_unseen")

    @property
    def variance(self) -> float | None:
        return None if self.se is None else self.se**2

    @property
    def cv(self) -> float | None:
        return self.se / self.estimate if self.se is not None and self.estimate else None

    def stretched(self, factor: float) -> Self:
        """With the standard error, and the limits' distances as logarithms, times a factor."""
        value = self.estimate
        if not value or self.se is None or self.lower_95 is None or self.upper_95 is None:
            return self
        lower, upper = (value * (end / value) ** factor for end in (self.lower_95, self.upper_95))
        return replace(self, se=self.se * factor, lower_95=lower, upper_95=upper)

    def with_caution(self, *cautions: Cautions | None) -> Self:
        """Add to the caution, skipping None and any already there."""
        if self.caution is None and not any(cautions):
            return self
        return replace(self, caution=joined(self.caution, *cautions))

    def cells(self) -> dict[str, Any]:
        return dict(zip(_FIGURES, _own_figures(self), strict=True)) | caution_cells(self.caution)

    def row(self, **labels: Any) -> dict[str, Any]:
        """A row of `estimates`: give population, year, quantity, method and any split."""
        unsplit = {"source": "input", "origin": "all", "sex": "all", "age": "all"}
        return unsplit | labels | self.cells()


def product_variance(x: float, x_variance: float, y: float, y_variance: float) -> float:
    """Goodman's unbiased variance of x·y for independent estimates: x²·v(y) + y²·v(x) − v(x)·v(y).

    It can be negative when both are very imprecise.
    """
    return x**2 * y_variance + y**2 * x_variance - x_variance * y_variance
