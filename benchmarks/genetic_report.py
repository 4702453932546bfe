"""CPU time of splits, rarefaction, reproductive success, checks and marker statistics.

Usage: python benchmarks/genetic_report.py {season,snps,archive}

season   what they add to a build of 1,300 simulated fish at 14 microsatellites (target: 10 s)
snps     the same at 300 SNPs
archive  a whole build of 300 seasons of 520 samples with given pedigrees (target: 10 minutes)

Windows does not count the CPU time of child processes, so read the elapsed time there.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.warehouse.build import build
from salmonrun.warehouse.pipeline import BuildOptions, run_pipeline

SEASON = GeneticDesign(marks=190, juveniles=1110)
ARCHIVE = [
    GeneticDesign(f"River {river}", year, spawners=800, marks=100, juveniles=420, microsatellites=0)
    for river in range(1, 11)
    for year in range(1995, 2025)
]
TOTALS = ["+int_genetics_totals", "+gmr_weekly_counts", "+weekly_outmigrants"]
REPORT = [
    *("+int_genetics_estimates", "+assumption_checks", "+rarefaction_fits", "+rarefaction_curves"),
    *("+reproductive_success", "+reproductive_success_effects", "+locus_statistics"),
    *("+collection_statistics", "+locus_linkage"),
]


def write_seasons(folder: Path, designs: list[GeneticDesign]) -> None:
    rng = np.random.default_rng(1)
    seasons = [simulate(design, rng) for design in designs]
    folder.mkdir()
    for name in seasons[0]:
        rows = pd.concat([season[name] for season in seasons])
        rows.to_csv(folder / f"{name}.csv", index=False)
    (folder / "salmonrun.toml").write_text("[genetics]\ninfer_pedigree = false\n", encoding="utf-8")


def seconds(work: Callable[[], object]) -> np.ndarray:
    """CPU seconds, with those of child processes, and elapsed seconds."""
    cpu, clock = sum(os.times()[:4]), time.perf_counter()
    work()
    return np.array([sum(os.times()[:4]) - cpu, time.perf_counter() - clock])


def added_to_season(root: Path, design: GeneticDesign) -> None:
    """The difference of two builds without a cache, after one that compiles the kernels."""

    def run(folder: str, models: list[str]) -> np.ndarray:
        work_dir = Path(tempfile.mkdtemp(dir=root))
        return seconds(lambda: run_pipeline(root / folder, work_dir, BuildOptions(), models))

    write_seasons(root / "small", [replace(design, marks=10, juveniles=10)])
    write_seasons(root / "season", [design])
    run("small", REPORT)
    cpu, elapsed = run("season", REPORT) - run("season", TOTALS)
    print(f"Added to the build: {cpu:.1f} s of CPU, {elapsed:.1f} s elapsed")


def whole_archive(root: Path) -> None:
    write_seasons(root / "archive", ARCHIVE)
    cpu, elapsed = seconds(lambda: build(root / "archive", root / "archive.duckdb"))
    with duckdb.connect(str(root / "archive.duckdb"), read_only=True) as warehouse:
        counts = "select count(distinct (population, year)), count(estimate) from estimates"
        seasons, estimates = warehouse.sql(counts).fetchall()[0]
    print(
        f"{seasons} seasons, {estimates:,} estimates: {cpu:.0f} s of CPU, {elapsed:.0f} s elapsed"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("case", choices=["season", "snps", "archive"])
    case = parser.parse_args().case
    with tempfile.TemporaryDirectory() as root:
        if case == "archive":
            whole_archive(Path(root))
        else:
            panel = {"microsatellites": 0, "snps": 300} if case == "snps" else {}
            added_to_season(Path(root), replace(SEASON, **panel))


if __name__ == "__main__":
    main()
