"""`carcass_open` against a plain twin of its likelihood, and against rivers with a known truth."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import approx_fprime

from salmonrun.carcass import simulate_counts
from salmonrun.carcass.corrected import WeeklyYear, petersen_corrected
from salmonrun.carcass.open_model.classes import BIN_MM
from salmonrun.carcass.open_model.likelihood import Design, Likelihood
from salmonrun.carcass.open_model.season import estimate_open
from salmonrun.carcass.open_model.tags import TagLoss, easy_tags_p_value
from salmonrun.carcass.simulate import JACK_MAX_LENGTH_MM, draw_fish
from salmonrun.carcass.simulate_river import CarcassDesign, draw_sightings, histories_of
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.core.cautions import items_of
from salmonrun.runtime.project import PROJECT_DIR

RIVER = CarcassDesign(spawners=4000, weeks=12, weeks_to_rot=1.5, jack_share=0.25)


class Season:
    def __init__(self, seed=1, **options):
        self.design, self.rng = replace(RIVER, **options), np.random.default_rng(seed)
        self.fish = draw_fish(self.design, self.rng)
        self.sightings = draw_sightings(self.design, self.fish, self.rng)
        self.measured = simulate_counts.class_counts(self.design, self.fish, self.sightings)
        self.counts = self.measured.binned()

    def estimate(self, loss=None, draws=200):
        loss = loss or simulate_counts.tag_loss(self.sightings)
        return estimate_open(self.counts, loss, draws, self.rng)

    def survey(self):
        histories = histories_of(self.design, len(self.fish), self.sightings)
        return WeeklySurvey.from_histories(self.design.surveyed_weeks, histories)

    def tallies(self):
        survey = self.survey()
        return survey.tagged.sum(), survey.captured.sum(), survey.recovered.sum()


def codes(estimate):
    return {item.code for item in items_of(estimate.caution)}


def plain_log_likelihood(season, capture, persistence):
    """Each history's chance, summed over the gap in which its carcass vanished."""
    counts, total = season.measured, 0.0
    found = capture / counts.one_in[:, None]
    stays = persistence ** np.diff(counts.weeks)[:, None]
    classes = {(sex, length): place for place, (sex, _, length) in enumerate(counts.labels)}
    for index, history in season.sightings.groupby("fish"):
        if not history.is_left.iloc[0]:
            continue
        fish = season.fish.iloc[index]
        p, s = (it[:, classes[fish.is_female, fish.fork_length_mm]] for it in (found, stays))
        first, last, chance = history.survey.min(), history.survey.max(), 0.0
        for end in range(last, len(p)) if history.is_left.iloc[-1] else [last]:
            later = np.arange(first + 1, end + 1)
            sightings = np.where(np.isin(later, history.survey), p[later], 1 - p[later]).prod()
            vanishes = 1 - s[end] if history.is_left.iloc[-1] and end < len(s) else 1
            chance += s[first:end].prod() * sightings * vanishes
        total += np.log(chance)
    return total


def test_the_likelihood_is_that_of_whole_histories_and_has_the_gradient_that_it_states():
    season = Season(spawners=400, weeks=8, missed_week=4, chop_rate=0.5, subsampled_weeks=(5,))
    likelihood = Likelihood(season.measured, Design.of(season.measured, is_full=True))
    parameters = season.rng.normal(0, 0.3, len(likelihood.design.terms))
    plain = plain_log_likelihood(season, *likelihood.design.rates(parameters))
    assert likelihood.evaluate(parameters)[0] == pytest.approx(plain)
    lossy = replace(likelihood, tag_loss=0.1)
    slopes = approx_fprime(parameters, lambda at: lossy.evaluate(at)[0], 1e-6)
    assert lossy.evaluate(parameters)[1] == pytest.approx(slopes, abs=1e-3)


@pytest.mark.parametrize(
    "options",
    [
        {"size_effect": 0.5},
        {"size_loss_effect": 0.3, "male_loss_ratio": 1.3},
        {"half_seen_mm": 550},
        {"capture_sd": 0.8, "loss_sd": 0.5},
        {"subsampled_weeks": (5, 6, 7), "handled_one_in": 3},
        {"tag_loss_rate": 0.15, "double_tag_share": 0.3},
    ],
    ids=lambda options: next(iter(options)),
)
def test_a_huge_run_and_its_jacks_are_recovered(options):
    season = Season(spawners=100_000, **options)
    fit, total = season.estimate()
    assert total.estimate == pytest.approx(100_000, rel=0.03)
    jacks = fit.spawners[fit.counts.labels[:, 1] == 1].sum()
    assert jacks == pytest.approx((season.fish.fork_length_mm <= JACK_MAX_LENGTH_MM).sum(), rel=0.1)
    assert fit.expansion.by_week().sum() == pytest.approx(total.estimate)


def test_a_flood_is_found_and_its_unknown_day_widens_the_interval():
    calm_fit, calm = Season(spawners=30_000, missed_week=6).estimate()
    fit, total = Season(spawners=30_000, missed_week=6, flushed_share=0.7).estimate()
    assert fit.average.chance_of("persistence_flood") > 0.9
    assert calm_fit.average.chance_of("persistence_flood") < 0.3
    assert total.lower_95 < 30_000 < total.upper_95
    assert total.cv > 3 * calm.cv


def test_sound_seasons_fall_back_to_constant_rates_and_state_their_spread():
    fits, totals = zip(*(Season(seed, spawners=1500).estimate() for seed in range(40)), strict=True)
    for term in ("capture_size", "capture_sex", "capture_week", "persistence_week"):
        assert np.median([fit.average.chance_of(term) for fit in fits]) < 0.35
    spread = np.std([total.estimate for total in totals])
    assert np.mean([total.se for total in totals]) == pytest.approx(spread, rel=0.3)
    assert not any(total.caution for total in totals)


def test_a_stated_tag_loss_corrects_the_estimate_and_its_error_widens_it():
    season = Season(spawners=40_000, tag_loss_rate=0.1)
    ignored, exact, rough = (season.estimate(TagLoss(*it))[1] for it in ((), (0.1,), (0.1, 0.03)))
    assert ignored.lower_95 > 42_000
    assert exact.lower_95 < 40_000 < exact.upper_95
    # The estimate falls by about a point for each point of loss.
    assert rough.cv == pytest.approx(np.hypot(exact.cv, 0.03), rel=0.3)
    assert (codes(exact), codes(rough)) == ({"tag_loss_taken_as_known"}, set())


def test_a_few_double_tags_invent_no_loss_and_replace_no_stated_rate():
    row = {"with_both": 2, "with_one": 0, "tag_loss_rate": None, "tag_loss_se": None}
    assert TagLoss.from_row(row) == TagLoss()
    stated = row | {"with_one": 1, "tag_loss_rate": 0.05, "tag_loss_se": 0.01}
    assert TagLoss.from_row(stated) == TagLoss(0.05, 0.01)
    assert TagLoss.from_row(stated | {"with_both": 99}).rate == pytest.approx(1 / 200)


def test_double_tags_give_the_rate_of_loss():
    # Of 1,000 pairs at a loss of 0.1, 810 keep both and 180 keep one.
    assert TagLoss.from_double_tags(810, 180).rate == pytest.approx(0.1, abs=1e-3)
    rng = np.random.default_rng(1)
    losses = [
        TagLoss.from_double_tags(*it[:2]) for it in rng.multinomial(200, [0.81, 0.18, 0.01], 500)
    ]
    spread = np.std([loss.rate for loss in losses])
    assert np.mean([loss.se for loss in losses]) == pytest.approx(spread, rel=0.1)


def test_the_test_of_easy_tags_holds_its_level_under_selection_and_sees_a_handled_carcass():
    options = {"spawners": 2000, "chop_rate": 0.2, "size_effect": 0.5, "capture_sd": 0.5}
    p_values = [easy_tags_p_value(Season(seed, **options).counts) for seed in range(30)]
    assert np.mean(p_values) == pytest.approx(0.5, abs=0.15)
    assert easy_tags_p_value(Season(chop_rate=0, handling_effect=1.2).counts) < 0.01
    assert easy_tags_p_value(Season(handling_effect=1.2).counts) is None


def test_a_total_that_rests_on_fish_that_are_hardly_found_says_so():
    _, total = Season(spawners=30_000, size_effect=1.4, capture_rate=0.25).estimate()
    assert "few_carry_the_total" in codes(total)
    assert not Season(spawners=30_000, capture_rate=0.03).estimate()[1].caution


def test_a_survey_that_stops_before_the_run_ends_says_so_and_lasting_carcasses_do_not():
    season = Season(capture_rate=0.15, persistence=0.9)
    assert season.counts.captured[-1].sum() > 0.05 * season.counts.captured.sum()
    assert not season.estimate()[1].caution
    early = season.sightings[season.sightings.survey < 8]
    season.counts = simulate_counts.class_counts(
        replace(RIVER, weeks=8), season.fish, early
    ).binned()
    assert "survey_missed_the_ends" in codes(season.estimate()[1])


def test_unreadable_tags_keep_the_surveys_totals():
    season = Season(chop_rate=0.5, size_effect=0.4)
    smudged = season.sightings[~season.sightings.is_first].sample(frac=0.3, random_state=1)
    last = season.sightings.drop_duplicates("record", keep="last").index
    read = season.sightings.drop(smudged.index.intersection(last))
    counts = simulate_counts.class_counts(season.design, season.fish, read).binned()
    filled, survey = counts.with_unreadable(season.survey()), season.survey()
    assert counts.resighted.sum() < 0.85 * survey.resighted.sum()
    assert filled.resighted.sum(axis=1) == pytest.approx(survey.resighted.sum(axis=0))
    assert filled.seen_later.sum(axis=1) == pytest.approx(survey.resighted.sum(axis=1))
    assert filled.missed.sum(axis=1) == pytest.approx(season.counts.missed.sum(axis=1))
    assert (filled.seen_later <= filled.released + 1e-9).all()


@settings(max_examples=40)
@given(
    spawners=st.integers(5, 400),
    capture_rate=st.sampled_from([0.05, 0.5, 0.999]),
    persistence=st.sampled_from([0.05, 0.7, 0.999]),
    chop_rate=st.sampled_from([0, 1]),
    last_gap=st.sampled_from([1, 150]),
    loss=st.sampled_from([TagLoss(), TagLoss(0.9, 0.5)]),
)
def test_any_season_gives_a_sound_estimate_or_a_reason(last_gap, loss, **options):
    counts = Season(weeks=5, **options).counts
    counts = replace(counts, weeks=np.array([1, 2, 3, 4, 4 + last_gap]))
    _, total = estimate_open(counts, loss, 100, np.random.default_rng(1))
    assert total.caution or total.se is not None
    if total.se is not None:
        assert 0 <= total.lower_95 <= total.estimate <= total.upper_95 < np.inf
        assert total.lower_95 >= (counts.captured - (loss.rate > 0) * counts.tagged).sum() - 1e-6


def weekly_year(seed, **options):
    season = Season(seed, spawners=40_000, **options)
    fit, total = season.estimate()
    return WeeklyYear.of(2000 + seed, total, fit.usual_rates()[0], season.tallies())


def test_the_corrected_petersen_holds_whatever_share_is_tagged_and_owns_up_to_faster_loss():
    years = [weekly_year(1)]
    for weeks_to_rot in (0.4, 4):
        tallies = Season(2, spawners=40_000, weeks_to_rot=weeks_to_rot).tallies()
        like = petersen_corrected(*tallies, years)
        assert like.estimate == pytest.approx(40_000, rel=0.04)
    unlike = petersen_corrected(*Season(2, spawners=40_000, persistence=0.49).tallies(), years)
    assert unlike.lower_95 < 40_000 < unlike.upper_95
    assert codes(unlike) == {"few_weekly_years"}


def test_three_weekly_years_give_the_scatter_of_the_correction():
    years = [WeeklyYear(2000, multiplier, 0.001, 0.5, 0.5) for multiplier in (0.7, 0.8, 0.9)]
    total = petersen_corrected(10**6, 3 * 10**6, 5 * 10**5, years)
    logs = np.log([0.7, 0.8, 0.9])
    assert total.estimate == pytest.approx(6e6 * np.exp(logs.mean()), rel=1e-4)
    margin = 4.303 * logs.std(ddof=1) * np.sqrt(4 / 3)
    assert np.log(total.upper_95 / total.estimate) == pytest.approx(margin, rel=1e-3)
    assert codes(total) == {"corrected_from_other_years"}


def test_each_class_of_length_in_the_traits_lies_within_one_of_the_model():
    sql = (PROJECT_DIR / "models/carcass/tallies/int_carcass_traits.sql").read_text()
    assert BIN_MM % int(re.search(r"set bin_mm = (\d+)", sql)[1]) == 0
