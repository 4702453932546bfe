"""A season's hauls, trials and flows, placed on one calendar of days or weeks."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from salmonrun.trap.daily_efficiency import Trials
from salmonrun.trap.effort import Effort, from_periods, from_tallies
from salmonrun.trap.flows import Flows, fill_flows


@dataclass(frozen=True)
class Calendar:
    """`first_day` is None where weekly catches have neither dated weeks nor a dated trial."""

    effort: Effort
    trials: Trials
    flows: Flows
    first_day: pd.Timestamp | None

    @classmethod
    def of(
        cls,
        weeks: pd.DataFrame,
        counts: pd.DataFrame,
        periods: pd.DataFrame,
        trials: pd.DataFrame,
        flows: pd.DataFrame,
    ) -> Self:
        """The steps are days, unless the catches are weekly and most trials have no date."""
        weeks = weeks[~weeks["is_tail"]]
        days = weeks["hours"].to_numpy(int) // 24
        week = trials["week_order"].to_numpy(int) - weeks["week_order"].iloc[0]
        week_starts = np.cumsum(days) - days
        starts_on = pd.DatetimeIndex(weeks["starts_on"])
        released_on = pd.DatetimeIndex(trials["released_on"])
        # A week that has no dates begins on a Sunday.
        day_in_week = np.where(
            starts_on[week].isna(),
            (released_on.day_of_week + 1) % 7,
            (released_on - starts_on[week]).days,
        )
        is_dated = released_on.notna()
        day = week_starts[week] + np.where(is_dated, day_in_week, days[week] // 2).astype(int)

        if counts["periods"].any():
            effort = from_periods(weeks, periods, counts)
        else:
            effort = from_tallies(weeks, periods, by_day=is_dated.mean() > 0.5)
        by_day = effort.steps > len(weeks)
        placed = _merged(trials, day if by_day else week, is_dated | (not by_day))

        first_days = (starts_on - pd.to_timedelta(week_starts, "D")).append(
            released_on - pd.to_timedelta(day, "D")
        )
        first_day = next(iter(first_days.dropna()), None)
        return cls(effort, placed, fill_flows(_flow_by_step(effort, flows, first_day)), first_day)

    @property
    def starts_on(self) -> pd.DatetimeIndex:
        """By step."""
        days = np.cumsum(self.effort.step_days) - self.effort.step_days
        return pd.DatetimeIndex([self.first_day] * len(days)) + pd.to_timedelta(days, "D")


def _merged(trials: pd.DataFrame, step: np.ndarray, is_own_step: np.ndarray) -> Trials:
    """Releases in one step measure one efficiency."""
    keys = np.c_[step, np.where(is_own_step, -1, np.arange(len(step)))]
    distinct, group = np.unique(keys, axis=0, return_inverse=True)
    released, recaptured = (
        np.bincount(group, trials[column].to_numpy(float)).astype(float)
        for column in ("released", "recaptured")
    )
    return Trials(distinct[:, 0], distinct[:, 1] < 0, released, recaptured)


def _flow_by_step(
    effort: Effort, flows: pd.DataFrame, first_day: pd.Timestamp | None
) -> np.ndarray:
    """The mean of each step's readings. A flow of zero has no logarithm, and counts as none."""
    if first_day is None or flows.empty:
        return np.full(effort.steps, np.nan)
    step_of_day = np.repeat(np.arange(effort.steps), effort.step_days.astype(int))
    readings = pd.Series(flows["flow"].to_numpy(float), pd.DatetimeIndex(flows["measured_on"]))
    daily = readings[readings > 0].reindex(pd.date_range(first_day, periods=len(step_of_day)))
    return daily.groupby(step_of_day).mean().to_numpy(float)
