"""Marker statistics for every season and for the baseline."""

import pandas as pd

from salmonrun.core.randomness import derive_seed
from salmonrun.jobs.job import Job, RunJobs, Tables, stacked
from salmonrun.markers.richness import with_richness
from salmonrun.markers.statistics import marker_statistics
from salmonrun.settings.markers import MarkersSettings

TABLES = ("loci", "pairs", "collections")
CALLS = ["collection", "sample_id", "locus", "allele_1", "allele_2"]
# A baseline may have hundreds of collections. Together they get the pairs of this many.
BASELINE_LINKAGE_SHARES = 6


def marker_tables(
    genotypes: pd.DataFrame,
    settings: MarkersSettings,
    seed: int,
    run_jobs: RunJobs,
) -> Tables:
    """Loci, pairs and collections, from population, year and CALLS. A baseline has no year."""
    if genotypes.empty:
        return stacked([], [], TABLES)
    is_baseline = genotypes["year"].isna()
    shares = max(genotypes.loc[is_baseline, "collection"].nunique() / BASELINE_LINKAGE_SHARES, 1)
    keys, jobs = [], []
    for (population, year), rows in genotypes.groupby(["population", "year"], dropna=False):
        year = None if pd.isna(year) else int(year)
        options = {
            "hardy_weinberg_permutations": settings.hardy_weinberg_permutations,
            "linkage_permutations": settings.linkage_permutations,
            "max_linkage_pairs": int(settings.max_linkage_pairs / (1 if year else shares)),
            "seed": derive_seed(seed, "markers", population, year),
        }
        label = f"marker statistics for {population} {year or 'in the baseline'}"
        keys.append({"population": population, "year": year or float("nan")})
        tables = {"genotypes": rows[CALLS].sort_values(CALLS[:3], ignore_index=True)}
        jobs.append(Job(label, marker_statistics, tables, options))
    results = stacked(keys, run_jobs(jobs), TABLES)
    return results | {"loci": _add_richness(results["loci"], settings.richness_fish)}


def _add_richness(loci: pd.DataFrame, richness_fish: int) -> pd.DataFrame:
    """One sample size serves all years of a population, and another the whole baseline."""
    comparable = loci.groupby(loci["population"].where(loci["year"].notna()), dropna=False)
    return pd.concat([with_richness(rows, richness_fish) for _, rows in comparable])
