"""CPU time and memory of the mixture samplers on a simulated coastwide baseline.

Usage: python benchmarks/mixed_stock_speed.py

356 collections, 13 microsatellites and 1,400 fish. The kernels are compiled before the clock
starts; the time includes the tallies and the draws of the proportions.
"""

import sys
import time

import numpy as np
import pandas as pd
import psutil

from salmonrun.mixed_stock.baseline import Baseline, count_alleles
from salmonrun.mixed_stock.chains import dispersed_start, run_sweeps
from salmonrun.mixed_stock.leave_one_out import assess_baseline
from salmonrun.mixed_stock.mixture import analyse_mixture
from salmonrun.mixed_stock.priors import equal_by_stock
from salmonrun.mixed_stock.samplers import SAMPLERS
from salmonrun.mixed_stock.simulate import (
    BaselineDesign,
    draw_baseline,
    draw_frequencies,
    draw_genotypes,
)
from salmonrun.settings.mixed_stock import MixedStockSettings

FISH = 1400
SWEEPS = 1000
TARGET_SECONDS = {"gsi_conditional": 0.15, "gsi_full": 2.5}
TARGET_MEGABYTES = 1000
DESIGN = BaselineDesign(
    stocks=tuple(f"Stock {number:02d}" for number in range(89)),
    collections_per_stock=4,
    fish_per_collection=120,
    alleles=40,
    fst_between_stocks=0.02,
)


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak / 1e3


def time_sweeps(counts: pd.DataFrame, mixture: pd.DataFrame, method: str) -> float:
    """The median of three stretches of one chain."""
    rng = np.random.default_rng(2)
    baseline = Baseline.from_counts(counts, mixture)
    fish = baseline.encode(pd.Index(mixture["sample_id"].unique()), mixture)
    sampler = SAMPLERS[method](baseline, fish, equal_by_stock(baseline))
    origins = dispersed_start(sampler, 0, 5, rng)
    run_sweeps(sampler, origins, 1, rng)
    seconds = []
    for _ in range(3):
        start = time.process_time()
        run_sweeps(sampler, origins, SWEEPS, rng)
        seconds.append(time.process_time() - start)
    return float(np.median(seconds))


def main() -> int:
    rng = np.random.default_rng(1)
    truth = draw_frequencies(DESIGN, rng)
    tables = draw_baseline(truth, DESIGN, rng)
    stocks = rng.choice(DESIGN.stocks, FISH, p=rng.dirichlet(np.ones(len(DESIGN.stocks))))
    mixture = draw_genotypes(truth, [f"catch {n}" for n in range(FISH)], list(stocks), rng)
    samples, genotypes = tables["baseline_samples"], tables["genotypes"]
    counts = count_alleles(samples, genotypes)
    misses = 0
    for method, target in TARGET_SECONDS.items():
        seconds = time_sweeps(counts, mixture, method)
        print(f"{method}: {SWEEPS:,} sweeps in {seconds:.3f} s of CPU (target {target})")
        misses += seconds >= target
    start = time.process_time()
    typical_fit = assess_baseline(counts, samples, genotypes, [], 1)["typical_fit"]
    print(f"leave-one-out of {len(samples):,} fish: {time.process_time() - start:.1f} s")
    start = time.process_time()
    result = analyse_mixture(counts, typical_fit, mixture, MixedStockSettings(), {}, 1)
    sweeps = result["composition"]["sweeps"].max()
    print(f"a default run, five chains of {sweeps:,}: {time.process_time() - start:.1f} s")
    print(f"peak memory: {peak_megabytes():.0f} MB (target {TARGET_MEGABYTES})")
    return int(misses > 0 or peak_megabytes() >= TARGET_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
