"""One trapping season, from its tallies to its estimates and their cautions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.settings.trap import TrapSettings
from salmonrun.trap.catch import Floats, catch_dispersion, full_catch
from salmonrun.trap.efficiency import judge_trials, weekly_variation
from salmonrun.trap.outmigrants import Outmigration, pooled, stratified

METHODS = ("trap_stratified", "trap_pooled")

# Above these, an estimate carries a caution.
MAX_SHARE_FILLED = 0.5
MAX_SHARE_IN_END_WEEK = 0.02
MAX_WEEKLY_CV = 0.2
MAX_HOURS_BEYOND_DIEL = 1.0


@dataclass(frozen=True)
class Season:
    """One season's rows of int_trap_weeks, trap_counts, int_trap_catches and int_trap_trials.

    Weeks and trials are in order. Periods and trials that cannot be used have been left out.
    """

    weeks: pd.DataFrame
    counts: pd.DataFrame
    periods: pd.DataFrame
    trials: pd.DataFrame
    settings: TrapSettings

    @cached_property
    def judged_trials(self) -> pd.DataFrame:
        return judge_trials(self.trials, self.settings.outlier_factor)

    def estimate(self, origin: str, method: str) -> Outmigration:
        """Outmigrants of one origin. The weeks are empty where there is no estimate."""
        used = self.judged_trials[self.judged_trials["is_used"]]
        if reason := self._why_not_estimable(used):
            return Outmigration(Estimate.missing(reason), pd.DataFrame())
        counts = self.counts[self.counts["origin"] == origin]
        dispersion = catch_dispersion(self.periods[self.periods["origin"] == origin])
        series = full_catch(counts, self.weeks, dispersion)
        result = self._expand(series, used, method)
        counted = self._by_week(counts, "caught") / result.weeks["efficiency"]
        weeks = result.weeks.assign(
            week_order=self.weeks["week_order"].to_numpy(),
            filled=(result.weeks["outmigrants"] - counted).clip(lower=0),
        )
        if not series[0].any():
            none = caution(
                "no_interval",
                "note",
                "No such fish were caught, so the estimate is zero and has no interval.",
            )
            return Outmigration(Estimate(0.0, caution=none), weeks)
        cautions = (
            *self._trial_cautions(series, used, method),
            *self._coverage_cautions(weeks),
            *self._effort_cautions(counts, used),
            *self._origin_cautions(origin),
        )
        return Outmigration(result.total.with_caution(*cautions), weeks)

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

    def _why_not_estimable(self, used: pd.DataFrame) -> str | None:
        if not self.counts["hours_fished"].any():
            return "The trap has no hours of fishing that can be used."
        if used.empty:
            return "The season has no efficiency trial that can be used."
        if not used["recaptured"].any():
            return "No marked fish was recaptured in the efficiency trials that were used."
        return None

    def _trial_cautions(
        self, series: Floats, used: pd.DataFrame, method: str
    ) -> Iterator[Cautions]:
        if set_aside := len(self.trials) - len(used):
            with_all = self._expand(series, self.trials, method).total.estimate
            yield (
                caution(
                    "trials_set_aside",
                    "note",
                    f"Efficiency trials far from their neighbours were set aside ({set_aside} of "
                    f"{len(self.trials)}); with them the estimate is {with_all:,.0f}.",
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
        variation = weekly_variation(
            self._by_week(used, "released"), self._by_week(used, "recaptured")
        )
        if method == "trap_pooled" and variation > MAX_WEEKLY_CV**2:
            yield (
                caution(
                    "pooling_not_justified",
                    "may_be_biased",
                    f"Efficiency varies between weeks (CV {variation**0.5:.0%}), so one rate for "
                    "the season may be biased, and its interval is too narrow.",
                )
            )

    def _coverage_cautions(self, weeks: pd.DataFrame) -> Iterator[Cautions]:
        total = weeks["outmigrants"].sum()
        if (share := weeks["filled"].sum() / total) > MAX_SHARE_FILLED:
            yield caution(
                "mostly_filled",
                "may_be_biased",
                f"Hours that were not fished make up {share:.0%} of the estimate.",
            )
        for end, position in (("first", 0), ("last", -1)):
            if (share := weeks["outmigrants"].iloc[position] / total) > MAX_SHARE_IN_END_WEEK:
                yield (
                    caution(
                        "trap_missed_the_ends",
                        "may_run_low",
                        f"The {end} week holds {share:.0%} of the estimate, and fish that passed "
                        "beyond it are left out; trap_seasons can add a tail.",
                    )
                )
        fished = self.counts[self.counts["hours_fished"] > 0]
        for _, parts in fished.groupby("trap", dropna=False)["diel"]:
            if len(halves := set(parts) - {"all"}) == 1:
                half = halves.pop()
                yield caution(
                    "hours_never_fished",
                    "may_run_low",
                    f"Weeks fished by {half} alone leave out fish that passed at other hours.",
                )
        if ((fished["periods"] == 0) & (fished["hours_fished"] < fished["hours"])).any():
            yield caution(
                "daily_catches_unknown",
                "interval_too_narrow",
                "Weekly tallies hide how catches vary by day, so the interval is too narrow.",
            )

    def _effort_cautions(self, counts: pd.DataFrame, used: pd.DataFrame) -> Iterator[Cautions]:
        fished = counts[counts["hours_fished"] > 0]
        if idle := (~used["week_order"].isin(fished["week_order"])).sum():
            yield (
                caution(
                    "trials_while_not_fishing",
                    "may_run_high",
                    f"Trials in weeks in which the trap did not fish ({idle} of {len(used)}) may "
                    "understate its efficiency, which would inflate the estimate.",
                )
            )
        spans = counts.groupby("trap", dropna=False)["week_order"].agg(["min", "max"])
        traps_set = {
            ((spans["min"] <= week) & (week <= spans["max"])).sum() for week in fished["week_order"]
        }
        if len(traps_set) > 1:
            yield (
                caution(
                    "traps_change",
                    "may_be_biased",
                    "The number of traps changes during the season, so weeks with fewer traps than "
                    "their trials had run low, and weeks with more run high.",
                )
            )
        halves = fished[fished["diel"] != "all"]
        days = self.weeks["hours"].to_numpy(float)[halves["week_order"].to_numpy(int) - 1] / 24
        excess = halves["hours_fished"] / halves["periods"] - halves["hours"] / days
        if (excess > MAX_HOURS_BEYOND_DIEL).any():
            yield (
                caution(
                    "periods_outlast_diel",
                    "may_be_biased",
                    "Some periods last longer than the day or night that they stand for, so the "
                    "catch is expanded to the wrong hours; check night_hours.",
                )
            )

    def _origin_cautions(self, origin: str) -> Iterator[Cautions]:
        caught = self.counts.groupby("origin")["caught"].sum()
        known = caught.drop("all")
        unknown = round(caught["all"] - known.sum())
        if origin != "all" and unknown:
            yield caution(
                "origin_partly_unknown",
                "may_run_low",
                f"Fish of unknown origin ({unknown:,} of {caught['all']:,.0f}) are left out.",
            )
        if origin == "all" and not unknown and len(known) == 1:
            yield caution(
                "one_origin_listed", "note", f"Only {known.index[0]}-origin fish are listed."
            )
