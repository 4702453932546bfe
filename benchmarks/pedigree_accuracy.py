"""The engine against the true pedigree, in simulated seasons of related spawners.

Usage: python benchmarks/pedigree_accuracy.py [--stress] [--seasons N] [--seed N]

A full run saves its table in results/. It exits with 1 if a design misses a target.
"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from pedigree_seasons import CASES, PREFERRED, SEASONS, assignments, distinct_parents, run_season
from salmonrun.core.randomness import DEFAULT_SEED, derive_seed
from salmonrun.genetics.simulate import GeneticDesign

TARGETS = {
    "precision": (0.93, 1),
    "recall": (0.93, 1),
    "parents_ratio": (0.94, 1.06),
    "binomial_ratio": (0.95, 1.05),
    "hypergeometric_ratio": (0.95, 1.05),
}
MIN_COVERAGE = 0.90

# The first design with one thing changed, to show where the engine weakens. These have no targets.
STRESSES = {
    "unrelated spawners": {"related_spawners": False},
    "four times the kin": {"earlier_brood": 440},
    "four times the errors": {"dropout": 0.04, "mistyping": 0.02, "missing_loci": 0.08},
    "sexes half unknown, a fifth wrong": {"unknown_sex": 0.5, "wrong_sex": 0.2},
    "no sampled adults": {"marks": 0},
    "96 SNPs": {"microsatellites": 0, "snps": 96},
    "8 microsatellites": {"microsatellites": 8},
    "50 SNPs": {"microsatellites": 0, "snps": 50},
}
STRESS_SEASONS = 3


def score_season(design: GeneticDesign, rng: np.random.Generator) -> dict[str, float]:
    season = run_season(design, rng)
    pedigree, diagnostics = season.found["pedigree"], season.found["diagnostics"].iloc[0]
    found, true = assignments(pedigree, season.marks), assignments(season.truth, season.marks)
    ours, ideal = season.estimates(), season.true_pedigree_estimates()
    ratios = {
        method: ours[method].estimate / ideal[method].estimate if ours[method].estimate else np.nan
        for method in ours
    }
    lower, upper = ours[PREFERRED].lower_95, ours[PREFERRED].upper_95
    return {
        "right": len(found & true),
        "found": len(found),
        "true": len(true),
        "parents": distinct_parents(pedigree),
        "true_parents": distinct_parents(season.truth),
        "binomial_ratio": ratios[PREFERRED],
        "hypergeometric_ratio": ratios["gmr_hypergeometric"],
        "coverage": np.nan if lower is None else float(lower <= design.spawners <= upper),
        "converged": float(diagnostics.has_converged),
        "called_weak": float(diagnostics.is_panel_weak),
        "cpu_seconds": season.cpu_seconds,
    }


def score_case(case: str, design: GeneticDesign, seasons: int, seed: int) -> dict[str, object]:
    """Links and parents are pooled over the seasons, and the rest are means."""
    streams = (np.random.default_rng(derive_seed(seed, case, number)) for number in range(seasons))
    means = pd.DataFrame(score_season(design, rng) for rng in streams).mean()
    return {
        "case": case,
        "seasons": seasons,
        "precision": means.right / means.found if means.found else np.nan,
        "recall": means.right / means.true if means.true else np.nan,
        "parents_ratio": means.parents / means.true_parents,
        **means["binomial_ratio":],
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stress", action="store_true", help="harder seasons, without targets")
    parser.add_argument("--seasons", type=int, help="a short trial, which is not saved")
    parser.add_argument("--seed", type=int, default=DEFAULT_SEED)
    arguments = parser.parse_args()
    stresses = {case: replace(GeneticDesign(), **changes) for case, changes in STRESSES.items()}
    cases, seasons = (stresses, STRESS_SEASONS) if arguments.stress else (CASES, SEASONS)
    table = pd.DataFrame(
        score_case(case, design, arguments.seasons or seasons, arguments.seed)
        for case, design in cases.items()
    )
    print(table.round(3).to_string(index=False))
    if not arguments.seasons and arguments.seed == DEFAULT_SEED:
        name = "pedigree_stress.csv" if arguments.stress else "pedigree_accuracy.csv"
        table.round(4).to_csv(Path(__file__).parent / "results" / name, index=False)
    if arguments.stress:
        return 0
    coverage = np.average(table.coverage, weights=table.seasons)
    misses = sum((~table[name].between(*limits)).sum() for name, limits in TARGETS.items())
    misses += not coverage >= MIN_COVERAGE
    print(f"The preferred interval covers {coverage:.1%} overall. Targets missed: {misses}")
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
