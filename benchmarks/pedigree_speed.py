"""Time and peak memory of the engine at its default settings, each case in a new process.

Usage: python benchmarks/pedigree_speed.py [CASE ...] [--jobs N] [--json]

It times the salmonrun that Python imports, so PYTHONPATH can point it at the first release. The
times take in loading the compiled kernels, but neither compiling them nor simulating the season.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import nullcontext
from importlib import import_module
from importlib.util import find_spec
from unittest import mock

import numpy as np
import pandas as pd
import psutil

from salmonrun.genetics import simulated_markers
from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.settings.pedigree import PedigreeSettings

IS_FIRST_RELEASE = find_spec("salmonrun.pedigree") is None
ENGINE = "salmonrun.genetics.pedigree" if IS_FIRST_RELEASE else "salmonrun.pedigree"
PARENTS = ["parent_1_id", "parent_2_id"]

LARGE = {"spawners": 12_000, "marks": 3000, "juveniles": 10_000}
CASES = {
    # With an empty cache of kernels, and so few fish that compiling is all the work.
    "compile": GeneticDesign(spawners=200, marks=40, juveniles=10),
    "microsatellites": GeneticDesign(),
    # `draw_microhaplotypes` stands in for these microsatellites.
    "microhaplotypes": GeneticDesign(microsatellites=150),
    "snps": GeneticDesign(microsatellites=0, snps=300),
    "large": GeneticDesign(**LARGE),
    "large-snps": GeneticDesign(**LARGE, microsatellites=0, snps=300),
}


def draw_microhaplotypes(
    loci: int, _snps: int, rng: np.random.Generator
) -> list[simulated_markers.Locus]:
    """Loci of 3 to 8 alleles with uneven frequencies, for a mean heterozygosity of about 0.67."""
    return [
        simulated_markers.Locus(
            f"Hap{number + 1:03}", tuple("ABCDEFGH"[:alleles]), rng.dirichlet(np.ones(alleles))
        )
        for number, alleles in enumerate(rng.integers(3, 9, loci))
    ]


def season(name: str) -> dict[str, pd.DataFrame]:
    draw_panel = draw_microhaplotypes if name == "microhaplotypes" else simulated_markers.draw_panel
    with mock.patch.object(simulated_markers, "draw_panel", draw_panel):
        return simulate(CASES[name], np.random.default_rng(1))


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def timed(tables: dict[str, pd.DataFrame], jobs: int) -> tuple[pd.DataFrame, float, float]:
    """The pedigree, wall-clock seconds and CPU seconds. The first release has one thread."""
    reconstruct = import_module(f"{ENGINE}.reconstruct").reconstruct_pedigree
    threads = nullcontext()
    if not IS_FIRST_RELEASE:
        threads = import_module("salmonrun.core.threads").allow_threads(jobs)
    wall, cpu = time.perf_counter(), time.process_time()
    with threads:
        found = reconstruct(tables["genetic_samples"], tables["genotypes"], PedigreeSettings(), 1)
    return found["pedigree"], time.perf_counter() - wall, time.process_time() - cpu


def run_case(name: str, jobs: int) -> dict[str, object]:
    """Gives the accuracy too, for speed means nothing without it."""
    tables = season(name)
    pedigree, wall_seconds, cpu_seconds = timed(tables, jobs)
    sampled = tables["genetic_samples"].sample_id
    ours, true = (each.melt("offspring_id", PARENTS) for each in (pedigree, tables["parentage"]))
    links, true_links = (each[each.value.isin(sampled)] for each in (ours, true))
    return {
        "case": name,
        "wall_seconds": round(wall_seconds, 2),
        "cpu_seconds": round(cpu_seconds, 2),
        "peak_mb": round(peak_megabytes()),
        "right_links": len(links.merge(true_links, on=["offspring_id", "value"])),
        "found_links": len(links),
        "true_links": len(true_links),
        "parents": ours.value.nunique(),
        "true_parents": true.value.nunique(),
    }


def compile_for(name: str) -> None:
    """All the adults stay, so that no locus loses alleles and calls for other kernels."""
    tables = season(name)
    samples = tables["genetic_samples"]
    few = samples[(samples.role != "juvenile") | (samples.groupby("role").cumcount() < 20)]
    calls = tables["genotypes"].merge(few[["sample_id"]])
    timed({"genetic_samples": few, "genotypes": calls}, 1)


def in_new_process(name: str, jobs: int) -> dict[str, object]:
    command = [sys.executable, __file__, "--here", name, "--jobs", str(jobs)]
    if name != "compile":
        subprocess.run([*command, "--only-compile"], check=True)
    with tempfile.TemporaryDirectory() as empty:
        cache = {"NUMBA_CACHE_DIR": empty} if name == "compile" else {}
        return json.loads(subprocess.check_output(command, env=os.environ | cache))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--jobs", type=int, default=1, help="the cores to use")
    parser.add_argument("--json", action="store_true", help="print a list of objects, not a table")
    parser.add_argument("--here", choices=CASES, help=argparse.SUPPRESS)
    parser.add_argument("--only-compile", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.only_compile:
        compile_for(arguments.here)
        return
    if arguments.here:
        print(json.dumps(run_case(arguments.here, arguments.jobs)))
        return
    rows = [in_new_process(name, arguments.jobs) for name in arguments.cases or CASES]
    print(json.dumps(rows) if arguments.json else pd.DataFrame(rows).to_string(index=False))


if __name__ == "__main__":
    main()
