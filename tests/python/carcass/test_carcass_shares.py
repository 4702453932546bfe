"""Ages, hatchery shares, eggs, splits and the filling of a reach."""

import numpy as np
import pytest
from scipy.stats import binomtest, t

from salmonrun.carcass.ages import corrected_shares, kimura_chikuni, shares_as_given
from salmonrun.carcass.eggs import Spawning, eggs_laid
from salmonrun.carcass.hatchery import by_clip_rate, by_tag_expansion
from salmonrun.carcass.shares import part_of, sampled_share
from salmonrun.carcass.unsurveyed import given_addition, mean_addition, with_additions
from salmonrun.core.estimate import Estimate

VALIDATION = {(2, 2): 90, (3, 2): 10, (2, 3): 5, (3, 3): 80, (4, 3): 15, (3, 4): 20, (4, 4): 80}
RATES = np.array([[90, 5, 0], [10, 80, 20], [0, 15, 80]]) / 100


@pytest.mark.parametrize("count", [0, 3, 40])
def test_limits_of_a_share_are_wilsons(count):
    share = sampled_share(count / 40, 40)
    expected = binomtest(count, 40).proportion_ci(method="wilson")
    assert (share.lower_95, share.upper_95) == pytest.approx(expected, abs=1e-4)


def test_the_correction_undoes_known_misreading():
    read = dict(zip([2, 3, 4], 1000 * RATES @ [0.2, 0.5, 0.3], strict=True))
    shares = corrected_shares(read, VALIDATION, jack_max_age=2)
    assert {age: share.estimate for age, share in shares.items()} == pytest.approx(
        {"2": 0.2, "3": 0.5, "4": 0.3, "jack": 0.2, "adult": 0.8}
    )


def test_the_correction_stays_positive_where_the_inverse_does_not():
    read = np.array([0.3, 0.68, 0.02])
    assert np.linalg.solve(RATES, read).min() < 0
    jacks = np.linspace(0, 1, 10_001)[1:-1]
    likelihood = read @ np.log(RATES @ [jacks, 1 - jacks, 0 * jacks])
    best = jacks[likelihood.argmax()]
    assert kimura_chikuni(read, RATES) == pytest.approx([best, 1 - best, 0], abs=1e-4)


def test_the_corrections_variance_matches_resampling():
    rng, truth = np.random.default_rng(1), np.array([0.2, 0.5, 0.3])
    rates = rng.multinomial(100, RATES.T, size=(20_000, 3)).transpose(0, 2, 1) / 100
    read = rng.multinomial(1000, RATES @ truth, size=20_000) / 1000
    spread = np.linalg.solve(rates, read[:, :, None])[:, :, 0].std(axis=0)
    shares = corrected_shares(
        dict(zip([2, 3, 4], 1000 * RATES @ truth, strict=True)), VALIDATION, 2
    )
    assert [shares[age].se for age in "234"] == pytest.approx(spread, rel=0.06)


def test_a_validation_that_lacks_or_confuses_ages_says_so():
    assert "no fish of age 5" in corrected_shares({3: 50, 5: 2}, VALIDATION, 2)["5"].caution
    confused = corrected_shares({3: 50, 4: 2}, {(3, 3): 9, (3, 4): 9}, 2)
    assert confused["3"].estimate is None


def test_given_shares_have_no_variance_without_a_sample_size():
    assert shares_as_given({2: 0.1, 3: 0.9}, None, 2)["jack"].se is None
    assert shares_as_given({2: 0.1, 3: 0.9}, 100, 2)["jack"].se == pytest.approx(0.03)


def test_the_variance_of_a_part_matches_sampling_from_a_finite_run():
    rng = np.random.default_rng(1)
    parts = rng.normal(1000, 50, 100_000) * rng.hypergeometric(300, 700, 500, 100_000) / 500
    part = part_of(Estimate.normal(1000, 50**2), sampled_share(0.3, 500))
    assert part.se == pytest.approx(parts.std(), rel=0.01)
    limits = np.quantile(parts, [0.025, 0.975])
    assert [part.lower_95, part.upper_95] == pytest.approx(limits, rel=0.01)


def test_a_share_of_zero_keeps_an_upper_limit():
    part = part_of(Estimate.normal(1000, 50**2), sampled_share(0, 100))
    assert (part.estimate, part.lower_95) == (0, 0)
    assert part.upper_95 == pytest.approx(37, abs=1)


def test_one_fish_does_not_give_a_precise_share():
    total = Estimate.normal(1000, 50**2)
    share = sampled_share(1, 1)
    assert share.variance == pytest.approx(3 / 5 * 2 / 5 / 5)
    for found in part_of(total, share), eggs_laid(total, Spawning(1, 0, 0), 3000, 0.5):
        assert found.cv > 0.2
        assert "only 1 fish" in found.caution


def test_tags_with_one_multiplier_are_the_clip_rate():
    # Each of 20 tags stands for 4 fish, so the sum's variance is 20 × 4 × 3.
    assert by_tag_expansion(400, 80, 240) == by_clip_rate(400, 20, 0.25)
    assert by_clip_rate(400, 20, 0.25).se == pytest.approx(4 * (0.05 * 0.95 / 400) ** 0.5)


def test_a_hatchery_share_above_one_is_explained():
    share = by_clip_rate(100, 30, 0.25)
    assert (share.estimate, share.upper_95) == (1, 1)
    assert "120%" in share.caution


def test_partly_spawned_females_lay_their_share():
    eggs = eggs_laid(Estimate.normal(1e6, 0), Spawning(70, 20, 10), 3000, 0.5)
    laid = np.repeat([1, 0.5, 0], [70, 20, 10])
    assert eggs.estimate == pytest.approx(3e9 * laid.mean())
    assert eggs.se == pytest.approx(3e9 * laid.std() / 10, rel=1e-3)


def test_a_reach_is_filled_with_the_variance_of_one_more_year():
    whole = with_additions(Estimate.normal(1000, 0), [mean_addition("1", [180, 200, 220])])
    assert whole.estimate == 1200
    assert whole.variance == pytest.approx(400 * 4 / 3)
    assert whole.upper_95 == pytest.approx(1200 + t.ppf(0.975, 2) * whole.se)


def test_additions_that_are_given_or_cannot_be_made():
    surveyed = Estimate.normal(1000, 900)
    assert with_additions(surveyed, [given_addition("1", 229, 1600)]).se == pytest.approx(50)
    assert "leaves out" in with_additions(surveyed, [mean_addition("1", [])]).caution
    assert "no variance" in with_additions(surveyed, [mean_addition("1", [50])]).caution
