"""The catch that a trap would have had if it had fished every hour of the migration.

A series here is an array of shape (2, weeks): catches, then their variances, NaN where unknown.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def catch_dispersion(periods: pd.DataFrame) -> float:
    """How much more than Poisson the catches of one week's periods vary: κ in var = μ + κμ².

    By moments, with μ a period's share of its stratum's catch and w its share of the hours:
    κ = Σ((y − μ)² − μ(1 − w)) / Σμ²(1 − w), or zero if that is negative.
    """
    strata = periods.groupby(["trap", "week_order", "diel"], dropna=False)
    hours_share = periods["hours_fished"] / strata["hours_fished"].transform("sum")
    expected = hours_share * strata["caught"].transform("sum")
    excess = ((periods["caught"] - expected) ** 2 - expected * (1 - hours_share)).sum()
    scale = (expected**2 * (1 - hours_share)).sum()
    return max(excess / scale, 0.0) if scale > 0 else 0.0


def full_catch(counts: pd.DataFrame, weeks: pd.DataFrame, dispersion: float) -> Floats:
    """The series of all traps together, from one origin's rows of `trap_counts`.

    `weeks` has week_order (1, 2, ...), hours and is_tail. Each trap is filled between the first
    and the last week in which it was set. Their sum is filled where none was, and given its tails.
    """
    hours = weeks["hours"].to_numpy(float)
    series = np.full((2, len(weeks)), np.nan)
    for _, trap in counts.groupby("trap", dropna=False):
        if trap["hours_fished"].any():
            span = slice(trap["week_order"].min() - 1, trap["week_order"].max())
            own = _one_trap(trap, hours, dispersion)
            series[:, span] = np.nan_to_num(series[:, span]) + own[:, span]
    return ramp_tails(interpolate_gaps(series, hours), weeks["is_tail"].to_numpy(bool))


def expand_by_hours(strata: pd.DataFrame, dispersion: float) -> Floats:
    """Catch and variance of each stratum that was fished, with c fish caught in n periods.

    f = hours / hours fished;  catch = f·c;  variance = f(f − 1)(c + κc²/n)
    """
    caught = strata["caught"].to_numpy(float)
    factor = np.maximum(strata["hours"] / strata["hours_fished"], 1).to_numpy(float)
    periods = np.maximum(strata["periods"].to_numpy(float), 1)
    variance = factor * (factor - 1) * (caught + dispersion * caught**2 / periods)
    return np.array([factor * caught, variance])


def interpolate_gaps(series: Floats, hours: Floats) -> Floats:
    """Fill unknown weeks from the catch per hour, in a straight line between the known ones.

    The relative error τ is what the same rule makes of each known week from its two neighbours.
    The weeks of one gap err together, so a gap with total T has variance τ²T².
    """
    is_known = ~np.isnan(series[0])
    known = np.flatnonzero(is_known)
    rates = series[0, known] / hours[known]
    filled = np.interp(np.arange(len(hours)), known, rates) * hours
    gap = np.cumsum(is_known)
    gap_total = np.bincount(gap, np.where(is_known, 0, filled))[gap]
    variance = _interpolation_error(known, rates) * filled * gap_total
    return np.where(is_known, series, [filled, variance])


def ramp_tails(series: Floats, is_tail: NDArray[np.bool_]) -> Floats:
    """Run straight lines from the first and last weeks of trapping to zero at the season's ends.

    A tail's total T is taken to lie anywhere between 0 and 2T, which gives it variance T²/3.
    """
    first, last = np.flatnonzero(~is_tail)[[0, -1]]
    after = len(is_tail) - last - 1
    ramps = {
        (0, first): series[0, first] * np.arange(first) / max(first, 1),
        (last + 1, len(is_tail)): series[0, last] * np.arange(after)[::-1] / max(after, 1),
    }
    ramped = series.copy()
    for (start, stop), ramp in ramps.items():
        ramped[:, start:stop] = ramp, ramp * ramp.sum() / 3
    return ramped


def _one_trap(counts: pd.DataFrame, hours: Floats, dispersion: float) -> Floats:
    """Fill a missed day or night from its own kind, and then a missed week from whole weeks."""
    fished = counts[counts["hours_fished"] > 0]
    series = _by_week(fished[fished["diel"] == "all"], len(hours), dispersion)
    halves = [
        _by_week(half, len(hours), dispersion)
        for _, half in fished[fished["diel"] != "all"].groupby("diel")
    ]
    if halves:
        is_split = ~np.isnan(halves)[:, 0].all(axis=0)
        together = np.sum([interpolate_gaps(half, hours) for half in halves], axis=0)
        series = np.where(is_split, together, series)
    return interpolate_gaps(series, hours)


def _by_week(strata: pd.DataFrame, weeks: int, dispersion: float) -> Floats:
    series = np.full((2, weeks), np.nan)
    series[:, strata["week_order"].to_numpy(int) - 1] = expand_by_hours(strata, dispersion)
    return series


def _interpolation_error(known: NDArray[np.intp], rates: Floats) -> float:
    """τ² = Σ(rate − predicted)² / Σ predicted², or 1 with too few weeks to tell."""
    step = (known[1:-1] - known[:-2]) / (known[2:] - known[:-2])
    predicted = rates[:-2] + step * (rates[2:] - rates[:-2])
    scale = np.sum(predicted**2)
    return float(np.sum((rates[1:-1] - predicted) ** 2) / scale) if scale > 0 else 1.0
