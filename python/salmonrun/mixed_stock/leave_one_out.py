"""How well a baseline places its own fish, each taken out of its collection in turn."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from salmonrun.core.progress import report_progress
from salmonrun.mixed_stock.baseline import MISSING, Baseline, Floats, Integers
from salmonrun.mixed_stock.likelihood import (
    locus_log_likelihoods,
    log_likelihoods,
    relative_likelihoods,
)
from salmonrun.mixed_stock.priors import uniform_allele_prior

MOST_DEALT_FISH = 500
# Fewer fish than this give no usable spread of a collection's log-likelihoods.
LEAST_FISH_FOR_FIT = 5


def assess_baseline(
    counts: pd.DataFrame,
    samples: pd.DataFrame,
    genotypes: pd.DataFrame,
    haploid_loci: Sequence[str],
    seed: int,
) -> dict[str, pd.DataFrame]:
    """`confusion` by stock and assigned stock, and `typical_fit` by collection and locus.

    `counts` covers the whole baseline, `samples` included. A collection with no samples is
    judged on fish dealt from its counts.
    """
    baseline = Baseline.from_counts(counts)
    rng = np.random.default_rng(seed)
    real_fish = baseline.encode(pd.Index(samples["sample_id"]), genotypes)
    homes = baseline.collections.get_indexer(samples["collection"])
    is_haploid = baseline.loci.isin(haploid_loci)
    stocks = len(baseline.stocks)
    best_guesses, probabilities = np.zeros((2, stocks, stocks))
    dealt = np.zeros(stocks)
    fits = []
    for home, stock in enumerate(baseline.stock_of_collection):
        fish = real_fish[homes == home]
        if not len(fish):
            fish = deal_fish(baseline, home, is_haploid, rng)
            dealt[stock] += len(fish)
        fish = fish[(fish != MISSING).any(axis=(1, 2))]
        by_stock, at_home = leave_one_out(baseline, fish, home)
        probabilities[stock] += by_stock.sum(axis=0)
        best_guesses[stock] += np.bincount(by_stock.argmax(axis=1), minlength=stocks)
        fits.append(_typical_fit(baseline, home, at_home))
        report_progress((home + 1) / len(baseline.collections))
    return {
        "confusion": _confusion(baseline, best_guesses, probabilities, dealt),
        "typical_fit": pd.concat(fits, ignore_index=True),
    }


def leave_one_out(baseline: Baseline, fish: Integers, home: int) -> tuple[Floats, Floats]:
    """For one collection's fish: their probabilities by stock, and log-likelihoods at home.

    Every collection is equally likely beforehand. An allele that only the left-out fish has keeps
    its prior, 1 / (alleles at the locus), in every collection.
    """
    prior = uniform_allele_prior(baseline)
    at_home = locus_log_likelihoods(baseline, prior, fish, np.full(len(fish), home), leave_out=True)
    log_likelihood = log_likelihoods(baseline, prior, fish)
    log_likelihood[:, home] = np.nansum(at_home, axis=1)
    by_stock = baseline.sum_by_stock(relative_likelihoods(log_likelihood))
    return by_stock / by_stock.sum(axis=1, keepdims=True), at_home


def deal_fish(
    baseline: Baseline, collection: int, is_haploid: Sequence[bool], rng: np.random.Generator
) -> Integers:
    """Fish made by dealing out a collection's gene copies, as in Anderson et al. (2008)."""
    counts = baseline.counts[:, collection]
    copies_per_fish = np.where(is_haploid, 1, 2)
    fish_by_locus = baseline.sum_by_locus(counts).astype(np.int64) // copies_per_fish
    size = min(fish_by_locus.max(), MOST_DEALT_FISH)
    fish = np.full((size, len(baseline.loci), 2), MISSING, dtype=np.int64)
    for locus, copies in enumerate(copies_per_fish):
        alleles = np.flatnonzero(baseline.locus_of_allele == locus)
        last_copies = counts[alleles].cumsum()
        typed = rng.permutation(size)[: fish_by_locus[locus]]
        drawn = rng.choice(int(last_copies[-1]), (len(typed), copies), replace=False)
        fish[typed, locus, :copies] = alleles[np.searchsorted(last_copies, drawn, side="right")]
    return fish


def _typical_fit(baseline: Baseline, home: int, at_home: Floats) -> pd.DataFrame:
    has_enough = (~np.isnan(at_home)).sum(axis=0) >= LEAST_FISH_FOR_FIT
    enough = pd.DataFrame(at_home[:, has_enough])
    return pd.DataFrame(
        {
            "collection": baseline.collections[home],
            "locus": baseline.loci[has_enough],
            "mean": enough.mean().to_numpy(),
            "variance": enough.var().to_numpy(),
        }
    )


def _confusion(
    baseline: Baseline, best_guesses: Floats, probabilities: Floats, dealt: Floats
) -> pd.DataFrame:
    stock, assigned = np.indices(best_guesses.shape).reshape(2, -1)
    tested = best_guesses.sum(axis=1)
    mean_probabilities = probabilities / np.where(tested > 0, tested, np.nan)[:, None]
    return pd.DataFrame(
        {
            "stock": baseline.stocks[stock],
            "assigned_stock": baseline.stocks[assigned],
            "fish": best_guesses.ravel().astype(np.int64),
            "mean_probability": mean_probabilities.ravel(),
            "stock_fish": tested[stock].astype(np.int64),
            "dealt_fish": dealt[stock].astype(np.int64),
        }
    )
