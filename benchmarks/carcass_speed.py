"""CPU time of a large simulated carcass survey, fitted alone and in a whole build.

Usage: python benchmarks/carcass_speed.py
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from measure import measure
from salmonrun.carcass import simulate_counts
from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.open_model.season import fit_open_season
from salmonrun.carcass.simulate import CarcassDesign, draw_fish, draw_histories, simulate
from salmonrun.carcass.simulate_river import draw_sightings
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


def time_open(design: CarcassDesign, target: float) -> bool:
    """The whole job of a season: the estimate, its interval, its splits and the nine models."""
    rng = np.random.default_rng(1)
    fish = draw_fish(design, rng)
    sightings = draw_sightings(design, fish, rng)
    classes = simulate_counts.class_rows(design, fish, sightings)
    traits = simulate_counts.traits(simulate_counts.sampled_fish(design, fish, sightings))
    weeks = pd.DataFrame({"week": design.surveyed_weeks, "handled_one_in": 1})
    loss = simulate_counts.tag_loss(sightings)
    start = time.process_time()
    fit_open_season(weeks, classes, pd.DataFrame(), traits, loss.rate, loss.se, 1000, 1)
    seconds = time.process_time() - start
    print(
        f"carcass_open, {classes['captured'].sum():,} carcasses in {design.weeks} weeks: "
        f"{seconds:.2f} s of CPU, against a target of {target:g}"
    )
    return seconds <= target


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
    hard = {"size_effect": 0.4, "capture_sd": 0.5, "tag_loss_rate": 0.1, "double_tag_share": 0.3}
    are_quick = [
        time_open(CarcassDesign(**hard), 1),
        time_open(replace(LARGE, **hard), 5),
        time_open(replace(LARGE, weeks=52, **hard), 5),
    ]
    time_build()
    return int(seconds > TARGET_SECONDS or not all(are_quick))


if __name__ == "__main__":
    sys.exit(main())
