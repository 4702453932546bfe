"""The speed of the duplicate screen.

Usage: python benchmarks/genetics_screens.py

All fish are simulated.
"""

import time

import numpy as np

from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.screening.duplicates import find_duplicates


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


if __name__ == "__main__":
    time_duplicates(np.random.default_rng(1))
