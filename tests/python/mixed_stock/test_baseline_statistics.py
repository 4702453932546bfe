"""Priors, leave-one-out and misclassification factors."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from mixed_stock import plain
from salmonrun.core.errors import UsageError
from salmonrun.mixed_stock import priors
from salmonrun.mixed_stock.baseline import COUNT_COLUMNS, Baseline, count_alleles
from salmonrun.mixed_stock.leave_one_out import assess_baseline, deal_fish, leave_one_out
from salmonrun.mixed_stock.misclassification import misclassification_factors
from salmonrun.mixed_stock.simulate import BaselineDesign, MixtureDesign, simulate

THREE_COLLECTIONS = pd.DataFrame(
    [("a1", "A", "L", "1", 9), ("a2", "A", "L", "2", 9), ("b", "B", "L", "1", 9)],
    columns=COUNT_COLUMNS,
)


@pytest.fixture(scope="module")
def simulated():
    design = BaselineDesign(loci=5, alleles=12, fst_between_stocks=0.02, missing_rate=0)
    tables = simulate(MixtureDesign(design), np.random.default_rng(1))
    samples, genotypes = tables["baseline_samples"], tables["genotypes"]
    return count_alleles(samples, genotypes), samples, genotypes


def confusion_of(rates):
    stocks = list("ABC")[: len(rates)]
    table = pd.DataFrame(rates, pd.Index(stocks, name="stock"), stocks)
    return table.reset_index().melt("stock", None, "assigned_stock", "mean_probability")


def test_the_three_priors_weigh_one_fish():
    baseline = Baseline.from_counts(THREE_COLLECTIONS)
    assert priors.equal_by_collection(baseline) == pytest.approx([1 / 3] * 3)
    assert priors.equal_by_stock(baseline) == pytest.approx([0.25, 0.25, 0.5])
    assert priors.from_previous_year(baseline, {}) == pytest.approx([0.25, 0.25, 0.5])
    part_listed = priors.from_previous_year(baseline, {"B": 0.2})
    assert part_listed == pytest.approx([0.3985, 0.3985, 0.203])
    one_absent = priors.from_previous_year(baseline, {"A": 1.0, "B": 0.0})
    assert one_absent == pytest.approx([0.4975, 0.4975, 0.005])


def test_leaving_out_is_the_same_as_counting_again_without_the_fish(simulated):
    counts, samples, genotypes = simulated
    baseline = Baseline.from_counts(counts)
    ids = pd.Index(samples.sample_id[samples.collection == baseline.collections[4]][:10])
    fish = baseline.encode(ids, genotypes)
    fish[0, 0, 1] = fish[1, 2, 0] = fish[1, 2, 1] = -1
    prior = priors.uniform_allele_prior(baseline)
    for one, found in zip(fish, leave_one_out(baseline, fish, 4)[0], strict=True):
        without = baseline.counts.copy()
        np.subtract.at(without[:, 4], one[one >= 0], 1)
        fits = np.array(
            [plain.likelihood(one, y, prior, baseline.locus_of_allele) for y in without.T]
        )
        np.testing.assert_allclose(found, fits.reshape(3, 3).sum(axis=1) / fits.sum())


def test_dealt_fish_hold_exactly_their_collections_gene_copies(simulated):
    baseline = Baseline.from_counts(simulated[0])
    fish = deal_fish(baseline, 2, [True] + [False] * 4, np.random.default_rng(1))
    copies = np.bincount(fish[fish >= 0], minlength=len(baseline.alleles))
    np.testing.assert_array_equal(copies, baseline.counts[:, 2])
    assert (fish[:, 0, 1] == -1).all()


def test_counts_alone_give_nearly_the_confusion_of_their_fish(simulated):
    counts, samples, genotypes = simulated
    real = assess_baseline(counts, samples, genotypes, [], 1)["confusion"]
    dealt = assess_baseline(counts, samples[:0], genotypes[:0], [], 1)["confusion"]
    assert set(real.dealt_fish) == {0}
    assert set(dealt.dealt_fish) == set(dealt.stock_fish) == {180}
    assert real.mean_probability.max() < 0.9
    np.testing.assert_allclose(dealt.mean_probability, real.mean_probability, atol=0.05)


def test_factors_undo_a_known_confusion():
    rates = np.array([[0.8, 0.15, 0.05], [0.3, 0.6, 0.1], [0.0, 0.1, 0.9]])
    truth = np.array([0.5, 0.2, 0.3])
    seen = pd.Series(truth @ rates, list("ABC"))
    factors = misclassification_factors(seen, confusion_of(rates), {})
    np.testing.assert_allclose(seen * factors, truth)


def test_factors_are_never_negative():
    # The Upper Columbia fall and summer rates of Bernard et al. (2014), Appendix B3.
    rates = [[0.82, 0.09, 0.09], [0.34, 0.58, 0.08], [0, 0, 1]]
    seen = pd.Series([0.242, 0.01, 0.748], list("ABC"))
    assert np.linalg.solve(np.transpose(rates), seen)[1] < 0
    factors = misclassification_factors(seen, confusion_of(rates), {})
    assert factors["B"] == 0
    assert (seen * factors).sum() == pytest.approx(1)


def test_a_named_stock_is_adjusted_among_its_own_group():
    rates = [[0.82, 0.09, 0.09], [0.34, 0.58, 0.08], [0.1, 0.1, 0.8]]
    seen = pd.Series([0.3, 0.2, 0.5], list("ABC"))
    factors = misclassification_factors(seen, confusion_of(rates), {"A": ["B"], "C": ["C"]})
    by_cramers_rule = (0.3 * 0.58 - 0.34 * 0.2) / (0.82 * 0.58 - 0.34 * 0.09)
    assert factors["A"] == pytest.approx(by_cramers_rule / 0.3)
    assert factors["B"] == misclassification_factors(seen, confusion_of(rates), {})["B"]
    assert factors["C"] == 1


def test_stocks_that_cannot_be_told_apart_get_no_factor():
    seen = pd.Series([0.6, 0.4], list("AB"))
    assert misclassification_factors(seen, confusion_of([[0.5, 0.5]] * 2), {}).isna().all()


@pytest.mark.parametrize(
    "change", [{"proportions": (1.0,)}, {"proportions": (0.5, 0.6, -0.1)}, {"fish": 0}]
)
def test_an_impossible_simulated_mixture_is_refused(change):
    with pytest.raises(UsageError):
        replace(MixtureDesign(), **change)
