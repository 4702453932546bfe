"""The two pooled Petersen estimates, which differ in what they take as the second sample."""

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.mark_recapture import chapman

# Below this, Chapman's estimate may be badly biased (Robson and Regier's rule).
FEW_RECOVERIES = 7

NO_TAGS = "No carcass was tagged, so there is no estimate."
NO_RECOVERIES = "No tagged carcass was recovered, so there is no estimate."
NONE_UNSEEN = caution(
    "count_is_a_minimum",
    "may_run_low",
    "The recoveries give no sign of a carcass unseen, so this is the number counted: a minimum, "
    "with no standard error.",
)
FIRST_SIGHT = caution(
    "first_sight_runs_high",
    "may_run_high",
    "This form takes every carcass at first sight as the second sample, tagged ones included, "
    "and usually runs high.",
)


def petersen_first_sight(tagged: float, captured: float, recovered: float) -> Estimate:
    """Chapman's estimate with C = carcasses at first sight and normal limits, as Gough (2014)."""
    if recovered == 0:
        return Estimate.missing(NO_RECOVERIES if tagged else NO_TAGS)
    estimate = Estimate.normal(*chapman(tagged, captured, recovered))
    return estimate.with_caution(FIRST_SIGHT, recovery_caution(tagged, recovered))


def petersen_examined(tagged: float, captured: float, recovered: float) -> Estimate:
    """Chapman's estimate with C = carcasses examined for a tag: the untagged and the recovered."""
    if recovered == 0:
        return Estimate.missing(NO_RECOVERIES if tagged else NO_TAGS)
    if captured == tagged:
        return Estimate.missing(
            "Every carcass was tagged, so this form has no untagged carcasses to expand."
        )
    abundance, variance = chapman(tagged, captured - tagged + recovered, recovered)
    estimate = above_count(abundance, variance, captured)
    return estimate.with_caution(recovery_caution(tagged, recovered))


def above_count(abundance: float, variance: float, counted: float) -> Estimate:
    """Limits that never fall below the carcasses counted."""
    if abundance - counted < 1e-6 * counted:
        return Estimate(counted, caution=NONE_UNSEEN)
    return Estimate.lognormal_unseen(abundance, variance, counted)


def recovery_caution(tagged: float, recovered: float) -> Cautions | None:
    if recovered < FEW_RECOVERIES:
        return caution(
            "few_recaptures",
            "may_be_biased",
            f"With fewer than {FEW_RECOVERIES} recoveries the estimate is rough and biased.",
        )
    if recovered >= tagged:
        return caution(
            "every_tag_recovered",
            "interval_too_narrow",
            "Every tag was recovered, so nothing measures the carcasses missed.",
        )
    return None
