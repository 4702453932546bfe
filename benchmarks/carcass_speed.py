"""CPU time of a large simulated carcass survey, and of an archive of many.

Usage: python benchmarks/carcass_speed.py [--archive]
"""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.simulate import CarcassDesign, draw_fish, draw_histories, simulate
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.warehouse.context import BuildContext
from salmonrun.warehouse.pipeline import run_pipeline

TARGET_SECONDS = 10
LARGE = CarcassDesign(spawners=50_000, weeks=16, chop_rate=0.5)
ARCHIVE = [
    CarcassDesign(population=f"Simulated River {river}", year=year, spawners=3300)
    for river in range(20)
    for year in range(2000, 2025)
]


def time_fit() -> float:
    rng = np.random.default_rng(1)
    histories = draw_histories(LARGE, draw_fish(LARGE, rng), rng)
    start = time.process_time()
    survey = WeeklySurvey.from_histories(LARGE.surveyed_weeks, histories)
    fit = fit_cjs(survey, 1000, rng)
    seconds = time.process_time() - start
    print(
        f"{survey.captured.sum():,.0f} carcasses, 1,000 bootstrap fits: {seconds:.2f} s of CPU, "
        f"{fit.failed_replicates} failed, {fit.estimate.estimate:,.0f} of {LARGE.spawners:,}"
    )
    return seconds


def time_build(designs: list[CarcassDesign]) -> None:
    """From CSV files to the carcass estimates. Windows does not count dbt's process."""
    rng = np.random.default_rng(1)
    seasons = [simulate(design, rng) for design in designs]
    with tempfile.TemporaryDirectory() as scratch:
        folder, work = Path(scratch, "folder"), Path(scratch, "work")
        folder.mkdir()
        work.mkdir()
        for name in seasons[0]:
            table = pd.concat(season[name] for season in seasons)
            table = table.drop_duplicates() if name == "reaches" else table
            table.to_csv(folder / f"{name}.csv", index=False)
        start = sum(os.times()[:4])
        findings = run_pipeline(folder, work, BuildContext(), ["+int_carcass_estimates"])
        seconds = sum(os.times()[:4]) - start
    if errors := [finding for finding in findings if finding.severity == "error"]:
        sys.exit(errors[0].message)
    rows = sum(len(season["carcasses"]) for season in seasons)
    print(f"{rows:,} carcass rows in {len(designs)} season(s), from CSV: {seconds:.1f} s of CPU")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--archive", action="store_true", help="also build 500 seasons")
    arguments = parser.parse_args()
    seconds = time_fit()
    time_build([LARGE])
    if arguments.archive:
        time_build(ARCHIVE)
    return int(seconds > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
