"""Escapement from the superpopulation Cormack-Jolly-Seber model, with a bootstrap interval."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc

from salmonrun.carcass.cjs_fit import Resightings, maximise
from salmonrun.carcass.petersen import recovery_caution
from salmonrun.carcass.weekly import Floats, WeeklySurvey
from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.progress import report_progress

MIN_SURVEYS = 4
# The share of carcasses in the first and last surveys above which the run outlasted the survey.
MAX_EDGE_SHARE = 0.05
# One missed week does no harm in simulation. A longer gap can.
MAX_GAP_WEEKS = 2
FEW_RESIGHTINGS = 20
POOR_FIT_LEVEL = 0.01
# Cells of resampled matrices that are held at once.
BATCH_CELLS = 2_000_000
NO_INTERVAL = caution(
    "few_recaptures", "may_be_biased", "There are too few recoveries for an interval."
)


@dataclass(frozen=True)
class CjsFit:
    estimate: Estimate
    capture: float | None = None  # p, a survey
    persistence: float | None = None  # φ, a week
    failed_replicates: int | None = None
    fit_p_value: float | None = None


def fit_cjs(survey: WeeklySurvey, replicates: int, rng: np.random.Generator) -> CjsFit:
    if reason := why_not_fitted(len(survey.weeks), survey.resighted.sum()):
        return CjsFit(Estimate.missing(reason))
    counts = survey.captured[None], survey.released[None], survey.resighted[None]
    total, capture, persistence = (float(value[0]) for value in _fit(survey.weeks, *counts))
    if total < survey.captured.sum():
        reason = (
            f"The open model gives {total:,.0f}, fewer than the carcasses counted. "
            "It needs a survey that begins before the run and ends after it."
        )
        return CjsFit(Estimate.missing(reason), capture, persistence)
    totals = _bootstrap(survey, total, (capture, persistence), replicates, rng)
    p_value = goodness_of_fit(survey, capture, persistence)
    estimate = _with_interval(total, totals).with_caution(
        recovery_caution(survey.released.sum(), survey.resighted.sum()),
        _bound_caution(capture, persistence),
        sparse_caution(survey.resighted.sum()),
        edge_caution(survey.captured),
        gap_caution(survey.weeks),
        _fit_caution(p_value),
    )
    return CjsFit(estimate, capture, persistence, int(np.isinf(totals).sum()), p_value)


def why_not_fitted(surveys: int, resightings: float) -> str | None:
    if surveys < MIN_SURVEYS:
        return f"The open model needs {MIN_SURVEYS} surveyed weeks."
    if not resightings:
        return "No tagged carcass was seen again in a later week, so there is no estimate."
    return None


def escapement(
    weeks: NDArray[np.int64], handled: Floats, released: Floats, capture: Floats, phi: Floats
) -> Floats:
    """Carcasses that ever entered the river, for counts [data set, survey] of K surveys.

    With n_j handled and R_j left tagged, N_j = n_j/p were present, and over a gap of t weeks
    B_j = N_(j+1) − φ^t·(N_j − (n_j − R_j)) arrived and stayed. Negative B_j are kept. Then

        escapement = N_2·g(φ^t) + Σ B_j·g(φ^t) for j = 2 … K − 2, with g(s) = ln s / (s − 1)

    where g adds those that arrived and vanished between two surveys.
    """
    return entries(weeks, handled, released, capture, phi).sum(axis=1)


def entries(
    weeks: NDArray[np.int64], handled: Floats, released: Floats, capture: Floats, phi: Floats
) -> Floats:
    """The terms of `escapement`, one for each survey but the first and the last."""
    return entries_of_present(weeks, handled / capture[:, None], handled - released, phi)


def entries_of_present(
    weeks: NDArray[np.int64], present: Floats, removed: Floats, phi: Floats
) -> Floats:
    log_stays = np.log(phi)[:, None] * np.diff(weeks)
    stays = np.exp(log_stays)
    arrivals = present[:, 1:] - stays * (present - removed)[:, :-1]
    arrivals[:, 0] = present[:, 1]
    return (arrivals * log_stays / (stays - 1))[:, :-1]


def goodness_of_fit(survey: WeeklySurvey, capture: float, persistence: float) -> float | None:
    """The p value of Pearson's test of the resightings against one p and one φ.

    Cells that expect fewer than five carcasses are pooled with their row's never seen again.
    """
    order = np.arange(len(survey.weeks))
    waited = np.maximum(survey.weeks - survey.weeks[:, None], 0)
    passed = np.maximum(order - order[:, None] - 1, 0)
    chances = np.triu(persistence**waited * (1 - capture) ** passed * capture, 1)
    expected = survey.released[:, None] * chances
    is_kept = expected >= 5
    if (freedom := is_kept.sum() - 2) < 1:
        return None
    excess = (survey.resighted - expected) * is_kept
    rest = np.maximum(survey.released - (expected * is_kept).sum(axis=1), 1)
    in_cells = (excess[is_kept] ** 2 / expected[is_kept]).sum()
    return float(chdtrc(freedom, in_cells + (excess.sum(axis=1) ** 2 / rest).sum()))


def _fit(
    weeks: NDArray[np.int64],
    captured: Floats,
    released: Floats,
    resighted: Floats,
    start: tuple[float, float] = (0.5, 0.5),
) -> tuple[Floats, Floats, Floats]:
    """Escapement, p and φ for each data set. One without resightings has no upper bound."""
    capture, persistence = maximise(Resightings.from_arrays(weeks, released, resighted), start)
    seen_again = resighted.sum(axis=1)
    totals = escapement(weeks, captured + seen_again, released, capture, persistence)
    return np.where(seen_again.any(axis=1), totals, np.inf), capture, persistence


def _bootstrap(
    survey: WeeklySurvey,
    total: float,
    start: tuple[float, float],
    replicates: int,
    rng: np.random.Generator,
) -> Floats:
    batch = max(BATCH_CELLS // survey.resighted.size, 1)
    totals = []
    for done in range(0, replicates, batch):
        report_progress(done / replicates)
        counts = _resample(survey, total, min(batch, replicates - done), rng)
        totals.append(_fit(survey.weeks, *counts, start)[0])
    return np.concatenate(totals)


def _resample(
    survey: WeeklySurvey, total: float, size: int, rng: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """Replay the season at its observed rates: captures, releases and resightings by data set.

    Each of the estimated carcasses is first seen in some week, and tagged or not, or is never
    seen. Each release is next seen in some later week, and chopped or not, or never. This
    resamples histories link by link, so it needs only the weekly counts.
    """
    new = np.minimum(survey.tagged, survey.released)
    first_sights = np.concatenate([new, survey.captured - new])
    tagged, untagged = np.hsplit(_draw(np.full(size, round(total)), first_sights, total, rng), 2)
    left_share = (survey.released - new) / np.maximum(survey.resighted.sum(axis=0), 1)
    released = tagged.copy()
    resighted = np.zeros((size, *survey.resighted.shape), np.int64)
    for week, fates in enumerate(survey.resighted):
        seen_again = resighted[:, :week, week].sum(axis=1)
        released[:, week] += rng.binomial(seen_again, min(left_share[week], 1))
        resighted[:, week] = _draw(released[:, week], fates, survey.released[week], rng)
    return (tagged + untagged).astype(float), released.astype(float), resighted.astype(float)


def _draw(
    trials: NDArray[np.int64], counts: Floats, out_of: float, rng: np.random.Generator
) -> NDArray[np.int64]:
    """Multinomial counts at the rates counts/out_of. What they leave over is dropped."""
    drawn = np.zeros((len(trials), len(counts)), np.int64)
    cells = np.flatnonzero(counts)
    rates = counts[cells] / max(out_of, counts.sum(), 1) * (1 - 1e-12)
    drawn[:, cells] = rng.multinomial(trials, [*rates, 0])[:, :-1]
    return drawn


def _with_interval(total: float, totals: Floats) -> Estimate:
    lower, upper = np.quantile(totals, [0.025, 0.975], method="nearest")
    if np.isinf(upper):
        return Estimate(total, caution=NO_INTERVAL)
    se = float(totals[np.isfinite(totals)].std(ddof=1))
    return Estimate(
        total, se, float(np.clip(lower, 0, total)), max(float(upper), total), "bootstrap"
    )


def _bound_caution(capture: float, persistence: float) -> Cautions | None:
    if capture > 0.999:
        return caution(
            "rate_at_its_bound",
            "interval_too_narrow",
            "No tagged carcass was missed and found later, so the fitted capture rate is 1.",
        )
    if persistence > 0.999:
        return caution(
            "rate_at_its_bound",
            "interval_too_narrow",
            "The fit has no carcass ever vanishing, which puts persistence at its bound of 1.",
        )
    return None


def _fit_caution(p_value: float | None) -> Cautions | None:
    if p_value is None or p_value >= POOR_FIT_LEVEL:
        return None
    return caution(
        "weekly_rates_vary",
        "interval_too_narrow",
        "One capture rate and one persistence fit the weeks poorly, so the limits may be narrow.",
    )


def sparse_caution(resightings: float) -> Cautions | None:
    if round(resightings) >= FEW_RESIGHTINGS:
        return None
    return caution(
        "few_resightings",
        "interval_too_narrow",
        f"With fewer than {FEW_RESIGHTINGS} resightings the CV is itself rough, and a small one "
        "goes with an estimate that is too low.",
    )


def gap_caution(weeks: NDArray[np.int64]) -> Cautions | None:
    gaps = np.diff(weeks)
    longest = gaps.argmax()
    if gaps[longest] <= max(MAX_GAP_WEEKS, np.median(gaps)):
        return None
    return caution(
        "long_gap_in_survey",
        "may_be_biased",
        f"There is no survey between weeks {weeks[longest]} and {weeks[longest + 1]}. The open "
        "model cannot tell when carcasses arrived in so long a gap, so it may be far off, beyond "
        "its limits. Check for a stray date.",
    )


def edge_caution(captured: Floats) -> Cautions | None:
    share = captured[[0, -1]].sum() / captured.sum()
    if share <= MAX_EDGE_SHARE:
        return None
    return caution(
        "survey_missed_the_ends",
        "may_run_low",
        f"The first and last surveys found {share:.0%} of the carcasses. The open model leaves out "
        "arrivals at both ends of the season, so it may run low.",
    )
