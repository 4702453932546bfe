"""The driver-stock estimator of a terminal run, and its two variances.

Equation numbers are those of Bernard et al. (2014).
"""

from dataclasses import dataclass

import numpy as np

from salmonrun.tags.by_age import ByAge, Floats
from salmonrun.tags.catch_at_age import CatchFractions, FisherySamples, catch_at_age


@dataclass(frozen=True)
class TagRatios:
    """π, the indicator's terminal tags for each of its tags in the fisheries, by age."""

    ratio: Floats
    variance: Floats


def tag_ratios(in_fisheries: ByAge, terminal: ByAge) -> TagRatios:
    """π = n_term / Σn_f (equation 2), and NaN at an age that lacks either kind of tag.

    The variance of expanded tags is Σ n/φ, so v(π) = π²·(cv²(Σn_f) + cv²(n_term)) is equation C2.
    """
    has_tags = (in_fisheries.amounts > 0) & (terminal.amounts > 0)
    caught = np.where(has_tags, in_fisheries.amounts, np.nan)
    returned = np.where(has_tags, terminal.amounts, np.nan)
    cv_squared = (
        np.diag(in_fisheries.covariance) / caught**2 + np.diag(terminal.covariance) / returned**2
    )
    return TagRatios(returned / caught, (returned / caught) ** 2 * cv_squared)


def run_by_fishery(samples: FisherySamples, fractions: CatchFractions, tags: TagRatios) -> ByAge:
    """M_a = Σ_f π_a·H_f·p_fa (equation 1), with the report's variance.

    Equation C1 adds, fishery by fishery, Goodman's variance of a product of three estimates:
    π²H²p² − (π² − v(π))·(H² − v(H))·(p² − v(p)). Between ages, cov(p_a, p_b) = −p_a·p_b / s (C4).
    """
    observed = fractions.observed
    runs = tags.ratio * samples.harvest[:, None] * observed
    unbiased_squares = (
        (tags.ratio**2 - tags.variance)
        * (samples.harvest**2 - samples.harvest_variance)[:, None]
        * (observed**2 - fractions.simulated.var(axis=0, ddof=1))
    )
    covariance = -np.einsum("fa,fb,f->ab", runs, runs, 1 / samples.aged_fish)
    np.fill_diagonal(covariance, (runs**2 - unbiased_squares).sum(axis=0))
    return ByAge(samples.ages, runs.sum(axis=0), covariance)


def run_with_shared_ratio(
    samples: FisherySamples, fractions: CatchFractions, tags: TagRatios
) -> ByAge:
    """The same run, with a variance in which all fisheries share one π for each age.

    With Z_a = Σ_f H_f·p_fa: var = var(Σ_a π_a·Z_a, π fixed) + Σ_a v(π_a)·(Z_a² − v(Z_a)).
    """
    catch = catch_at_age(samples, fractions)
    from_catch = np.outer(tags.ratio, tags.ratio) * catch.covariance
    from_tags = tags.variance * (catch.amounts**2 - np.diag(catch.covariance))
    return ByAge(samples.ages, tags.ratio * catch.amounts, from_catch + np.diag(from_tags))


def draw_runs(
    samples: FisherySamples,
    fractions: CatchFractions,
    in_fisheries: ByAge,
    terminal: ByAge,
    rng: np.random.Generator,
) -> Floats:
    """Draws of π_a·Z_a (draw × age), whose percentiles keep the skew of a ratio over few tags.

    Tags and harvests are gamma, and the fractions are those of Appendix C.
    """
    draws = len(fractions.simulated)
    harvest = _draw_gamma(samples.harvest, samples.harvest_variance, 0, draws, rng)
    # Half a tag more is Jeffreys' prior for a Poisson count.
    caught, returned = (
        _draw_gamma(tags.amounts, np.diag(tags.covariance), 0.5, draws, rng)
        for tags in (in_fisheries, terminal)
    )
    ratio = returned / np.where(caught > 0, caught, np.nan)
    return ratio * np.einsum("df,dfa->da", harvest, fractions.simulated)


def with_escapement_error(
    run: ByAge, draws: Floats, cvs: Floats, rng: np.random.Generator
) -> tuple[ByAge, Floats]:
    """Add the error of estimated escapements, each of which scales its area's tags of all ages.

    With `cvs` by area i and age, cov(M_a, M_b) gains M_a·M_b·Σ_i cv_ia·cv_ib.
    """
    errors = run.amounts * cvs
    factors = np.exp(rng.standard_normal((len(draws), len(cvs))) @ cvs)
    return ByAge(run.ages, run.amounts, run.covariance + errors.T @ errors), draws * factors


def _draw_gamma(
    mean: Floats, variance: Floats, extra_shape: float, draws: int, rng: np.random.Generator
) -> Floats:
    varies = (mean > 0) & (variance > 0)
    scale = variance[varies] / mean[varies]
    values = np.tile(mean, (draws, 1))
    values[:, varies] = rng.gamma(mean[varies] / scale + extra_shape, scale, (draws, len(scale)))
    return values
