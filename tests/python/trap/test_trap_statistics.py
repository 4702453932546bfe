import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmonrun.core.errors import UsageError
from salmonrun.trap.catch import catch_dispersion, expand_by_hours, interpolate_gaps, ramp_tails
from salmonrun.trap.efficiency import flag_outliers, judge_trials, pool_weeks, weekly_variation
from salmonrun.trap.outmigrants import expand_catch, pooled, stratified
from salmonrun.trap.simulate import TrapDesign


def test_tails_reproduce_the_snoqualmie_weeks():
    """Table 5 of Seamons et al. 2013, from its weeks 8 and 25."""
    weeks = np.arange(1, 31)
    series = np.zeros((2, 30))
    series[0, [7, 24]] = 910, 1527
    ramped = ramp_tails(series, (weeks < 8) | (weeks > 25))[0]
    assert ramped[:8].tolist() == [0, 130, 260, 390, 520, 650, 780, 910]
    assert ramped[24:].round().tolist() == [1527, 1222, 916, 611, 305, 0]  # printed 306


def test_a_gap_is_filled_by_the_hour_and_known_weeks_are_kept():
    series = np.array([[168, np.nan, np.nan, 672], [5, np.nan, np.nan, 7]])
    filled = interpolate_gaps(series, np.array([168.0, 192, 168, 168]))
    assert filled[0] == pytest.approx([168, 2 * 192, 3 * 168, 672])
    assert filled[1, [0, 3]].tolist() == [5, 7]
    assert filled[1, 1:3].sum() == pytest.approx((384 + 504) ** 2)


def test_expansion_by_hours_has_the_error_that_it_states():
    rng = np.random.default_rng(1)
    nights = rng.poisson(rng.gamma(4, 10, (4000, 7)))
    fished = nights[:, :3]
    periods = pd.DataFrame({"week_order": np.repeat(np.arange(4000), 3), "caught": fished.ravel()})
    dispersion = catch_dispersion(periods.assign(trap=None, diel="night", hours_fished=12.0))
    assert dispersion == pytest.approx(0.25, rel=0.1)
    strata = pd.DataFrame({"caught": fished.sum(1), "hours": 84, "hours_fished": 36, "periods": 3})
    catch, variance = expand_by_hours(strata, dispersion)
    assert variance.mean() == pytest.approx(np.var(catch - nights.sum(1)), rel=0.08)


def test_expansion_by_efficiency_is_unbiased_and_so_is_its_variance():
    rng = np.random.default_rng(2)
    catch, recaptured = rng.binomial(50_000, 0.03, 20_000), rng.binomial(800, 0.03, 20_000)
    estimates, variances = expand_catch(catch, 0, 800, recaptured)
    assert estimates.mean() == pytest.approx(50_000, rel=0.005)
    assert variances.mean() == pytest.approx(estimates.var(), rel=0.06)


@pytest.mark.parametrize(
    ("recaptured", "flagged"),
    [
        ([30, 35, 2, 28, 31], [2]),
        ([30, 35, 200, 28, 31], [2]),
        ([2, 35, 30, 28, 31], [0]),
        ([30, 35, 30, 28, 0], [4]),
        ([30, 35, 33, 2, 1, 3], []),  # a lasting change
        ([3, 2, 0, 3, 2], []),  # chance
        ([30, 35, 12, 28, 31], []),  # real, but not far
        ([40, 42, 38, 28, 0, 0, 22], [4, 5]),  # two failures, and a good last trial
        ([40, 1, 0, 42, 38], [1, 2]),
        ([20, 21, 19, 0, 0, 11, 12], [3, 4]),
        ([14, 32, 0, 0, 0, 2], []),  # a lasting fall
        ([30, 1], []),  # nothing says which is wrong
    ],
)
def test_outliers(recaptured, flagged):
    flags = flag_outliers(np.full(len(recaptured), 1000), np.array(recaptured), 4)
    assert np.flatnonzero(flags).tolist() == flagged


def test_trial_limits_are_those_of_binom_test_in_r():
    trials = pd.DataFrame({"released": 10, "recaptured": [0, 5, 10], "is_wanted": None})
    judged = judge_trials(trials, 4)
    assert judged["lower_95"].tolist() == pytest.approx([0, 0.187086, 0.691503], abs=1e-6)
    assert judged["upper_95"].tolist() == pytest.approx([0.308497, 0.812914, 1], abs=1e-6)


def test_weeks_pool_forward_and_those_without_trials_join_the_nearest():
    released = np.array([0, 100, 100, 0, 0, 100, 100, 0.0])
    recaptured = np.array([0, 4, 7, 0, 0, 12, 3, 0.0])
    assert pool_weeks(released, recaptured, 10).tolist() == [0, 0, 0, 0, 1, 1, 1, 1]
    assert pool_weeks(released, recaptured, 99).tolist() == [0] * 8


def test_pooling_unlike_weeks_is_cautioned():
    series, released = np.ones((2, 3)), np.full(3, 1000.0)
    assert stratified(series, released, np.array([20.0, 0, 1]), 7).total.caution
    assert stratified(series, released, np.array([4.0, 2, 3]), 7).total.caution is None


@pytest.mark.parametrize("cv", [0, 0.4])
def test_weekly_variation_is_net_of_binomial_noise(cv):
    rng = np.random.default_rng(3)
    released = rng.integers(100, 900, 5000)
    recaptured = rng.binomial(released, 0.03 * rng.lognormal(0, np.log1p(cv**2) ** 0.5, 5000))
    assert weekly_variation(released, recaptured) == pytest.approx(cv**2, abs=0.015)


@given(st.lists(st.tuples(*[st.integers(0, 500)] * 3), min_size=1, max_size=12))
def test_any_season_gives_finite_limits_and_one_stratum_equals_pooling(weeks):
    catch, missed, recaptured = np.array([*weeks, (1, 1, 1)], dtype=float).T
    series, released = np.array([catch, catch]), missed + recaptured
    result = stratified(series, released, recaptured, 10)
    assert 0 < result.total.lower_95 <= result.total.estimate <= result.total.upper_95 < np.inf
    assert result.weeks["outmigrants"].sum() == pytest.approx(result.total.estimate)
    as_one = stratified(series, released, recaptured, 10**6).total
    assert as_one.estimate == pytest.approx(pooled(series, released, recaptured).total.estimate)


@pytest.mark.parametrize(
    "options",
    [{"efficiency": 2}, {"nights_fished": 8}, {"weeks": 0}, {"hatchery_release_day": 140}],
)
def test_an_impossible_design_is_refused(options):
    with pytest.raises(UsageError):
        TrapDesign(**options)
