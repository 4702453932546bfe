import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmonrun.core.estimate import Estimate
from salmonrun.genetics import abundance
from salmonrun.genetics.differences import compare_estimates
from salmonrun.genetics.expansion import expand_below_trap
from salmonrun.genetics.hatchery_correction import UnmarkedHatchery, unmarked_hatchery_juveniles
from salmonrun.pedigree.tables import count_draws
from salmonrun.screening.duplicates import find_duplicates


def test_hatchery_correction_has_the_mean_and_variance_of_a_simulated_check():
    unmarked = np.random.default_rng(1).binomial(2000, 0.1, 50_000)
    simulated = unmarked / (2000 - unmarked) * 2488 * 1122 / 1268
    found = unmarked_hatchery_juveniles(1122, 1800, 200, 2488, 1268)
    assert found.juveniles == pytest.approx(simulated.mean(), rel=0.005)
    assert found.variance == pytest.approx(simulated.var(), rel=0.03)


def test_fish_already_assigned_to_broodstock_are_not_taken_off_twice():
    assert unmarked_hatchery_juveniles(494, 990, 10, 1980, 1000, 6).juveniles == pytest.approx(4)
    assert unmarked_hatchery_juveniles(480, 990, 10, 1980, 1000, 20).juveniles == 0


@pytest.mark.parametrize(
    ("method", "relative_variance_added"),
    [
        (lambda h: abundance.binomial(164, 1109, 207, h), 2 * 4 * 400 / 2119**2),
        (lambda h: abundance.binomial_family([0, 1, 4] * 50, 1109, h), 4 * 400 / 2119**2),
        (lambda h: abundance.hypergeometric(164, 750, 70, h), 2 * 400 / 701**2),
    ],
)
def test_an_uncertain_correction_widens_each_estimate(method, relative_variance_added):
    exact, uncertain = method(UnmarkedHatchery(50)), method(UnmarkedHatchery(50, 400))
    assert uncertain.estimate == exact.estimate
    assert uncertain.cv**2 - exact.cv**2 == pytest.approx(relative_variance_added, rel=0.02)


def test_family_cv_is_that_of_resampling_the_marks_from_a_finite_population():
    rng = np.random.default_rng(2)
    offspring = rng.multinomial(2400, rng.dirichlet(np.full(1000, 0.7)))
    found = [
        abundance.binomial_family(rng.choice(offspring, 300, replace=False), 1200)
        for _ in range(2000)
    ]
    real_cv = np.std([one.estimate for one in found]) / 1000
    assert np.mean([one.cv for one in found]) == pytest.approx(real_cv, rel=0.05)
    assert 0.93 < np.mean([one.lower_95 < 1000 < one.upper_95 for one in found]) < 0.97


def test_doubt_about_the_pedigree_widens_the_family_interval():
    offspring = [0, 0, 1, 3] * 25
    sure = abundance.binomial_family(offspring, 500, recapture_draws=[100, 100])
    unsure = abundance.binomial_family(offspring, 500, recapture_draws=[90, 110])
    assert sure == abundance.binomial_family(offspring, 500)
    assert unsure.cv**2 - sure.cv**2 == pytest.approx(0.1**2, rel=0.02)


def test_doubtful_links_count_by_their_probability_but_are_not_enough_alone():
    draws = [110, 128]
    family = abundance.binomial_family([0, 0, 1, 3] * 25, 500, recapture_draws=draws)
    bailey = abundance.binomial(100, 500, 100, recapture_draws=draws)
    assert family.estimate == bailey.estimate == pytest.approx(100 * 1001 / 120)
    added = bailey.cv**2 - abundance.binomial(100, 500, 119).cv ** 2
    assert added == pytest.approx((9 / 120) ** 2, rel=0.01)
    assert abundance.binomial(100, 500, 0, recapture_draws=[0, 3]).estimate is None


def test_draws_are_averaged_and_their_spread_is_added():
    low, high = abundance.hypergeometric(100, 400, 40), abundance.hypergeometric(100, 500, 40)
    both = abundance.hypergeometric_over_draws(100, [400, 500], [40, 40])
    between = ((high.estimate - low.estimate) / 2) ** 2
    assert both.estimate == pytest.approx((low.estimate + high.estimate) / 2)
    assert both.variance == pytest.approx((low.variance + high.variance) / 2 + between)
    assert both.upper_95 - both.estimate > both.estimate - both.lower_95


def test_each_draw_is_counted_alone():
    draws = pd.DataFrame(
        [(0, 0, "A", "#1"), (0, 0, "#2", "A"), (1, 0, "A", "B"), (1, 0, "#1", "#2")],
        columns=["chain", "draw", "parent_1_id", "parent_2_id"],
    )
    counts = count_draws(draws, pd.Series(["A", "B", "C"]))
    assert counts.to_numpy().tolist() == [[0, 0, 2, 3, 1], [1, 0, 2, 4, 2]]


@given(st.lists(st.integers(0, 5), max_size=6), st.integers(0, 9), st.floats(0, 20), st.data())
def test_tiny_seasons_give_sound_numbers_or_a_reason(offspring, spare, strays, data):
    marks, recaptures, found = len(offspring), sum(offspring), np.count_nonzero(offspring)
    juveniles = max([*offspring, (recaptures + 1) // 2]) + spare
    hatchery = UnmarkedHatchery(strays, strays**2)
    share = data.draw(st.sampled_from([0, 0.01, 0.5, 1]))
    for above in (
        abundance.binomial(marks, juveniles, recaptures, hatchery),
        abundance.binomial_family(offspring, juveniles, hatchery),
        abundance.hypergeometric(marks, found + spare, found, hatchery),
        abundance.hypergeometric_over_draws(marks, [found + spare] * 2, [found] * 2, hatchery),
    ):
        for one in (above, expand_below_trap(above, share, 1)):
            if one.estimate is None:
                assert one.caution
            else:
                assert 0 <= one.lower_95 <= one.estimate <= one.upper_95


def test_degenerate_counts_say_so():
    assert "variance is zero" in abundance.hypergeometric(30, 100, 30).caution
    swamped = UnmarkedHatchery(998, 998**2)
    assert "too uncertain" in abundance.binomial_family([1, 1, 0], 1000, swamped).caution
    assert "Too few redds" in expand_below_trap(Estimate.lognormal(99, 9), 1e-6, 1).caution


def test_expansion_reproduces_the_skykomish_variance_at_the_printed_share():
    total = expand_below_trap(Estimate.normal(6813, 1_546_274.8), 0.851, 361)
    assert round(total.estimate) == 8006
    assert total.variance == pytest.approx(2_165_618.1, rel=1e-4)


def test_expansion_keeps_a_t_quantile_and_says_when_the_share_has_no_variance():
    above = Estimate.lognormal(1000, 200**2, quantile=2.5)
    total = expand_below_trap(above, 0.5, None)
    assert (total.lower_95, total.upper_95) == pytest.approx(
        (2 * above.lower_95, 2 * above.upper_95)
    )
    assert "taken as exact" in total.caution


def test_estimates_are_compared_within_a_season_and_with_the_season_before():
    estimates = pd.DataFrame(
        [
            ("A", 2020, "x", 100, 3),
            ("A", 2022, "x", 109.8, 4),
            ("A", 2022, "y", 109.8, 1),
            ("A", 2021, "x", None, None),
            ("B", 2022, "x", 5, 1),
        ],
        columns=["population", "year", "method", "estimate", "se"],
    ).assign(source="input")
    tests = compare_estimates(estimates)
    assert tests[["year", "other_year"]].to_numpy().tolist() == [[2022, 2022], [2022, 2020]]
    assert tests.p_value.tolist() == pytest.approx([1, 0.05], abs=1e-4)


def long_genotypes(alleles):
    fish, loci = np.nonzero(alleles[:, :, 0])
    first, second = alleles[fish, loci].T.astype(str)
    columns = {"sample_id": fish, "locus": loci, "allele_1": first, "allele_2": second}
    return pd.DataFrame(columns)


@pytest.mark.parametrize(("loci", "labels"), [(14, 20), (200, 2)])
def test_duplicates_are_those_of_comparing_every_pair(loci, labels):
    rng = np.random.default_rng(3)
    originals = rng.integers(1, labels + 1, (40, loci, 2))
    copies = originals[:, :, ::-1].copy()
    copies[rng.random((40, loci)) < 0.05] = labels + 1
    alleles = np.concatenate([originals, copies])
    alleles[rng.random((80, loci)) < 0.08] = 0
    is_called, genotypes = alleles[:, :, 0] > 0, np.sort(alleles)
    expected = set()
    for pair in itertools.combinations(range(80), 2):
        kept, dropped = sorted(pair, key=lambda fish: -is_called[fish].sum())
        is_alike = (genotypes[kept] == genotypes[dropped]).all(axis=1)
        if is_alike[is_called[kept] & is_called[dropped]].mean() >= 0.95:
            expected.add((dropped, kept))
    found = find_duplicates(long_genotypes(alleles))
    assert 10 < len(expected) < 40
    assert set(zip(found.sample_id, found.duplicate_of, strict=True)) == expected


def test_three_copies_point_to_the_most_complete():
    alleles = np.random.default_rng(4).integers(1, 20, (10, 14, 2))
    alleles[0] = alleles[1] = alleles[2]
    alleles[0, :2] = alleles[1, 5] = 0
    found = find_duplicates(long_genotypes(alleles))
    assert found.to_numpy().tolist() == [[1, 2, 13, 13], [0, 2, 12, 12]]


def test_a_panel_too_small_to_tell_fish_apart_finds_no_duplicates():
    alleles = np.random.default_rng(5).integers(1, 3, (200, 4, 2))
    assert find_duplicates(long_genotypes(alleles)).empty
