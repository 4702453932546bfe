"""Efficiency trials: which to trust, and which weeks share them."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import bdtr, betaincinv, chdtrc

from salmonrun.trap.catch import Floats

OUTLIER_P_VALUE = 0.01
SPREAD_P_VALUE = 0.01
POOLING_P_VALUE = 0.001  # strict, since the counts are small


def judge_trials(trials: pd.DataFrame, outlier_factor: float) -> pd.DataFrame:
    """Add efficiency with exact limits, is_outlier and is_used to one season's usable trials.

    The trials are in order of release, with released, recaptured and is_wanted (null or true).
    """
    released = trials["released"].to_numpy(int)
    recaptured = trials["recaptured"].to_numpy(int)
    missed = released - recaptured
    is_outlier = flag_outliers(released, recaptured, outlier_factor)
    return trials.assign(
        efficiency=recaptured / released,
        lower_95=np.where(recaptured > 0, betaincinv(recaptured, missed + 1, 0.025), 0.0),
        upper_95=np.where(missed > 0, betaincinv(recaptured + 1, missed, 0.975), 1.0),
        is_outlier=is_outlier,
        is_used=~is_outlier | trials["is_wanted"].notna().to_numpy(),
    )


def flag_outliers(
    released: NDArray[np.int64], recaptured: NDArray[np.int64], factor: float
) -> NDArray[np.bool_]:
    """Which trials are far from their neighbours, alone or as two failures in a row.

    Two in a row can hide each other, and make a good neighbour look far too high. So a pair far
    below the trial on each side of it is flagged first, if it recaptured nothing or has done that.
    """
    alone = _flag_singly(released, recaptured, factor)
    trials = list(zip(released, recaptured, strict=True))
    flags = np.zeros(len(trials), dtype=bool)
    for i in range(1, len(trials) - 2):
        pair, sides = trials[i : i + 2], (trials[i - 1], trials[i + 2])
        is_low = all(_is_far_below(own, side, factor) for own in pair for side in sides)
        sides_agree = not (_is_far_below(*sides, factor) or _is_far_below(*sides[::-1], factor))
        condemns = sides_agree and (alone[i - 1] or alone[i + 2])
        flags[i : i + 2] |= is_low and (condemns or not recaptured[i : i + 2].any())
    rest = ~flags
    flags[rest] = _flag_singly(released[rest], recaptured[rest], factor)
    return flags


def _flag_singly(
    released: NDArray[np.int64], recaptured: NDArray[np.int64], factor: float
) -> NDArray[np.bool_]:
    """Which trials are far above, or far below, the trials on both sides of them.

    A side is the two nearest trials, pooled. The first and last trials are compared with their
    two nearest singly. A lasting change in efficiency agrees with one side, and is not flagged.
    """
    count = len(released)
    flags = np.zeros(count, dtype=bool)
    if count < 3:
        return flags
    for i in range(count):
        if i in (0, count - 1):
            sides = [slice(j, j + 1) for j in ((1, 2) if i == 0 else (i - 1, i - 2))]
        else:
            sides = [slice(max(i - 2, 0), i), slice(i + 1, i + 3)]
        own = (released[i], recaptured[i])
        others = [(released[side].sum(), recaptured[side].sum()) for side in sides]
        is_low = all(_is_far_below(own, other, factor) for other in others)
        flags[i] = is_low or all(_is_far_below(other, own, factor) for other in others)
    return flags


def _is_far_below(low: tuple[int, int], high: tuple[int, int], factor: float) -> bool:
    """Whether one (released, recaptured) has under 1/factor of another's rate, beyond chance.

    At equal rates, the recaptures of the two would divide binomially by their releases.
    """
    (low_released, low_caught), (high_released, high_caught) = low, high
    if factor * low_caught / low_released >= high_caught / high_released:
        return False
    share = low_released / (low_released + high_released)
    return bdtr(low_caught, low_caught + high_caught, share) < OUTLIER_P_VALUE


def pool_weeks(released: Floats, recaptured: Floats, min_recaptures: int) -> NDArray[np.intp]:
    """Each week's stratum (0, 1, ...), given its trials' totals.

    Weeks with trials are pooled in order until they have `min_recaptures`, and a short remainder
    joins the last stratum. A week with no trial goes with the nearest that has one, or the earlier.
    """
    trial_weeks = np.flatnonzero(released)
    strata, complete, running = [], 0, 0.0
    for week in trial_weeks:
        strata.append(complete)
        running += recaptured[week]
        if running >= min_recaptures:
            complete, running = complete + 1, 0.0
    distances = np.abs(np.arange(len(released))[:, None] - trial_weeks)
    return np.minimum(strata, max(complete - 1, 0))[distances.argmin(axis=1)]


def has_unlike_weeks(
    released: Floats, recaptured: Floats, strata: NDArray[np.intp], p_value: float = POOLING_P_VALUE
) -> bool:
    """Whether weeks that share a stratum differ in efficiency, by Pearson's chi-square."""
    rate = (np.bincount(strata, recaptured) / np.bincount(strata, released))[strata]
    variance = released * rate * (1 - rate)
    varies = variance > 0
    chi_square = np.sum((recaptured - released * rate)[varies] ** 2 / variance[varies])
    freedom = varies.sum() - len(set(strata[varies]))
    return bool(freedom > 0 and chdtrc(freedom, chi_square) < p_value)


def rates_differ(released: Floats, recaptured: Floats) -> bool:
    """Whether trials, or weeks of them, differ beyond chance."""
    as_one = np.zeros(len(released), dtype=int)
    return has_unlike_weeks(released, recaptured, as_one, SPREAD_P_VALUE)


def weekly_variation(released: Floats, recaptured: Floats) -> float:
    """The squared CV of efficiency between weeks, net of binomial noise.

    With e the season's rate and w a week's share of the releases, by moments:
    σ² = (ΣM(m/M − e)² − (weeks − 1)·e(1 − e)) / (e²·ΣM(1 − w)), or zero if that is negative.
    """
    marks, found = released[released > 0], recaptured[released > 0]
    if len(marks) < 2 or not found.any():
        return 0.0
    rate = found.sum() / marks.sum()
    excess = np.sum(marks * (found / marks - rate) ** 2) - (len(marks) - 1) * rate * (1 - rate)
    return max(float(excess / (rate**2 * np.sum(marks * (1 - marks / marks.sum())))), 0.0)
