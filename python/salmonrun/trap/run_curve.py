"""The curve through a season's catches, which fills the hours that were not fished.

In a cell, the catch per hour has the mean

    ln rate = curve(t) + jumps + γ₁x + γ₂x² + γ₃Δx + trap + night + spell(t)

x is ln(flow) and Δx its rise since the step before. The curve is straight within a week, and its
changes of slope are normal. Spells are good and bad days that fade as an autoregression. A cell's
catch is negative binomial about that mean, with variance μ + κμ².
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import cholesky
from scipy.linalg.lapack import dtrtri

from salmonrun.trap.catch import Floats
from salmonrun.trap.effort import Effort, Ints
from salmonrun.trap.flows import Flows

JUMP_FACTOR = 8
JUMP_MIN_FISH = 20
JUMP_LOOK_BACK = 5  # steps that were fished
PULSE_DAYS = 3
SPELL_CORRELATION = 0.5  # between one step and the next

# Standard deviations of the normal priors, on the scale of ln(catch per hour).
LEVEL_SD, SLOPE_SD, TRAP_SD = 10.0, 2.0, 2.0
FLOW_SDS = (1.0, 0.15, 0.5)
JUMP_SDS = (4.0, 1.0, 1.5)  # the step, the change of slope, and the pulse that fades
NIGHT_MEAN, NIGHT_SD = 1.0, 1.2  # young Chinook move mostly by night
# Each variance is fitted as if one more observation had shown this value.
BEND_VARIANCE, SPELL_VARIANCE, DISPERSION = 0.04, 0.02, 0.1

MAX_ROUNDS, WHOLE_STEPS = 60, 8
TOLERANCE = 0.005


@dataclass(frozen=True)
class Jump:
    """The catch leapt between two steps that were fished."""

    before: int
    after: int


@dataclass(frozen=True)
class _Design:
    """Cells by terms. Every coefficient has its own normal prior about zero."""

    matrix: Floats
    prior_sd: Floats
    terms: dict[str, slice]


@dataclass(frozen=True)
class RunCurve:
    """The coefficients are normal about `mean`, with covariance `root @ root.T`. Night is last."""

    effort: Effort
    design: _Design
    jumps: list[Jump]
    offset: float
    mean: Floats
    root: Floats
    dispersion: float
    shares: sparse.csr_array  # hauls by steps: when a haul's fish were caught
    usual_catch: Floats  # by step, over all its hours, without spells

    @property
    def flow_z(self) -> float:
        """γ₁ over its standard error."""
        term = self.design.terms["flow"].start
        return float(self.mean[term] / np.linalg.norm(self.root[term]))

    def draw_missed(self, flow_errors: Floats, rng: np.random.Generator) -> Floats:
        """The catch in the hours to be filled, as steps by draws."""
        effort, matrix, terms = self.effort, self.design.matrix, self.design.terms
        cells = np.flatnonzero(effort.hours_to_fill)
        step, draws = effort.cell_step[cells], flow_errors.shape[1]
        drawn = self.mean[:, None] + self.root @ rng.standard_normal((len(self.mean), draws))
        log_rate = self.offset + matrix[cells] @ drawn[:-1]
        log_rate += _by_light(effort, drawn[-1])[effort.cell_is_night[cells].astype(int)]
        log_rate += flow_errors[step] * drawn[terms["flow"].start]
        for jump in self.jumps:
            # A jump in an outage may have come on any of its steps.
            own = terms[f"jump {jump.after}"]
            is_yet_to_come = step[:, None] < rng.integers(jump.before, jump.after, draws) + 1
            log_rate -= is_yet_to_come * (matrix[cells, own] @ drawn[own])
        noise = rng.gamma(1 / self.dispersion, self.dispersion, log_rate.shape)
        missed = effort.hours_to_fill[cells, None] * _exp(log_rate) * noise
        return effort.cells_by_step[:, cells] @ missed


def find_jumps(effort: Effort, caught: Floats, flows: Flows) -> list[Jump]:
    """Where the catch per hour leaps far above that of each step just before, beyond any flood."""
    hours = effort.hours @ effort.cells_by_step.T
    step_hours = hours.sum(axis=0)
    step_caught = hours.T @ (caught / hours.sum(axis=1))
    fished = np.flatnonzero(step_hours > 0.25 * np.median(step_hours[step_hours > 0]))
    rate = (step_caught[fished] + 1) / step_hours[fished]
    jumps: list[Jump] = []
    for i in range(2, len(fished)):
        earlier = slice(max(i - JUMP_LOOK_BACK, 0), i)
        rise = np.exp(np.maximum(flows.level[fished[i]] - flows.level[fished[earlier]], 0))
        is_far_above = rate[i] > JUMP_FACTOR * np.max(rate[earlier] * rise)
        if is_far_above and step_caught[fished[i]] >= JUMP_MIN_FISH:
            jumps.append(Jump(int(fished[i - 1]), int(fished[i])))
    return jumps


def fit_run_curve(effort: Effort, caught: Floats, flows: Flows) -> RunCurve:
    """By Newton's method, with the variances updated at each round (Fellner and Schall's rule).

    The expected catch is exp(m + v/2), for a log rate with mean m and variance v. With the mode
    alone, weeks of zeros would leave room for large catches in their outages.
    """
    jumps = find_jumps(effort, caught, flows)
    design = _design(effort, flows, jumps)
    cells = np.flatnonzero(effort.hours_fished)
    matrix, hours = design.matrix[cells], effort.hours[:, cells]
    half = effort.cell_is_night[cells].astype(int)
    offset = float(np.log(caught.sum() / hours.sum()))
    prior_variance = np.r_[design.prior_sd, NIGHT_SD] ** 2
    mean, spread, dispersion = np.zeros(len(prior_variance)), np.zeros(len(cells)), 3 * DISPERSION
    expected, before = caught + 0.5, np.full(len(caught), np.inf)
    for round_ in range(MAX_ROUNDS):
        by_light = _by_light(effort, mean[-1:])[:, 0]
        rate = _exp(offset + matrix @ mean[:-1] + by_light[half] + spread / 2)
        modelled = hours @ rate
        shares = sparse.csr_array(hours.multiply(rate).multiply(1 / modelled[:, None]))
        night_slope = half - _night_share(effort) * np.exp(by_light[1])
        slopes = shares @ np.c_[matrix, night_slope]
        expected = modelled if round_ else expected
        concentration = shares.power(2).sum(axis=1)
        weight = expected / (1 + dispersion * concentration * expected)
        # Far from the fit, a full step on a large catch would overshoot.
        residual = np.minimum(caught / expected - 1, 10 if round_ > 3 else 2)
        response = slopes @ mean + np.log(expected / modelled) + residual
        scaled = slopes * np.sqrt(weight)[:, None]
        precision = scaled.T @ scaled + np.diag(1 / prior_variance)
        root = dtrtri(cholesky(precision, check_finite=False))[0]
        # Whole steps can swing for ever about a value that the hauls hardly fix.
        step = min(WHOLE_STEPS / (round_ + 1), 1)
        mean += step * (root @ (root.T @ (slopes.T @ (weight * response))) - mean)

        freedom = 1 - np.sum(root**2, axis=1) / prior_variance
        variance = np.sum((matrix @ root[:-1]) ** 2, axis=1)
        spread = (spread + np.minimum(variance, 6)) / 2
        for name, usual in (("bends", BEND_VARIANCE), ("spells", SPELL_VARIANCE)):
            own = design.terms[name]
            prior_variance[own] = (mean[own] @ mean[own] + usual) / (freedom[own].sum() + 1)
        if round_:
            leverage = weight * (shares @ variance)
            found = _dispersion(caught, expected, concentration, leverage, dispersion)
            dispersion *= (found / dispersion) ** step
        if (change := np.max(np.abs(expected - before) / (expected + 1))) < TOLERANCE:
            break
        before = expected
    # A variance that the data hardly fix can creep on, and that is harmless.
    if change > 20 * TOLERANCE:
        raise ArithmeticError("The run curve did not settle")

    spells = design.terms["spells"]
    usual_mean = mean[:-1].copy()
    usual_mean[spells] = 0
    light = _by_light(effort, mean[-1:])[effort.cell_is_night.astype(int), 0]
    usual_rate = _exp(
        offset + design.matrix @ usual_mean + light + prior_variance[spells.start] / 2
    )
    usual_catch = effort.cells_by_step @ (usual_rate * (effort.hours_fished + effort.hours_to_fill))
    step_shares = shares @ effort.cells_by_step[:, cells].T
    return RunCurve(effort, design, jumps, offset, mean, root, dispersion, step_shares, usual_catch)


def _dispersion(
    caught: Floats, expected: Floats, concentration: Floats, leverage: Floats, current: float
) -> float:
    """One step towards the κ at which Pearson's residuals have the size that the fit leaves them.

    A haul that spans cells with shares w of its fish has the variance μ + κμ²·Σw².
    """
    extra = current * concentration * expected
    share_extra = extra / (1 + extra)
    found = share_extra @ ((caught - expected) ** 2 / (expected * (1 + extra)))
    due = share_extra @ np.maximum(1 - leverage, 0)
    return min(float((current * found + DISPERSION) / (due + 1)), 10)


def _design(effort: Effort, flows: Flows, jumps: list[Jump]) -> _Design:
    steps: Ints = np.arange(effort.steps)
    week = (np.cumsum(effort.step_days) - effort.step_days / 2) / 7
    knots = np.arange(1.5, week[-1] - 0.5)
    lags = np.abs(steps[:, None] - steps)
    x = flows.level
    by_step: dict[str, tuple[Floats, float | tuple[float, ...]]] = {
        "line": (np.c_[np.ones(len(steps)), week - week.mean()], (LEVEL_SD, SLOPE_SD)),
        "bends": (
            np.maximum((week[:, None] - knots) * np.where(knots < week.mean(), -1, 1), 0),
            0.3,
        ),
        "spells": (cholesky(SPELL_CORRELATION**lags, lower=True), 0.2),
        "flow": (np.c_[x, x**2, np.diff(x, prepend=x[0])], FLOW_SDS),
    }
    for jump in jumps:
        since = np.maximum(week - week[jump.after], 0)
        shapes = np.c_[np.ones(len(steps)), since, np.exp(-7 * since / PULSE_DAYS)]
        by_step[f"jump {jump.after}"] = (shapes * (steps > jump.before)[:, None], JUMP_SDS)
    blocks = {name: (columns[effort.cell_step], sd) for name, (columns, sd) in by_step.items()}
    blocks["traps"] = (np.eye(effort.cell_trap.max() + 1)[effort.cell_trap, 1:], TRAP_SD)
    widths = [columns.shape[1] for columns, _ in blocks.values()]
    ends = np.cumsum(widths)
    return _Design(
        np.hstack([columns for columns, _ in blocks.values()]),
        np.concatenate([np.broadcast_to(sd, columns.shape[1]) for columns, sd in blocks.values()]),
        {name: slice(end - n, end) for name, n, end in zip(blocks, widths, ends, strict=True)},
    )


def _night_share(effort: Effort) -> float:
    return float(effort.hours_fished[effort.cell_is_night].sum() / effort.hours_fished.sum())


def _by_light(effort: Effort, night: Floats) -> Floats:
    """ln(rate) by day and by night, relative to the mean over the hours that were fished.

    So a ratio that the hauls cannot show, as when each lasts 24 hours, leaves the level alone.
    """
    share = _night_share(effort)
    day = -np.log(share * np.exp(NIGHT_MEAN + night) + 1 - share)
    return np.array([day, day + NIGHT_MEAN + night])


def _exp(log_rate: Floats) -> Floats:
    """Within what floating point can multiply and divide."""
    return np.exp(np.clip(log_rate, -60, 60))
