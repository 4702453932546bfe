import numpy as np
import pytest
import statsmodels.api as sm

from salmonrun.calibration.lines import fit_regression, predict_by_ratio, predict_by_regression
from salmonrun.core.errors import UsageError
from salmonrun.redd.counts import Counts, Factors, area_under_curve, spawners_from_counts
from salmonrun.redd.simulate import ReddDesign

# Table 3 of Small et al. 2014.
REDD_BASED = np.array([616.0, 1671, 1001, 783, 1017, 1534])
GENETIC = np.array([1954.0, 1914, 1061, 1358, 1345, 1750])


def test_regression_and_its_prediction_limits_match_statsmodels():
    peer = sm.OLS(GENETIC, sm.add_constant(REDD_BASED)).fit()
    fit = fit_regression(REDD_BASED, GENETIC)
    ours = (fit.intercept, fit.slope, fit.slope_se, fit.r_squared)
    assert ours == pytest.approx((*peer.params, peer.bse[1], peer.rsquared))
    found = predict_by_regression(REDD_BASED, GENETIC, 900)
    limits = peer.get_prediction([1, 900]).conf_int(obs=True)[0]
    assert (found.lower_95, found.upper_95) == pytest.approx(tuple(limits))


def test_the_misprint_for_2010_gives_the_printed_r_squared():
    misprinted = np.where(GENETIC == 1358, 1308, GENETIC)
    assert fit_regression(REDD_BASED, misprinted).r_squared == pytest.approx(0.10, abs=0.005)
    assert fit_regression(REDD_BASED[1:], misprinted[1:]).r_squared == pytest.approx(0.8, abs=0.005)


def test_ratio_limits_cover_a_new_year():
    rng = np.random.default_rng(1)
    covered = 0
    for _ in range(2000):
        x = rng.lognormal(7, 0.4, 6)
        y = 1.4 * x * rng.lognormal(0, 0.25, 6)
        found = predict_by_ratio(x[1:], y[1:], x[0])
        covered += found.lower_95 < y[0] < found.upper_95
    assert 0.935 < covered / 2000 < 0.965


def test_predictions_say_what_is_wrong_with_them():
    x, y = np.array([100.0, 200, 300]), np.array([10.0, 220, 400])
    assert "outside the range" in predict_by_ratio(x, y, 900).caution
    assert "given as zero" in predict_by_regression(x, y, 100).caution
    assert predict_by_ratio(x[:1], y[:1], 50).se is None
    for found in (
        predict_by_regression(x, y, 5),
        predict_by_regression(x[:2], y[:2], 150),
        predict_by_regression(np.full(3, 9.0), y, 9),
        predict_by_ratio(x[:0], y[:0], 150),
        predict_by_ratio(x, y, 0),
    ):
        assert found.estimate is None
        assert found.caution


def test_area_under_curve_recovers_the_redds_with_the_error_that_it_states():
    rng = np.random.default_rng(2)
    days = np.arange(0, 127, 14)
    found = []
    for _ in range(600):
        built = rng.uniform(5, 80, (300, 1))
        faded = built + rng.uniform(14, 28, (300, 1))
        found.append(area_under_curve(days, ((built <= days) & (days < faded)).sum(0), 21))
    redds = np.array([curve.estimate for curve in found])
    assert redds.mean() == pytest.approx(300, rel=0.01)
    assert found[0].se == pytest.approx(redds.std(), rel=0.25)
    assert found[0].caution is None


@pytest.mark.parametrize(
    ("days", "visible", "redds", "caution"),
    [
        ([0], [40], 40, "began late"),
        ([0, 30, 60], [0, 42, 0], 60, "more than a redd life apart"),
        ([0, 7, 14], [0, 30, 0], 30, "peak count"),
    ],
)
def test_poor_flights_are_cautioned(days, visible, redds, caution):
    found = area_under_curve(days, visible, 21)
    assert found.estimate == pytest.approx(redds)
    assert caution in found.caution


def test_an_interval_needs_the_error_of_each_factor_in_use():
    factors = Factors(2.5, 21, spawners_per_redd_se=0.2)
    found = spawners_from_counts(Counts(ground_redds=100, fish_passed=50), factors)
    assert (found.estimate, found.se) == pytest.approx((300, 20))
    assert spawners_from_counts(Counts(aerial_redds=100), factors).se is None
    assert spawners_from_counts(Counts(ground_redds=100), Factors(2.5, 21)).se is None


@pytest.mark.parametrize(
    "options", [{"share_flown": 0.95}, {"spawners": -1}, {"redd_life_days": 0}]
)
def test_an_impossible_design_is_refused(options):
    with pytest.raises(UsageError):
        ReddDesign(**options)
