"""Our own pedigree for one screened season, and its counts in each posterior draw."""

from collections.abc import Iterator

import pandas as pd

from salmonrun.core.randomness import derive_seed
from salmonrun.jobs.job import Job, RunJobs, Tables, stacked
from salmonrun.pedigree.columns import FRAME_COLUMNS
from salmonrun.pedigree.reconstruct import reconstruct_pedigree
from salmonrun.settings import Settings
from salmonrun.settings.pedigree import PedigreeSettings

SEASON = ["population", "year"]
PARENTS = ["parent_1_id", "parent_2_id"]
COLUMNS = {
    "pedigree": FRAME_COLUMNS["pedigree"],
    "draw_counts": dict.fromkeys(
        ("chain", "draw", "recaptures", "unique_parents", "unique_recaptures"), "integer"
    ),
    "diagnostics": FRAME_COLUMNS["diagnostics"],
}


def pedigree_tables(
    samples: pd.DataFrame, genotypes: pd.DataFrame, settings: Settings, seed: int, run_jobs: RunJobs
) -> Tables:
    """Every season's pedigree, draw_counts and diagnostics."""
    seasons = list(_jobs(samples, genotypes, settings, seed))
    results = run_jobs([job for _, job in seasons])
    return stacked([key for key, _ in seasons], results, list(COLUMNS))


def _jobs(
    samples: pd.DataFrame, genotypes: pd.DataFrame, settings: Settings, seed: int
) -> Iterator[tuple[dict[str, object], Job]]:
    """A job for each season with juveniles to place, beside that season's key.

    `samples` holds the excluded fish too, whose ids an inferred parent must not take.
    """
    if not settings.genetics.infer_pedigree:
        return
    samples_by_season = samples.groupby(SEASON)
    for (population, year), calls in genotypes.groupby(SEASON):
        listed = samples_by_season.get_group((population, year))
        fish = listed[listed["sample_id"].isin(calls["sample_id"].unique())]
        if not (fish["role"] == "juvenile").any():
            continue
        tables = {
            "samples": _sorted(fish, ["sample_id", "role", "sex", "is_yearling"]),
            "genotypes": _sorted(calls, ["sample_id", "locus", "allele_1", "allele_2"]),
        }
        options = {
            "settings": settings.pedigree,
            "seed": derive_seed(seed, "pedigree", population, year),
            "exclude_hatchery_juveniles": settings.genetics.exclude_hatchery_juveniles,
            "reserved_ids": sorted(listed["sample_id"][listed["sample_id"].str.startswith("#")]),
        }
        job = Job(f"Pedigree of {population} {year}", season_pedigree, tables, options)
        yield {"population": population, "year": year}, job


def season_pedigree(
    samples: pd.DataFrame,
    genotypes: pd.DataFrame,
    settings: PedigreeSettings,
    seed: int,
    exclude_hatchery_juveniles: bool,
    reserved_ids: list[str],
) -> dict[str, pd.DataFrame]:
    """Run the engine. Yearlings get parents too, for the estimate that leaves them in."""
    result = reconstruct_pedigree(samples, genotypes, settings, seed, reserved_ids=reserved_ids)
    pedigree, draws = result["pedigree"], result["draws"]
    ids = samples["sample_id"]
    left_out = set(ids[samples["is_yearling"]])
    if exclude_hatchery_juveniles:
        broodstock = set(ids[samples["role"] == "broodstock"])
        left_out |= set(pedigree["offspring_id"][pedigree[PARENTS].isin(broodstock).any(axis=1)])
    counts = count_draws(
        draws[~draws["offspring_id"].isin(left_out)], ids[samples["role"] == "spawner"]
    )
    return {"pedigree": pedigree, "draw_counts": counts, "diagnostics": result["diagnostics"]}


def count_draws(draws: pd.DataFrame, marks: pd.Series) -> pd.DataFrame:
    """Recaptures, unique parents and unique recaptures in each chain and draw."""
    links = draws.melt(["chain", "draw"], PARENTS, value_name="parent_id")
    links["mark_id"] = links["parent_id"].where(links["parent_id"].isin(marks))
    return links.groupby(["chain", "draw"], as_index=False).agg(
        recaptures=("mark_id", "count"),
        unique_parents=("parent_id", "nunique"),
        unique_recaptures=("mark_id", "nunique"),
    )


def _sorted(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    return rows[columns].sort_values(columns[:2], ignore_index=True)
