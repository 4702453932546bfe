"""Every total that a season's counts allow, as rows of `estimates`."""

from collections.abc import Iterator, Mapping
from typing import Any

from salmonrun.estimate import Estimate
from salmonrun.genetics import abundance
from salmonrun.genetics.expansion import expand_below_trap
from salmonrun.genetics.hatchery_correction import UnmarkedHatchery

Season = Mapping[str, Any]

ALL_JUVENILES_CAUTION = (
    "Yearlings and hatchery juveniles are left in, to show what taking them out does."
)
NOT_EXPANDED_CAUTION = (
    "Spawners were sampled below the trap, but no redd data give the share that spawned there, so "
    "this counts only those above it."
)


def total_rows(season: Season) -> Iterator[dict[str, Any]]:
    """Spawners above the trap and in all, by each method.

    `season` is a row of gmr_counts with share_above_trap and redds, the list offspring_per_mark
    where there are rows of fish, and the lists *_draws for our own pedigree. Unknowns are None.
    """
    labels = {name: season[name] for name in ("population", "year", "source")}
    share = 1.0 if season["share_above_trap"] is None else season["share_above_trap"]
    for method, estimate in _estimates_above_trap(season).items():
        above = estimate.with_caution(season["caution"])
        yield above.row(quantity="spawners_above_trap", method=method, **labels)
        total = expand_below_trap(above, share, season["redds"])
        yield total.with_caution(not_expanded(season)).row(
            quantity="spawners", method=method, **labels
        )


def not_expanded(season: Season) -> str | None:
    """The caution for a count of all spawners that is known to leave some out."""
    is_short = season["has_spawners_below_trap"] and season["share_above_trap"] is None
    return NOT_EXPANDED_CAUTION if is_short else None


def _estimates_above_trap(season: Season) -> dict[str, Estimate]:
    methods = {"gmr_binomial": _binomial}
    if season["basis"] == "fish":
        methods["gmr_binomial_family"] = _binomial_family
    if season["unique_parents"] is not None and season["unique_recaptures"] is not None:
        methods["gmr_hypergeometric"] = _hypergeometric
    taken_out = ("yearlings", "hatchery_juveniles", "unmarked_hatchery_juveniles")
    if any(season[name] is not None for name in taken_out):
        methods["gmr_binomial_all_juveniles"] = _binomial_all_juveniles
    if reason := season["reason_not_estimable"]:
        return dict.fromkeys(methods, Estimate.missing(reason))
    return {name: method(season) for name, method in methods.items()}


def _hatchery(season: Season) -> UnmarkedHatchery:
    return UnmarkedHatchery(
        season["unmarked_hatchery_juveniles"] or 0.0, season["unmarked_hatchery_variance"] or 0.0
    )


def _binomial(season: Season) -> Estimate:
    return abundance.binomial(
        season["marks"],
        season["juveniles"],
        season["recaptures"],
        _hatchery(season),
        season["recaptures_draws"] or (),
    )


def _binomial_all_juveniles(season: Season) -> Estimate:
    put_back = season["all_recaptures"] - season["recaptures"]
    estimate = abundance.binomial(
        season["marks"],
        season["all_juveniles"],
        season["all_recaptures"],
        recapture_draws=[count + put_back for count in season["recaptures_draws"] or ()],
    )
    return estimate.with_caution(ALL_JUVENILES_CAUTION)


def _binomial_family(season: Season) -> Estimate:
    if not (season["marks"] and season["juveniles"]):
        return _binomial(season)
    return abundance.binomial_family(
        season["offspring_per_mark"],
        season["juveniles"],
        _hatchery(season),
        season["recaptures_draws"] or (),
    )


def _hypergeometric(season: Season) -> Estimate:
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
