"""The four age distributions, and what they say of how well an indicator stands for its stock."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, ndtr

from salmonrun.core.estimate import Z_95
from salmonrun.core.rows import floats
from salmonrun.tags.by_age import ByAge
from salmonrun.tags.catch_at_age import catch_at_age
from salmonrun.tags.season import DriverSeason

DISTRIBUTIONS = {
    "driver_catch": "the driver stock's catch",
    "driver_terminal": "the driver stock's terminal run",
    "indicator_catch": "the indicator's catch",
    "indicator_terminal": "the indicator's terminal run",
}


@dataclass(frozen=True)
class AgeDiagnostic:
    """The younger age's share of two ages in the indicator's catch, projected and observed."""

    projected_fraction: float | None = None
    observed_fraction: float | None = None
    difference: float | None = None
    difference_se: float | None = None
    lower_95: float | None = None
    upper_95: float | None = None
    p_value: float | None = None
    caution: str | None = None


def driver_catch_ages(season: DriverSeason, origin: str) -> ByAge:
    """Σ_f P_f·H_f·S_fa / S_f, as in Appendix E of Bernard et al. (2014).

    Unmarked fish stand for the natural stock, and marked fish for the hatchery stock.
    """
    whole, marked = season.whole_and_marked
    fractions = {"all": whole, "hatchery": marked, "natural": whole - marked}[origin]
    return catch_at_age(season.samples, fractions)


def weighted_stream_ages(samples: pd.DataFrame) -> ByAge:
    """θ_a = Σ_i W_i·θ_ia over streams i, with covariance Σ_i W_i²·(diag(θ_i) − θ_i·θ_i′) / n_i.

    `samples` has stream, age, count and stream_weight. The weights W are scaled to add to 1 over
    the streams with aged fish. Without weights, each fish counts the same.
    """
    counts = samples.pivot_table("count", "stream", "age", "sum", fill_value=0)
    counts = counts[counts.sum(axis=1) > 0]
    ages, sizes = tuple(int(age) for age in counts.columns), floats(counts.sum(axis=1))
    weights = floats(samples.groupby("stream")["stream_weight"].max()[counts.index])
    weights = sizes if np.isnan(weights).all() else weights
    amounts, covariance = np.zeros(len(ages)), np.zeros((len(ages), len(ages)))
    for weight, row, size in zip(weights / weights.sum(), floats(counts), sizes, strict=True):
        stream = ByAge.from_sample(ages, row, size)
        amounts += weight * stream.amounts
        covariance += weight**2 * stream.covariance
    return ByAge(ages, amounts, covariance)


def age_diagnostic(distributions: Mapping[str, ByAge], ages: tuple[int, int]) -> AgeDiagnostic:
    """The report's five steps in closed form. With odds of the younger age to the older:

        projected odds = indicator terminal × driver catch ÷ driver terminal

    The four samples are independent, so the variances of their log odds add.
    """
    if reason := _why_not(distributions, ages):
        return AgeDiagnostic(caution=reason)
    odds = {name: distributions[name].log_odds(*ages) for name in DISTRIBUTIONS}
    driver_catch, driver_terminal, indicator_catch, indicator_terminal = odds.values()
    projected_log_odds = indicator_terminal[0] + driver_catch[0] - driver_terminal[0]
    projected_variance = indicator_terminal[1] + driver_catch[1] + driver_terminal[1]
    observed_log_odds, observed_variance = indicator_catch
    projected, observed = float(expit(projected_log_odds)), float(expit(observed_log_odds))
    difference = observed - projected
    if unknown := [name for name, (_, variance) in odds.items() if not variance >= 0]:
        caution = f"There is no test, for want of a sample size in {', '.join(unknown)}."
        return AgeDiagnostic(projected, observed, difference, caution=caution)
    se = math.sqrt(
        (projected * (1 - projected)) ** 2 * projected_variance
        + (observed * (1 - observed)) ** 2 * observed_variance
    )
    z = (observed_log_odds - projected_log_odds) / math.sqrt(projected_variance + observed_variance)
    lower, upper = difference - Z_95 * se, difference + Z_95 * se
    return AgeDiagnostic(projected, observed, difference, se, lower, upper, 2 * ndtr(-abs(z)))


def _why_not(distributions: Mapping[str, ByAge], ages: tuple[int, int]) -> str | None:
    for name, label in DISTRIBUTIONS.items():
        if name not in distributions:
            return f"The diagnostic needs the ages of {label}."
        for age in ages:
            if not distributions[name].only([age]).total > 0:
                return f"The diagnostic needs fish of age {age} in {label}."
    return None
