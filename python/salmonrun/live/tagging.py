"""The fish at the marking site, pooled and stratified, for one class of size."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmonrun.carcass.petersen import FEW_RECOVERIES
from salmonrun.carcass.strata import TEST_LEVEL
from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.mark_recapture import chapman
from salmonrun.live.fish import TRAITS, Fish
from salmonrun.live.selectivity import event_tests, evidence
from salmonrun.live.strata import Stratum, abundance, by_size, chosen, pooled

# A failure that no stratum allows for must be this clear, as a season has many tests.
_CLEAR_LEVEL = 0.01


@dataclass(frozen=True)
class Fit:
    """An abundance before its limits, so that classes can be added. `seen` are distinct fish."""

    fish: float
    variance: float
    seen: float
    stratified_by: str = "none"
    strata: Sequence[Stratum] = ()
    cautions: Sequence[Cautions | None] = ()

    def estimate(self) -> Estimate:
        if self.fish - self.seen < 1e-6 * self.seen or self.variance <= 0:
            doubt = caution(
                "count_is_a_minimum",
                "may_run_low",
                "The recaptures give no sign of a fish unseen, so this is the number handled: a "
                "minimum, with no standard error.",
            )
            return Estimate(self.seen, caution=doubt)
        limits = Estimate.lognormal_unseen(self.fish, self.variance, self.seen)
        return limits.with_caution(*self.cautions)


def fit_pooled(fish: Fish) -> Fit:
    """Chapman's estimate, with a caution for each trait by which both events were selective."""
    failed = [trait for trait in TRAITS if evidence(fish, trait) < TEST_LEVEL]
    doubt = caution(
        "pooling_not_justified",
        "may_be_biased",
        f"Both events were selective by {' and '.join(failed)}, so one pooled estimate is biased.",
    )
    return _of_fixed_strata(fish, "none", pooled(fish), doubt if failed else _crossed(fish))


def fit_stratified(
    fish: Fish, split: float | None, replicates: int, rng: np.random.Generator
) -> Fit:
    """At the user's split, the sum of Chapman's estimates and of their variances.

    Otherwise the strata are chosen from the data, and chosen again in each bootstrap sample, so
    that the variance, N²·var(ln N*), holds the choice.
    """
    if split is not None and (strata := by_size(fish, split)):
        return _of_fixed_strata(fish, "size", strata, _left_over(fish, "size"))
    way, strata = chosen(fish)
    total = abundance(strata)
    if fish.totals()[2] < FEW_RECOVERIES:
        return _of_fixed_strata(fish, way, strata, _left_over(fish, way))
    again = [abundance(chosen(fish.resampled(total, rng))[1]) for _ in range(replicates)]
    variance = float(total**2 * np.var(np.log(np.maximum(again, 1)), ddof=1))
    return Fit(total, variance, _seen(fish), way, strata, [_left_over(fish, way)])


def _of_fixed_strata(
    fish: Fish, way: str, strata: Sequence[Stratum], doubt: Cautions | None
) -> Fit:
    variance = sum(chapman(it.marked, it.examined or 0, it.recaptured)[1] for it in strata)
    sparse = caution(
        "few_recaptures",
        "may_be_biased",
        f"With fewer than {FEW_RECOVERIES} recaptures{' in a stratum' * (len(strata) > 1)}, the "
        "estimate is rough and biased.",
    )
    is_sparse = min(stratum.recaptured for stratum in strata) < FEW_RECOVERIES
    cautions = [doubt, sparse if is_sparse else None]
    return Fit(abundance(strata), variance, _seen(fish), way, strata, cautions)


def _seen(fish: Fish) -> float:
    marked, examined, recaptured = fish.totals()
    return marked + examined - recaptured


def _left_over(fish: Fish, way: str) -> Cautions | None:
    """Clear selectivity that the strata leave. Size and sex stand in for each other."""
    allowed_for = {"none": (), "time": ("time", "place")}.get(way, ("size", "sex"))
    failed = [it for it in TRAITS if it not in allowed_for and evidence(fish, it) < _CLEAR_LEVEL]
    if not failed:
        return None if way == "time" else _crossed(fish)
    return caution(
        "selectivity_not_allowed_for",
        "may_be_biased",
        f"Both events were selective by {' and '.join(failed)}, which no stratum allows for.",
    )


def _crossed(fish: Fish) -> Cautions | None:
    """As where early fish go to one tributary: marks differ by date, and samples by reach."""
    failed = {
        test.event
        for trait in ("time", "place")
        for test in event_tests(fish, trait)
        if test.p_value < _CLEAR_LEVEL
    }
    message = (
        "Marks of different dates or places were recaptured at different rates, and the marked "
        "share also differs by date or place. The strata do not allow for that."
    )
    return caution("marks_not_mixed", "may_be_biased", message) if len(failed) == 2 else None
