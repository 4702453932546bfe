"""The stratified Petersen (Darroch) estimate, by constrained maximum likelihood as in SPAS.

Of the carcasses in tagging stratum i, a share c_i is tagged: there are β_i = (1 − c_i)/c_i ≥ 0
untagged for each tagged one. The counts are Poisson, with means

    recovered[i, j]: μ_ij ≥ 0        never recovered[i]: ψ_i        untagged[j]: Σ_i β_i·μ_ij

and N = Σ_i (1 + β_i)(Σ_j μ_ij + ψ_i).
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import xlogy

from salmonrun.carcass.petersen import FEW_RECOVERIES, NO_RECOVERIES, above_count
from salmonrun.carcass.strata import Strata
from salmonrun.carcass.weekly import Floats
from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate

# Above this CV, strata are taken to be too much alike to tell apart.
MAX_CV = 0.5
RANDOM_STARTS = 7
EM_STEPS = 200
# A fitted count or ratio below this is on its bound of zero.
BOUND = 1e-4
TINY = 1e-100
POOLING_ADVICE = "Set carcass.min_stratum_recoveries to pool them."


@dataclass(frozen=True)
class StratifiedFit:
    estimate: Estimate
    tagged_share: Floats | None = None  # c, by tagging stratum
    carcasses: Floats | None = None  # N, by tagging stratum


def pool_and_fit(
    strata: Strata, min_recoveries: int, rng: np.random.Generator
) -> tuple[Strata, StratifiedFit]:
    """Pool to the minimum, and double it while the strata are too much alike to tell apart."""
    if not strata.recovered.any():
        return strata, StratifiedFit(Estimate.missing(NO_RECOVERIES))
    while True:
        pooled = strata.pooled(min_recoveries)
        fit = fit_stratified(pooled, rng)
        is_settled = fit.estimate.cv is not None and fit.estimate.cv <= MAX_CV
        if is_settled or not min_recoveries or len(pooled.tagged) < 2:
            return pooled, fit
        min_recoveries *= 2


def fit_stratified(strata: Strata, rng: np.random.Generator) -> StratifiedFit:
    if reason := _why_not_estimable(strata):
        return StratifiedFit(Estimate.missing(reason))
    ratios, means = exact_solution(strata) or _best_of_starts(strata, rng)
    by_row = strata.recovered.sum(axis=1)
    never_recovered = np.maximum(strata.tagged - by_row, 0)
    carcasses = (1 + ratios) * (means.sum(axis=1) + never_recovered)
    variance = _variance(ratios, means, never_recovered)
    if variance is None:
        reason = "Some weeks of tagging were recovered too much alike to be told apart."
        return StratifiedFit(Estimate.missing(f"{reason} {POOLING_ADVICE}"))
    counted = strata.tagged.sum() + strata.untagged.sum() + strata.counted_before
    estimate = above_count(float(carcasses.sum() + strata.counted_before), variance, float(counted))
    if (ratios < BOUND).any():
        estimate = estimate.with_caution(
            caution(
                "rate_at_its_bound",
                "note",
                "In at least one stratum the fitted tagging rate is at its bound of 1.",
            )
        )
    if (sparse := carcasses[by_row < FEW_RECOVERIES].sum() / carcasses.sum()) > 0.1:
        estimate = estimate.with_caution(
            caution(
                "sparse_strata",
                "may_be_biased",
                f"Strata with fewer than {FEW_RECOVERIES} recoveries give {sparse:.0%} of the "
                "estimate.",
            )
        )
    return StratifiedFit(estimate, 1 / (1 + ratios), carcasses)


def _why_not_estimable(strata: Strata) -> str | None:
    if strata.untagged.sum() == 0:
        return "No untagged carcass was found while tags were out, so there are none to expand."
    if (strata.recovered.sum(axis=1) == 0).any():
        return f"Weeks of tagging without recoveries leave the fit no maximum. {POOLING_ADVICE}"
    if len(strata.tagged) > len(strata.untagged):
        return f"The matrix has more weeks of tagging than of recovery. {POOLING_ADVICE}"
    return None


def exact_solution(strata: Strata) -> tuple[Floats, Floats] | None:
    """Darroch's closed form fits every count exactly, so where it is admissible it is the best."""
    solution, _, rank, _ = np.linalg.lstsq(strata.recovered.T, strata.untagged)
    ratios = solution.astype(float)
    is_exact = rank == len(ratios) and np.allclose(ratios @ strata.recovered, strata.untagged)
    return (ratios, strata.recovered) if is_exact and ratios.min() >= 0 else None


def _best_of_starts(strata: Strata, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The likelihood has several peaks. Climb from many starts by EM, and refine the highest.

    One start is the pooled ratio, one favours each row in turn, and the rest are random.
    """
    recovered, untagged = strata.recovered, strata.untagged
    rows = len(recovered)
    shifts = np.vstack([np.zeros(rows), 2 * np.eye(rows), rng.normal(size=(RANDOM_STARTS, rows))])
    ratios = np.exp(shifts)[:, :, None] * untagged.sum() / recovered.sum()
    means = np.broadcast_to(recovered + 0.1, (len(shifts), *recovered.shape))
    by_row = recovered.sum(axis=1, keepdims=True)
    for _ in range(EM_STEPS):
        expected = ratios * means
        allotted = expected * (untagged / (expected.sum(axis=1, keepdims=True) + TINY))
        ratios = allotted.sum(axis=2, keepdims=True) / by_row
        means = (recovered + allotted) / (1 + ratios)
    fits = list(zip(ratios[:, :, 0], means, strict=True))
    return _refined(strata, *max(fits, key=lambda fit: log_likelihood(strata, *fit)))


def log_likelihood(strata: Strata, ratios: Floats, means: Floats) -> float:
    """Without its constants, and relative to a perfect fit."""
    observed = np.append(strata.recovered, strata.untagged)
    expected = np.append(means, ratios @ means) + TINY
    return float((xlogy(observed, expected / (observed + TINY)) - expected + observed).sum())


def _refined(strata: Strata, ratios: Floats, means: Floats) -> tuple[Floats, Floats]:
    """EM crawls near a bound, so finish by L-BFGS, on square roots to keep everything positive."""
    rows = len(ratios)
    # Scales that give every parameter a like curvature.
    scale = np.append(1 / strata.recovered.sum(axis=1), np.repeat(1 / (1 + ratios), means.shape[1]))

    def unpack(roots: Floats) -> tuple[Floats, Floats]:
        values = scale * roots**2
        return values[:rows], values[rows:].reshape(means.shape)

    def loss(roots: Floats) -> tuple[float, Floats]:
        beta, mu = unpack(roots)
        excess = strata.untagged / (beta @ mu + TINY) - 1
        by_mean = strata.recovered / (mu + TINY) - 1 + np.outer(beta, excess)
        gradient = np.append(mu @ excess, by_mean) * 2 * scale * roots
        return -log_likelihood(strata, beta, mu), -gradient

    start = np.sqrt(np.append(ratios, means) / scale + BOUND)
    options = {"ftol": 1e-13, "gtol": 1e-6, "maxiter": 3000}
    return unpack(minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x)


def _variance(ratios: Floats, means: Floats, never_recovered: Floats) -> float | None:
    """The delta method on the expected information, less the Poisson variance of N itself.

    With μ profiled out, the information on β is μ·diag(1/w)·μᵀ, where w_j = Σ_i β_i(1 + β_i)μ_ij.
    A β on its bound counts as free, which errs towards a wide interval. None where N has no
    unique maximum.
    """
    spread = (ratios * (1 + ratios)) @ means + BOUND
    information = (means / spread) @ means.T
    # N is the carcasses counted plus Σ β_i·ψ_i, so its slope in β is ψ.
    solved = np.linalg.lstsq(information, never_recovered, rcond=1e-12)[0]
    if not np.allclose(information @ solved, never_recovered, atol=1e-3 * never_recovered.max()):
        return None
    return float(never_recovered @ (solved + ratios * (1 + ratios)))
