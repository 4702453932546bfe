"""CPU time and peak memory of the engine at its default settings, each case in a new process.

Usage: python benchmarks/pedigree_speed.py [CASE ...]
"""

import argparse
import os
import subprocess
import sys
import tempfile

import numpy as np
import psutil

from pedigree_seasons import assignments, distinct_parents, timed_pedigree
from salmonrun.genetics.simulate import GeneticDesign, simulate

LARGE = {"spawners": 12_000, "marks": 3000, "juveniles": 10_000}
CASES = {
    # With an empty cache of kernels, and so few fish that compiling is all the work.
    "compile": GeneticDesign(spawners=20, marks=5, juveniles=10),
    "microsatellites": GeneticDesign(),
    "snps": GeneticDesign(microsatellites=0, snps=300),
    "large": GeneticDesign(**LARGE),
    "large-snps": GeneticDesign(**LARGE, microsatellites=0, snps=300),
}


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def run_case(name: str) -> None:
    """Prints the accuracy too, for speed means nothing without it."""
    tables = simulate(CASES[name], np.random.default_rng(1))
    found, seconds = timed_pedigree(tables, seed=1)
    marks = tables["genetic_samples"].query("role == 'spawner'").sample_id
    ours, true = assignments(found["pedigree"], marks), assignments(tables["parentage"], marks)
    print(
        f"{name:16}{seconds:7.1f} CPU s{peak_megabytes():7.0f} MB  "
        f"{len(ours & true)} right of {len(ours)} links found and {len(true)} true; "
        f"{distinct_parents(found['pedigree'])} parents of {distinct_parents(tables['parentage'])}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--here", choices=CASES, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.here:
        run_case(arguments.here)
        return
    if arguments.cases != ["compile"]:
        timed_pedigree(simulate(CASES["compile"], np.random.default_rng(1)), seed=1)
    for name in arguments.cases or CASES:
        with tempfile.TemporaryDirectory() as empty:
            cache = {"NUMBA_CACHE_DIR": empty} if name == "compile" else {}
            command = [sys.executable, __file__, "--here", name]
            subprocess.run(command, check=True, env=os.environ | cache)


if __name__ == "__main__":
    main()
