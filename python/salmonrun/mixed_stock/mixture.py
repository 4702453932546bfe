"""One fishery and year: from its fish's genotypes to stock proportions and assignments."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from salmonrun.core.progress import report_progress
from salmonrun.core.randomness import derive_seed
from salmonrun.mixed_stock import priors
from salmonrun.mixed_stock.baseline import Baseline, Floats, Integers
from salmonrun.mixed_stock.baseline_error import baseline_error, is_large
from salmonrun.mixed_stock.chains import Posterior, run_chains
from salmonrun.mixed_stock.likelihood import locus_log_likelihoods, log_likelihoods
from salmonrun.mixed_stock.samplers import SAMPLERS
from salmonrun.settings.mixed_stock import MixedStockSettings


def analyse_mixture(
    counts: pd.DataFrame,
    typical_fit: pd.DataFrame,
    genotypes: pd.DataFrame,
    settings: MixedStockSettings,
    previous_proportions: Mapping[str, float],
    seed: int,
    other_alleles: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """`composition` by method and stock, and `assignments` by method and fish.

    `counts` is the baseline, `typical_fit` comes from `assess_baseline`, and `genotypes` are the
    mixture's. `previous_proportions` is used if the settings ask for that prior. rubias counts a
    locus's alleles over all the mixtures of a run, which `other_alleles` (locus, allele) allows.
    """
    baseline = Baseline.from_counts(counts, genotypes, other_alleles)
    sample_ids = pd.Index(genotypes["sample_id"].unique()).astype("str").sort_values()
    fish = baseline.encode(sample_ids, genotypes)
    prior = proportion_prior(baseline, settings, previous_proportions)
    fits = best_fits(baseline, fish, typical_fit).assign(sample_id=sample_ids)
    compositions, assignments = [], []
    for position, method in enumerate(settings.methods):

        def on_progress(share: float, methods_done: int = position) -> None:
            report_progress((methods_done + share) / len(settings.methods))

        rng = np.random.default_rng(derive_seed(seed, method))
        posterior = run_chains(SAMPLERS[method](baseline, fish, prior), settings, rng, on_progress)
        composition = _composition(baseline, posterior, settings)
        error = (
            baseline_error(baseline, fish, prior, rng)
            if method == "gsi_conditional"
            else np.zeros(len(composition))
        )
        compositions.append(
            composition.assign(
                method=method,
                baseline_sd=error,
                is_baseline_error_large=is_large(error, composition["sd"].to_numpy()),
            )
        )
        assignments.append(fits.join(_likeliest_stocks(baseline, posterior)).assign(method=method))
    return {"composition": pd.concat(compositions), "assignments": pd.concat(assignments)}


def proportion_prior(
    baseline: Baseline, settings: MixedStockSettings, previous_proportions: Mapping[str, float]
) -> Floats:
    if settings.prior == "equal_by_collection":
        return priors.equal_by_collection(baseline)
    if settings.prior == "previous_year":
        return priors.from_previous_year(baseline, previous_proportions)
    return priors.equal_by_stock(baseline)


def best_fits(baseline: Baseline, fish: Integers, typical_fit: pd.DataFrame) -> pd.DataFrame:
    """Each fish's likeliest collection, and how it compares with that collection's own fish.

    z = Σ(log-likelihood − mean) / √Σ variance over the fish's loci, where mean and variance are
    those of the collection's fish, each left out in turn.
    """
    allele_prior = priors.uniform_allele_prior(baseline)
    likeliest = log_likelihoods(baseline, allele_prior, fish).argmax(axis=1)
    by_locus = locus_log_likelihoods(baseline, allele_prior, fish, likeliest)
    mean, variance = (
        typical_fit.pivot(index="collection", columns="locus", values=statistic)
        .reindex(index=baseline.collections, columns=baseline.loci)
        .to_numpy(float)[likeliest]
        for statistic in ("mean", "variance")
    )
    spread = np.sqrt(np.nansum(np.where(np.isnan(by_locus), 0, variance), axis=1))
    return pd.DataFrame(
        {
            "likeliest_collection": baseline.collections[likeliest],
            "log_likelihood": np.nansum(by_locus, axis=1),
            "z_score": np.nansum(by_locus - mean, axis=1) / np.where(spread > 1e-9, spread, np.nan),
        }
    )


def _composition(
    baseline: Baseline, posterior: Posterior, settings: MixedStockSettings
) -> pd.DataFrame:
    draws = posterior.draws.reshape(-1, len(baseline.stocks))
    lower_95, lower_90, upper_90, upper_95 = np.quantile(draws, [0.025, 0.05, 0.95, 0.975], axis=0)
    return pd.DataFrame(
        {
            "stock": baseline.stocks,
            "proportion": draws.mean(axis=0),
            "sd": draws.std(axis=0, ddof=1),
            "lower_90": lower_90,
            "upper_90": upper_90,
            "lower_95": lower_95,
            "upper_95": upper_95,
            "rhat": posterior.rhat,
            "monte_carlo_error": posterior.monte_carlo_error,
            "sweeps": posterior.sweeps,
            "is_converged": posterior.is_converged(settings),
            "sample_size": len(posterior.origin_probabilities),
        }
    )


def _likeliest_stocks(baseline: Baseline, posterior: Posterior) -> pd.DataFrame:
    probabilities = posterior.origin_probabilities
    return pd.DataFrame(
        {
            "stock": baseline.stocks[probabilities.argmax(axis=1)],
            "probability": probabilities.max(axis=1),
        }
    )
