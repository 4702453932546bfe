"""A season's passage at all of its sites, with the error of sampling and of filling."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Z_95, Estimate
from salmonrun.core.rows import Floats
from salmonrun.live.site import DRAWS, Site

# A longer stretch of the clock without counts is a part of the day, not a sampling interval.
_LONGEST_UNWATCHED_HOURS = 2
_MOST_SET_ASIDE = 0.03


@dataclass(frozen=True)
class Day:
    number: int
    estimate: float
    se: float
    is_filled: bool


def season_passage(
    sites: Sequence[Site], max_share_filled: float, rng: np.random.Generator
) -> Estimate:
    """The counted days plus the median fill. A count with nothing sampled or filled is exact.

    The limits are percentiles of the draws. Their long upper tail would make a standard deviation
    unsteady, so the standard error is the width of the limits over 2 × 1.96.
    """
    counted = sum(site.counted for site in sites)
    variance = float(sum(site.days.variance.sum() for site in sites))
    filled = float(sum(np.median(site.drawn.sum(axis=1)) for site in sites))
    total = counted + filled
    if total < 0:
        return Estimate.missing("More fish were counted going down than going up.")
    fills = _joint([site.drawn.sum(axis=1) for site in sites], _share_missed_days(sites))
    if np.ptp(fills):
        noise = np.sqrt(variance) * rng.standard_normal(DRAWS)
        lower, upper = np.percentile(counted + fills + noise, [2.5, 97.5]).tolist()
        limits = max(min(lower, total), 0), max(upper, total)
        estimate = Estimate(total, (upper - lower) / (2 * Z_95), *limits, "simulation")
    elif variance:
        estimate = Estimate.normal(total, variance)
    else:
        estimate = census(total)
    unseen = sum(site.unseen_fill for site in sites)
    if unseen > max_share_filled * total:
        estimate = estimate.with_caution(
            caution(
                "much_filled",
                "may_be_biased",
                f"{unseen / max(total, unseen):.0%} of the fish were filled in for missed days.",
            )
        )
    return estimate.with_caution(*(doubt for site in sites for doubt in _doubts(site)))


def census(total: float) -> Estimate:
    return Estimate(total, 0.0, total, total, "census")


def daily_passage(sites: Sequence[Site]) -> list[Day]:
    """The days add up to the season. Their errors do not, as neighbouring fills err together."""
    cells: dict[int, Floats] = {}
    for site in sites:
        days = site.days
        for number, fish, variance in zip(days.numbers, days.passed, days.variance, strict=True):
            if np.isfinite(fish):
                cells[number] = cells.get(number, 0) + np.array([fish, variance, 0, 0])
        lower, upper = np.percentile(site.drawn, [2.5, 97.5], axis=0).reshape(2, -1)
        errors = (upper - lower) / (2 * Z_95)
        for number, fish, se in zip(site.filled_days, site.daily_fill(), errors, strict=True):
            cells[number] = cells.get(number, 0) + np.array([fish, 0, se, 1])
    return [
        Day(int(number), float(fish), float(np.sqrt(variance + se**2)), bool(fills))
        for number, (fish, variance, se, fills) in sorted(cells.items())
    ]


def _share_missed_days(sites: Sequence[Site]) -> bool:
    pairs = combinations((site.filled_days for site in sites), 2)
    return any(np.intersect1d(one, other).size for one, other in pairs)


def _joint(totals: Sequence[Floats], err_together: bool) -> Floats:
    """A pulse of fish passes both banks at once, so fills of the same days are added in order."""
    return np.sum(np.sort(totals, axis=1) if err_together else totals, axis=0)


def _doubts(site: Site) -> list[Cautions | None]:
    hours = site.days.longest_unwatched_hours
    unwatched = caution(
        "hours_never_counted",
        "may_be_biased",
        f"The same {hours} hours of the day were seldom or never counted, and are taken to pass "
        "fish at the rate of the others. Add counts of 0 if no fish can pass then.",
    )
    set_aside = caution(
        "short_shifts_held_fish",
        "may_run_low",
        f"Shifts with too few counts to be used saw {site.days.fish_set_aside:,.0f} more fish than "
        "the others' rate gives them. Lower live.min_counts_a_shift to use them.",
    )
    is_much_aside = site.days.fish_set_aside > _MOST_SET_ASIDE * max(site.days.seen.sum(), 100)
    return [
        site.caution,
        unwatched if hours > _LONGEST_UNWATCHED_HOURS else None,
        set_aside if is_much_aside else None,
    ]
