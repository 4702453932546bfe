"""Simulated seasons with the engine's pedigree, shared by the accuracy and coverage benchmarks.

The engine's answers are kept in the user's cache until its source or the season changes.
"""

import hashlib
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from platformdirs import user_cache_path

from salmonrun.core.estimate import Estimate
from salmonrun.genetics import abundance
from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.pedigree import reconstruct
from salmonrun.settings.pedigree import PedigreeSettings

PARENTS = ["parent_1_id", "parent_2_id"]
PREFERRED = "gmr_binomial_family"

SEASONS = 50
CASES = {
    "engine: 1,750 spawners": GeneticDesign(),
    "engine: 6,800 spawners": GeneticDesign(spawners=6800, marks=260, juveniles=1096),
    "engine: 300 spawners": GeneticDesign(spawners=300, marks=60, juveniles=900),
    "engine: 1,750 spawners, 200 SNPs": GeneticDesign(microsatellites=0, snps=200),
}


@dataclass(frozen=True)
class Season:
    marks: pd.Series
    truth: pd.DataFrame
    found: dict[str, pd.DataFrame]
    cpu_seconds: float

    def estimates(self) -> dict[str, Estimate]:
        """As a build gives them from our pedigree and its draws."""
        draws, pedigree = self.found["draw_counts"].astype(int), self.found["pedigree"]
        return {
            PREFERRED: abundance.binomial_family(
                self.offspring_per_mark(pedigree), len(pedigree), recapture_draws=draws.recaptures
            ),
            "gmr_hypergeometric": abundance.hypergeometric_over_draws(
                len(self.marks), draws.unique_parents, draws.unique_recaptures
            ),
        }

    def true_pedigree_estimates(self) -> dict[str, Estimate]:
        offspring = self.offspring_per_mark(self.truth)
        return {
            PREFERRED: abundance.binomial_family(offspring, len(self.truth)),
            "gmr_hypergeometric": abundance.hypergeometric(
                len(self.marks), distinct_parents(self.truth), np.count_nonzero(offspring)
            ),
        }

    def offspring_per_mark(self, pedigree: pd.DataFrame) -> np.ndarray:
        counts = pedigree[PARENTS].stack().value_counts()
        return counts.reindex(self.marks, fill_value=0).to_numpy()


def distinct_parents(pedigree: pd.DataFrame) -> int:
    return pedigree[PARENTS].stack().nunique()


def assignments(pedigree: pd.DataFrame, adults: pd.Series) -> set[tuple[str, str]]:
    """The (juvenile, sampled adult) links."""
    links = pedigree.melt("offspring_id", PARENTS)
    links = links[links.value.isin(adults)]
    return set(zip(links.offspring_id, links.value, strict=True))


def timed_pedigree(
    tables: dict[str, pd.DataFrame], seed: int, settings: PedigreeSettings | None = None
) -> tuple[dict[str, pd.DataFrame], float]:
    """The engine's frames, and its CPU seconds."""
    started = time.process_time()
    found = reconstruct.reconstruct_pedigree(
        tables["genetic_samples"], tables["genotypes"], settings or PedigreeSettings(), seed
    )
    return found, time.process_time() - started


def run_season(design: GeneticDesign, rng: np.random.Generator) -> Season:
    tables, seed = simulate(design, rng), int(rng.integers(2**63))
    key = hashlib.sha256(f"{design} {PedigreeSettings()} {seed}".encode())
    key.update(pd.util.hash_pandas_object(tables["genotypes"]).to_numpy().tobytes())
    for source in sorted(Path(reconstruct.__file__).parent.rglob("*.py")):
        key.update(source.read_bytes())
    path = user_cache_path("salmonrun") / "benchmarks" / f"{key.hexdigest()}.pickle"
    if not path.exists():
        found, seconds = timed_pedigree(tables, seed)
        del found["draws"]
        path.parent.mkdir(parents=True, exist_ok=True)
        pd.to_pickle((found, seconds), path)
    marks = tables["genetic_samples"].query("role == 'spawner'").sample_id
    return Season(marks, tables["parentage"], *pd.read_pickle(path))
