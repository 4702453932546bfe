"""One trapping season, from its tallies to its estimates and their cautions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.settings.trap import TrapSettings
from salmonrun.trap.assumptions import (
    clock_cautions,
    flow_notes,
    jump_cautions,
    outage_cautions,
    spread_cautions,
)
from salmonrun.trap.calendar import Calendar
from salmonrun.trap.catch import Floats, catch_dispersion, full_catch
from salmonrun.trap.count_cautions import (
    coverage_cautions,
    diel_cautions,
    effort_cautions,
    origin_cautions,
)
from salmonrun.trap.efficiency import judge_trials, rates_differ, weekly_variation
from salmonrun.trap.outmigrants import Outmigration, pooled, stratified
from salmonrun.trap.smoothed import Smoothed, fit_smoothed

SMOOTHED = "trap_smoothed"
METHODS = (SMOOTHED, "trap_stratified", "trap_pooled")

DRAWS_FOR_A_NOTE = 1000
MAX_WEEKLY_CV = 0.2  # above this, one rate for the season carries a caution


@dataclass(frozen=True)
class Season:
    """One season's rows of int_trap_weeks, trap_counts, int_trap_catches and int_trap_trials.

    Weeks and trials are in order. Periods and trials that cannot be used have been left out.
    `flows` has the population's rows of river_flows.
    """

    weeks: pd.DataFrame
    counts: pd.DataFrame
    periods: pd.DataFrame
    trials: pd.DataFrame
    flows: pd.DataFrame
    settings: TrapSettings
    seed: int

    @cached_property
    def judged_trials(self) -> pd.DataFrame:
        return judge_trials(self.trials, self.settings.outlier_factor)

    def fit(self, origin: str, method: str) -> Outmigration:
        """Outmigrants of one origin. The weeks are empty where there is no estimate."""
        if reason := self._why_not_estimable():
            return Outmigration(Estimate.missing(reason), pd.DataFrame())
        if method != SMOOTHED:
            return self._by_weeks(origin, self._used, method)
        if isinstance(self._smoothed, str):
            return Outmigration(Estimate.missing(self._smoothed), pd.DataFrame())
        return self._smoothed.outmigration(origin)

    def estimate(self, origin: str, method: str) -> Outmigration:
        """The fit with its cautions."""
        result = self.fit(origin, method)
        if result.weeks.empty:
            return result
        counts = self.counts[self.counts["origin"] == origin]
        weeks = result.weeks.assign(week_order=self.weeks["week_order"].to_numpy())
        if not counts["caught"].any():
            none = caution(
                "no_interval",
                "note",
                "No such fish were caught, so the estimate is zero and has no interval.",
            )
            return Outmigration(Estimate(0.0, caution=none), weeks)
        cautions = (
            *self._trial_cautions(origin, method),
            *coverage_cautions(weeks, counts),
            *effort_cautions(counts, self._used),
            *self._clock_cautions(counts, method),
            *self._river_cautions(origin, method),
            *origin_cautions(self.counts, origin),
        )
        return Outmigration(result.total.with_caution(*cautions), weeks)

    def steps(self, origin: str) -> pd.DataFrame:
        """The smoothed estimate's days or weeks, if it has any."""
        if self._why_not_estimable() or isinstance(self._smoothed, str):
            return pd.DataFrame()
        return self._smoothed.steps(origin).assign(starts_on=self._calendar.starts_on)

    @cached_property
    def _used(self) -> pd.DataFrame:
        return self.judged_trials[self.judged_trials["is_used"]]

    @cached_property
    def _calendar(self) -> Calendar:
        return Calendar.of(self.weeks, self.counts, self.periods, self._used, self.flows)

    @cached_property
    def _smoothed(self) -> Smoothed | str:
        """The fit, or why there is none."""
        rng = np.random.default_rng(self.seed)
        return fit_smoothed(self._calendar, self.weeks, self.settings.draws, rng)

    @cached_property
    def _smoothed_with_all_trials(self) -> Smoothed | str:
        calendar = Calendar.of(self.weeks, self.counts, self.periods, self.trials, self.flows)
        return fit_smoothed(
            calendar, self.weeks, DRAWS_FOR_A_NOTE, np.random.default_rng(self.seed)
        )

    @cached_property
    def _full_catches(self) -> dict[str, Floats]:
        return {
            str(origin): full_catch(
                counts, self.weeks, catch_dispersion(self.periods[self.periods["origin"] == origin])
            )
            for origin, counts in self.counts.groupby("origin")
        }

    def _by_weeks(self, origin: str, trials: pd.DataFrame, method: str) -> Outmigration:
        result = self._expand(self._full_catches[origin], trials, method)
        counts = self.counts[self.counts["origin"] == origin]
        counted = self._by_week(counts, "caught") / result.weeks["efficiency"]
        filled = (result.weeks["outmigrants"] - counted).clip(lower=0)
        return Outmigration(result.total, result.weeks.assign(filled=filled))

    def _with_all_trials(self, origin: str, method: str) -> str:
        """The estimate in words, with the trials that were set aside put back."""
        if method != SMOOTHED:
            return f"{self._by_weeks(origin, self.trials, method).total.estimate:,.0f}"
        fit = self._smoothed_with_all_trials
        if isinstance(fit, str):
            return "unknown"
        return f"{fit.outmigration(origin).total.estimate:,.0f}"

    def _expand(self, series: Floats, trials: pd.DataFrame, method: str) -> Outmigration:
        released, recaptured = (
            self._by_week(trials, "released"),
            self._by_week(trials, "recaptured"),
        )
        if method == "trap_pooled":
            return pooled(series, released, recaptured)
        return stratified(series, released, recaptured, self.settings.min_recaptures)

    def _by_week(self, rows: pd.DataFrame, column: str) -> Floats:
        positions = rows["week_order"].to_numpy(int) - 1
        return np.bincount(positions, rows[column].to_numpy(float), len(self.weeks)).astype(float)

    def _why_not_estimable(self) -> str | None:
        used = self._used
        if not self.counts["hours_fished"].any():
            return "The trap has no hours of fishing that can be used."
        if used.empty:
            return "The season has no efficiency trial that can be used."
        if not used["recaptured"].any():
            return "No marked fish was recaptured in the efficiency trials that were used."
        return None

    def _trial_cautions(self, origin: str, method: str) -> Iterator[Cautions]:
        used = self._used
        if set_aside := len(self.trials) - len(used):
            with_all = self._with_all_trials(origin, method)
            yield (
                caution(
                    "trials_set_aside",
                    "note",
                    f"Efficiency trials far from their neighbours were set aside ({set_aside} of "
                    f"{len(self.trials)}); with them the estimate is {with_all}.",
                )
            )
        if (recaptures := used["recaptured"].sum()) < self.settings.min_recaptures:
            yield caution(
                "few_recaptures",
                "may_be_biased",
                f"With so few recaptures ({recaptures:.0f}), the estimate is unreliable.",
            )
        if used["week_order"].nunique() == 1 and self.counts["week_order"].nunique() > 1:
            yield caution(
                "trials_in_one_week",
                "interval_too_narrow",
                "All trials were in one week, so the interval leaves out changes in efficiency.",
            )
        by_week = self._by_week(used, "released"), self._by_week(used, "recaptured")
        variation = weekly_variation(*by_week)
        if method == "trap_pooled" and variation > MAX_WEEKLY_CV**2 and rates_differ(*by_week):
            yield (
                caution(
                    "pooling_not_justified",
                    "may_be_biased",
                    f"Efficiency varies between weeks (CV {variation**0.5:.0%}), so one rate for "
                    "the season may be biased, and its interval is too narrow.",
                )
            )

    def _clock_cautions(self, counts: pd.DataFrame, method: str) -> Iterator[Cautions]:
        if method == SMOOTHED:
            yield from clock_cautions(self._calendar, is_smoothed=True)
            return
        fished = counts[counts["hours_fished"] > 0]
        yield from diel_cautions(fished, self.weeks)
        halves = fished.loc[fished["diel"] != "all", "diel"]
        has_diel = len(halves) > len(fished) / 2
        # Nights that are labelled so are not filled into days, and have had their caution.
        if not has_diel or halves.nunique() == 2:
            yield from clock_cautions(self._calendar, is_smoothed=False, has_diel=has_diel)

    def _river_cautions(self, origin: str, method: str) -> Iterator[Cautions]:
        yield from spread_cautions(self._calendar, method == SMOOTHED)
        if not isinstance(self._smoothed, str):
            yield from outage_cautions(self._calendar, self._smoothed, method == SMOOTHED)
            yield from jump_cautions(self._smoothed, origin)
        if method == SMOOTHED and len(self.flows):
            yield from flow_notes(self._calendar)
