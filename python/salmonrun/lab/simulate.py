"""A lab's faults, put into simulated genotypes so that the screens can be tried on them."""

from collections.abc import Collection, Mapping

import pandas as pd

from salmonrun.core.rows import Row
from salmonrun.lab.tables import COUNTS, lab_tables
from salmonrun.settings.lab import LabSettings

_ALLELES = ["allele_1", "allele_2"]


def miscode(
    genotypes: pd.DataFrame, fish: Collection[str], loci: Collection[str], shift_bp: int = 0
) -> pd.DataFrame:
    """With some fish's sizes shifted, or without a shift the two commonest labels exchanged."""
    calls = genotypes.reset_index(drop=True)
    is_theirs = calls["sample_id"].isin(fish)
    for locus in loci:
        is_locus = calls["locus"] == locus
        labels = calls.loc[is_locus, _ALLELES].stack().value_counts().index
        changes = (
            {label: str(int(label) + shift_bp) for label in labels}
            if shift_bp
            else dict(zip(labels[:2], labels[:2][::-1], strict=True))
        )
        rows = is_locus & is_theirs
        for name in _ALLELES:
            calls.loc[rows, name] = calls.loc[rows, name].map(changes).fillna(calls.loc[rows, name])
    return calls


def screen_inputs(tables: Mapping[str, pd.DataFrame]) -> dict[str, list[Row]]:
    """The screens' rows for input tables, without a warehouse: one season, or mixed stocks."""
    roles = {
        "genetic_samples": {"group_name": "season"},
        "baseline_samples": {"group_name": "baseline", "role": "baseline"},
        "fishery_samples": {"group_name": lambda rows: rows["fishery"], "role": "fishery"},
    }
    fish = pd.concat(tables[name].assign(**roles[name]) for name in roles if name in tables)
    fish = fish.reindex(columns=["sample_id", "group_name", "role", "sex", "stock", "collection"])
    fish = fish.assign(input_file="genotypes.csv", input_line=range(len(fish)))
    calls = tables["genotypes"].merge(fish[["sample_id", "group_name"]])
    counts = tables.get(
        "baseline_allele_counts", pd.DataFrame(columns=COUNTS).astype({"count": int})
    )
    return lab_tables(fish, calls, counts, LabSettings())
