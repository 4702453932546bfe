"""The engine on the Chilkat 2020 genotypes, beside COLONY's pedigree of the same fish.

Usage: python benchmarks/pedigree_chilkat.py CHILKAT_FOLDER

The folder is as for genetics_chilkat.py, which runs the whole build on it.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from genetics_chilkat import chilkat_tables
from pedigree_seasons import Season, assignments, distinct_parents, timed_pedigree

MIN_SHARE_RECOVERED = 0.95


def long_genotypes(path: Path, sample_ids: pd.Series) -> pd.DataFrame:
    wide = pd.read_csv(path, dtype=str, index_col="indiv", na_values=["0"]).iloc[:, 3:]
    wide = wide.loc[sample_ids]
    loci = wide.columns[::2]
    return pd.DataFrame(
        {
            "sample_id": wide.index.repeat(len(loci)),
            "locus": np.tile(loci, len(wide)),
            "allele_1": wide.iloc[:, 0::2].to_numpy().ravel(),
            "allele_2": wide.iloc[:, 1::2].to_numpy().ravel(),
        }
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chilkat", type=Path)
    folder = parser.parse_args().chilkat
    tables = chilkat_tables(folder)
    samples, colony = tables["genetic_samples"], tables["parentage"]
    samples["sex"] = samples.sex.map({"F": "female", "M": "male"})
    tables["genotypes"] = long_genotypes(folder / "genotypes.csv", samples.sample_id)
    found, seconds = timed_pedigree(tables, seed=1)
    marks = samples.query("role == 'spawner'").sample_id
    ours, theirs = assignments(found["pedigree"], marks), assignments(colony, marks)
    print(f"{len(ours & theirs)} of COLONY's {len(theirs)} assignments are among our {len(ours)}")
    print(f"parents: ours {distinct_parents(found['pedigree'])}, COLONY {distinct_parents(colony)}")
    for method, each in Season(marks, colony, found, seconds).estimates().items():
        print(f"{method}: {each.estimate:.0f} ({each.lower_95:.0f} to {each.upper_95:.0f})")
    print(found["diagnostics"].iloc[0].to_string(), f"{seconds:.1f} CPU s", sep="\n")
    return int(len(ours & theirs) < MIN_SHARE_RECOVERED * len(theirs))


if __name__ == "__main__":
    sys.exit(main())
