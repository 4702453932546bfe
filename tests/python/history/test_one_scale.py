import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from salmonrun.calibration.broods import age_shares, brood_returns
from salmonrun.calibration.history import History
from salmonrun.calibration.links import fit_link
from salmonrun.calibration.tables import history_tables, redd_tables
from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate
from salmonrun.verdicts.figure import Figure, Subject

RUNS = dict(enumerate([1000, 1400, 800, 1200, 900, 1100, 1300, 700, 1000, 1500]))
LOW = caution("overtopped", "may_run_low", "The weir was under water.")


def series(name, years, share=1.0, cv=None, quantity="spawners", method="reported", **more):
    """A share of RUNS. `doubts` and `values` replace a year's caution and figure."""
    subject = Subject(quantity, more.get("origin", "all"), "all", more.get("age", "all"))
    for year in years:
        fish = more.get("values", {}).get(year, RUNS[year] * share)
        value = Estimate(fish) if cv is None else Estimate.normal(fish, (cv * fish) ** 2)
        value = value.with_caution(more.get("doubts", {}).get(year))
        yield year, Figure(subject, method, name, value)


def index(name, years, share, **more):
    return series(name, years, share, quantity="spawner_index", **more)


def placed(*all_series, left_out=()):
    """The years and the changes of scale, where the first series that has a year is preferred."""
    figures = [figure for each in all_series for figure in each]
    for figure in {(year, it.subject): it for year, it in reversed(figures)}.values():
        figure.is_preferred = True
    history = History.of(figures, left_out)
    return history.years(), dict(history.changes(figures))


def numbers(years):
    return {year: found.value.estimate for year, found in years.items()}


def test_limits_against_a_full_count_are_students_prediction_limits():
    x, y = np.full(5, 100.0), np.array([900.0, 1200, 1000, 1400, 800])
    found = fit_link(x, y, 0.0).apply(100)
    margin = stats.t.ppf(0.975, 4) * np.log(y).std(ddof=1) * np.sqrt(1 + 1 / 5)
    assert np.log(found.upper_95 / found.estimate) == pytest.approx(margin)
    assert found.estimate == pytest.approx(y.mean(), rel=0.015)


def test_a_chain_reaches_the_reference_and_a_gap_does_not():
    years, _ = placed(
        series("weir", range(7, 10), cv=0),
        index("redds", range(3, 10), 0.4),
        index("flights", range(1, 6), 0.1),
        index("walks", [0], 0.5),
    )
    assert numbers(years) == pytest.approx(RUNS | {0: None})
    assert years[1].scale.chain == ("redds", "weir")
    assert years[1].scale.link.shared.variance > years[6].scale.link.shared.variance
    assert years[0].value.caution == "No chain of overlapping years links walks to weir."


def test_one_year_of_overlap_gives_a_number_without_limits():
    years, _ = placed(series("weir", [9], cv=0), index("flights", RUNS, 0.1))
    assert (years[0].value.estimate, years[0].value.lower_95) == (pytest.approx(1000), None)
    assert "one year" in years[0].value.caution


def test_a_zero_is_kept_where_it_is_measured_and_is_never_scaled():
    years, _ = placed(
        series("weir", range(5, 10), cv=0, values={5: 0}),
        index("flights", RUNS, 0.1, values={0: 0, 6: 0}),
    )
    assert numbers(years) == pytest.approx(RUNS | {0: None, 5: 0})
    assert [pair.year for pair in years[1].scale.pairs] == [7, 8, 9]


def test_a_cautioned_year_sets_no_scale_and_yields_to_the_index():
    weir = series("weir", range(5, 10), cv=0, values={6: 100}, doubts={6: LOW})
    years, _ = placed(weir, index("flights", RUNS, 0.1))
    assert numbers(years) == pytest.approx(RUNS)
    assert years[6].figure.source == "flights"


def test_a_cautioned_estimate_is_not_replaced_from_two_years_of_overlap():
    doubts = dict.fromkeys(RUNS, LOW)
    years, _ = placed(
        series("tags", [8, 9], cv=0.1),
        series("old", RUNS, 0.95, cv=0.1, doubts=doubts),
        index("redds", RUNS, 0.4),
    )
    assert (years[0].value.estimate, years[0].value.caution) == (950, LOW)


def test_a_year_that_the_user_left_out_is_not_paired():
    redds = series("input", RUNS, 0.5, method="redd_count", values={9: 10})
    years, _ = placed(series("weir", range(6, 10), cv=0), redds, left_out={("redd", 9)})
    assert numbers(years) == pytest.approx(RUNS)


def test_a_calibrated_estimate_is_no_evidence():
    years, _ = placed(
        series("weir", [8, 9], cv=0),
        series("input", range(4, 8), cv=0.05, method="redd_ratio"),
        index("flights", range(7), 0.1),
    )
    assert years[0].value.estimate is None


def test_an_older_formula_keeps_the_error_of_the_fish_that_it_shares():
    newer = series("input", range(5, 10), cv=0.12, method="carcass_open")
    years, changes = placed(newer, series("input", RUNS, 1.6, method="carcass_petersen"))
    assert numbers(years) == pytest.approx(RUNS)
    assert years[0].value.cv == pytest.approx(0.12, abs=0.002)
    assert sorted(changes) == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("overlap", [0, 1, 4])
def test_two_sound_methods_are_one_scale(overlap):
    rng = np.random.default_rng(overlap)
    warned = 0
    for _ in range(200):
        tags = {year: fish * rng.normal(1, 0.12) for year, fish in RUNS.items()}
        years, changes = placed(
            series("weir", range(6 - overlap, 10), cv=0.02),
            series("tags", range(6), cv=0.12, values=tags),
        )
        assert None not in numbers(years).values()
        warned += bool(changes)
    assert warned <= 2


def test_a_series_with_a_variance_is_calibrated_where_the_overlap_shows_it_off():
    years, changes = placed(series("weir", range(6, 10), cv=0), series("old", RUNS, 0.6, cv=0.1))
    assert numbers(years) == pytest.approx(RUNS)
    assert changes[0] == (
        True,
        "By the years of overlap, old gives 0.6 times as many fish as weir.",
    )


def test_a_history_of_one_index_changes_no_scale_and_an_unlinked_figure_may():
    assert placed(series("input", RUNS, 0.3, method="redd_count"))[1] == {}
    _, changes = placed(series("weir", [9], cv=0), series("old", range(9)))
    assert {change.is_certain for change in changes.values()} == {False}


def test_jacks_are_in_or_out_in_every_year():
    years, changes = placed(series("A", [7, 8, 9]), series("A", RUNS, 0.8, age="adult"))
    assert numbers(years) == pytest.approx({year: 0.8 * fish for year, fish in RUNS.items()})
    assert sorted(changes) == [7, 8, 9]
    years, _ = placed(series("A", range(2, 10)), series("A", RUNS, 0.8, age="adult"))
    assert numbers(years) == pytest.approx(RUNS)


def test_an_index_alone_stays_an_index():
    years, _ = placed(index("flights", RUNS, 0.1))
    assert set(numbers(years).values()) == {None}


def test_broods_are_recovered_from_fish_followed_forward():
    rng = np.random.default_rng(1)
    broods = {
        year: rng.multinomial(rng.integers(500, 3000), [0.3, 0.5, 0.17, 0.03]) for year in range(20)
    }
    back = {
        year: {age: broods[year - age][age - 3] for age in range(3, 7)} for year in range(6, 20)
    }
    runs = {year: sum(fish.values()) for year, fish in back.items()}
    ages = {year: {age: n / runs[year] for age, n in fish.items()} for year, fish in back.items()}
    found = dict(brood_returns(runs, ages, range(20)))
    assert [year for year in found if found[year].is_complete] == list(range(3, 14))
    for year in range(3, 14):
        assert found[year].recruits == pytest.approx(broods[year].sum())
    assert found[14].recruits == pytest.approx(broods[14][:3].sum())
    assert (found[15].recruits, found[2].recruits) == (None, None)
    assert (found[5].share_returned, found[19].share_returned) == (1, 0)


def test_ages_must_be_whole_and_leave_out_jacks_for_adults():
    def rows(origin, **shares):
        labels = {"origin": origin, "quantity": "age_fraction", "method": "m", "source": "s"}
        return [
            labels | {"age": k[1:], "estimate": v, "is_preferred": True} for k, v in shares.items()
        ]

    both = rows("all", _3=0.5, _4=0.5) + rows("natural", _2=0.2, _3=0.2, _4=0.6)
    assert age_shares(both, ("all", "adult")) == pytest.approx({3: 0.25, 4: 0.75})
    assert age_shares(rows("all", _4=0.6), ("all", "all")) == {}


def test_with_no_sound_series_the_latest_sets_the_scale():
    years, _ = placed(series("snorkel", range(7), 0.5), series("carcass", range(7, 10)))
    assert [year for year, fish in numbers(years).items() if fish] == [7, 8, 9]


def test_one_wild_year_does_not_break_the_correction_for_bias():
    x, y = np.array([2000.0, 300, 50, 1200]), np.array([3000.0, 300, 80, 30])
    assert fit_link(x, y, 0.0).factor > 0.8 * y.sum() / x.sum()


def test_redd_ratio_can_rest_on_a_carcass_estimate():
    totals = [
        Estimate.normal(fish, 100).row(population="Elk", year=year, method="carcass_open")
        for year, fish in ((1, 900), (2, 1500))
    ]
    redds = [
        {"population": "Elk", "year": n, "basis": "records", "spawners": 100 * n} for n in (1, 2, 3)
    ]
    barrier = {"population": "Elk", "year": 4, "basis": "barrier", "spawners": 40}
    rows = redd_tables([*redds, barrier], totals, [], [], "carcass_open")["estimates"]
    assert [(r["year"], r["estimate"]) for r in rows if r["method"] == "redd_ratio"] == [(3, 2400)]


LABELS = st.tuples(
    st.integers(0, 5),
    st.sampled_from(["spawners", "spawner_index"]),
    st.sampled_from(["reported", "redd_count", "redd_ratio", "carcass_open"]),
    st.sampled_from(["all", "all", "natural"]),
    st.sampled_from(["all", "all", "adult", "4"]),
)
VALUES = st.tuples(
    st.sampled_from([None, 0, 1, 30, 900, 1e7]), st.sampled_from([None, 0, 0.1, 2]), st.booleans()
)


@settings(max_examples=200)
@given(st.dictionaries(LABELS, VALUES, min_size=12, max_size=60))
def test_any_figures_give_each_year_a_number_within_its_limits_or_a_reason(figures):
    rows, seen = [], set()
    for (year, quantity, method, origin, age), (fish, cv, is_doubted) in figures.items():
        value = Estimate.missing("None.") if fish is None else Estimate(fish)
        if fish is not None and cv is not None:
            value = Estimate.normal(fish, (cv * fish) ** 2)
        labels = {"year": year, "quantity": quantity, "origin": origin, "age": age}
        is_first = tuple(labels.values()) not in seen
        seen.add(tuple(labels.values()))
        value = value.with_caution(LOW if is_doubted else None)
        rows.append(value.row(population="Elk", method=method, is_preferred=is_first, **labels))
    years = history_tables(rows, [], [])["years"]
    assert len({row["year"] for row in years}) == len(years)
    for row in years:
        if row["estimate"] is None:
            assert row["caution"]
        else:
            assert row["estimate"] == pytest.approx(row["given_estimate"] * row["factor"])
            assert row["lower_95"] is None or row["lower_95"] <= row["estimate"] <= row["upper_95"]


@pytest.mark.parametrize("fish", [{"age": "adult"}, {"origin": "natural"}])
def test_redds_are_calibrated_on_a_weir_that_counts_narrower_fish(fish):
    years, changes = placed(
        series("weir", range(6), cv=0.05, **fish),
        series("input", range(3, 10), 0.25, method="redd_count"),
    )
    assert numbers(years) == pytest.approx(RUNS)
    assert "0.25 times" in changes[9].message
    assert ("hatchery share" in (years[9].value.caution or "")) == ("origin" in fish)


@pytest.mark.parametrize("age", ["all", "adult"])
def test_one_creek_does_not_set_the_scale_of_the_population(age):
    part = dict.fromkeys(RUNS, caution("part_of_population", "may_run_low", "Part."))
    years, _ = placed(
        series("creek", range(2, 10), 0.1, doubts=part), series("river", range(5), age=age)
    )
    assert numbers(years) == pytest.approx(RUNS)


def reported_tables(*figures):
    """From each figure's year, quantity, origin, age and number."""
    same = {"population": "Elk", "method": "reported", "source": "a", "sex": "all"}
    rows = [
        Estimate(value).row(year=year, quantity=quantity, origin=origin, age=age, **same)
        | {"is_preferred": True}
        for year, quantity, origin, age, value in figures
    ]
    tables = history_tables(rows, [], [])
    return ({row["year"]: row for row in tables[name]} for name in ("years", "broods"))


def test_a_years_own_origins_are_not_overruled_by_those_of_other_years():
    years, _ = reported_tables(
        *((year, "spawners", "natural", "all", 270) for year in range(6)),
        *((year, "spawners", "all", "all", 900) for year in range(2, 6)),
        (1, "hatchery_fraction", "all", "all", 0.1),
    )
    assert [row["natural_spawners"] for row in years.values()] == pytest.approx([270] * 6)
    assert years[1]["estimate"] == pytest.approx(300)
    assert "hatchery share to be that of" in years[0]["caution"]


def test_recruits_leave_out_counted_hatchery_fish_and_keep_the_oldest():
    figures = [
        ("spawners", "all", "all", 1000),
        ("spawners", "hatchery", "all", 600),
        ("age_fraction", "all", "4", 0.7),
        ("age_fraction", "all", "5+", 0.3),
    ]
    _, broods = reported_tables(*((year, *it) for year in range(6) for it in figures))
    assert (broods[0]["recruits"], broods[0]["recruits_origin"]) == (pytest.approx(400), "natural")
