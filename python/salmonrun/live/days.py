"""One site's passage on each day of a season, from the shifts and whole days that were counted."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
from numpy.typing import NDArray

from salmonrun.core.rows import Floats, Row, group_rows
from salmonrun.settings.live import LiveSettings

MINUTES_A_DAY = 1440
# A day with one long count of this share of its minutes is scaled up, and not filled in.
_NEARLY_WHOLE = 0.9
# An hour is watched if it is counted this often, against the most counted one.
_REGULARLY = 0.25


def day_number(day: date, year: int) -> int:
    """Days since 1 March, so that a date has one number in leap years and in others."""
    return (day - date(year, 3, 1)).days


@dataclass(frozen=True)
class Days:
    """Every day from a site's first row to its last. `passed` is NaN where a day was missed."""

    first: int
    passed: Floats
    variance: Floats
    seen: Floats  # fish actually counted, also on a day that was mostly missed
    share_watched: Floats
    hours_watched: frozenset[int] = frozenset()  # of the clock, on days counted by the hour
    fish_set_aside: float = 0.0  # seen in shifts too short to use, beyond the others' rate

    @classmethod
    def from_shifts(cls, shifts: Sequence[Row], year: int, settings: LiveSettings) -> Self:
        """`shifts` are one site's rows of int_live_shifts."""
        by_day = {
            day_number(day, year): rows for (day,), rows in group_rows(shifts, ["day"]).items()
        }
        first = min(by_day)
        cells = np.tile([np.nan, 0, 0, 0], (max(by_day) - first + 1, 1))
        set_aside = 0.0
        for number, rows in by_day.items():
            seen = sum(row["fish"] or 0 for row in rows)
            watched = min(sum(row["minutes"] for row in rows) / MINUTES_A_DAY, 1)
            if rows[0]["shift"]:
                passed, variance = expand_shifts(rows, settings)
                short = [row for row in rows if len(row["hours"]) < settings.min_counts_a_shift]
                if short and np.isfinite(passed):
                    rate = passed / MINUTES_A_DAY
                    set_aside += sum(row["fish"] - rate * row["minutes"] for row in short)
                    passed = max(passed, seen) if seen > 0 else passed
            elif watched >= _NEARLY_WHOLE:
                passed, variance = seen / watched, abs(seen) * (1 - watched) / watched**2
            else:
                passed, variance = np.nan, 0
            cells[number - first] = passed, variance, seen, watched
        times = Counter(hour for row in shifts for hour in row["hours"] or ())
        hours = frozenset(h for h, n in times.items() if n >= _REGULARLY * max(times.values()))
        return cls(first, cells[:, 0], cells[:, 1], cells[:, 2], cells[:, 3], hours, set_aside)

    @classmethod
    def from_counts(cls, first: int, counts: Floats) -> Self:
        """Whole days in a row, with NaN for a missed one."""
        watched = np.isfinite(counts).astype(float)
        return cls(first, counts, np.zeros(len(counts)), np.nan_to_num(counts), watched)

    @property
    def numbers(self) -> NDArray[np.int64]:
        return self.first + np.arange(len(self.passed))

    @property
    def is_counted(self) -> NDArray[np.bool_]:
        return np.isfinite(self.passed)

    @property
    def longest_unwatched_hours(self) -> int:
        """The longest stretch of the clock that was seldom or never counted by the hour."""
        hours = sorted(self.hours_watched)
        return int(np.diff([*hours, hours[0] + 24]).max()) - 1 if hours else 0


def expand_shifts(shifts: Sequence[Row], settings: LiveSettings) -> tuple[float, float]:
    """A day's passage and its variance, by the two-stage expansion of Alaska's towers.

    Of H shifts of T minutes, h are usable. Shift i has counts in m_i hours, which last t_i minutes
    in all and see y_i fish. With d the step in fish per minute between neighbouring counts:

        Y_i = T·y_i/t_i        s²_i = Σd² / (2(m_i − 1))        N = H·mean(Y_i)
        v = (1 − h/H)·H²·var(Y_i)/h + (H/h)·Σ (1 − t_i/T)·T²·s²_i/m_i
    """
    usable = [row for row in shifts if len(row["hours"]) >= settings.min_counts_a_shift]
    every, used = settings.shifts_a_day, len(usable)
    if used < settings.min_shifts_a_day:
        return np.nan, 0.0
    length = MINUTES_A_DAY / every
    totals, within = [], 0.0
    for row in sorted(usable, key=lambda row: row["shift"]):
        counts = len(row["hours"])
        totals.append(length * row["fish"] / row["minutes"])
        spread = row["squared_steps"] / (2 * (counts - 1))
        within += max(1 - row["minutes"] / length, 0) * length**2 * spread / counts
    between = (every - used) * every * np.var(totals, ddof=1) / used if used < every else 0.0
    return every * sum(totals) / used, float(between + every / used * within)
