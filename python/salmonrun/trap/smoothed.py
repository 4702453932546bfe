"""Outmigrants day by day: draws of the filled catch over draws of the efficiency."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from salmonrun.core.estimate import Z_95, Estimate
from salmonrun.trap.calendar import Calendar
from salmonrun.trap.catch import Floats, ramp_tails
from salmonrun.trap.daily_efficiency import Surplus, draw_efficiency
from salmonrun.trap.effort import Effort, membership
from salmonrun.trap.flows import Flows
from salmonrun.trap.outmigrants import Outmigration
from salmonrun.trap.run_curve import Jump, RunCurve, fit_run_curve

MIN_WEEKS, MIN_TRIALS = 5, 3
SURPLUS_PADDING = 5.0  # fish, added to a catch and its curve so that chance in small ones fades
MAX_SURPLUS = 2.5  # standard deviations; a larger catch is a wave of fish, not a better trap
LIMITS = (0.025, 0.975)
MAX_LIMITS_RATIO = 100


@dataclass(frozen=True)
class _Part:
    """The fish of one origin. The rows are the steps, and then the weeks of the tails.

    The season's estimate is the median of its draws. It is shared out among the rows as in the
    middle half of the draws, so that they add up to it.
    """

    draws: Floats
    estimate: Floats
    filled: Floats
    curve: Floats  # by step
    jumps: list[Jump]


@dataclass(frozen=True)
class Smoothed:
    """A season's fit. `weeks` has its rows of int_trap_weeks, tails included."""

    effort: Effort
    flows: Flows
    weeks: pd.DataFrame
    parts: dict[str, _Part]
    efficiency: Floats  # steps by draws
    surplus: Floats  # by step: the catch against the curve, in standard deviations
    flow_z: float  # how clearly catches rise with flow, as a z-score

    def outmigrants_by_step(self, origin: str = "all") -> Floats:
        return self._part(origin).estimate[: self.effort.steps]

    def jumps(self, origin: str) -> list[Jump]:
        return [jump for part in self._parts_of(origin) for jump in part.jumps]

    def outmigration(self, origin: str) -> Outmigration:
        part, effort = self._part(origin), self.effort
        tails = self.weeks.loc[self.weeks["is_tail"], "week_order"].to_numpy(int)
        by_week = membership(np.r_[effort.step_week, tails] - 1, len(self.weeks))
        # A week's efficiency is that of its days, weighted by their fish.
        fish = self.outmigrants_by_step() + 1e-9
        steps = by_week[:, : effort.steps]
        weighted, weights = steps @ (fish * self._efficiency_limits[1]), steps @ fish
        weeks = _summary(by_week @ part.estimate, by_week @ part.draws).assign(
            filled=by_week @ part.filled,
            efficiency=weighted / np.where(weights > 0, weights, np.nan),
        )
        total = _summary(part.estimate.sum(keepdims=True), part.draws.sum(axis=0, keepdims=True))
        value, se, lower, upper = map(float, total.iloc[0])
        return Outmigration(Estimate(value, se, lower, upper, "simulation"), weeks)

    def steps(self, origin: str) -> pd.DataFrame:
        part, count = self._part(origin), self.effort.steps
        lower, middle, upper = self._efficiency_limits
        return _summary(part.estimate[:count], part.draws[:count]).assign(
            step_order=np.arange(count) + 1,
            week_order=self.effort.step_week,
            days=self.effort.step_days.astype(int),
            filled=part.filled[:count],
            curve=part.curve,
            share_fished=self.effort.share_fished,
            efficiency=middle,
            efficiency_lower_95=lower,
            efficiency_upper_95=upper,
            flow=self.flows.measured,
            is_jump=np.isin(np.arange(count), [jump.after for jump in part.jumps]),
        )

    @cached_property
    def _efficiency_limits(self) -> Floats:
        return _quantiles(self.efficiency)

    def _parts_of(self, origin: str) -> list[_Part]:
        """All fish are the sum of the origins, those of unknown origin included."""
        return [part for name, part in self.parts.items() if origin in (name, "all")]

    def _part(self, origin: str) -> _Part:
        parts, like = self._parts_of(origin), next(iter(self.parts.values()))
        return _Part(
            sum((part.draws for part in parts), np.zeros_like(like.draws)),
            sum((part.estimate for part in parts), np.zeros_like(like.estimate)),
            sum((part.filled for part in parts), np.zeros_like(like.filled)),
            sum((part.curve for part in parts), np.zeros_like(like.curve)),
            self.jumps(origin),
        )


def fit_smoothed(
    calendar: Calendar, weeks: pd.DataFrame, draws: int, rng: np.random.Generator
) -> Smoothed | str:
    """The fit, or why there is none."""
    effort = calendar.effort
    if len(set(effort.step_week[effort.share_fished > 0])) < MIN_WEEKS:
        return f"A run curve needs catches from at least {MIN_WEEKS} weeks."
    if len(calendar.trials.step) < MIN_TRIALS:
        return f"The spread between trials needs at least {MIN_TRIALS} trials at different times."
    if not effort.caught["all"].any():
        return "No fish were caught, so there is no run curve."
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            fit = _fit(calendar, weeks, draws, rng)
    except (np.linalg.LinAlgError, ArithmeticError):
        return "No run curve could be fitted to these catches and trials."
    lower, upper = np.quantile(sum(part.draws.sum(axis=0) for part in fit.parts.values()), LIMITS)
    if upper > MAX_LIMITS_RATIO * lower:
        return f"The data leave the run uncertain by a factor of over {MAX_LIMITS_RATIO}."
    return fit


def _fit(calendar: Calendar, weeks: pd.DataFrame, draws: int, rng: np.random.Generator) -> Smoothed:
    """Each origin has a curve of its own, and all share the efficiency.

    A haul of c fish stands for c/p̄, where p̄ is the efficiency of its steps weighted by their
    fish. U fish that each had the chance p of being caught add the variance U(1 − p)/p.
    """
    effort, trials, flows = calendar.effort, calendar.trials, calendar.flows
    caught = _by_origin(effort.caught)
    curves = {name: fit_run_curve(effort, fish, flows) for name, fish in caught.items()}
    flow_errors = flows.draw_errors(draws, rng)
    missed = {name: curve.draw_missed(flow_errors, rng) for name, curve in curves.items()}
    usual = np.sum([curve.usual_catch for curve in curves.values()], axis=0)
    surplus = _surplus(effort, usual, curves, caught, missed)
    day = np.cumsum(effort.step_days) - effort.step_days / 2
    p = draw_efficiency(trials, day, usual, flows, flow_errors, surplus, rng).clip(1e-12, 1 - 1e-12)
    usual_p = np.exp(np.log(p).mean(axis=1))
    parts = {}
    for name, curve in curves.items():
        counted = curve.shares.T @ (caught[name][:, None] / (curve.shares @ p))
        filled = missed[name] / p
        expected, odds = counted + filled, (1 - p) / p
        tails = _draw_tails(effort, weeks, expected, rng)
        drawn = np.r_[rng.gamma(expected / odds, odds), tails]
        totals = expected.sum(axis=0) + tails.sum(axis=0)
        low, median, high = np.quantile(totals, (0.25, 0.5, 0.75))
        is_middling = (low <= totals) & (totals <= high)
        weights = is_middling * median / (totals @ is_middling)
        parts[name] = _Part(
            drawn,
            np.r_[expected, tails] @ weights,
            np.r_[filled, tails] @ weights,
            curve.usual_catch / usual_p,
            curve.jumps,
        )
    flow_z = curves[max(caught, key=lambda name: caught[name].sum())].flow_z
    return Smoothed(effort, flows, weeks, parts, p, surplus.standardised.mean(axis=1), flow_z)


def _by_origin(caught: pd.DataFrame) -> dict[str, Floats]:
    known = caught.drop(columns="all")
    # Splitting periods between weeks leaves crumbs of a fish.
    parts = known.assign(unknown=(caught["all"] - known.sum(axis=1)).round(6))
    return {str(name): fish.to_numpy(float) for name, fish in parts.items() if fish.any()}


def _surplus(
    effort: Effort,
    usual: Floats,
    curves: dict[str, RunCurve],
    caught: dict[str, Floats],
    missed: dict[str, Floats],
) -> Surplus:
    """ln(catch / curve) for all origins together. Its scale is its spread where the fish are."""
    full = np.sum(
        [(c.shares.T @ caught[name])[:, None] + missed[name] for name, c in curves.items()], axis=0
    )
    ratio = np.log((full + SURPLUS_PADDING) / (usual[:, None] + SURPLUS_PADDING))
    weights = effort.share_fished * usual / (usual + 4 * SURPLUS_PADDING)
    sd = max(float(np.sqrt(np.average(np.mean(ratio**2, axis=1), weights=weights))), 0.05)
    shares = next(iter(curves.values())).shares
    steps_in_haul = shares.shape[0] / shares.power(2).sum()
    return Surplus(np.clip(ratio / sd, -MAX_SURPLUS, MAX_SURPLUS), sd * steps_in_haul)


def _draw_tails(
    effort: Effort, weeks: pd.DataFrame, fish: Floats, rng: np.random.Generator
) -> Floats:
    """The tails' weeks by draws: straight lines from the end weeks, each times from 0 to 2."""
    is_tail = weeks["is_tail"].to_numpy(bool)
    ramp = ramp_tails(np.ones((2, len(weeks))), is_tail)[0, is_tail]
    is_late = weeks["week_order"].to_numpy(int)[is_tail] > effort.step_week[0]
    ends = np.array(
        [fish[effort.step_week == week].sum(axis=0) for week in effort.step_week[[0, -1]]]
    )
    return ramp[:, None] * (ends * rng.uniform(0, 2, ends.shape))[is_late.astype(int)]


def _quantiles(draws: Floats) -> Floats:
    """Each row's lower limit, median and upper limit."""
    places = np.rint(np.array([LIMITS[0], 0.5, LIMITS[1]]) * (draws.shape[1] - 1)).astype(int)
    return np.sort(draws, axis=1)[:, places].T


def _summary(estimate: Floats, draws: Floats) -> pd.DataFrame:
    """The standard error is read from the limits, which a few wild draws do not move."""
    lower, _, upper = _quantiles(draws)
    lower, upper = np.minimum(lower, estimate), np.maximum(upper, estimate)
    se = (upper - lower) / (2 * Z_95)
    return pd.DataFrame({"outmigrants": estimate, "se": se, "lower_95": lower, "upper_95": upper})
