"""CPU time of one trap season's three methods, with their limits and cautions, for every origin.

Usage: python benchmarks/trap_speed.py
"""

import sys
import time
from dataclasses import replace

import numpy as np
import pandas as pd

from coverage_studies.trap import FRESHETS, LIFTED, RIVER, tally
from salmonrun.settings.trap import TrapSettings
from salmonrun.trap.simulate import TrapDesign, simulate
from salmonrun.trap.tables import fit_season

TARGET_SECONDS = 1
FLOODS = TrapDesign(**RIVER | FRESHETS | LIFTED)
WITH_HATCHERY = replace(FLOODS, hatchery_outmigrants=100_000, hatchery_release_day=80)
USUAL = {"18 weeks, one origin": FLOODS, "18 weeks, two origins": WITH_HATCHERY}
LONG = {"40 weeks, two origins": replace(WITH_HATCHERY, weeks=40)}


def time_season(design: TrapDesign, seed: int) -> float:
    tables = simulate(design, np.random.default_rng(seed))
    catches = tables["trap_catches"]
    season = tally(tables, design, seed)
    by_origin = {"all": season} | {
        origin: tally(tables | {"trap_catches": fish}, design, seed)
        for origin, fish in catches.groupby("origin")
    }
    counts, periods = (
        pd.concat(getattr(own, name).assign(origin=origin) for origin, own in by_origin.items())
        for name in ("counts", "periods")
    )
    trials = season.trials.assign(trial_order=range(len(season.trials)))
    tallies = {"weeks": season.weeks, "trials": trials, "flows": season.flows}
    start = time.process_time()
    fit_season(TrapSettings(), seed, counts=counts, periods=periods, **tallies)
    return time.process_time() - start


def main() -> int:
    medians = {}
    for name, design in (USUAL | LONG).items():
        medians[name] = np.median([time_season(design, seed) for seed in range(5)])
        print(f"{name}: {medians[name]:.2f} s of CPU, the median of five seasons")
    return int(max(medians[name] for name in USUAL) > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
