"""Each season's tag codes in; rows of hatchery contributions out."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from salmonrun.core.cautions import Cautions, caution, caution_cells, joined
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row, floats
from salmonrun.releases.contribution import Contribution, TagSample, contribution, hatchery_spawners

LABELS = ("hatchery", "brood_year", "tag_code")
SPLITS = (LABELS, ("hatchery", "brood_year"), ("hatchery",), ("brood_year",))
NO_RELEASES = caution(
    "no_estimate",
    "note",
    "No tag read from these carcasses has a release of clipped fish in rmis_releases.",
)
_NO_FIGURES = dict.fromkeys(
    (
        *("escapement_method", "carcasses", "fraction", "fraction_se", "spawners", "se"),
        *("lower_95", "upper_95", "interval_method"),
    )
)


def season_rows(codes: pd.DataFrame) -> Iterator[Row]:
    """Each season's hatchery carcasses. `codes` has one row per population, year and tag code."""
    for keys, season, known in _seasons(codes):
        if known.empty:
            yield keys | {"hatchery_carcasses": None, "variance": None} | caution_cells(NO_RELEASES)
            continue
        whole = _contribution(known, known)
        yield keys | {
            "hatchery_carcasses": whole.carcasses,
            "variance": whole.variance,
            **caution_cells(joined(*_cautions(season, known, whole))),
        }


def contribution_rows(codes: pd.DataFrame, escapements: pd.DataFrame) -> Iterator[Row]:
    """Each code's contribution, and sums by hatchery, brood year, both and neither."""
    totals = {(row.population, row.year): row for row in escapements.itertuples()}
    for keys, season, known in _seasons(codes):
        labels = keys | dict.fromkeys(LABELS, "all")
        if known.empty:
            tags_read = int(season["tags_read"].sum())
            yield labels | _NO_FIGURES | {"tags_read": tags_read, "caution": NO_RELEASES}
            continue
        total = totals.get((keys["population"], keys["year"]))
        escapement = _escapement(total)
        labels["escapement_method"] = total.method if total else None
        yield labels | _figures(season, known, known, escapement)
        for split in SPLITS:
            for names, part in known.groupby(list(split)):
                named = dict(zip(split, map(str, names), strict=True))
                yield labels | named | _figures(season, known, part, escapement)


def _seasons(codes: pd.DataFrame) -> Iterator[tuple[Row, pd.DataFrame, pd.DataFrame]]:
    """The key, all codes, and the codes that have a multiplier."""
    for (population, year), season in codes.sort_values("tag_code").groupby(["population", "year"]):
        known = season.dropna(subset="production_multiplier").astype({"brood_year": "Int64"})
        yield {"population": population, "year": int(year)}, season, known


def _contribution(known: pd.DataFrame, part: pd.DataFrame) -> Contribution:
    """A code without a multiplier counts as a tag that could not be read."""
    first = known.iloc[0]
    sample = TagSample(
        examined=int(first["examined_for_clips"]),
        clipped=int(first["ad_clipped"]),
        snouts_taken=int(first["snouts_taken"]),
        tags_found=int(first["cwts_found"]),
        tags_read=int(known["tags_read"].sum()),
    )
    multipliers = np.where(part["rearing_type"].isin(["W"]), 0, part["production_multiplier"])
    return contribution(sample, floats(part["tags_read"]), multipliers)


def _figures(
    season: pd.DataFrame, known: pd.DataFrame, part: pd.DataFrame, escapement: Estimate
) -> Row:
    share = _contribution(known, part)
    spawners = hatchery_spawners(share, escapement).with_caution(
        *_cautions(season, part, share), escapement.caution
    )
    return {
        "tags_read": int(part["tags_read"].sum()),
        "carcasses": share.carcasses,
        "fraction": share.fraction,
        "fraction_se": math.sqrt(share.fraction_variance(escapement.estimate or math.inf)),
        "spawners": spawners.estimate,
        "se": spawners.se,
        "lower_95": spawners.lower_95,
        "upper_95": spawners.upper_95,
        "interval_method": spawners.interval_method,
        "caution": spawners.caution,
    }


def _cautions(season: pd.DataFrame, part: pd.DataFrame, share: Contribution) -> Iterator[Cautions]:
    if unknown := season.loc[season["production_multiplier"].isna(), "tags_read"].sum():
        yield (
            caution(
                "tags_without_release",
                "note",
                f"{unknown:,} of the season's {season['tags_read'].sum():,} tags have no release "
                "of clipped fish, and are shared among the other codes.",
            )
        )
    if part["rearing_type"].isin(["W"]).any():
        yield caution("wild_tags", "note", "Tags of wild fish count for no hatchery.")
    if part["rearing_type"].isin(["M", "U"]).any():
        yield caution(
            "mixed_rearing",
            "may_run_high",
            "Releases of mixed or unknown rearing are counted as hatchery fish.",
        )
    if (part["unrepresented"] > 0).any():
        yield caution(
            "untagged_releases",
            "may_run_low",
            "Releases of the same hatchery and brood that no clipped tag represents are missed.",
        )
    if share.fraction > 1:
        yield caution(
            "share_above_one",
            "may_run_high",
            "The tags expand to more carcasses than were examined.",
        )


def _escapement(row: Any) -> Estimate:
    """A row of `estimates`, or None for a season that has none."""
    if row is None or pd.isna(row.estimate):
        return Estimate(None)
    return Estimate(
        float(row.estimate),
        None if pd.isna(row.se) else float(row.se),
        caution=None
        if pd.isna(row.caution)
        else caution("of_all_spawners", "note", f"On the estimate of all spawners: {row.caution}"),
    )
