"""When a trap fished and when it did not, laid out for the smoothed estimate.

The weeks of trapping are cut into steps, which are days or else weeks. A cell is one trap's
daylight, or its night, in one step. A day starts at 06:00, so that a night stays whole.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from salmonrun.trap.catch import Floats

Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

SLOTS_AN_HOUR = 12
SLOTS = 24 * SLOTS_AN_HOUR
DAWN, DUSK = 6 * SLOTS_AN_HOUR, 18 * SLOTS_AN_HOUR
IS_DARK = (np.arange(SLOTS) < DAWN) | (np.arange(SLOTS) >= DUSK)
MAX_PAUSE_HOURS = 2  # a daily stop this short, as for cleaning, is no gap in the clock
NEARBY_DAYS = 7


@dataclass(frozen=True)
class Effort:
    """A haul is the periods of one trap that lie mostly in one cell, or else a week's tally."""

    step_week: Ints  # the week_order of each step
    step_days: Floats
    cell_step: Ints
    cell_trap: Ints
    cell_is_night: Flags
    hours: sparse.csr_array  # hauls by cells
    hours_to_fill: Floats  # by cell
    caught: pd.DataFrame  # hauls by origins
    never_fished: Flags  # by slot of the clock

    @property
    def steps(self) -> int:
        return len(self.step_week)

    @cached_property
    def cells_by_step(self) -> sparse.csr_array:
        return membership(self.cell_step, self.steps)

    @cached_property
    def hours_fished(self) -> Floats:
        """By cell."""
        return np.asarray(self.hours.sum(axis=0))

    @cached_property
    def share_fished(self) -> Floats:
        """By step, of the hours that the estimate covers."""
        fished = self.cells_by_step @ self.hours_fished
        return fished / np.maximum(fished + self.cells_by_step @ self.hours_to_fill, 1e-9)


def membership(groups: Ints, count: int) -> sparse.csr_array:
    """The matrix that adds up rows by their group."""
    rows = len(groups)
    return sparse.csr_array((np.ones(rows), (groups, np.arange(rows))), shape=(count, rows))


def from_tallies(weeks: pd.DataFrame, tallies: pd.DataFrame, by_day: bool) -> Effort:
    """`weeks` are the weeks of trapping. The hours that a week lost are spread over its days."""
    days = weeks["hours"].to_numpy(int) // 24
    steps_in_week = days if by_day else np.ones_like(days)
    week = np.repeat(np.arange(len(weeks)), steps_in_week)
    step_days = (days / steps_in_week)[week]
    caught = tallies.groupby(["week_order", "origin"])["caught"].sum().unstack(fill_value=0.0)
    hours = tallies.groupby("week_order")["hours_fished"].max()
    share = hours.reindex(weeks["week_order"], fill_value=0).to_numpy(float) / (24 * days)
    fished = 24 * step_days * share[week]
    return Effort(
        step_week=weeks["week_order"].to_numpy(int)[week],
        step_days=step_days,
        cell_step=np.arange(len(week)),
        cell_trap=np.zeros(len(week), dtype=int),
        cell_is_night=np.zeros(len(week), dtype=bool),
        hours=sparse.csr_array(membership(week, len(weeks)).multiply(fished))[share > 0],
        hours_to_fill=np.maximum(24 * step_days - fished, 0),
        caught=caught,
        never_fished=np.zeros(SLOTS, dtype=bool),
    )


def from_periods(weeks: pd.DataFrame, pieces: pd.DataFrame, counts: pd.DataFrame) -> Effort:
    """`pieces` are the periods used, by week and origin. `counts` says when each trap was set."""
    step_week = np.repeat(weeks["week_order"].to_numpy(int), weeks["hours"].to_numpy(int) // 24)
    days = len(step_week)
    periods = pieces.drop_duplicates("period_id").sort_values(["started_at", "period_id"])
    trap, names = pd.factorize(periods["trap"].fillna(""), sort=True)
    period, slot, slot_hours = _slots(periods, pd.Timestamp(weeks["starts_on"].iloc[0]), days)
    label = periods["diel"].map({"day": 0.0, "night": 1.0}).to_numpy(float)[period]
    # A whole day is neither, whatever its row says.
    label[np.bincount(period)[period] >= SLOTS] = np.nan
    is_night = _night_by_slot(slot, label, days)
    slot_step = np.maximum(np.arange(days * SLOTS) - DAWN, 0) // SLOTS
    half = np.where(np.isnan(label), is_night[slot], label).astype(int)
    cell = 2 * (trap[period] * days + slot_step[slot]) + half

    is_fished = np.zeros((len(names), days * SLOTS), dtype=bool)
    is_fished[trap[period], slot] = True
    by_clock = is_fished.reshape(len(names), days, SLOTS)
    never_fished = _without_pauses(np.asarray(~by_clock.any(axis=1)))
    is_covered = np.ones_like(is_fished)
    for each in np.flatnonzero(never_fished.any(axis=1)):
        is_covered[each] = _fished_nearby(by_clock[each]).ravel()
    is_set = _traps_set(counts, names, step_week)[:, slot_step]
    gap_trap, gap_slot = np.nonzero(is_set & is_covered & ~is_fished)
    gap_cell = 2 * (gap_trap * days + slot_step[gap_slot]) + is_night[gap_slot]

    cells = np.arange(2 * days * len(names))
    hours = sparse.csr_array((slot_hours, (period, cell)), shape=(len(periods), len(cells)))
    main_cells, haul = np.unique(hours.toarray().argmax(axis=1), return_inverse=True)
    hauls = membership(haul, len(main_cells))
    caught = pieces.groupby(["period_id", "origin"])["caught"].sum().unstack(fill_value=0.0)
    caught = caught.loc[periods["period_id"]]
    return Effort(
        step_week=step_week,
        step_days=np.ones(days),
        cell_step=cells // 2 % days,
        cell_trap=cells // (2 * days),
        cell_is_night=cells % 2 == 1,
        hours=hauls @ hours,
        hours_to_fill=np.bincount(gap_cell, minlength=len(cells)) / SLOTS_AN_HOUR,
        caught=pd.DataFrame(hauls @ caught.to_numpy(float), columns=caught.columns),
        never_fished=np.asarray(never_fished.any(axis=0)),
    )


def clock_spans(is_in: Flags) -> str:
    """Slots of the clock in words, such as "07:00 to 18:00"."""
    starts = np.flatnonzero(is_in & ~np.roll(is_in, 1))
    ends = np.flatnonzero(~is_in & np.roll(is_in, 1))
    if len(ends) and ends[0] < starts[0]:
        ends = np.roll(ends, -1)

    def time(slot: np.intp) -> str:
        return "{:02}:{:02}".format(*divmod(slot * 60 // SLOTS_AN_HOUR, 60))

    return " and ".join(f"{time(a)} to {time(b)}" for a, b in zip(starts, ends, strict=True))


def _slots(periods: pd.DataFrame, first_day: pd.Timestamp, days: int) -> tuple[Ints, Ints, Floats]:
    """For each slot that a period covers: the period, the slot, and its part of the exact hours."""
    start, end = (
        ((periods[column] - first_day) / pd.Timedelta(hours=1)).to_numpy(float)
        for column in ("started_at", "ended_at")
    )
    first = np.clip(np.rint(start * SLOTS_AN_HOUR).astype(int), 0, days * SLOTS - 1)
    count = np.clip(np.rint(end * SLOTS_AN_HOUR).astype(int), first + 1, days * SLOTS) - first
    period = np.repeat(np.arange(len(periods)), count)
    slot = np.arange(count.sum()) + (first - np.cumsum(count) + count)[period]
    return period, slot, ((end - start) / count)[period]


def _night_by_slot(slot: Ints, label: Floats, days: int) -> Flags:
    """What `diel` called that time of the clock on the nearest day, or else 18:00 to 06:00."""
    labels = np.full(days * SLOTS, np.nan)
    labels[slot[~np.isnan(label)]] = label[~np.isnan(label)]
    by_day = labels.reshape(days, SLOTS)
    nearest = np.take_along_axis(by_day, _nearest(~np.isnan(by_day)), axis=0)
    return np.where(np.isnan(nearest), IS_DARK, nearest == 1).ravel()


def _nearest(is_known: Flags) -> Ints:
    """In each column, the nearest row that is known, or any row if none is."""
    rows = len(is_known)
    row = np.arange(rows)[:, None]
    before = np.maximum.accumulate(np.where(is_known, row, -rows), axis=0)
    after = np.minimum.accumulate(np.where(is_known, row, 2 * rows)[::-1], axis=0)[::-1]
    return np.where(row - before <= after - row, before, after).clip(0, rows - 1)


def _without_pauses(is_idle: Flags) -> Flags:
    """The last axis is the clock, which wraps at midnight."""
    width = MAX_PAUSE_HOURS * SLOTS_AN_HOUR + 1
    return maximum_filter1d(minimum_filter1d(is_idle, width, mode="wrap"), width, mode="wrap")


def _fished_nearby(is_fished: Flags) -> Flags:
    """The hours of a part-time trap follow the season, as its nights shorten."""
    is_active = np.asarray(is_fished.any(axis=1))
    nearby = maximum_filter1d(is_fished[is_active], 2 * NEARBY_DAYS + 1, axis=0)
    place = np.cumsum(is_active)[_nearest(is_active[:, None])[:, 0]] - 1
    return ~_without_pauses(~nearby)[place]


def _traps_set(counts: pd.DataFrame, names: pd.Index, step_week: Ints) -> Flags:
    """Traps by steps, from each one's first week to its last. An empty week copies the nearest."""
    spans = counts.groupby(counts["trap"].fillna(""))["week_order"].agg(["min", "max"]).loc[names]
    first, last = spans.to_numpy(int).T
    is_set = (first[:, None] <= step_week) & (step_week <= last[:, None])
    return is_set[:, _nearest(is_set.any(axis=0)[:, None])[:, 0]]
