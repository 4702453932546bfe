"""One site's season with its missed days and tails filled in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from salmonrun.core.cautions import Cautions, caution, joined
from salmonrun.core.rows import Floats
from salmonrun.live.days import Days
from salmonrun.live.gaps import FEWEST_COUNTED_DAYS, draw_missed_days
from salmonrun.live.tails import (
    CUT_OFF,
    FEWEST_OTHER_YEARS,
    QUIET,
    Tail,
    Timing,
    draw_by_other_years,
    draw_to_run_date,
    end_levels,
    peak_rate,
)

DRAWS = 2000
# A year with more of its fish filled in lends its timing to no other.
_MOST_FILLED_TO_LEND = 0.2
_YEAR_DAYS = 366
_ENDS = (("began", "run_starts_on"), ("ended", "run_ends_on"))
# A run may pause for some days, so only a longer quiet shows that it is over.
_LONGEST_LULL_DAYS = 10


class RunDates(NamedTuple):
    """As the user states them, in day numbers."""

    start: int | None = None
    end: int | None = None


@dataclass(frozen=True)
class Site:
    """`drawn` has a row for each draw, and a column for each of `filled_days`."""

    days: Days
    filled_days: NDArray[np.int64]
    drawn: Floats
    tails_from: str | None = None
    caution: Cautions | None = None

    @property
    def counted(self) -> float:
        return float(np.nansum(self.days.passed))

    @property
    def unseen_fill(self) -> float:
        """The fill, less the fish that were seen in parts of the filled days."""
        seen = self.days.seen[np.isin(self.days.numbers, self.filled_days)].sum()
        return float(np.median(self.drawn.sum(axis=1)) - seen)

    @property
    def counted_dates(self) -> NDArray[np.int64]:
        numbers = self.days.numbers[self.days.is_counted]
        return np.arange(numbers[0], numbers[-1] + 1)

    def daily_fill(self) -> Floats:
        """The days' medians, scaled to add up to the median of the draws' totals."""
        weights = np.median(self.drawn, axis=0) + 1e-3 * self.drawn.mean(axis=0)
        return weights * np.median(self.drawn.sum(axis=1)) / (weights.sum() or 1)

    def timing(self, year: int) -> Timing | None:
        """None unless the count saw the run begin and end, and missed little between."""
        if max(end_levels(self.days.passed[self.days.is_counted])) > CUT_OFF:
            return None
        fish, fill = np.nan_to_num(self.days.passed).clip(0), self.daily_fill()
        fish[self.filled_days - self.days.first] = fill
        if not fish.any() or fill.sum() > _MOST_FILLED_TO_LEND * fish.sum():
            return None
        fish = fish[self.counted_dates - self.days.first]
        return Timing(year, self.counted_dates, fish / fish.sum(), float(fish.sum()))


def why_not_estimable(days: Days) -> str | None:
    if days.is_counted.sum() >= FEWEST_COUNTED_DAYS:
        return None
    reason = f"Fewer than {FEWEST_COUNTED_DAYS} days were counted, which is too few for a season."
    if (days.share_watched[~days.is_counted] > 0).any():
        return (
            f"{reason} Part of a day is expanded only from counts of an hour or less, in enough of "
            "its shifts. Leave minutes_counted empty where no fish could pass unseen."
        )
    return f"{reason} A season's total goes in reported_estimates."


def fill_gaps(days: Days, dates: RunDates, rng: np.random.Generator) -> Site:
    """The days missed between the first counted one and the last.

    A day that was watched in part keeps its fish, and is filled for the rest of its minutes.
    """
    numbers, counted = days.numbers, days.numbers[days.is_counted]
    is_gap = ~days.is_counted & (numbers > counted[0]) & (numbers < counted[-1])
    missed = _within(numbers[is_gap], dates)
    if not len(missed):
        return Site(days, missed, np.zeros((DRAWS, 0)))
    drawn = draw_missed_days(counted, days.passed[days.is_counted], missed, DRAWS, rng)
    places = missed - days.first
    return Site(days, missed, days.seen[places] + (1 - days.share_watched[places]) * drawn)


def fill_tails(
    site: Site, dates: RunDates, others: Sequence[Timing], rng: np.random.Generator
) -> Site:
    """From other years where there are enough, or else down to zero at the stated run dates.

    An end is left as it is where the counts there are quiet and no row or date says that days were
    missed beyond it, so that a full count stays a census.
    """
    days = site.days
    counted, counts = days.numbers[days.is_counted], days.passed[days.is_counted]
    inside = np.maximum(site.counted + site.drawn.sum(axis=1), 0)
    outward = np.arange(1, _YEAR_DAYS)
    tails = (
        Tail(_within(counted[0] - outward, dates), counted, counts),
        Tail(_within(counted[-1] + outward, dates), counted[::-1], counts[::-1]),
    )
    for end, (tail, level, date) in enumerate(zip(tails, end_levels(counts), dates, strict=True)):
        said_missed = len(tail.days) if date is not None else np.isin(tail.days, days.numbers).sum()
        if not len(tail.days):
            continue
        found = None
        if level > QUIET or said_missed:
            found = _draw_tail(tail, level, inside, others, date is not None, rng)
        if level <= QUIET:
            is_lent = found is not None and found.source == "other_years"
            lull = None if is_lent else _lull(end, tail, int(said_missed), others)
            site = replace(site, caution=joined(site.caution, lull))
        if found and np.median(found.drawn.sum(axis=1)) >= 0.5:
            filled_days = np.append(site.filled_days, found.days)
            drawn = np.hstack([site.drawn, found.drawn])
            site = Site(days, filled_days, drawn, found.source, site.caution)
        else:
            site = replace(site, caution=joined(site.caution, _unfilled(end, level)))
    return _with_part_days(site)


class _FilledTail(NamedTuple):
    days: NDArray[np.int64]
    drawn: Floats
    source: str


def _draw_tail(
    tail: Tail,
    level: float,
    inside: Floats,
    others: Sequence[Timing],
    is_dated: bool,
    rng: np.random.Generator,
) -> _FilledTail | None:
    # A year that was not counted so early, or so late, cannot tell what was missed.
    lenders = [other for other in others if tail.days[0] in other.days]
    if len(lenders) >= FEWEST_OTHER_YEARS:
        reach = np.concatenate([other.days[other.shares > 0] for other in lenders])
        known = replace(tail, days=tail.days[np.isin(tail.days, reach)])
        drawn = draw_by_other_years(known, inside, lenders, rng)
        # Nor can years whose runs were over, on a date when this one's was still strong.
        if level <= CUT_OFF or np.median(drawn.sum(axis=1)) >= tail.level / 2:
            return _FilledTail(known.days, drawn, "other_years")
    if is_dated:
        return _FilledTail(tail.days, draw_to_run_date(tail, DRAWS, rng), "run_dates")
    return None


def _within(numbers: NDArray[np.int64], dates: RunDates) -> NDArray[np.int64]:
    start = -np.inf if dates.start is None else dates.start
    return numbers[(numbers >= start) & (numbers <= (np.inf if dates.end is None else dates.end))]


def _with_part_days(site: Site) -> Site:
    """Fish that were seen on a part day beyond the counted dates are never lost."""
    days = site.days
    is_beyond = (days.seen > 0) & ~np.isin(days.numbers, site.counted_dates)
    filled_days = np.union1d(site.filled_days, days.numbers[is_beyond])
    drawn = np.zeros((DRAWS, len(filled_days)))
    drawn[:, np.searchsorted(filled_days, site.filled_days)] = site.drawn
    places = np.searchsorted(filled_days, days.numbers[is_beyond])
    drawn[:, places] = np.maximum(drawn[:, places], days.seen[is_beyond])
    return replace(site, filled_days=filled_days, drawn=drawn)


def _lull(end: int, tail: Tail, days_missed: int, others: Sequence[Timing]) -> Cautions | None:
    """A quiet end of the count may be only a pause in the run."""
    usual = float(np.median([other.on(tail.days).sum() for other in others] or 0))
    recent = tail.counts[:_LONGEST_LULL_DAYS].mean() / peak_rate(tail.counts)
    if usual > CUT_OFF:
        reason = f"other years passed {usual:.0%} of their fish {('earlier', 'later')[end]}"
    elif days_missed > max(_LONGEST_LULL_DAYS, len(tail.counts) / 4) and recent > QUIET:
        reason = f"{days_missed} days {('before', 'after')[end]} it were missed"
    else:
        return None
    when, column = _ENDS[end]
    return caution(
        "count_missed_a_tail",
        "may_run_low",
        f"Few fish were passing when the count {when}, but {reason}, so that may have been a lull. "
        f"If the count saw the whole run, give that date as {column} in live_seasons.",
    )


def _unfilled(end: int, level: float) -> Cautions | None:
    if level <= QUIET:
        return None
    when, column = _ENDS[end]
    return caution(
        "count_missed_a_tail",
        "may_run_low" if level > CUT_OFF else "note",
        f"Fish were passing at {level:.0%} of the peak week's rate when the count {when}, and "
        f"nothing tells how many were missed. That takes {FEWEST_OTHER_YEARS} other years that "
        f"counted fish on those dates, or else {column} in live_seasons.",
    )
