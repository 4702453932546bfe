import numpy as np
import pytest

from salmonrun.core.estimate import Estimate
from salmonrun.releases.contribution import TagSample, contribution, hatchery_spawners


def test_klamath_2011_lies_between_its_printed_multipliers():
    sample = TagSample(examined=761, clipped=77, snouts_taken=75, tags_found=75, tags_read=69)
    low, high = (contribution(sample, np.array([69]), np.array([pm])) for pm in (4.01, 4.17))
    assert low.carcasses == pytest.approx(77 * 4.01)
    assert low.carcasses < 311 < high.carcasses


def test_with_every_snout_read_the_variance_is_that_of_tagging():
    found = contribution(TagSample(500, 30, 30, 30, 30), np.array([20, 10]), np.array([4, 1]))
    assert (found.carcasses, found.variance) == pytest.approx((90, 20 * 4 * 3))


@pytest.mark.parametrize("codes", [[0], [0, 1]])
def test_variance_matches_simulated_tagging_and_lost_snouts(codes):
    rng, multipliers = np.random.default_rng(1), np.array([1.2, 5.0])
    found = []
    for _ in range(3000):
        tagged = rng.binomial([150, 200], 1 / multipliers)
        clipped = np.append(tagged, rng.poisson(15))
        snouts = rng.binomial(clipped, 0.7)
        read = rng.binomial(snouts[:2], 0.8)
        sample = TagSample(1000, clipped.sum(), snouts.sum(), snouts[:2].sum(), read.sum())
        found.append(contribution(sample, read[codes], multipliers[codes]))
    carcasses = np.array([row.carcasses for row in found])
    assert carcasses.mean() == pytest.approx(np.array([150, 200])[codes].sum(), rel=0.01)
    assert np.mean([row.variance for row in found]) == pytest.approx(carcasses.var(), rel=0.1)


def test_spawners_carry_the_error_of_the_escapement():
    share = contribution(TagSample(500, 50, 50, 50, 50), np.array([50]), np.array([4.0]))
    exact, rough = (hatchery_spawners(share, Estimate(5000, se)) for se in (0, 500))
    assert exact.estimate == rough.estimate == 2000
    assert exact.variance == pytest.approx(5000**2 * (600 / 500**2 + 0.9 * 0.4 * 0.6 / 500))
    assert rough.cv**2 == pytest.approx(exact.cv**2 * 0.99 + 0.01)
    assert hatchery_spawners(share, Estimate(None)).estimate is None
