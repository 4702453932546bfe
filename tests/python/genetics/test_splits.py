import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from salmonrun.core.estimate import Estimate
from salmonrun.genetics.hatchery_correction import UnmarkedHatchery
from salmonrun.genetics.splits.by_sex import binomial_of_sex, combine_sexes, expand_part
from salmonrun.genetics.splits.composition import (
    MarkTally,
    Split,
    hatchery_fraction,
    recorded_classes,
    split_estimate,
)
from salmonrun.genetics.splits.shares import Share, part_of
from salmonrun.genetics.splits.tables import split_rows

tallies = st.lists(
    st.builds(
        MarkTally,
        st.sampled_from(["hatchery", "natural", None]),
        st.sampled_from(["female", "male", None]),
        st.sampled_from(["3", "4", "10", None]),
        st.integers(0, 60),
    ),
    max_size=8,
)
totals = st.builds(
    lambda kind, value, cv: kind(value, (value * cv) ** 2),
    st.sampled_from([Estimate.normal, Estimate.lognormal]),
    st.floats(10, 1e5),
    st.floats(0, 1.5),
)


@given(totals, tallies)
def test_parts_add_to_their_total_and_are_no_surer(total, marks):
    classes = recorded_classes(marks)
    parts = split_estimate(total, marks, classes)
    for trait, names in classes.items():
        of_trait = [parts[Split(**{trait: name})] for name in names]
        assert sum(part.estimate for part in of_trait) == pytest.approx(total.estimate)
    for part in parts.values():
        if part.estimate:
            scale = total.estimate / part.estimate
            assert part.lower_95 * scale <= total.lower_95 + 1e-6
            assert part.upper_95 * scale >= total.upper_95 - 1e-6
        else:
            assert part.caution if part.estimate is None else part.upper_95 > 0


@given(totals, totals, tallies)
def test_the_sexes_add_to_the_stratified_total(females, males, marks):
    parts = combine_sexes({"female": females, "male": males}, marks)
    assert parts[Split()].estimate == pytest.approx(females.estimate + males.estimate)
    assert parts[Split()].variance == pytest.approx(females.variance + males.variance)
    for part in parts.values():
        expanded = expand_part(part, 0.8, 100)
        if part.estimate is not None:
            assert expanded.estimate == pytest.approx(part.estimate / 0.8)
            assert 0 <= expanded.lower_95 <= expanded.estimate * (1 + 1e-9)
            assert expanded.upper_95 >= part.upper_95 / 0.8 * 0.99


def test_stillaguamish_hatchery_spawners_follow_equation_9():
    part = part_of(Estimate.normal(1749.6, 13273), Share(68, 164))
    assert [round(x) for x in (part.estimate, part.lower_95, part.upper_95)] == [725, 564, 887]


def test_unknowns_are_left_out_of_the_share_and_stated():
    marks = [MarkTally(origin, None, None, n) for origin, n in [("hatchery", 3), ("natural", 27)]]
    fraction = hatchery_fraction([*marks, MarkTally(None, "male", None, 10)])
    wilson = stats.binomtest(3, 30).proportion_ci(method="wilson")
    assert fraction.estimate == 0.1
    assert (fraction.lower_95, fraction.upper_95) == pytest.approx(wilson, rel=1e-4)
    assert "origin of 10 of 40 marks is unknown" in fraction.caution


def test_marks_of_one_origin_leave_room_for_the_other():
    marks = [MarkTally("natural", None, None, 30)]
    parts = split_estimate(Estimate.normal(1000, 100**2), marks, recorded_classes(marks))
    assert parts[Split("hatchery")].estimate == 0
    assert parts[Split("hatchery")].upper_95 > 100
    assert "only such fish were sampled" in parts[Split("natural")].caution


def test_each_sex_has_one_capture_per_juvenile():
    females = binomial_of_sex("female", 97, 1109, 145)
    assert females.estimate == pytest.approx(97 * 1110 / 146)
    assert females.variance == pytest.approx(97**2 * 1110 * (1109 - 145) / (146**2 * 147))
    corrected = binomial_of_sex("female", 97, 1109, 145, UnmarkedHatchery(9, 4))
    assert corrected.estimate == pytest.approx(97 * 1101 / 146)


def test_the_estimate_by_sex_counts_doubtful_links_and_says_what_it_leaves_out():
    key = {"population": "A", "year": 2020, "source": "salmonrun"}
    marks = {"origin": None, "age": None, "marks": 4, "offspring": 8}
    tallies = [
        key | marks | {"sex": sex, "offspring_per_mark": [0, 1, 3, 4]} for sex in ("female", "male")
    ]
    unknown = ["cautions", "reason_not_estimable", "share_above_trap", "redds"]
    unknown += ["unmarked_hatchery_juveniles", "unmarked_hatchery_variance"]
    season = key | dict.fromkeys(unknown) | {"basis": "fish", "has_spawners_below_trap": True}
    season |= {"juveniles": 109, "recaptures": 16, "recaptures_mean": 20.0}
    rows = [row for row in split_rows(tallies, [], [season]) if row["sex"] == "all"]
    assert [row["estimate"] for row in rows] == pytest.approx([2 * 4 * 110 / 11] * 4)
    for row in rows:
        assert ("only those above" in row["caution"]) == (row["quantity"] == "spawners")


def test_origin_is_weighted_by_the_size_of_each_sex():
    marks = [MarkTally("hatchery", "male", None, 10), MarkTally("natural", "female", None, 90)]
    by_sex = {"female": Estimate.normal(400, 900), "male": Estimate.normal(600, 900)}
    assert combine_sexes(by_sex, marks)[Split("hatchery")].estimate == 600


@pytest.mark.parametrize(
    ("marks", "recaptures", "reason"),
    [(0, 0, "No mark"), (5, 0, "No juvenile"), (5, 101, "sexes are wrong")],
)
def test_a_sex_without_an_estimate_leaves_no_total(marks, recaptures, reason):
    males = binomial_of_sex("male", marks, 100, recaptures)
    total = combine_sexes({"female": Estimate.normal(400, 900), "male": males}, [])[Split()]
    assert total.estimate is None
    assert reason in total.caution
