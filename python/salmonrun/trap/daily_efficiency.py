"""A trap's efficiency on every day, from trials that each measured one.

    recaptured ~ Binomial(released, p)
    logit p = β₀ + β₁x + β₂x² + β₃h + drift(t) + own(t)

x is ln(flow). h is the height of the run, so that a rate which changes as the fish come is not
averaged away. The drift has the standard deviation τ, and fades over weeks. A day's own error has
the standard deviation σ. A trap that fishes well also catches more, so part of that error shows in
r, the day's catch against the run curve in standard deviations: own = b·r + the rest. If passage
is independent of efficiency, r and own have the correlation ρ = σ/sd(catch). So b has the prior
N(ρσ, σ²/4), and the rest has the variance σ²(1 − ρ²).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from salmonrun.trap.catch import Floats
from salmonrun.trap.effort import Flags, Ints
from salmonrun.trap.flows import Flows

DRIFT_DAYS = 21
HEIGHT_DAYS = 5
MAX_SHIFT = 0.25
FIXED_SDS = np.array([3.0, 1.0, 0.1, 1.0])  # the priors of β
MAX_CORRELATION = 0.9
# Few trials cannot pin down σ and τ, so the draws range over them. Each has an even chance of
# being zero, and is otherwise exponential, in these classes.
SD_EDGES = np.array([0, 0.12, 0.22, 0.3, 0.4, 0.52, 0.68, 0.9, 1.3, 2.0])
SD_PRIOR_MEAN = 0.3

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(11)
_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()


@dataclass(frozen=True)
class Trials:
    """At most one for a step, besides those whose day within their week is not known."""

    step: Ints
    is_own_step: Flags
    released: Floats
    recaptured: Floats


@dataclass(frozen=True)
class Surplus:
    """r by step and draw. `sd` is that of ln(catch), times the steps that one haul spans."""

    standardised: Floats
    sd: float


def draw_efficiency(
    trials: Trials,
    day: Floats,
    catch: Floats,
    flows: Flows,
    flow_errors: Floats,
    surplus: Surplus,
    rng: np.random.Generator,
) -> Floats:
    """Steps by draws, for steps centred on `day` in which the run curve gives this `catch`.

    Each pair of σ and τ gets its share of the draws. A draw from the prior is moved by what the
    trials say, which makes it one from the posterior.
    """
    steps, draws = flow_errors.shape
    at, own = trials.step, trials.is_own_step
    middles = np.r_[0, (SD_EDGES[1:] + SD_EDGES[:-1]) / 2]
    prior = np.r_[1, -np.diff(np.exp(-SD_EDGES / SD_PRIOR_MEAN))]
    sigma, tau = (values.ravel() for values in np.meshgrid(middles, middles))
    rho = np.minimum(sigma / surplus.sd, MAX_CORRELATION)
    rest, slope_sd = sigma * np.sqrt(1 - rho**2), sigma / 2

    nearby = np.exp(-0.5 * ((day[:, None] - day) / HEIGHT_DAYS) ** 2)
    height = nearby @ catch / nearby.sum(axis=1)
    height /= height.max()
    fixed = np.c_[np.ones(steps), flows.level, flows.level**2, height - height.mean()] * FIXED_SDS
    # Matérn's smooth form. A rough drift would take up some of each day's own error.
    apart = np.sqrt(3) * np.abs(day[:, None] - day) / DRIFT_DAYS
    drift = (1 + apart) * np.exp(-apart)
    r = surplus.standardised[at].mean(axis=1) * own
    centre = logit((trials.recaptured.sum() + 0.5) / (trials.released.sum() + 1))
    prior_mean = centre + np.outer(rho * sigma, r)
    covariance = (
        fixed[at] @ fixed[at].T
        + np.multiply.outer(tau**2, drift[np.ix_(at, at)])
        + np.multiply.outer(slope_sd**2, np.outer(r, r))
        + np.where(own, rest[:, None], sigma[:, None])[:, None] ** 2 * np.eye(len(at))
    )
    observed, noise, evidence = normal_stand_ins(trials, prior_mean, covariance)
    chance = np.outer(prior, prior).ravel() * np.exp(evidence - evidence.max())
    pair = np.searchsorted(np.cumsum(chance / chance.sum()), (np.arange(draws) + 0.5) / draws)

    beta = rng.standard_normal((len(FIXED_SDS), draws))
    slow = tau[pair] * (np.linalg.cholesky(drift) @ rng.standard_normal((steps, draws)))
    slope = (rho * sigma)[pair] + slope_sd[pair] * rng.standard_normal(draws)
    errors = rest[pair] * rng.standard_normal((steps, draws))
    trial_errors = np.where(
        own[:, None], errors[at], sigma[pair] * rng.standard_normal((len(at), draws))
    )
    found = centre + fixed[at] @ beta + slow[at] + np.outer(r, slope) + trial_errors
    shortfall = observed[pair].T - found - np.sqrt(noise[pair].T) * rng.standard_normal(found.shape)
    pull = np.empty_like(shortfall)
    for each in np.unique(pair):
        total = covariance[each] + np.diag(noise[each])
        pull[:, pair == each] = np.linalg.solve(total, shortfall[:, pair == each])
    beta += fixed[at].T @ pull
    slow += tau[pair] ** 2 * (drift[:, at] @ pull)
    slope += slope_sd[pair] ** 2 * (r @ pull)
    errors[at[own]] += rest[pair] ** 2 * pull[own]
    trend = centre + fixed @ beta + slow
    # Dividing by an uncertain rate runs high. This does what the ones in (M + 1)/(m + 1) do.
    trend += np.minimum(trend.var(axis=1, keepdims=True), MAX_SHIFT) * expit(-trend)
    trend += FIXED_SDS[1] * beta[1] * flow_errors
    return expit(trend + slope * surplus.standardised + errors)


def normal_stand_ins(
    trials: Trials, prior_mean: Floats, covariance: Floats
) -> tuple[Floats, Floats, Floats]:
    """For each prior of the trials' logits: the normal readings that stand in for the binomials,
    their variances, and the log of the evidence for that prior.

    This is Newton's method with the slope and curvature averaged over the posterior, which gives
    the nearest normal to it. The mode would overstate the efficiency where recaptures are few.
    """
    released, recaptured = trials.released, trials.recaptured
    start = (recaptured + 0.5) / (released + 1)
    precision = np.broadcast_to(released * start * (1 - start), prior_mean.shape)
    observed = np.broadcast_to(logit(start), prior_mean.shape)
    before = np.inf
    for _ in range(50):
        noise = 1 / precision
        total = covariance + noise[:, None] * np.eye(len(released))
        inverse = np.linalg.inv(total)
        pull = np.einsum("gij,gj->gi", inverse, observed - prior_mean)
        mean = observed - noise * pull
        variance = noise * np.einsum("gij,gji->gi", covariance, inverse)
        logits = mean[..., None] + np.sqrt(np.maximum(variance, 0))[..., None] * _NODES
        if np.max(np.abs(mean - before)) < 0.002:
            break
        before, p = mean, expit(logits)
        curvature = np.maximum(released * ((p * (1 - p)) @ _WEIGHTS), 1e-6)
        score = recaptured - released * (p @ _WEIGHTS)
        # Part steps, since whole ones can swing about where a trial recaptured nothing.
        weighted = 0.3 * precision * observed + 0.7 * (curvature * mean + score)
        precision = 0.3 * precision + 0.7 * curvature
        observed = weighted / precision
    binomial = recaptured * mean - released * (np.logaddexp(0, logits) @ _WEIGHTS)
    stand_in = -(np.log(noise) + noise * pull**2 + variance / noise) / 2
    normal = -(np.linalg.slogdet(total)[1] + np.sum(pull * (observed - prior_mean), axis=1)) / 2
    return observed, 1 / precision, normal + np.sum(binomial - stand_in, axis=1)
