"""The driver-stock statistics against plain arithmetic, and what the rows say in hard cases."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmonrun.tags.driver_stock import run_by_fishery, run_with_shared_ratio, tag_ratios
from salmonrun.tags.season import DriverSeason
from salmonrun.tags.terminal_run import terminal_run_estimates

AGED = [("A", 4, 10, 50, 0), ("A", 5, 4, 36, 0), ("B", 4, 8, 22, 0), ("B", 5, 2, 18, 0)]


def make_season(aged=AGED, tags=None, areas=(), draws=4000, **fishery_columns):
    fisheries = {
        "fishery": ["A", "B"],
        "harvest": [40_000, 10_000],
        "harvest_variance": [0, 1e6],
        "proportion": [0.2, 0.3],
        "sd": [0.015, 0.03],
        "misclassification_factor": [1.1, 1.0],
        "sample_size": [600, 250],
        "exclusion_reason": None,
        "cautions": None,
    }
    by_age = {"age": [4, 5], "mark_rate": [0.8, 0.5]}
    for place, expanded, fraction in [("fishery", [200, 60], 0.25), ("terminal", [900, 180], 0.2)]:
        expanded = np.array((tags or {}).get(f"{place}_tags", expanded))
        by_age[f"{place}_tags"] = expanded
        by_age[f"{place}_tags_variance"] = expanded / fraction
        by_age[f"{place}_tags_recovered"] = np.round(expanded * fraction)
        by_age[f"{place}_tags_unexpanded"] = 0
    return DriverSeason(
        pd.DataFrame(fisheries | fishery_columns),
        pd.DataFrame(aged, columns=["fishery", "age", "marked", "unmarked", "mark_unknown"]),
        pd.DataFrame(by_age | (tags or {})),
        pd.DataFrame(areas, columns=["terminal_area", "age", "se_from_escapement"]),
        draws,
        seed=1,
    )


def rows(season, method="driver_stock_shared_ratio"):
    found = terminal_run_estimates(season, fully_recruited_age=4)
    return {(origin, age): row for name, origin, age, row in found if name == method}


def ratios(season):
    return tag_ratios(season.expanded_tags("fishery"), season.expanded_tags("terminal"))


def test_runs_follow_equations_1_to_7():
    found = rows(make_season())
    per_fish_a, per_fish_b = 40_000 * 0.2 * 1.1 / 100, 10_000 * 0.3 / 50
    marked, unmarked = 10 * per_fish_a + 8 * per_fish_b, 50 * per_fish_a + 22 * per_fish_b
    assert found["all", "4"].estimate == pytest.approx(4.5 * (marked + unmarked))
    assert found["hatchery", "4"].estimate == pytest.approx(4.5 * marked / 0.8)
    assert found["natural", "4"].estimate == pytest.approx(4.5 * (unmarked - marked * 0.2 / 0.8))
    assert found["all", "all"] == found["all", "4-5"]


def test_ratio_variance_is_equation_c2():
    expected = 4.5**4 / 900**2 * 200 / 0.25 + 4.5**2 / (0.2 * 900)
    assert ratios(make_season()).variance[0] == pytest.approx(expected)


def test_report_variance_is_equation_c1_term_by_term():
    season = make_season()
    samples, fractions, tags = season.samples, season.fractions["natural"], ratios(season)
    expected = 0
    for f, a in itertools.product(range(2), range(2)):
        pi, h, p = tags.ratio[a], samples.harvest[f], fractions.observed[f, a]
        v_pi, v_h = tags.variance[a], samples.harvest_variance[f]
        v_p = fractions.simulated[:, f, a].var(ddof=1)
        expected += v_pi * h**2 * p**2 + v_h * pi**2 * p**2 + v_p * h**2 * pi**2
        expected += v_pi * v_h * v_p - v_pi * v_h * p**2 - v_pi * v_p * h**2 - v_h * v_p * pi**2
        for b in range(a + 1, 2):
            covariance = -p * fractions.observed[f, b] / [100, 50][f]
            expected += 2 * pi * tags.ratio[b] * h**2 * covariance
    assert run_by_fishery(samples, fractions, tags).total_variance == pytest.approx(expected)


def test_shared_ratio_variance_matches_drawing_every_part():
    season, rng = make_season(draws=40_000), np.random.default_rng(2)
    samples, fractions, tags = season.samples, season.fractions["all"], ratios(season)
    pi = rng.normal(tags.ratio, np.sqrt(tags.variance), (season.draws, 2))
    harvest = rng.normal(samples.harvest, np.sqrt(samples.harvest_variance), (season.draws, 2))
    totals = np.einsum("da,df,dfa->d", pi, harvest, fractions.simulated)
    found = run_with_shared_ratio(samples, fractions, tags).total_variance
    assert math.sqrt(found) == pytest.approx(totals.std(), rel=0.02)


def test_splitting_a_fishery_shrinks_only_the_reports_standard_error():
    exact = {"sd": 0, "harvest_variance": 0, "misclassification_factor": 1, "proportion": 0.2}
    aged = [("A", 4, 0, 50, 0), ("B", 4, 0, 50, 0)]
    whole = make_season(aged, harvest=[20_000, 0], **exact)
    halves = make_season(aged, harvest=[10_000, 10_000], **exact)
    assert rows(halves)["all", "4"].se == pytest.approx(rows(whole)["all", "4"].se)
    report_halves, report_whole = (rows(s, "driver_stock")["all", "4"] for s in (halves, whole))
    assert report_halves.se == pytest.approx(report_whole.se / math.sqrt(2))


def test_an_estimated_escapement_adds_an_error_that_the_ages_share():
    season = make_season(areas=[("River", 4, 0.2 * 900), ("River", 5, 0.2 * 180)])
    exact, rough = rows(make_season())["all", "all"], rows(season)["all", "all"]
    assert rough.cv**2 == pytest.approx(exact.cv**2 + 0.2**2)
    assert rough.lower_95 < 0.85 * exact.lower_95
    assert rows(season, "driver_stock") == rows(make_season(), "driver_stock")


def test_limits_of_one_tag_are_those_of_a_poisson_count():
    tags = {"fishery_tags": [4, 0], "terminal_tags_variance": 0}
    season = make_season([("A", 4, 0, 9, 0), ("B", 4, 0, 9, 0)], tags, sd=0, harvest_variance=0)
    row = rows(season)["all", "4"]
    # Jeffreys' limits for a count of one are 0.108 and 4.674.
    assert row.estimate / row.lower_95 == pytest.approx(4.674, rel=0.1)
    assert row.estimate / row.upper_95 == pytest.approx(0.108, rel=0.2)


def test_an_age_without_tags_is_missing_and_its_totals_say_so():
    found = rows(make_season(tags={"fishery_tags": [200, 0]}))
    assert found["all", "5"].estimate is None
    assert "no indicator tag" in found["all", "5"].caution
    assert found["all", "all"].estimate == found["all", "4"].estimate
    assert "lacks age 5" in found["all", "all"].caution
    assert "17%" in found["all", "all"].caution


def test_totals_inherit_the_caution_of_one_tag():
    found = rows(make_season(tags={"fishery_tags": [200, 4]}))
    assert found["all", "4"].caution is None
    assert "Age 5 rests on one tag" in found["all", "5"].caution
    assert "Age 5 rests on one tag" in found["natural", "all"].caution


def test_a_few_unexpanded_tags_are_a_caution_and_many_leave_no_estimate():
    found = rows(make_season(tags={"terminal_tags_unexpanded": [2, 10]}))
    assert "leaves out 2" in found["all", "4"].caution
    assert found["all", "5"].estimate is None
    assert "could not be expanded" in found["all", "5"].caution


def test_an_impossible_split_leaves_the_combined_run():
    found = rows(make_season(tags={"mark_rate": [0.1, 0.1]}))
    assert all((row.estimate is None) == (origin != "all") for (origin, _), row in found.items())
    assert "negative" in found["hatchery", "all"].caution


def test_one_impossible_age_stays_in_totals_that_still_add_up():
    found = rows(make_season(tags={"mark_rate": [0.8, 0.09]}))
    assert found["natural", "5"].estimate is found["hatchery", "5"].estimate is None
    parts = found["natural", "all"].estimate + found["hatchery", "all"].estimate
    assert parts == pytest.approx(found["all", "all"].estimate)
    assert "below zero" in found["hatchery", "all"].caution


def test_fish_of_unknown_mark_are_marked_like_the_rest_of_their_age():
    known = rows(make_season([("A", 4, 10, 30, 0), ("B", 4, 5, 15, 0)]))
    unknown = rows(make_season([("A", 4, 10, 30, 0), ("B", 4, 0, 0, 20)]))
    assert unknown["hatchery", "4"].estimate == pytest.approx(known["hatchery", "4"].estimate)
    none_known = rows(make_season([("A", 4, 0, 0, 40), ("B", 4, 0, 0, 20)]))
    assert "known mark" in none_known["hatchery", "4"].caution
    assert none_known["all", "4"].estimate == pytest.approx(known["all", "4"].estimate)


def test_without_mark_rates_the_run_is_not_split():
    assert {origin for origin, _ in rows(make_season(tags={"mark_rate": None}))} == {"all"}


@pytest.mark.parametrize(
    "change", [{"sd": None, "sample_size": None}, {"tags": {"fishery_tags_variance": None}}]
)
def test_unknown_sampling_error_gives_no_standard_error(change):
    row = rows(make_season(**change))["all", "all"]
    assert row.estimate == pytest.approx(rows(make_season())["all", "all"].estimate)
    assert row.se is None
    assert "no standard error" in row.caution


counts = st.sampled_from([0, 0, 1, 2, 30])
pairs = st.tuples(*[st.sampled_from([0, 0.4, 4, 300])] * 2)


@given(
    fish=st.lists(st.tuples(counts, counts, counts), min_size=2, max_size=2),
    caught=pairs,
    returned=pairs,
    mark_rate=st.sampled_from([0, 0.01, 0.5, 1]),
    proportion=st.sampled_from([0, 0.001, 0.3, 1]),
)
def test_every_row_is_a_sound_number_or_a_reason(fish, caught, returned, mark_rate, proportion):
    aged = [("A", 4, 1, 0, 0), ("A", 5, *fish[0]), ("B", 5, 0, 1, 0), ("B", 6, *fish[1])]
    tags = {"fishery_tags": caught, "terminal_tags": returned, "mark_rate": mark_rate}
    season = make_season(aged, tags, draws=100, proportion=proportion)
    for *_, row in terminal_run_estimates(season, 4):
        numbers = [n for n in (row.lower_95, row.estimate, row.upper_95) if n is not None]
        assert numbers == sorted(numbers)
        assert all(0 <= number < math.inf for number in [*numbers, row.se or 0])
        assert row.caution or (row.estimate and row.se)
