"""Spawners above the trap from marks (M), juveniles (J), captures (C) and recaptures (R)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.mark_recapture import bailey, chapman
from salmonrun.genetics.hatchery_correction import UnmarkedHatchery

NO_HATCHERY_FISH = UnmarkedHatchery()

# Seber (1982): with fewer recaptures than this, Petersen estimates may be biased.
FEW_RECAPTURES = 7
# Under this many, Chapman's normal interval covers about 90%.
FEW_FOR_NORMAL_INTERVAL = 20

SIBLING_CAUTION = caution(
    "siblings_ignored",
    "interval_too_narrow",
    "Bailey's variance takes the juveniles to be unrelated, so the interval is too narrow "
    "when families vary in size.",
)


def binomial(
    marks: int,
    juveniles: float,
    recaptures: float,
    hatchery: UnmarkedHatchery = NO_HATCHERY_FISH,
    recapture_draws: ArrayLike = (),
) -> Estimate:
    """Bailey's N = M(C + 1) / (R + 1), where C = 2J: each juvenile samples two parents.

    With unmarked hatchery fish, C = 2(J − J_gi) and the variance is equation 10 of Seamons et
    al. (2013):

        N² · [4·var(J_gi)·(1/(C + 1)² + M²/(CM + N)²) + CM(N − M/N)/(CM + N)²]

    With posterior draws R_d of the recaptures, R is their mean, and cv² gains var(ln(R_d + 1)).
    """
    captures = 2 * (juveniles - hatchery.juveniles)
    recaptures, doubt = _over_draws(recaptures, recapture_draws)
    if reason := _why_not_estimable(marks, juveniles, captures, recaptures, hatchery):
        return Estimate.missing(reason)
    spawners, variance = bailey(marks, captures, recaptures)
    if hatchery != NO_HATCHERY_FISH:
        spread = (captures * marks + spawners) ** 2
        from_hatchery = 4 * hatchery.variance * (1 / (captures + 1) ** 2 + marks**2 / spread)
        from_recaptures = captures * marks * (spawners - marks / spawners) / spread
        variance = spawners**2 * (from_hatchery + from_recaptures)
    variance += doubt * spawners**2
    return Estimate.normal(spawners, variance).with_caution(
        SIBLING_CAUTION, _few(round(recaptures), "recaptures"), _no_variance(variance)
    )


def binomial_family(
    offspring_per_mark: ArrayLike,
    juveniles: float,
    hatchery: UnmarkedHatchery = NO_HATCHERY_FISH,
    recapture_draws: ArrayLike = (),
) -> Estimate:
    """Bailey's N, with the marked adult as the sampling unit. k is its offspring, zeros included.

        cv² = (1 − M/N) · var(k) / (M · mean(k)²)
        limits = N · exp(∓ t · cv), t on (adults with offspring − 1) degrees of freedom

    An estimated C adds 4·var(J_gi)/(C + 1)² to cv². With posterior draws R_d of the recaptures,
    R is their mean, and cv² gains var(ln(R_d + 1)).
    """
    offspring = np.asarray(offspring_per_mark, dtype=float)
    marks = len(offspring)
    recaptures, doubt = _over_draws(float(offspring.sum()), recapture_draws)
    captures = 2 * (juveniles - hatchery.juveniles)
    if reason := _why_not_estimable(marks, juveniles, captures, recaptures, hatchery):
        return Estimate.missing(reason)
    parents = int(np.count_nonzero(offspring))
    if parents < 2 or offspring.var() == 0:
        return Estimate.missing(
            "The spread of family sizes cannot be measured: it takes two marked adults with "
            "offspring, and marked adults that differ in their number of offspring."
        )
    spawners, _ = bailey(marks, captures, recaptures)
    cv_squared = (1 - marks / spawners) * offspring.var(ddof=1) / (marks * offspring.mean() ** 2)
    cv_squared += 4 * hatchery.variance / (captures + 1) ** 2 + doubt
    variance = float(cv_squared) * spawners**2
    return Estimate.lognormal(spawners, variance, float(stdtrit(parents - 1, 0.975))).with_caution(
        _few(parents, "marked adults with offspring"), _no_variance(variance)
    )


def hypergeometric(
    marks: int,
    unique_parents: int,
    unique_recaptures: int,
    hatchery: UnmarkedHatchery = NO_HATCHERY_FISH,
) -> Estimate:
    """Chapman's N = (M + 1)(C + 1) / (R + 1) − 1, where C and R count each parent once."""
    captures = unique_parents - hatchery.juveniles
    if reason := _why_not_estimable(marks, unique_parents, captures, unique_recaptures, hatchery):
        return Estimate.missing(reason)
    estimate = Estimate.normal(*_chapman(marks, captures, unique_recaptures, hatchery))
    if unique_recaptures < FEW_FOR_NORMAL_INTERVAL:
        estimate = estimate.with_caution(
            caution(
                "normal_interval_rough",
                "interval_too_narrow",
                f"With under {FEW_FOR_NORMAL_INTERVAL} unique recaptures the normal interval holds "
                "the truth about 90% of the time.",
            )
        )
    return estimate.with_caution(
        _few(unique_recaptures, "unique recaptures"),
        _one_parent_each(hatchery),
        _no_variance(estimate.variance),
    )


def hypergeometric_over_draws(
    marks: int,
    unique_parents: ArrayLike,
    unique_recaptures: ArrayLike,
    hatchery: UnmarkedHatchery = NO_HATCHERY_FISH,
) -> Estimate:
    """Chapman's estimate N_d and variance v_d in each posterior draw of a pedigree, combined.

    N = mean(N_d)
    variance = mean(v_d) + var(N_d)
    limits = N · exp(∓ 1.96 · cv)
    """
    parents = np.asarray(unique_parents, dtype=float)
    recaptures = np.asarray(unique_recaptures, dtype=float)
    captures = np.maximum(parents - hatchery.juveniles, recaptures)
    typical = round(recaptures.mean())
    mean_captures = parents.mean() - hatchery.juveniles
    if reason := _why_not_estimable(marks, parents.mean(), mean_captures, typical, hatchery):
        return Estimate.missing(reason)
    spawners, variances = np.transpose(
        [_chapman(marks, *draw, hatchery) for draw in zip(captures, recaptures, strict=True)]
    )
    variance = float(variances.mean() + spawners.var())
    return Estimate.lognormal(float(spawners.mean()), variance).with_caution(
        _few(typical, "unique recaptures"), _one_parent_each(hatchery), _no_variance(variance)
    )


def _over_draws(recaptures: float, draws: ArrayLike) -> tuple[float, float]:
    """The recaptures to use, and the squared CV that doubt about the pedigree adds.

    The links that most draws agree on leave out the many doubtful ones of a weak panel, some of
    which are true. The mean counts each link by its probability. Doubtful links alone are no basis
    for an estimate.
    """
    counts = np.asarray(draws, dtype=float)
    if not (recaptures and counts.size):
        return recaptures, 0.0
    return float(counts.mean()), float(np.log1p(counts).var())


def _chapman(
    marks: int, captures: float, recaptures: float, hatchery: UnmarkedHatchery
) -> tuple[float, float]:
    """With unmarked hatchery fish, equations 12 and 13 of Seamons et al. (2013), whose N is 1 more.

    var(N) = (N − 1)² · [var(J_gi)/(C + 1)² + var(R)/(CM/N + 1)²]
    var(R) = (CM/N)(1 − C/N)(N − M)/(N − 1) + (M/N)²·var(J_gi)
    """
    spawners, variance = chapman(marks, captures, recaptures)
    if hatchery == NO_HATCHERY_FISH:
        return spawners, variance
    size = spawners + 1
    expected = captures * marks / size
    of_recaptures = expected * (1 - captures / size) * (size - marks) / spawners
    of_recaptures += (marks / size) ** 2 * hatchery.variance
    relative = hatchery.variance / (captures + 1) ** 2 + of_recaptures / (expected + 1) ** 2
    return spawners, spawners**2 * relative


def _why_not_estimable(
    marks: int, sampled: float, captures: float, recaptures: float, hatchery: UnmarkedHatchery
) -> str | None:
    if marks == 0:
        return "No genotyped spawner passed the screens, so there are no marks."
    if sampled == 0:
        return "No genotyped juvenile passed the screens, so there are no captures."
    if recaptures == 0:
        return "No juvenile was assigned to a marked spawner, so the counts set no upper limit."
    if captures < recaptures:
        return "The correction for unmarked hatchery fish leaves fewer captures than recaptures."
    if hatchery.variance > captures**2:
        return "The number of unmarked hatchery fish is too uncertain to leave any captures."
    return None


def _few(count: int, what: str) -> Cautions | None:
    if count >= FEW_RECAPTURES:
        return None
    return caution(
        "few_recaptures",
        "may_be_biased",
        f"With fewer than {FEW_RECAPTURES} {what} ({count}), the estimate may be far off.",
    )


def _one_parent_each(hatchery: UnmarkedHatchery) -> Cautions | None:
    if not hatchery.juveniles:
        return None
    return caution(
        "hatchery_parents_undercounted",
        "may_run_high",
        "One distinct parent is taken off for each unmarked hatchery juvenile, which can have "
        "two, so the estimate may run high.",
    )


def _no_variance(variance: float | None) -> Cautions | None:
    if variance:
        return None
    return caution(
        "zero_variance",
        "interval_too_narrow",
        "The variance is zero only because every mark, or every capture, is a recapture.",
    )
