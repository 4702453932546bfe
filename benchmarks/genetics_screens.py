"""The speed of the duplicate screen, and how often shifted allele sizes are noticed.

Usage: python benchmarks/genetics_screens.py

All fish are simulated.
"""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.inputs.writing import add_to_folder
from salmonrun.screening.duplicates import find_duplicates
from salmonrun.warehouse.build import check

SEASONS = 20
SHIFTS_BP = (0, 1, 4)
DESIGNS = (
    GeneticDesign(spawners=1750, marks=164, juveniles=500),
    GeneticDesign(spawners=300, marks=60, juveniles=500),
    GeneticDesign(spawners=40, marks=20, juveniles=200),
)


def time_duplicates(rng: np.random.Generator) -> None:
    for microsatellites, snps in ((14, 0), (0, 300)):
        sizes = {"spawners": 20_000, "marks": 3000, "juveniles": 10_000}
        design = GeneticDesign(**sizes, microsatellites=microsatellites, snps=snps)
        genotypes = simulate(design, rng)["genotypes"]
        start = time.process_time()
        found = find_duplicates(genotypes)
        seconds = time.process_time() - start
        print(
            f"13,000 fish, {microsatellites + snps} loci: {seconds:.1f} CPU s, {len(found)} false"
        )


def shifted_season(
    design: GeneticDesign, shift_bp: int, rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    tables = simulate(design, rng)
    samples, calls = tables["genetic_samples"], tables["genotypes"].dropna()
    added = shift_bp * calls["sample_id"].isin(samples.query("role == 'juvenile'")["sample_id"])
    alleles = {name: calls[name].astype(int) + added for name in ("allele_1", "allele_2")}
    return {"genetic_samples": samples, "genotypes": calls.assign(**alleles)}


def count_shift_warnings(rng: np.random.Generator) -> None:
    cases = {
        f"{design.marks} marks shift {shift_bp}": (design, shift_bp)
        for design in DESIGNS
        for shift_bp in SHIFTS_BP
    }
    seasons = [
        shifted_season(replace(design, population=name, year=2000 + year), shift_bp, rng)
        for name, (design, shift_bp) in cases.items()
        for year in range(SEASONS)
    ]
    with tempfile.TemporaryDirectory() as work:
        tables = {name: pd.concat(season[name] for season in seasons) for name in seasons[0]}
        add_to_folder(Path(work), tables)
        found = [one for one in check(Path(work)) if one.check_name.startswith("allele_")]
    for name, (design, _) in cases.items():
        years = [one.year for one in found if one.population == name]
        share = len(years) / (SEASONS * design.microsatellites)
        print(f"{name} bp: {share:.1%} of loci and {len(set(years))} of {SEASONS} seasons warned")


if __name__ == "__main__":
    time_duplicates(np.random.default_rng(1))
    count_shift_warnings(np.random.default_rng(2))
