"""The kernels against their plain twins, and the chains against an exact posterior."""

import numpy as np
import pandas as pd
import pytest

from mixed_stock import plain
from salmonrun.core.progress import listen_to_progress
from salmonrun.mixed_stock import priors
from salmonrun.mixed_stock.baseline import Baseline, count_alleles
from salmonrun.mixed_stock.chains import dispersed_start, run_chains, run_sweeps
from salmonrun.mixed_stock.convergence import gelman_rubin, monte_carlo_error
from salmonrun.mixed_stock.likelihood import locus_log_likelihoods, log_likelihoods
from salmonrun.mixed_stock.samplers import SAMPLERS
from salmonrun.mixed_stock.simulate import BaselineDesign, MixtureDesign, simulate
from salmonrun.settings.mixed_stock import MixedStockSettings

ALLELE_PRIORS = {
    "gsi_conditional": priors.uniform_allele_prior,
    "gsi_full": priors.pooled_allele_prior,
}
each_method = pytest.mark.parametrize("method", SAMPLERS)


def mixture(fish, seed=1, proportions=(0.5, 0.5), **panel):
    """A small, weak baseline with missing calls, whose first locus is haploid."""
    options = {"collections_per_stock": 2, "fish_per_collection": 6, "loci": 3, "alleles": 3}
    design = BaselineDesign(("A", "B"), missing_rate=0.15, **options | panel)
    tables = simulate(MixtureDesign(design, proportions, fish), np.random.default_rng(seed))
    genotypes = tables["genotypes"]
    genotypes.loc[genotypes.locus == "Sim001", "allele_2"] = None
    ids = pd.Index(tables["fishery_samples"].sample_id)
    caught = genotypes[genotypes.sample_id.isin(ids)]
    baseline = Baseline.from_counts(count_alleles(tables["baseline_samples"], genotypes), caught)
    return baseline, baseline.encode(ids, caught)


def known_copies(baseline, fish, method):
    if method == "gsi_conditional":
        return fish
    return np.where(baseline.counts.sum(axis=1)[fish] > 0, fish, -1)


@pytest.mark.parametrize("seed", range(3))
def test_likelihoods_are_those_of_an_urn(seed):
    baseline, fish = mixture(10, seed, alleles=8)
    prior = priors.uniform_allele_prior(baseline)
    expected = np.log(
        [
            [plain.likelihood(one, y, prior, baseline.locus_of_allele) for y in baseline.counts.T]
            for one in fish
        ]
    )
    np.testing.assert_allclose(log_likelihoods(baseline, prior, fish), expected, atol=1e-12)
    by_locus = locus_log_likelihoods(baseline, prior, fish, np.full(10, 2))
    np.testing.assert_allclose(np.nansum(by_locus, axis=1), expected[:, 2], atol=1e-12)


@each_method
@pytest.mark.parametrize("panel", [{"alleles": 12}, {"loci": 40, "alleles": 2}])
def test_a_kernel_follows_its_twin_draw_for_draw(method, panel):
    baseline, fish = mixture(12, fst_between_stocks=0.005, **panel)
    prior, rng = priors.equal_by_stock(baseline), np.random.default_rng(3)
    sampler = SAMPLERS[method](baseline, fish, prior)
    origins, uniforms = rng.integers(4, size=12, dtype=np.int32), rng.random((8, 12))

    def search_order(one, current):
        if method == "gsi_full":
            return [current, *(other for other in range(4) if other != current)]
        return np.argsort(-sampler.likelihoods[one], kind="stable")

    model = (baseline, ALLELE_PRIORS[method](baseline), prior, known_copies(baseline, fish, method))
    expected = plain.sweeps(*model, origins, uniforms, method == "gsi_full", search_order)
    assert (expected[1:] != expected[:-1]).sum() > 5
    np.testing.assert_array_equal(sampler.sweep(origins, uniforms), expected)


@each_method
def test_the_chains_find_the_exact_posterior(method):
    baseline, fish = mixture(4, fst_between_stocks=0.2)
    prior = priors.from_previous_year(baseline, {"A": 0.7})
    model = (baseline, ALLELE_PRIORS[method](baseline), prior, known_copies(baseline, fish, method))
    mean, sd, assigned = plain.exact_posterior(*model, method == "gsi_full")
    settings = MixedStockSettings(max_monte_carlo_error=0.0012)
    found = run_chains(SAMPLERS[method](baseline, fish, prior), settings, np.random.default_rng(1))
    np.testing.assert_allclose(found.draws.mean(axis=(0, 1)), mean, atol=0.005)
    np.testing.assert_allclose(found.draws.std(axis=(0, 1)), sd, atol=0.005)
    np.testing.assert_allclose(found.origin_probabilities, assigned, atol=0.01)


@each_method
def test_thousands_of_loci_do_not_underflow(method):
    baseline, fish = mixture(10, proportions=(1, 0), loci=2000, fst_between_stocks=0.1)
    sampler = SAMPLERS[method](baseline, fish, priors.equal_by_stock(baseline))
    _, visits = run_sweeps(sampler, np.full(10, 3, dtype=np.int32), 5, np.random.default_rng(1))
    assert visits[:, 0].min() >= 4


def test_a_run_goes_on_until_it_is_precise_or_reaches_its_limit():
    baseline, fish = mixture(30)
    sampler = SAMPLERS["gsi_conditional"](baseline, fish, priors.equal_by_stock(baseline))

    def run(**options):
        settings = MixedStockSettings(**options)
        posterior = run_chains(sampler, settings, np.random.default_rng(1))
        assert posterior.draws.shape == (5, posterior.sweeps // 2, 2)
        return posterior.sweeps, posterior.is_converged(settings).all()

    assert run(max_monte_carlo_error=0.1) == (2500, True)
    shares_done = []
    with listen_to_progress(shares_done.append):
        sweeps, is_converged = run(max_monte_carlo_error=0.006)
    assert is_converged
    assert 2500 < sweeps <= 80_000
    assert shares_done == sorted(shares_done)
    assert 0 < shares_done[0] < shares_done[-1] <= 1
    assert run(max_sweeps=200) == (200, False)


def test_chains_start_apart():
    baseline, fish = mixture(200, fst_between_stocks=0.01)
    sampler = SAMPLERS["gsi_conditional"](baseline, fish, priors.equal_by_stock(baseline))
    starts = [dispersed_start(sampler, chain, 4, np.random.default_rng(1)) for chain in range(4)]
    assert [np.bincount(origins).argmax() for origins in starts] == [0, 1, 2, 3]


def test_gelman_rubin_sees_chains_that_differ():
    draws = np.zeros((2, 4, 3))
    draws[:, :, 0] = [[1, 2, 3, 4], [3, 4, 5, 6]]
    draws[1, :, 1] = 1
    rhat = gelman_rubin(draws)
    assert rhat[0] == pytest.approx(np.sqrt(3 / 4 + 2 / (5 / 3)))
    assert rhat[1] > 1.2 > rhat[2]


def test_the_monte_carlo_error_allows_for_autocorrelation():
    independent = np.random.default_rng(1).normal(size=(5, 100, 400))
    each_ten_times = independent.repeat(10, axis=1)
    assert monte_carlo_error(each_ten_times).mean() == pytest.approx(500**-0.5, rel=0.2)
