"""CPU time of a large simulated carcass survey, fitted alone and in a whole build.

Usage: python benchmarks/carcass_speed.py
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from measure import measure
from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.simulate import CarcassDesign, draw_fish, draw_histories, simulate
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.inputs.writing import add_to_folder

TARGET_SECONDS = 10
LARGE = CarcassDesign(spawners=50_000, weeks=16, chop_rate=0.5)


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


def time_build() -> None:
    """A whole `salmonrun build` from CSV files, beside that of an empty folder."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "folder")
        folder.mkdir()
        build = ("build", folder, "--db", Path(scratch, "warehouse.duckdb"), "--no-report")
        measure(*build)  # The first build after an install also parses the dbt project.
        print(f"An empty folder {measure(*build, '--force')}")
        add_to_folder(folder, simulate(LARGE, np.random.default_rng(1)))
        print(f"The survey      {measure(*build)}")


def main() -> int:
    seconds = time_fit()
    time_build()
    return int(seconds > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
