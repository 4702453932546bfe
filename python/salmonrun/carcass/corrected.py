"""`carcass_petersen_corrected`: the Klamath form, less its excess in the river's weekly years.

That form is the carcasses counted over the share of tags recovered, ρ. A tag must outlast a whole
gap to be recovered, but a new carcass only part of one, so the form tends high. With weekly
persistence φ the right multiplier is

    f(φ) = φ·ln φ/(φ − 1)

A year with weekly data measures the multiplier, as `carcass_open` over that year's Petersen. A year
of totals shows only ρ = φp/(1 − φ(1 − p)). Where its ρ is unlike the weekly years', either φ or the
capture rate p has changed, and only φ moves the multiplier. With Δ the change in ln f if it was all
φ, the multiplier is moved by Δ/2 and (Δ/2)² is added to its variance.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import stdtrit

from salmonrun.carcass.petersen import petersen_first_sight, recovery_caution
from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Z_95, Estimate

# With fewer weekly years, the scatter between years is not measured.
ENOUGH_YEARS = 3


@dataclass(frozen=True)
class WeeklyYear:
    year: int
    multiplier: float
    cv: float  # of its carcass_open
    capture: float
    recovery_rate: float

    @classmethod
    def of(
        cls, year: int, total: Estimate, capture: float, tallies: tuple[float, float, float]
    ) -> "WeeklyYear | None":
        """`tallies` are the tagged, captured and recovered of its weekly rows."""
        petersen = petersen_first_sight(*tallies).estimate
        if not (petersen and total.estimate and total.cv):
            return None
        return cls(year, total.estimate / petersen, total.cv, capture, tallies[2] / tallies[0])

    def log_change(self, recovery_rate: float) -> float:
        """Δ, for a year with this ρ."""

        def log_multiplier(rate: float) -> float:
            phi = min(rate / (self.capture + rate * (1 - self.capture)), 1 - 1e-9)
            return math.log(phi * math.log(phi) / (phi - 1))

        return log_multiplier(recovery_rate) - log_multiplier(self.recovery_rate)


def petersen_corrected(
    tagged: float, captured: float, recovered: float, years: Sequence[WeeklyYear]
) -> Estimate:
    """The error of the mean multiplier is the years' own, or their scatter s²(1 + 1/n) if more."""
    petersen = petersen_first_sight(tagged, captured, recovered)
    if petersen.estimate is None or petersen.cv is None:
        return petersen
    halves = [year.log_change(recovered / tagged) / 2 for year in years]
    logs = [math.log(year.multiplier) + half for year, half in zip(years, halves, strict=True)]
    count = len(years)
    variance = sum(year.cv**2 for year in years) / count**2 + statistics.fmean(halves) ** 2
    margin = Z_95 * math.sqrt(variance)
    if count >= ENOUGH_YEARS:
        scatter = statistics.variance(logs) * (1 + 1 / count)
        variance = max(variance, scatter)
        margin = max(margin, float(stdtrit(count - 1, 0.975)) * math.sqrt(scatter))
    value = petersen.estimate * math.exp(statistics.fmean(logs))
    if value < captured:
        return Estimate.missing(
            f"The correction gives {value:,.0f}, fewer than the carcasses counted, so the weekly "
            "years are not like this one."
        )
    spread = math.exp(math.hypot(margin, Z_95 * petersen.cv))
    se = value * math.sqrt(variance + petersen.cv**2)
    total = Estimate(value, se, value / spread, value * spread, "lognormal")
    listed = ", ".join(str(year.year) for year in years)
    if count >= ENOUGH_YEARS:
        doubt = caution("corrected_from_other_years", "note", f"The correction is from {listed}.")
    else:
        doubt = caution(
            "few_weekly_years",
            "interval_too_narrow",
            f"The correction is from {listed} alone, so the limits leave out how it varies "
            "between years.",
        )
    return total.with_caution(doubt, recovery_caution(tagged, recovered))
