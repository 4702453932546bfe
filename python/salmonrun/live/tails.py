"""The fish that passed before a count began or after it ended."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from salmonrun.core.rows import Floats

FEWEST_OTHER_YEARS = 3
# An end of the count with more than this share of the peak week's daily passage cut off the run.
CUT_OFF = 0.1
# Below this share the run had not begun, or was over.
QUIET = 0.02
END_DAYS = 3
# With this many other years, the passage at the count's end helps to tell the tail.
_YEARS_FOR_A_SLOPE = 6
# No draw puts more of the run than this in a tail.
_LARGEST_TAIL = 0.98


class Ends(NamedTuple):
    start: float
    end: float


def peak_rate(counts: Floats) -> float:
    """Daily passage in the peak week."""
    week = min(7, len(counts))
    return float(max(np.convolve(counts, np.ones(week) / week, "valid").max(), 1e-9))


def end_levels(counts: Floats) -> Ends:
    """Daily passage on the first and last three counted days, as a share of the peak week's.

    Two stray fish are let off, so that they do not make a small run look cut off.
    """
    peak = peak_rate(counts)
    ends = counts[:END_DAYS], counts[-END_DAYS:]
    return Ends(*(float(end.mean() / peak) if end.sum() > 2 else 0.0 for end in ends))


@dataclass(frozen=True)
class Timing:
    """A year that was counted from before its run until after it: each day's share of the run."""

    year: int
    days: NDArray[np.int64]
    shares: Floats
    total: float

    def on(self, days: NDArray[np.int64]) -> Floats:
        return np.interp(days, self.days, self.shares, left=0, right=0)


@dataclass(frozen=True)
class Tail:
    """One end of a count. Its days run outward, and the counted ones inward."""

    days: NDArray[np.int64]
    counted_days: NDArray[np.int64]
    counts: Floats

    @property
    def level(self) -> float:
        return max(float(self.counts[:END_DAYS].mean()), 0.0)


def draw_by_other_years(
    tail: Tail, inside: Floats, others: Sequence[Timing], rng: np.random.Generator
) -> Floats:
    """Fish on the tail's days (columns), for each draw of the fish `inside` the counted dates.

    Of year j's fish in those dates and this tail, a share p_j was in the tail. A run that comes
    early or late shifts y = Φ⁻¹(p), so this year's y is drawn as a further one of the n years, from
    Student's t. From six years on, y is first regressed on x, the probit of the share of the fish
    inside that passed on the last three counted days. The tail is inside × p/(1 − p).
    """
    dates = np.arange(tail.counted_days.min(), tail.counted_days.max() + 1)
    outside = np.array([other.on(tail.days) for other in others])
    if not outside.any():
        return np.zeros((len(inside), len(tail.days)))
    totals = np.array([other.total for other in others])
    within = totals * [other.on(dates).sum() for other in others]
    beyond = totals * outside.sum(axis=1)
    at_end = totals * [other.on(tail.counted_days[:END_DAYS]).sum() for other in others]
    y, x = _probit(beyond, within + beyond), _probit(at_end, within)
    centre, leverage, residuals, freedom = y.mean(), 1 / len(y), y - y.mean(), len(y) - 1
    if len(y) >= _YEARS_FOR_A_SLOPE and np.ptp(x) > 0:
        own_fish = max(tail.counts[:END_DAYS].sum(), 0)
        own = _probit(own_fish, max(float(np.median(inside)), own_fish)) - x.mean()
        x = x - x.mean()
        slope = x @ y / (x @ x)
        centre, leverage = centre + slope * own, leverage + own**2 / (x @ x)
        residuals, freedom = residuals - slope * x, freedom - 1
    spread = np.sqrt(residuals @ residuals / freedom * (1 + leverage))
    shares = np.minimum(ndtr(centre + spread * rng.standard_t(freedom, len(inside))), _LARGEST_TAIL)
    return np.outer(inside * shares / (1 - shares), outside.sum(axis=0) / outside.sum())


def _probit(part: Floats | float, whole: Floats | float) -> Floats:
    """Half a fish on each side keeps a share of 0 or 1 finite."""
    return ndtri((part + 0.5) / (whole + 1))


def draw_to_run_date(tail: Tail, draws: int, rng: np.random.Generator) -> Floats:
    """Fish on the tail's days (columns), falling from the count's last level to none after them.

    Passage may fall in a straight line, or by the same share each day, which gives fewer fish. The
    tail is lognormal, with those two totals one standard deviation either side of its median. The
    level has the further error of one day's pulse, from the steps between the counted days.
    """
    left = 1 - np.arange(1, len(tail.days) + 1) / (len(tail.days) + 1)
    straight, steady = tail.level * left, np.expm1(np.log1p(tail.level) * left)
    if not tail.level:
        return np.zeros((draws, len(left)))
    counts = tail.counts.clip(0)
    steps = np.diff(np.log1p(counts))[counts[1:] + counts[:-1] > 0]
    spread = np.hypot(np.log(straight.sum() / steady.sum()) / 2, np.sqrt(np.mean(steps**2) / 2))
    shape = straight / straight.sum() + steady / steady.sum()
    totals = np.sqrt(straight.sum() * steady.sum()) * rng.lognormal(0, spread, draws)
    return np.outer(totals, shape / 2)
