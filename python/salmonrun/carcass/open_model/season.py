"""The job that fits one season's open model, with its cautions and its tables."""

import numpy as np
import pandas as pd

from salmonrun.carcass import cjs
from salmonrun.carcass.open_model.classes import ClassCounts
from salmonrun.carcass.open_model.constant import constant_fits
from salmonrun.carcass.open_model.fit import OpenFit
from salmonrun.carcass.open_model.likelihood import tags_lost
from salmonrun.carcass.open_model.selection import weighted_levels
from salmonrun.carcass.open_model.tags import TagLoss, easy_tags_p_value
from salmonrun.carcass.petersen import recovery_caution
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.carcass.weekly_fits import MIN_KNOWN_SHARE, allowing_for_guesses
from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row
from salmonrun.jobs.job import Tables

TABLES = ("open", "open_weeks", "open_classes", "constant", "levels")
# With fewer, the limits would be the priors' own.
FEWEST_FOR_AN_INTERVAL = 4
# Classes found this seldom, and at under half the usual rate, may not be over a tenth of the run.
LOW_CAPTURE = 0.05
MAX_SELDOM_FOUND_SHARE = 0.1


def fit_open_season(
    weeks: pd.DataFrame,
    classes: pd.DataFrame,
    recoveries: pd.DataFrame,
    traits: pd.DataFrame,
    loss_rate: float,
    loss_se: float,
    draws: int,
    seed: int,
) -> Tables:
    """`recoveries` is empty for Jolly-Seber statistics, which have no unreadable tags."""
    one_in = weeks["handled_one_in"].to_numpy(float)
    measured = ClassCounts.from_rows(classes, weeks["week"].to_numpy(np.int64), one_in)
    counts, known_share = measured.binned(), 1.0
    # The test needs histories, which unreadable tags do not have.
    easy_tags = {"easy_tags_p_value": easy_tags_p_value(counts)}
    if len(recoveries):
        survey = WeeklySurvey.from_tallies(weeks, recoveries)
        measured, counts = measured.with_unreadable(survey), counts.with_unreadable(survey)
        known_share = survey.known_share
    loss = TagLoss(loss_rate, loss_se)
    fit, total = estimate_open(counts, loss, draws, np.random.default_rng(seed))
    total = allowing_for_guesses(total, known_share)
    tables = {"open_total": pd.DataFrame([total.cells()])}
    if fit is None or known_share < MIN_KNOWN_SHARE:
        return tables
    levels = [] if np.isnan(counts.labels).all() else weighted_levels(fit, traits, known_share)
    return tables | {
        "open": pd.DataFrame([_summary(fit, loss) | easy_tags], dtype=float),
        "open_weeks": _weeks(fit),
        "open_classes": _classes(fit),
        "constant": pd.DataFrame(constant_fits(measured, loss.rate)),
        "levels": pd.DataFrame(levels),
    }


def estimate_open(
    counts: ClassCounts, loss: TagLoss, draws: int, rng: np.random.Generator
) -> tuple[OpenFit | None, Estimate]:
    resighted = counts.resighted.sum()
    if reason := cjs.why_not_fitted(len(counts.weeks), resighted):
        return None, Estimate.missing(reason)
    fit = OpenFit.of(counts, loss, draws, rng)
    total = fit.total()
    if resighted < FEWEST_FOR_AN_INTERVAL:
        total = Estimate(total.estimate, caution=cjs.NO_INTERVAL)
    return fit, total.with_caution(
        recovery_caution(counts.released.sum(), resighted),
        cjs.sparse_caution(resighted),
        _edge_caution(fit),
        cjs.gap_caution(counts.weeks),
        _seldom_found_caution(fit),
        _loss_caution(loss),
    )


def _edge_caution(fit: OpenFit) -> Cautions | None:
    """Carcasses left over from the week before are no sign that the run outlasted the survey."""
    counts, (capture, persistence) = fit.counts, fit.usual_rates()
    found = counts.captured.sum(axis=1) * counts.one_in
    passes = persistence ** np.diff(counts.weeks)[-1] * (1 - capture / counts.one_in[-2])
    new = found[0] + max(found[-1] - passes * found[-2], 0)
    return cjs.edge_caution(found) if new > cjs.MAX_EDGE_SHARE * found.sum() else None


def _seldom_found_caution(fit: OpenFit) -> Cautions | None:
    [capture], _ = fit.expansion.usual_rates(fit.expansion.centre[None])
    usual, _ = fit.usual_rates()
    share = fit.spawners[capture < min(LOW_CAPTURE, usual / 2)].sum() / fit.spawners.sum()
    if share <= MAX_SELDOM_FOUND_SHARE:
        return None
    return caution(
        "few_carry_the_total",
        "may_be_biased",
        f"{share:.0%} of the estimate is of fish that a survey finds under {LOW_CAPTURE:.0%} of "
        "the time, so it rests on very few carcasses.",
    )


def _loss_caution(loss: TagLoss) -> Cautions | None:
    if not loss.rate or loss.se:
        return None
    return caution(
        "tag_loss_taken_as_known",
        "note",
        f"The stated tag loss of {loss.rate:.1%} has no standard error, so it is taken as exact.",
    )


def _summary(fit: OpenFit, loss: TagLoss) -> Row:
    counts, chance_of = fit.counts, fit.average.chance_of
    capture, persistence = fit.usual_rates()
    [by_class], _ = fit.expansion.usual_rates(fit.expansion.centre[None])
    return {
        "capture_probability": capture,
        "weekly_persistence": persistence,
        "lowest_capture_probability": by_class[fit.spawners > 0].min(),
        "size_effect_chance": chance_of("capture_size"),
        "sex_effect_chance": chance_of("capture_sex"),
        "weekly_capture_chance": chance_of("capture_week"),
        "weekly_persistence_chance": chance_of("persistence_week"),
        "flood_chance": chance_of("persistence_flood"),
        "tag_loss_rate": loss.rate or None,
        "tag_loss_se": loss.se or None,
        "lost_all_tags_share": tags_lost(counts, loss.rate).sum() / max(counts.tagged.sum(), 1),
    }


def _weeks(fit: OpenFit) -> pd.DataFrame:
    counts, design = fit.counts, fit.expansion.likelihood.design.of_mean_carcass()
    columns = {
        "week": counts.weeks,
        "handled_one_in": counts.one_in,
        "captured": counts.captured.sum(axis=1),
        "released": counts.released.sum(axis=1),
        "seen_later": counts.seen_later.sum(axis=1),
        "spawners": fit.expansion.by_week(),
    }
    names = ("capture", "capture_probability"), ("persistence", "weekly_persistence")
    rates = design.rates(np.vstack([fit.expansion.centre, fit.parameter_draws]))
    for (short, name), rate in zip(names, rates, strict=True):
        lower, upper = np.quantile(rate[1:, :, 0], [0.025, 0.975], axis=0)
        columns |= {name: rate[0, :, 0], f"{short}_lower_95": lower, f"{short}_upper_95": upper}
    # The last week has no gap after it.
    return pd.DataFrame({name: pd.Series(values) for name, values in columns.items()})


def _classes(fit: OpenFit) -> pd.DataFrame:
    counts, expansion = fit.counts, fit.expansion
    is_female, is_jack, length = counts.labels.T
    [capture], [persistence] = expansion.usual_rates(expansion.centre[None])
    expected = counts.released[:-1] * expansion.likelihood.found_again(expansion.centre)
    classes = pd.DataFrame(
        {
            "sex": pd.Series(is_female).map({1: "female", 0: "male"}),
            "size_class": pd.Series(is_jack).map({1: "jack", 0: "adult"}),
            "mean_length_mm": length,
            "captured": counts.captured.sum(axis=0),
            "released": counts.released[:-1].sum(axis=0),
            "seen_later": counts.seen_later.sum(axis=0),
            "expected_seen_later": expected.sum(axis=0),
            "capture_probability": capture,
            "weekly_persistence": persistence,
            "spawners": fit.spawners,
        }
    )
    return classes[classes["captured"] > 0]
