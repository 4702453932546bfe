"""The Petersen, stratified and open models against peers, plain twins and known truths."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import minimize
from scipy.special import expit
from scipy.stats import chi2_contingency

from harness import real_path
from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.petersen import petersen_examined, petersen_first_sight
from salmonrun.carcass.simulate import CarcassDesign, draw_fish, draw_histories
from salmonrun.carcass.strata import Strata, pooling_tests
from salmonrun.carcass.stratified import pool_and_fit
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.core.errors import UsageError


def strata_of(recovered, tagged, untagged):
    spans = [(week, week) for week in range(9)]
    counts = (np.array(values, float) for values in (recovered, tagged, untagged))
    return Strata(*counts, spans[: len(tagged)], spans[: len(untagged)])


def spas_strata(name):
    table = np.loadtxt(real_path("stratified_tags") / f"{name}.csv", delimiter=",")
    return strata_of(table[:-1, :-1], table[:-1].sum(axis=1), table[-1, :-1])


def stratified(strata, min_recoveries=0):
    return pool_and_fit(strata, min_recoveries, np.random.default_rng(1))[1].estimate


def simulated(seed=1, **options):
    design, rng = CarcassDesign(**options), np.random.default_rng(seed)
    return design.surveyed_weeks, draw_histories(design, draw_fish(design, rng), rng)


def cjs(weeks, histories, replicates=100):
    survey = WeeklySurvey.from_histories(weeks, histories)
    return fit_cjs(survey, replicates, np.random.default_rng(1))


@pytest.mark.parametrize(
    ("name", "estimate", "se"), [("Conne1992", 71127, 2246), ("HarrisonF2011", 78159, 14676)]
)
def test_unpooled_fit_matches_spas(name, estimate, se):
    found = stratified(spas_strata(name))
    assert found.estimate == pytest.approx(estimate, rel=0.001)
    assert found.se == pytest.approx(se, rel=0.01)


def test_conne_1991_needs_pooling():
    strata = spas_strata("Conne1991")
    assert "no maximum" in stratified(strata).caution
    last_rows_pooled = strata.merged([0, 1, 2, 3, 4], [0, 1, 2, 3, 4, 5])
    assert stratified(last_rows_pooled).estimate == pytest.approx(67322, rel=0.001)
    assert stratified(strata, 1).estimate == pytest.approx(66971, rel=0.01)


def test_a_diagonal_matrix_is_a_sum_of_petersen_estimates():
    found = stratified(strata_of([[20, 0], [0, 10]], [100, 50], [200, 300]))
    assert found.estimate == pytest.approx(100 * 220 / 20 + 50 * 310 / 10)
    assert found.variance == pytest.approx(
        100 * 220 * 80 * 200 / 20**3 + 50 * 310 * 40 * 300 / 10**3
    )


def test_a_negative_closed_form_gives_a_fit_on_the_bound():
    strata = strata_of([[20, 10], [0, 20]], [100, 100], [400, 50])
    assert np.linalg.solve(strata.recovered.T, strata.untagged).min() < 0
    found = stratified(strata)
    # With no untagged in row 2, row 1's 30 recoveries and 70 others stand for all 450.
    assert found.estimate == pytest.approx(200 + 450 * 100 / 30, rel=1e-4)
    assert "bound" in found.caution


def test_rows_that_cannot_be_told_apart_are_pooled():
    strata = strata_of([[10, 10], [10, 10]], [50, 200], [100, 100])
    assert "too much alike" in stratified(strata).caution
    assert stratified(strata, 1).estimate == pytest.approx(250 * 240 / 40)


def test_the_sparsest_stratum_joins_its_sparser_neighbour():
    pooled = strata_of(np.diag([30, 2, 8, 40]), [99] * 4, [99] * 4).pooled(5)
    assert pooled.tag_spans == pooled.recovery_spans == [(0, 0), (1, 2), (3, 3)]
    assert pooled.tagged.tolist() == [99, 198, 99]


def test_pooling_tests_match_scipy():
    mixing, proportions = pooling_tests(strata_of([[20, 9], [1, 30]], [100, 60], [200, 390]))
    for test, table in (mixing, [[29, 31], [71, 29]]), (proportions, [[21, 39], [200, 390]]):
        assert test.p_value == pytest.approx(chi2_contingency(table, correction=False).pvalue)
    assert (mixing.is_passed, proportions.is_passed) == (False, True)


def plain_cjs(weeks, histories):
    """p and φ from the likelihood of each history, summed over the week in which it vanished."""
    patterns, counts = np.unique(
        histories[(histories == 1).any(axis=1)], axis=0, return_counts=True
    )

    def chance(history, p, phi):
        first, *_, last = np.flatnonzero(history)[[0, -1]]
        total = 0
        for end in [last] if history[last] == 2 else range(last, len(weeks)):
            sightings = np.where(history[first + 1 : end + 1], p, 1 - p).prod()
            is_final = history[last] == 2 or end == len(weeks) - 1
            vanishes = 1 if is_final else 1 - phi ** (weeks[end + 1] - weeks[end])
            total += phi ** (weeks[end] - weeks[first]) * sightings * vanishes
        return total

    def loss(logits):
        return -counts @ np.log([chance(history, *expit(logits)) for history in patterns])

    return expit(minimize(loss, [0, 0]).x)


def test_cjs_matches_the_likelihood_of_whole_histories():
    weeks, histories = simulated(spawners=1500, weeks=7, missed_week=4, chop_rate=0.5)
    fit = cjs(weeks, histories)
    assert [fit.capture, fit.persistence] == pytest.approx(plain_cjs(weeks, histories), abs=1e-4)


@pytest.mark.parametrize("options", [{}, {"missed_week": 7}, {"chop_rate": 0, "persistence": 0.5}])
def test_cjs_recovers_the_truth(options):
    fit = cjs(*simulated(spawners=100_000, **options))
    assert fit.estimate.estimate == pytest.approx(100_000, rel=0.02)
    assert fit.capture == pytest.approx(0.45, abs=0.015)
    assert fit.failed_replicates == 0


def test_the_bootstrap_gives_the_spread_between_seasons():
    fits = [cjs(*simulated(seed, spawners=1500)).estimate for seed in range(60)]
    spread = np.std([fit.estimate for fit in fits])
    assert np.mean([fit.se for fit in fits]) == pytest.approx(spread, rel=0.25)


def test_the_test_of_fit_holds_its_level_and_sees_a_changing_capture_rate():
    p_values = [cjs(*simulated(seed)).fit_p_value for seed in range(40)]
    assert np.mean(p_values) == pytest.approx(0.5, abs=0.15)
    assert "fit the weeks poorly" in cjs(*simulated(capture_sd=0.8)).estimate.caution


def test_cjs_says_when_the_survey_missed_the_ends_of_the_run():
    weeks, histories = simulated()
    assert "first and last surveys" in cjs(weeks[3:10], histories[:, 3:10]).estimate.caution
    assert "needs 4" in cjs(weeks[5:8], histories[:, 5:8]).estimate.caution


def test_cjs_says_when_the_first_survey_came_late_in_the_rise():
    weeks, histories = simulated(spawners=20_000)
    late = cjs(weeks[3:], histories[:, 3:]).estimate
    assert late.upper_95 < 20_000
    assert "first and last surveys" in late.caution


def test_cjs_says_when_a_stray_date_opens_a_long_gap():
    weeks, histories = simulated()
    weeks, histories = np.array([-20, *weeks[2:]]), histories[:, 1:] * (weeks[1:] > 2)
    stray = cjs(weeks, histories).estimate
    assert stray.lower_95 > 5000
    assert "no survey between weeks -20 and 3" in stray.caution
    assert cjs(*simulated(missed_week=7)).estimate.caution is None


def test_cjs_does_not_meet_the_standard_on_a_few_resightings_without_a_word():
    fits = [cjs(*simulated(seed, spawners=70)).estimate for seed in range(30)]
    lucky = [fit for fit in fits if fit.cv and fit.cv <= 0.15]
    assert np.mean([fit.estimate for fit in lucky]) < 65
    assert all("fewer than 20 resightings" in fit.caution for fit in lucky)


def test_unreadable_tags_are_shared_as_the_readable_ones_fall():
    weeks = pd.DataFrame({"week": [1, 2, 3, 4], "captured": 50, "tagged": 10, "released": 10})
    cells = pd.DataFrame(
        [(1, 3, 1), (2, 3, 3), (None, 3, 2), (None, 4, 12)],
        columns=["tag_week", "recovery_week", "recovered"],
    )
    survey = WeeklySurvey.from_tallies(weeks, cells.assign(resighted=cells.recovered))
    assert survey.resighted[:, 2].tolist() == [1.5, 4.5, 0, 0]
    # Week 4 has no readable tag, and the latest week has only ten out.
    assert survey.resighted[:, 3].tolist() == [0, 2, 10, 0]
    assert (survey.recovered == survey.resighted).all()


@given(arrays(np.int8, st.tuples(st.integers(1, 25), st.just(5)), elements=st.integers(0, 2)))
def test_any_histories_give_a_sound_estimate_or_a_reason(histories):
    survey = WeeklySurvey.from_histories(np.array([1, 2, 3, 5, 60]), histories)
    tallies = survey.tagged.sum(), survey.captured.sum(), survey.recovered.sum()
    for found in (
        petersen_first_sight(*tallies),
        petersen_examined(*tallies),
        stratified(Strata.from_survey(survey), 1),
        fit_cjs(survey, 100, np.random.default_rng(1)).estimate,
    ):
        assert found.caution or found.se is not None
        if found.se is not None:
            assert 0 <= found.lower_95 <= found.estimate * (1 + 1e-9) <= found.upper_95 * (1 + 1e-8)
            assert np.isfinite([found.se, found.upper_95]).all()
            assert found.estimate >= survey.captured.sum() * (1 - 1e-9)


@pytest.mark.parametrize("options", [{"weeks": 2}, {"persistence": 1}, {"missed_week": 20}])
def test_an_impossible_design_is_refused(options):
    with pytest.raises(UsageError):
        CarcassDesign(**options)


def test_a_survey_that_recovers_every_tag_gives_a_minimum_and_no_cv():
    estimate = petersen_examined(tagged=8, captured=20, recovered=8)
    assert (estimate.estimate, estimate.cv, estimate.upper_95) == (20, None, None)
    assert "a minimum" in estimate.caution
