"""Cautions that a season's weekly counts show by themselves."""

from collections.abc import Iterator

import pandas as pd

from salmonrun.core.cautions import Cautions, caution

# Above these, an estimate carries a caution.
MAX_SHARE_FILLED = 0.5
MAX_SHARE_IN_END_WEEK = 0.02
MAX_HOURS_BEYOND_DIEL = 1.0


def coverage_cautions(weeks: pd.DataFrame, counts: pd.DataFrame) -> Iterator[Cautions]:
    total = weeks["outmigrants"].sum()
    if (share := weeks["filled"].sum() / total) > MAX_SHARE_FILLED:
        yield caution(
            "mostly_filled",
            "may_be_biased",
            f"Hours that were not fished make up {share:.0%} of the estimate.",
        )
    for end, position in (("first", 0), ("last", -1)):
        if (share := weeks["outmigrants"].iloc[position] / total) > MAX_SHARE_IN_END_WEEK:
            yield (
                caution(
                    "trap_missed_the_ends",
                    "may_run_low",
                    f"The {end} week holds {share:.0%} of the estimate, and fish that passed "
                    "beyond it are left out; trap_seasons can add a tail.",
                )
            )
    fished = counts[counts["hours_fished"] > 0]
    if ((fished["periods"] == 0) & (fished["hours_fished"] < fished["hours"])).any():
        yield caution(
            "daily_catches_unknown",
            "interval_too_narrow",
            "Weekly tallies hide how catches vary by day, so the interval is too narrow.",
        )


def effort_cautions(counts: pd.DataFrame, used: pd.DataFrame) -> Iterator[Cautions]:
    fished = counts[counts["hours_fished"] > 0]
    if idle := (~used["week_order"].isin(fished["week_order"])).sum():
        yield (
            caution(
                "trials_while_not_fishing",
                "may_run_high",
                f"Trials in weeks in which the trap did not fish ({idle} of {len(used)}) may "
                "understate its efficiency, which would inflate the estimate.",
            )
        )
    spans = counts.groupby("trap", dropna=False)["week_order"].agg(["min", "max"])
    first, last = spans.to_numpy().T
    traps_set = {((first <= week) & (week <= last)).sum() for week in fished["week_order"]}
    if len(traps_set) > 1:
        yield (
            caution(
                "traps_change",
                "may_be_biased",
                "The number of traps changes during the season, so weeks with fewer traps than "
                "their trials had run low, and weeks with more run high.",
            )
        )


def diel_cautions(fished: pd.DataFrame, weeks: pd.DataFrame) -> Iterator[Cautions]:
    """For the methods that expand a week's days and nights by their hours."""
    for _, parts in fished.groupby("trap", dropna=False)["diel"]:
        if len(kinds := set(parts) - {"all"}) == 1:
            yield caution(
                "hours_never_fished",
                "may_run_low",
                f"Weeks fished by {kinds.pop()} alone leave out fish that passed at other hours.",
            )
    halves = fished[fished["diel"] != "all"]
    days = weeks["hours"].to_numpy(float)[halves["week_order"].to_numpy(int) - 1] / 24
    excess = halves["hours_fished"] / halves["periods"] - halves["hours"] / days
    if (excess > MAX_HOURS_BEYOND_DIEL).any():
        yield (
            caution(
                "periods_outlast_diel",
                "may_be_biased",
                "Some periods last longer than the day or night that they stand for, so the "
                "catch is expanded to the wrong hours; check night_hours.",
            )
        )


def origin_cautions(counts: pd.DataFrame, origin: str) -> Iterator[Cautions]:
    caught = counts.groupby("origin")["caught"].sum()
    known = caught.drop("all")
    unknown = round(caught["all"] - known.sum())
    if origin != "all" and unknown:
        yield caution(
            "origin_partly_unknown",
            "may_run_low",
            f"Fish of unknown origin ({unknown:,} of {caught['all']:,.0f}) are left out.",
        )
    if origin == "all" and not unknown and len(known) == 1:
        yield caution("one_origin_listed", "note", f"Only {known.index[0]}-origin fish are listed.")
