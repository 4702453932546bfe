"""Agreement with rubias 0.4.0 and BAYES on real baselines, unscreened and with their priors."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from harness import real_path
from mixed_stock.plain import run_here
from salmonrun.formats.genetics.rubias import read_rubias
from salmonrun.mixed_stock import priors
from salmonrun.mixed_stock.baseline import Baseline, count_alleles
from salmonrun.mixed_stock.leave_one_out import assess_baseline
from salmonrun.mixed_stock.likelihood import log_likelihoods
from salmonrun.mixed_stock.mixture import analyse_mixture, best_fits
from salmonrun.mixed_stock.tables import analyse_fisheries
from salmonrun.settings.mixed_stock import MixedStockSettings

SETTINGS = MixedStockSettings(prior="equal_by_collection", screen_duplicates=False)
NO_FIT = pd.DataFrame(columns=["collection", "locus", "mean", "variance"])


@dataclass
class Study:
    name: str
    counts: pd.DataFrame
    assessment: dict
    mixture: object

    def reference(self, table):
        return pd.read_csv(next(real_path(self.name).glob(f"*ref_rubias_{table}.csv")))


@pytest.fixture(scope="module", params=["gsi_chinook", "gsi_alewife"])
def study(request):
    folder = real_path(request.param)
    baseline = read_rubias(next(folder.glob("*baseline.csv")))
    samples = baseline.samples.rename(columns={"repunit": "stock"})
    counts = count_alleles(samples, baseline.genotypes)
    assessment = assess_baseline(counts, samples, baseline.genotypes, [], 1)
    return Study(request.param, counts, assessment, read_rubias(next(folder.glob("*mixture.csv"))))


@pytest.fixture(scope="module")
def bayes():
    folder = real_path("gsi_bayes")
    collections = pd.read_csv(folder / "populations.csv").rename(columns={"repunit": "stock"})
    counts = pd.read_csv(folder / "baseline_allele_counts.csv", dtype={"allele": str})
    return folder, collections, counts.merge(collections)


def test_log_likelihoods_and_z_scores_match_rubias(study):
    expected = study.reference("loglik_first25")
    baseline = Baseline.from_counts(study.counts, study.mixture.genotypes)
    ids = pd.Index(expected.indiv.unique())
    fish = baseline.encode(ids, study.mixture.genotypes)
    found = log_likelihoods(baseline, priors.uniform_allele_prior(baseline), fish)
    cells = ids.get_indexer(expected.indiv), baseline.collections.get_indexer(expected.collection)
    np.testing.assert_allclose(found[cells], expected.log_likelihood, atol=1e-6, rtol=0)
    fits = best_fits(baseline, fish, study.assessment["typical_fit"]).set_index(ids)
    best = expected.loc[expected.groupby("indiv").log_likelihood.idxmax()].set_index("indiv")
    assert fits.likeliest_collection.to_dict() == best.collection.to_dict()
    np.testing.assert_allclose(fits.z_score[best.index], best.z_score, atol=0.05, rtol=0.05)


def test_leave_one_out_counts_match_rubias(study):
    found = study.assessment["confusion"].query("fish > 0").set_index(["stock", "assigned_stock"])
    expected = study.reference("loo_confusion").set_index(["repunit", "top_repunit"])
    assert found.fish.to_dict() == expected.n.to_dict()


def test_proportions_match_rubias(study):
    samples = study.mixture.samples.assign(fishery=lambda rows: rows.collection, year=2020)
    calls = study.mixture.genotypes.merge(samples.assign(collection=None, stock=None))
    no_rows = pd.DataFrame(columns=["fishery", "year", "stock", "confused_with"])
    fish = calls.drop_duplicates("sample_id")
    result = analyse_fisheries(fish, calls, study.counts, no_rows, no_rows, SETTINGS, 1, run_here)
    found = result["composition"].set_index(["fishery", "stock"])
    expected = study.reference("MCMC_proportions").set_index(["mixture_collection", "repunit"])
    expected = expected.loc[found.index]
    allowed = np.maximum(0.005, 3 * np.hypot(found.monte_carlo_error, expected.mcse))
    assert found.is_converged.all()
    assert ((found.proportion - expected["mean"]).abs() < allowed).all()
    np.testing.assert_allclose(found.sd, expected.sd, atol=0.005)
    if study.name == "gsi_chinook":
        theirs = study.reference("MCMC_indiv_posteriors").set_index("indiv")
        fish = result["assignments"].itertuples()
        gaps = [abs(one.probability - theirs.loc[one.sample_id, one.stock]) for one in fish]
        assert np.mean(gaps) < 0.005


def test_the_allele_prior_has_the_weights_of_bayes(bayes):
    folder, collections, counts = bayes
    baseline = Baseline.from_counts(counts)
    weight = baseline.sum_by_locus(priors.pooled_allele_prior(baseline))[:, None]
    shares = weight / (weight + baseline.sum_by_locus(baseline.counts))
    found = pd.DataFrame(shares.T, baseline.collections, baseline.loci)
    expected = pd.read_csv(folder / "ref_BAYES_prior_weights.csv", index_col="pop_id")
    found = found.loc[collections.collection, expected.columns]
    np.testing.assert_allclose(found, expected.loc[collections.pop_id], atol=0.0051)


def test_the_full_model_matches_bayes(bayes):
    folder, _, counts = bayes
    settings = SETTINGS.model_copy(update={"methods": ("gsi_full",)})
    genotypes = read_rubias(folder / "mixture.csv").genotypes
    found = analyse_mixture(counts, NO_FIT, genotypes, settings, {}, 1)["composition"]
    expected = pd.read_csv(folder / "ref_BAYES_proportions.csv", index_col="repunit")
    np.testing.assert_allclose(found.proportion, expected["mean"][found.stock], atol=0.01)
    np.testing.assert_allclose(found.sd, expected.sd[found.stock], atol=0.005)
