"""Each season's redds, spawners and share above the trap, from its records or its stated totals."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from salmonrun.estimate import Estimate
from salmonrun.redd.counts import Counts, Factors, area_under_curve, spawners_from_counts
from salmonrun.settings.redd import ReddSettings

Row = dict[str, Any]

AS_STATED = "This redd-based estimate is taken as stated, and has no interval."


@dataclass(frozen=True)
class Totals:
    """A season's result. `above_trap` is None where nothing says where the trap is."""

    basis: str
    redds: float | None
    spawners: Estimate
    above_trap: Estimate | None


def fit_seasons(
    tallies: pd.DataFrame, flights: pd.DataFrame, stated: pd.DataFrame, settings: ReddSettings
) -> dict[str, list[Row]]:
    """Rows for each reach, season and estimate.

    `tallies` is int_redd_tallies, `flights` is aerial_redd_counts, and `stated` is redd_seasons.
    """
    reach_rows, flight_rows, stated_rows = map(_by_season, (tallies, flights, stated))
    parts: dict[str, list[Row]] = {"reach": [], "season": [], "estimate": []}
    for season in sorted(reach_rows.keys() | stated_rows.keys()):
        key = {"population": season[0], "year": season[1]}
        given = stated_rows.get(season, [{}])[0]
        factors = _factors(given, settings)
        reaches = [
            count_reach(reach, flight_rows.get(season, []), factors)
            for reach in sorted(reach_rows.get(season, []), key=lambda row: row.get("reach", ""))
        ]
        if totals := season_totals(reaches, given, factors):
            parts["reach"] += reaches
            parts["season"].append(key | _summary(totals, reaches, factors))
            estimates = {"spawners": totals.spawners, "spawners_above_trap": totals.above_trap}
            parts["estimate"] += [
                estimate.row(quantity=quantity, method="redd_count", **key)
                for quantity, estimate in estimates.items()
                if estimate
            ]
    return parts


def count_reach(reach: Row, flights: list[Row], factors: Factors) -> Row:
    """A reach counts once: by fish passed into it, else on the ground, else from the air."""
    own = [flight for flight in flights if flight["reach"] == reach.get("reach")]
    own.sort(key=lambda flight: flight["surveyed_on"])
    if own:
        days = [flight["surveyed_on"].toordinal() for flight in own]
        visible = [flight["visible_redds"] for flight in own]
        curve = area_under_curve(days, visible, factors.redd_life_days)
        reach = reach | {"aerial_redds": curve.estimate}
    if "fish_passed" in reach:
        return reach | {"basis": "barrier", "spawners": reach["fish_passed"]}
    if "ground_redds" in reach:
        reach = reach | {"basis": "ground", "redds": reach["ground_redds"]}
    else:
        reach |= {"basis": "aerial", "redds": curve.estimate}
        reach |= {"aerial_variance": curve.variance, "caution": curve.caution}
    return reach | {"spawners": factors.spawners_per_redd * reach["redds"]}


def season_totals(reaches: list[Row], stated: Row, factors: Factors) -> Totals | None:
    """Survey records win over stated spawners, and those over stated redds."""
    above = [reach for reach in reaches if reach.get("is_above_trap", True)]
    share = _stated_share(stated, _counts(reaches).fish_passed, _counts(above).fish_passed, factors)
    # Reaches may be placed for other surveys alone, and those must not displace a stated share.
    is_placed = any(
        reach["is_trap_placed"] if share is None else "is_above_trap" in reach for reach in reaches
    )
    if any(reach["basis"] != "barrier" for reach in reaches):
        basis, redds = "records", sum(reach.get("redds", 0) for reach in reaches)
        spawners = _from_reaches(reaches, factors)
        if is_placed:
            return Totals(basis, redds, spawners, _from_reaches(above, factors))
    elif "spawners" in stated:
        basis, redds = "stated_spawners", stated.get("redds")
        spawners = Estimate(stated["spawners"], caution=AS_STATED)
    elif "redds" in stated:
        basis, redds = "stated_redds", stated["redds"]
        spawners = spawners_from_counts(replace(_counts(reaches), ground_redds=redds), factors)
    elif reaches:
        caution = (
            "The season has only fish passed above barriers, and no count of redds below them."
        )
        return Totals(
            "barrier", None, Estimate(_counts(reaches).fish_passed, caution=caution), None
        )
    else:
        return None
    return Totals(basis, redds, spawners, None if share is None else _scaled(spawners, share))


def _stated_share(
    stated: Row, passed: float, passed_above: float, factors: Factors
) -> float | None:
    if "spawners_above_trap" in stated and stated.get("spawners"):
        return stated["spawners_above_trap"] / stated["spawners"]
    if "redds_above_trap" in stated and stated.get("redds"):
        above = factors.spawners_per_redd * stated["redds_above_trap"] + passed_above
        return above / (factors.spawners_per_redd * stated["redds"] + passed)
    return None


def _scaled(estimate: Estimate, share: float) -> Estimate:
    numbers = {name: getattr(estimate, name) for name in ("estimate", "se", "lower_95", "upper_95")}
    return replace(estimate, **{name: n * share for name, n in numbers.items() if n is not None})


def _counts(reaches: list[Row]) -> Counts:
    def total(column: str, basis: str) -> float:
        return float(sum(reach[column] for reach in reaches if reach["basis"] == basis))

    return Counts(
        ground_redds=total("redds", "ground"),
        aerial_redds=total("redds", "aerial"),
        aerial_variance=total("aerial_variance", "aerial"),
        fish_passed=total("fish_passed", "barrier"),
    )


def _from_reaches(reaches: list[Row], factors: Factors) -> Estimate:
    cautions = (reach.get("caution") for reach in reaches)
    return spawners_from_counts(_counts(reaches), factors).with_caution(*cautions)


def _factors(stated: Row, settings: ReddSettings) -> Factors:
    return Factors(
        stated.get("spawners_per_redd", settings.spawners_per_redd),
        stated.get("redd_life_days", settings.redd_life_days),
        stated.get("spawners_per_redd_se"),
        stated.get("redd_life_se_days"),
    )


def _summary(totals: Totals, reaches: list[Row], factors: Factors) -> Row:
    is_expanded = totals.basis in ("records", "stated_redds")
    return {
        "basis": totals.basis,
        "redds": totals.redds,
        "fish_passed": _counts(reaches).fish_passed if reaches else None,
        "spawners_per_redd": factors.spawners_per_redd if is_expanded else None,
        "spawners": totals.spawners.estimate,
        "spawners_above_trap": totals.above_trap.estimate if totals.above_trap else None,
    }


def _by_season(table: pd.DataFrame) -> dict[tuple[str, int], list[Row]]:
    """Rows as dictionaries that leave out their empty cells."""
    seasons: dict[tuple[str, int], list[Row]] = {}
    for row in table.to_dict("records"):
        filled = {name: value for name, value in row.items() if not pd.isna(value)}
        seasons.setdefault((row["population"], row["year"]), []).append(filled)
    return seasons
