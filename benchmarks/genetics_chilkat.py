"""Build the Chilkat 2020 study from its genotypes and COLONY's pedigree, and print the results.

Usage: python benchmarks/genetics_chilkat.py CHILKAT_FOLDER [--colony-only]

The folder holds field_records.csv, genotypes.csv and colony.BestConfig of Rosenbaum et al. (2024),
University of Alaska Fairbanks and Alaska Department of Fish and Game.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import pandas as pd

QUERIES = (
    "select source, marks, juveniles, recaptures, unique_parents, unique_recaptures"
    " from gmr_counts order by source",
    "select source, method, estimate, cv, lower_95, upper_95 from estimates"
    " where quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all' order by all",
    "select * exclude (population, year) from pedigree_agreement",
    "select role, reason, count(*) as fish from excluded_samples group by all",
)


def chilkat_tables(source: Path) -> dict[str, pd.DataFrame]:
    """genetic_samples and parentage of the fish that COLONY was given, under their genotype ids."""
    fish = pd.read_csv(source / "field_records.csv").query("pass_geno_QA_all")
    samples = pd.DataFrame(
        {
            "sample_id": fish["SillySource"],
            "population": "Chilkat",
            "year": 2020,
            "role": fish["lifestage"].map({"adult": "spawner", "parr": "juvenile"}),
            "sex": fish["sex"],
        }
    )
    colony = pd.read_csv(source / "colony.BestConfig", sep=r"\s+", usecols=range(3))
    colony.columns = ["offspring_id", "parent_1_id", "parent_2_id"]
    ids = dict(zip(fish["colony_id"], fish["SillySource"], strict=True))
    parentage = colony.map(lambda name: ids.get(name, name)).assign(source="COLONY")
    return {"genetic_samples": samples, "parentage": parentage}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chilkat", type=Path)
    parser.add_argument("--colony-only", action="store_true", help="infer no pedigree of our own")
    arguments = parser.parse_args()
    wide = pd.read_csv(arguments.chilkat / "genotypes.csv", dtype=str, keep_default_na=False)
    genotypes = wide.iloc[:, 3:].rename(columns={"indiv": "sample_id"})
    with tempfile.TemporaryDirectory() as work:
        folder, db = Path(work, "chilkat"), Path(work, "chilkat.duckdb")
        folder.mkdir()
        for name, table in (chilkat_tables(arguments.chilkat) | {"genotypes": genotypes}).items():
            table.to_csv(folder / f"{name}.csv", index=False)
        if arguments.colony_only:
            settings = "[genetics]\ninfer_pedigree = false\n"
            (folder / "salmonrun.toml").write_text(settings, encoding="utf-8")
        command = [sys.executable, "-m", "salmonrun", "build", str(folder), "--db", str(db)]
        subprocess.run(command, check=True, stdout=sys.stderr)
        with duckdb.connect(str(db), read_only=True) as warehouse:
            for query in QUERIES:
                print(warehouse.sql(query).df().round(4).to_string(index=False), end="\n\n")


if __name__ == "__main__":
    main()
