"""The redd tallies in; rows of reaches, seasons and `estimates` out."""

import pandas as pd

from salmonrun.core.rows import Row, rows_by_season
from salmonrun.redd.counts import Factors
from salmonrun.redd.season import Totals, count_reach, counts_of, season_totals
from salmonrun.settings.redd import ReddSettings

# What a reach lacks where it was not placed, or not counted in that way.
_REACH_UNKNOWNS = (
    *("reach", "is_above_trap", "ground_surveys", "ground_redds", "flights", "aerial_redds"),
    *("fish_passed", "redds", "caution", "cautions"),
)


def fit_seasons(
    tallies: pd.DataFrame, flights: pd.DataFrame, stated: pd.DataFrame, settings: ReddSettings
) -> dict[str, list[Row]]:
    """Rows for each reach, season and estimate.

    `tallies` is int_redd_tallies, `flights` is aerial_redd_counts, and `stated` is redd_seasons.
    """
    reach_rows, flight_rows, stated_rows = map(_by_season, (tallies, flights, stated))
    tables: dict[str, list[Row]] = {"reaches": [], "summary": [], "estimates": []}
    for season in sorted(reach_rows.keys() | stated_rows.keys()):
        key = {"population": season[0], "year": season[1]}
        given = stated_rows.get(season, [{}])[0]
        factors = _factors(given, settings)
        reaches = [
            count_reach(reach, flight_rows.get(season, []), factors)
            for reach in sorted(reach_rows.get(season, []), key=lambda row: row.get("reach", ""))
        ]
        if totals := season_totals(reaches, given, factors):
            tables["reaches"] += [dict.fromkeys(_REACH_UNKNOWNS) | reach for reach in reaches]
            tables["summary"].append(key | _summary(totals, reaches, factors))
            estimates = {"spawners": totals.spawners, "spawners_above_trap": totals.above_trap}
            tables["estimates"] += [
                estimate.row(quantity=quantity, method="redd_count", **key)
                for quantity, estimate in estimates.items()
                if estimate
            ]
    return tables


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
        "fish_passed": counts_of(reaches).fish_passed if reaches else None,
        "spawners_per_redd": factors.spawners_per_redd if is_expanded else None,
        "spawners": totals.spawners.estimate,
        "spawners_above_trap": totals.above_trap.estimate if totals.above_trap else None,
    }


def _by_season(table: pd.DataFrame) -> dict[tuple[str, int], list[Row]]:
    """Rows as dictionaries that leave out their empty cells."""
    return {
        season: [{name: cell for name, cell in row.items() if cell is not None} for row in rows]
        for season, rows in rows_by_season(table).items()
    }
