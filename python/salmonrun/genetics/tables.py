"""The genetic counts in; rows of corrections, totals and differences out."""

from collections.abc import Iterable, Iterator
from typing import Any

import pandas as pd

from salmonrun.core.cautions import Cautions, caution, cautions_in
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row
from salmonrun.genetics import abundance
from salmonrun.genetics.differences import compare_estimates
from salmonrun.genetics.expansion import expand_below_trap
from salmonrun.genetics.hatchery_correction import UnmarkedHatchery, unmarked_hatchery_juveniles

KEY = ("population", "year", "source")
_CHECK_COUNTS = (
    "juveniles",
    "marked_in_check",
    "unmarked_in_check",
    "marked_caught",
    "unmarked_caught",
    "hatchery_juveniles",
)

ALL_JUVENILES_CAUTION = caution(
    "all_juveniles_left_in",
    "may_run_high",
    "Yearlings and hatchery juveniles are left in, to show what taking them out does.",
)
NOT_EXPANDED_CAUTION = caution(
    "below_trap_left_out",
    "may_run_low",
    "Spawners were sampled below the trap, but no redd data give the share that spawned there, so "
    "this counts only those above it.",
)


def correction_rows(seasons: Iterable[Row]) -> Iterator[Row]:
    """The correction of each tally, from its row of hatchery_mark_checks. Counts win."""
    for season in seasons:
        if season["marked_in_check"] is None:
            correction = UnmarkedHatchery(season["unmarked_hatchery_juveniles"])
        else:
            correction = unmarked_hatchery_juveniles(
                *(float(season[name] or 0) for name in _CHECK_COUNTS)
            )
        yield {name: season[name] for name in KEY} | {
            "unmarked_hatchery_juveniles": correction.juveniles,
            "unmarked_hatchery_variance": correction.variance,
        }


def difference_rows(totals: pd.DataFrame) -> pd.DataFrame:
    """Seber's test of the totals above the trap, which the expansion would only blur."""
    return compare_estimates(totals[totals["quantity"] == "spawners_above_trap"])


def total_rows(season: Row) -> Iterator[dict[str, Any]]:
    """Spawners above the trap and in all, by each method.

    `season` is a row of int_genetics_counts with its correction, share_above_trap and redds, the
    list offspring_per_mark where there are rows of fish, and the lists *_draws for our own
    pedigree. Unknowns are None.
    """
    labels = {name: season[name] for name in KEY}
    share = 1.0 if season["share_above_trap"] is None else season["share_above_trap"]
    for method, estimate in _estimates_above_trap(season).items():
        above = estimate.with_caution(cautions_in(season["cautions"]))
        yield above.row(quantity="spawners_above_trap", method=method, **labels)
        total = expand_below_trap(above, share, season["redds"])
        yield total.with_caution(not_expanded(season)).row(
            quantity="spawners", method=method, **labels
        )


def not_expanded(season: Row) -> Cautions | None:
    """The caution for a count of all spawners that is known to leave some out."""
    is_short = season["has_spawners_below_trap"] and season["share_above_trap"] is None
    return NOT_EXPANDED_CAUTION if is_short else None


def _estimates_above_trap(season: Row) -> dict[str, Estimate]:
    methods = {"gmr_binomial": _binomial}
    if season["basis"] == "fish":
        methods["gmr_binomial_family"] = _binomial_family
    if season["unique_parents"] is not None and season["unique_recaptures"] is not None:
        methods["gmr_hypergeometric"] = _hypergeometric
    elif unknown := season.get("reason_parents_unknown"):
        methods["gmr_hypergeometric"] = lambda season: Estimate.missing(unknown)
    taken_out = ("yearlings", "hatchery_juveniles", "unmarked_hatchery_juveniles")
    if any(season[name] is not None for name in taken_out):
        methods["gmr_binomial_all_juveniles"] = _binomial_all_juveniles
    if reason := season["reason_not_estimable"]:
        return dict.fromkeys(methods, Estimate.missing(reason))
    return {name: method(season) for name, method in methods.items()}


def _hatchery(season: Row) -> UnmarkedHatchery:
    return UnmarkedHatchery(
        season["unmarked_hatchery_juveniles"] or 0.0, season["unmarked_hatchery_variance"] or 0.0
    )


def _binomial(season: Row) -> Estimate:
    return abundance.binomial(
        season["marks"],
        season["juveniles"],
        season["recaptures"],
        _hatchery(season),
        season["recaptures_draws"] or (),
    )


def _binomial_all_juveniles(season: Row) -> Estimate:
    put_back = season["all_recaptures"] - season["recaptures"]
    estimate = abundance.binomial(
        season["marks"],
        season["all_juveniles"],
        season["all_recaptures"],
        recapture_draws=[count + put_back for count in season["recaptures_draws"] or ()],
    )
    return estimate.with_caution(ALL_JUVENILES_CAUTION)


def _binomial_family(season: Row) -> Estimate:
    if not (season["marks"] and season["juveniles"]):
        return _binomial(season)
    return abundance.binomial_family(
        season["offspring_per_mark"],
        season["juveniles"],
        _hatchery(season),
        season["recaptures_draws"] or (),
    )


def _hypergeometric(season: Row) -> Estimate:
    if season["unique_parents_draws"]:
        return abundance.hypergeometric_over_draws(
            season["marks"],
            season["unique_parents_draws"],
            season["unique_recaptures_draws"],
            _hatchery(season),
        )
    return abundance.hypergeometric(
        season["marks"], season["unique_parents"], season["unique_recaptures"], _hatchery(season)
    )
