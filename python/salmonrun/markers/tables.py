"""Marker statistics for every season and for the baseline."""

import pandas as pd

from salmonrun.core.calls import with_categories
from salmonrun.core.randomness import derive_seed
from salmonrun.jobs.job import Job, RunJobs, Tables, stacked
from salmonrun.markers.richness import with_richness
from salmonrun.markers.statistics import baseline_statistics, marker_statistics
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
    genotypes = with_categories(genotypes).sort_values(CALLS[:3], ignore_index=True)
    options = {
        "hardy_weinberg_permutations": settings.hardy_weinberg_permutations,
        "linkage_permutations": settings.linkage_permutations,
        "max_linkage_pairs": settings.max_linkage_pairs,
    }
    keys, jobs = [], []
    for (population, year), rows in genotypes.groupby(["population", "year"]):
        keys.append({"population": population, "year": int(year)})
        own = {"seed": derive_seed(seed, "markers", population, int(year))}
        label = f"marker statistics for {population} {int(year)}"
        tables = {"genotypes": rows[CALLS]}
        jobs.append(Job(label, marker_statistics, tables, options | own))
    # One job, as a baseline's many stocks are each quicker to describe than to cache.
    if len(baseline := genotypes.loc[genotypes["year"].isna(), ["population", *CALLS]]):
        shares = max(baseline["collection"].nunique() / BASELINE_LINKAGE_SHARES, 1)
        stocks = baseline["population"].unique()
        shared = {
            "max_linkage_pairs": int(settings.max_linkage_pairs / shares),
            "seeds": {stock: derive_seed(seed, "markers", stock, None) for stock in stocks},
        }
        keys.append({"year": float("nan")})
        label = "marker statistics for the baseline"
        jobs.append(Job(label, baseline_statistics, {"genotypes": baseline}, options | shared))
    results = stacked(keys, run_jobs(jobs), TABLES)
    return results | {"loci": _add_richness(results["loci"], settings.richness_fish)}


def _add_richness(loci: pd.DataFrame, richness_fish: int) -> pd.DataFrame:
    """One sample size serves all years of a population, and another the whole baseline."""
    comparable = loci.groupby(loci["population"].where(loci["year"].notna()), dropna=False)
    return pd.concat([with_richness(rows, richness_fish) for _, rows in comparable])
