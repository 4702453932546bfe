"""Every group's calls in; rows of its sex markers, sexes, and miscoded loci and fish out."""

from collections.abc import Iterator
from dataclasses import asdict, fields

import pandas as pd

from salmonrun.core.calls import with_categories
from salmonrun.core.rows import Row
from salmonrun.lab.screen import Faults, Group, take_out_sex_markers
from salmonrun.settings.lab import LabSettings

COUNTS = ["stock", "collection", "locus", "allele", "count"]
MIXED_STOCK = ("baseline", "fishery")


def lab_tables(
    fish: pd.DataFrame, calls: pd.DataFrame, given_counts: pd.DataFrame, settings: LabSettings
) -> dict[str, list[Row]]:
    """The tables of `Faults`. `fish` is int_lab_samples, and `calls` have its group_name."""
    tables: dict[str, list[Row]] = {table.name: [] for table in fields(Faults)}
    for name, faults in _faults(
        fish.sort_values("sample_id"), with_categories(calls), given_counts[COUNTS], settings
    ):
        for table, rows in asdict(faults).items():
            tables[table] += [row | {"group_name": name} for row in rows]
    return tables


def _faults(
    samples: pd.DataFrame, all_calls: pd.DataFrame, counts: pd.DataFrame, settings: LabSettings
) -> Iterator[tuple[str, Faults]]:
    """The baseline goes first, since a fishery is compared with what is left of it."""
    calls_of = all_calls.groupby("group_name")
    groups = [pair for pair in samples.groupby("group_name") if pair[0] in calls_of.indices]
    baseline_markers: list[str] = []
    for name, rows in sorted(groups, key=lambda pair: pair[1]["role"].iloc[0] != "baseline"):
        faults, role, fish = Faults(), rows["role"].iloc[0], rows.set_index("sample_id")
        listed = [*settings.sex_markers, *(baseline_markers if role == "fishery" else ())]
        calls = take_out_sex_markers(
            fish, calls_of.get_group(name), listed, settings.find_sex_markers, faults
        )
        if role == "baseline":
            baseline_markers = [row["locus"] for row in faults.sex_markers]
        if settings.find_miscoding and len(calls):
            group = Group(fish, calls, faults, counts if role in MIXED_STOCK else counts[:0])
            if role == "baseline":
                group.screen_baseline()
                counts = group.baseline_counts()
            elif role == "fishery":
                group.screen_fishery()
            else:
                group.screen_season()
        yield str(name), faults
