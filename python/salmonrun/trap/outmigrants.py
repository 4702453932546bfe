"""Outmigrants from a season's filled catch and its efficiency trials."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Z_95, Estimate
from salmonrun.trap.catch import Floats
from salmonrun.trap.efficiency import has_unlike_weeks, pool_weeks, weekly_variation


@dataclass(frozen=True)
class Outmigration:
    """A season's total, and its weeks: outmigrants, efficiency, and a variance or else limits."""

    total: Estimate
    weeks: pd.DataFrame


def expand_catch(
    catch: Floats, catch_variance: Floats, released: Floats, recaptured: Floats
) -> tuple[Floats, Floats]:
    """Outmigrants and their variance, from a catch u and m recaptures of M marked fish.

    U = u(M + 1) / (m + 1)
    v = (M + 1)(M − m)·u(u + m + 1) / ((m + 1)²(m + 2)) + v(u)·((M + 1) / (m + 1))²
    """
    factor = (released + 1) / (recaptured + 1)
    missed = (released - recaptured) / ((recaptured + 1) * (recaptured + 2))
    variance = factor * missed * catch * (catch + recaptured + 1) + factor**2 * catch_variance
    return catch * factor, variance


def pooled(series: Floats, released: Floats, recaptured: Floats) -> Outmigration:
    """One efficiency for the season, with normal limits. Each array has a value for each week."""
    marks, found = np.full_like(released, released.sum()), np.full_like(released, recaptured.sum())
    total, variance = expand_catch(series[0].sum(), series[1].sum(), marks[0], found[0])
    weeks = _weeks(series, marks, found).assign(efficiency_stratum=1)
    return Outmigration(Estimate.normal(float(total), float(variance)), weeks)


def stratified(
    series: Floats, released: Floats, recaptured: Floats, min_recaptures: int
) -> Outmigration:
    """An efficiency for each stratum of weeks, with lognormal limits.

    A stratum's fish and its marked fish need not pass in the same weeks. With a and b a week's
    shares of the two, and σ the CV of efficiency between weeks, that adds σ²U²·Σ(a − b)² to the
    variance. It is nothing where a stratum is one week.
    """
    strata = pool_weeks(released, recaptured, min_recaptures)
    catch, catch_variance, marks, found = (
        np.bincount(strata, values).astype(float) for values in (*series, released, recaptured)
    )
    totals, variances = expand_catch(catch, catch_variance, marks, found)
    weeks = _weeks(series, marks[strata], found[strata]).assign(efficiency_stratum=strata + 1)

    variation = weekly_variation(released, recaptured)
    marks_share = released / marks[strata]
    mismatch = variation * np.sum((weeks["outmigrants"] - totals[strata] * marks_share) ** 2)
    own_mismatch = 1 - 2 * marks_share + np.bincount(strata, marks_share**2)[strata]
    weeks["variance"] += variation * weeks["outmigrants"] ** 2 * np.maximum(own_mismatch, 0)

    total, variance = float(totals.sum()), float(variances.sum() + mismatch)
    if total == 0:
        return Outmigration(Estimate(0.0), weeks)
    quantile = _quantile(variance, mismatch, int(np.count_nonzero(released)))
    estimate = Estimate.lognormal_moments(total, variance, quantile)
    if has_unlike_weeks(released, recaptured, strata):
        estimate = estimate.with_caution(
            caution(
                "unlike_weeks_pooled",
                "may_be_biased",
                "Weeks whose efficiencies clearly differ were pooled for want of recaptures, so "
                "the estimate may be far off.",
            )
        )
    return Outmigration(estimate, weeks)


def _weeks(series: Floats, released: Floats, recaptured: Floats) -> pd.DataFrame:
    outmigrants, variance = expand_catch(series[0], series[1], released, recaptured)
    efficiency = (recaptured + 1) / (released + 1)
    return pd.DataFrame(
        {"outmigrants": outmigrants, "variance": variance, "efficiency": efficiency}
    )


def _quantile(variance: float, mismatch: float, trial_weeks: int) -> float:
    """Student's t on Satterthwaite's degrees of freedom, since σ rests on few weeks."""
    if mismatch <= 1e-6 * variance:
        return Z_95
    return float(stdtrit((trial_weeks - 1) * (variance / mismatch) ** 2, 0.975))
