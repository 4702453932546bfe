"""Mixed stock analysis against the saved results of rubias and BAYES on real baselines.

Usage: python benchmarks/mixed_stock_peers.py FOLDER

FOLDER holds gsi_chinook, gsi_alewife and gsi_bayes, which are not part of the repository. The
screens are off and the prior is equal by collection, as in the peers' runs.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from salmonrun.formats.genetics.rubias import read_rubias
from salmonrun.jobs.job import Job, Tables
from salmonrun.mixed_stock.baseline import COUNT_COLUMNS
from salmonrun.mixed_stock.tables import analyse_fisheries
from salmonrun.settings.mixed_stock import MixedStockSettings

NO_ROWS = pd.DataFrame(columns=["fishery", "year", "confused_with", *COUNT_COLUMNS])


def run_here(jobs: Sequence[Job]) -> list[Tables]:
    return [job.function(**job.tables, **job.options) for job in jobs]


def analyse(folder: Path, counts: pd.DataFrame, method: str) -> Tables:
    calls = []
    for path in [*folder.glob("*baseline.csv"), *folder.glob("*mixture.csv")]:
        file = read_rubias(path)
        samples = file.samples.rename(columns={"repunit": "stock"})
        if path.stem.endswith("mixture"):
            samples = samples.assign(fishery=samples["collection"], year=2020, collection=None)
        calls.append(file.genotypes.merge(samples))
    settings = MixedStockSettings(
        methods=(method,), prior="equal_by_collection", screen_duplicates=False
    )
    calls = pd.concat(calls)
    fish = calls.drop_duplicates("sample_id")
    return analyse_fisheries(fish, calls, counts, NO_ROWS, NO_ROWS, settings, 1, run_here)


def against_rubias(folder: Path) -> None:
    def reference(name: str) -> pd.DataFrame:
        return pd.read_csv(next(folder.glob(f"*ref_rubias_{name}.csv")))

    result = analyse(folder, NO_ROWS, "gsi_conditional")
    theirs = reference("loglik_first25").groupby("indiv")["log_likelihood"].max()
    ours = result["assignments"].set_index("sample_id")["log_likelihood"]
    print(f"{folder.name}: log-likelihoods differ by up to {(ours - theirs).abs().max():.1e}")
    right = result["confusion"].query("stock == assigned_stock")["fish"].sum()
    their_right = reference("loo_confusion").query("repunit == top_repunit")["n"].sum()
    print(f"  leave-one-out places {right} fish in their own stock; rubias {their_right}")
    names = {"mixture_collection": "fishery", "repunit": "stock"}
    proportions = reference("MCMC_proportions").rename(columns=names).drop(columns="sd")
    for fishery, rows in result["composition"].merge(proportions).groupby("fishery"):
        worst = rows.loc[(rows["proportion"] - rows["mean"]).abs().idxmax()]
        print(
            f"  {fishery}, {worst['sample_size']} fish: proportions differ by up to "
            f"{abs(worst['proportion'] - worst['mean']):.4f}, with a joint Monte Carlo error of "
            f"{np.hypot(worst['monte_carlo_error'], worst['mcse']):.4f}"
        )


def against_bayes(folder: Path) -> None:
    collections = pd.read_csv(folder / "populations.csv").rename(columns={"repunit": "stock"})
    counts = pd.read_csv(folder / "baseline_allele_counts.csv", dtype={"allele": str})
    ours = analyse(folder, counts.merge(collections), "gsi_full")["composition"].set_index("stock")
    theirs = pd.read_csv(folder / "ref_BAYES_proportions.csv", index_col="repunit")
    gap = (ours["proportion"] - theirs["mean"]).abs().max()
    print(f"{folder.name}: proportions differ by up to {gap:.4f}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    against_rubias(Path(sys.argv[1]) / "gsi_chinook")
    against_rubias(Path(sys.argv[1]) / "gsi_alewife")
    against_bayes(Path(sys.argv[1]) / "gsi_bayes")
