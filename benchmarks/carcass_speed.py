"""CPU time of a large simulated carcass survey, and of an archive of many.

Usage: python benchmarks/carcass_speed.py [--archive]
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from measure import measure
from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.simulate import CarcassDesign, draw_fish, draw_histories, simulate
from salmonrun.carcass.weekly import WeeklySurvey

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
    """A whole `salmonrun build` from CSV files, without the report."""
    rng = np.random.default_rng(1)
    seasons = [simulate(design, rng) for design in designs]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "folder")
        folder.mkdir()
        for name in seasons[0]:
            table = pd.concat(season[name] for season in seasons)
            table = table.drop_duplicates() if name == "reaches" else table
            table.to_csv(folder / f"{name}.csv", index=False)
        database = Path(scratch, "warehouse.duckdb")
        cost = measure("build", folder, "--db", database, "--jobs", 1, "--no-report")
    rows = sum(len(season["carcasses"]) for season in seasons)
    print(f"Build of {len(designs):3} season(s), {rows:9,} carcass rows: {cost}", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--archive", action="store_true", help="also build 500 seasons")
    arguments = parser.parse_args()
    seconds = time_fit()
    # The first build after an install also parses the dbt project.
    time_build([LARGE])
    time_build([LARGE])
    if arguments.archive:
        time_build(ARCHIVE)
    return int(seconds > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
