"""The rule for "preferred", the tests between methods and the CV verdict, on made-up rows."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate
from salmonrun.verdicts.tables import judged_tables

SEASON = {"population": "Elk", "year": 2024}
SPARSE = caution("few_recaptures", "may_be_biased", "Few.")
LOW = caution("survey_missed_the_ends", "may_run_low", "Low.")
NARROW = caution("siblings_ignored", "interval_too_narrow", "Narrow.")


def row(method, value, cv=None, *cautions, quantity="spawners", **labels):
    estimate = Estimate(value) if cv is None else Estimate.lognormal(value, (cv * value) ** 2)
    return estimate.with_caution(*cautions).row(
        **SEASON, quantity=quantity, method=method, **labels
    )


def finding(check_name, **cells):
    return (
        SEASON
        | {"check_name": check_name, "survey": None, "source": None, "message": "Found."}
        | cells
    )


def choice(line=2, **cells):
    blank = dict.fromkeys(("population", "year", "quantity", "method", "source"))
    return blank | {"input_file": "preferred_methods.csv", "input_line": line} | cells


def judged(*rows, findings=(), choices=()):
    return judged_tables(rows, findings, choices)["estimates"]


def preferred(rows, quantity="spawners", origin="all", sex="all", age="all"):
    key = {"quantity": quantity, "origin": origin, "sex": sex, "age": age, "is_preferred": True}
    [found] = [row for row in rows if key.items() <= row.items()]
    return found


@pytest.mark.parametrize(
    ("winner", "loser", "reason"),
    [
        (row("gmr_binomial_family", 900, 0.12), row("carcass_cjs", 800), "has an interval"),
        (row("redd_count", 900), row("carcass_cjs", 800, 0.1, SPARSE), "enough recaptures"),
        (row("gmr_binomial_family", 900, 0.12), row("carcass_cjs", 800, 0.03, LOW), "no caution"),
        (row("gmr_binomial_family", 900, 0.1), row("carcass_cjs", 800, 0.18), "more precise"),
        (row("carcass_cjs", 800, 0.11), row("gmr_binomial_family", 900, 0.1), "order of methods"),
        (row("carcass_cjs", 800, 0.12), row("gmr_binomial", 900, 0.05, NARROW), "order of"),
        (row("reported", 3000, 0.01, source="weir"), row("redd_count", 1000, 0.08), "index"),
        (row("reported", 3000, source="weir"), row("redd_count", 1000), "index"),
        (row("redd_ratio", 3000), row("redd_count", 1000, 0.08), "index"),
        (row("redd_count", 900, 0.1), row("carcass_cjs", 800, 0.4), "CV under 20%"),
        (
            row("gmr_binomial", 9, 0.1, source="COLONY"),
            row("gmr_binomial", 9, 0.1, source="A"),
            "ped",
        ),
    ],
)
def test_each_gate_decides_and_is_recorded(winner, loser, reason):
    for rows in (judged(winner, loser), judged(loser, winner)):
        best = preferred(rows)
        assert (best["method"], best["source"]) == (winner["method"], winner["source"])
        assert all(reason in row["preference_reason"] for row in rows)


def test_the_users_choice_overrules_every_gate_and_the_most_specific_wins():
    rows = [
        row("carcass_cjs", 800, 0.03),
        row("redd_count", 700),
        row("gmr_binomial", 5, 1, SPARSE),
    ]
    choices = [choice(method="Redd_Count"), choice(3, year=2024, method="gmr_binomial")]
    assert preferred(judged(*rows, choices=choices[:1]))["method"] == "redd_count"
    assert preferred(judged(*rows, choices=choices))["method"] == "gmr_binomial"


def test_reported_breeders_take_the_rank_of_the_method_that_they_name():
    curves = ("rarefaction_beverton_holt", "rarefaction_hockey_stick")
    tables = judged_tables(
        [row("reported", 9, quantity="breeders", source=s) for s in curves], [], []
    )
    assert preferred(tables["estimates"], "breeders")["source"] == curves[1]
    assert tables["pairs"] == []


def test_the_total_by_sex_is_preferred_only_where_its_check_fails():
    rows = [row(f"gmr_binomial_family{end}", 900, 0.1, source="X") for end in ("", "_by_sex")]
    for source, method in (("Y", "gmr_binomial_family"), ("X", "gmr_binomial_family_by_sex")):
        best = preferred(
            judged(*rows, findings=[finding("recovery_favours_one_sex", source=source)])
        )
        assert (best["method"], best["cv_verdict"]) == (method, "met")


def test_only_estimates_from_different_fish_are_compared():
    rows = [row("carcass_cjs", 500, 0.05), row("carcass_stratified", 900, 0.05)]
    rows += [
        row("gmr_binomial_family", 1000, 0.12),
        row("reported", 5, 0.1, source="hypergeometric"),
    ]
    pairs = {(p["method"], p["other_method"]): p for p in judged_tables(rows, [], [])["pairs"]}
    assert {(first[:4], second[:4]) for first, second in pairs} == {
        ("carc", "gmr_"),
        ("carc", "repo"),
    }
    best = pairs["carcass_cjs", "gmr_binomial_family"]
    assert best["z"] == pytest.approx(math.log(0.5) / math.hypot(0.05, 0.12))
    assert (best["agrees"], best["is_of_best"]) == (False, True)
    assert pairs["carcass_stratified", "gmr_binomial_family"]["agrees"]


def test_two_surveys_that_agree_outvote_a_third_and_none_is_signed():
    rows = judged(
        row("carcass_cjs", 560, 0.07),
        row("gmr_binomial_family", 1717, 0.12),
        row("redd_count", 1750),
    )
    assert preferred(rows)["method"] == "gmr_binomial_family"
    assert {row["cv_verdict"] for row in rows} == {"cannot_judge"}


def test_a_sparse_survey_puts_no_other_in_doubt():
    best = preferred(
        judged(row("carcass_cjs", 300, 0.2, SPARSE), row("gmr_binomial_family", 1717, 0.12))
    )
    assert best["cv_verdict"] == "met"
    assert [(c["code"], c["effect"]) for c in best["cautions"]] == [("methods_disagree", "note")]


@pytest.mark.parametrize(
    ("cv", "doubt", "verdict", "meets"),
    [
        (0.1, None, "met", True),
        (0.1, caution("x", "note", "Noted."), "met", True),
        (0.1, NARROW, "cannot_judge", True),
        (0.1, LOW, "cannot_judge", True),
        (0.2, NARROW, "not_met", False),
        (None, None, "cannot_judge", None),
    ],
)
def test_the_cv_verdict_weighs_cautions_and_the_plain_comparison_does_not(
    cv, doubt, verdict, meets
):
    [only] = judged(row("carcass_cjs", 1000, cv, doubt))
    assert (only["cv_verdict"], only["meets_cv_standard"]) == (verdict, meets)
    assert (only["cv_verdict_reason"] is not None) == (verdict == "cannot_judge")


def test_a_part_that_the_total_lacks_is_carried_over_with_both_errors():
    rows = judged(
        row("reported", 3000, 0.01, source="weir"),
        row("carcass_cjs", 1000, 0.05, LOW),
        row("carcass_cjs", 100, 0.13, LOW, age="jack"),
        row("carcass_cjs", 2e6, quantity="eggs"),
    )
    jacks = preferred(rows, age="jack")
    assert (jacks["method"], jacks["estimate"]) == ("reported", pytest.approx(300))
    cv = math.sqrt(0.13**2 - 0.05**2 + 0.01**2)
    assert jacks["se"] == pytest.approx(300 * cv)
    assert jacks["upper_95"] == pytest.approx(300 * math.exp(1.96 * cv))
    assert [c["code"] for c in jacks["cautions"]] == ["methods_disagree", "share_carried_over"]
    assert preferred(rows, "eggs")["estimate"] == pytest.approx(6e6)


def test_an_age_that_the_totals_own_sample_lacks_is_not_added_to_it():
    rows = judged(
        *(row("carcass_cjs", 1000, 0.05, age=age) for age in ("all", "4")),
        *(row("gmr_binomial_family", n, 0.1, age=age) for age, n in (("all", 900), ("5", 90))),
    )
    assert preferred(rows, age="5")["estimate"] is None
    assert "no such fish" in preferred(rows, age="5")["caution"]


def test_a_part_that_the_totals_method_could_not_give_is_taken_from_another():
    null = Estimate.missing("No ages.").row(
        **SEASON, quantity="spawners", method="carcass_cjs", age="4"
    )
    lone = row("reported", 300, age="4")
    assert preferred(judged(row("carcass_cjs", 1000, 0.05), null, lone), age="4")["estimate"] == 300
    rows = judged(row("carcass_cjs", 1000, 0.05), null, lone, row("reported", 600))
    assert preferred(rows, age="4")["estimate"] == 500


def test_a_share_comes_from_the_preferred_totals_survey():
    shares = [
        row(m, 0.3, 0.1, quantity="hatchery_fraction") for m in ("clip_rate", "gmr_composition")
    ]
    for total, method in (("carcass_cjs", "clip_rate"), ("gmr_binomial", "gmr_composition")):
        rows = judged(row(total, 900, 0.1), *shares)
        assert preferred(rows, "hatchery_fraction")["method"] == method


METHODS = ["carcass_cjs", "gmr_binomial_family", "redd_count", "reported"]
SPLITS = [{"origin": "natural"}, {"sex": "female"}, {"origin": "natural", "age": "4"}]


@given(st.data())
def test_no_preferred_part_exceeds_the_preferred_total(data):
    rows = []
    for method in data.draw(st.lists(st.sampled_from(METHODS), min_size=1, unique=True)):
        total = data.draw(st.floats(10, 5000))
        cv = data.draw(st.sampled_from([None, 0.05, 0.3]))
        if method != "reported" or data.draw(st.booleans()):
            rows.append(row(method, total, cv))
        for split, share in zip(SPLITS, (0.8, 0.5, 0.4), strict=True):
            if data.draw(st.booleans()):
                rows.append(row(method, share * total, cv, **split))
    best = [row for row in judged(*rows) if row["is_preferred"]]
    assert len(best) == len({(row["origin"], row["sex"], row["age"]) for row in rows})
    if any(row["origin"] == row["sex"] == "all" for row in rows):
        assert max(row["estimate"] or 0 for row in best) == preferred(best)["estimate"]


def test_a_finding_reaches_the_rows_that_it_bears_on_and_no_others():
    rows = judged(
        row("carcass_cjs", 1000, 0.05),
        row("carcass_cjs", 100, 0.1, age="jack"),
        row("length_cutoff", 0.1, 0.1, quantity="age_fraction", age="jack"),
        row("clip_rate", 0.3, 0.1, quantity="hatchery_fraction"),
        row("gmr_binomial_family", 1000, 0.1),
        findings=[finding("recovery_depends_on_length"), finding("a_check_with_no_bearing")],
    )
    effects = {(r["method"], r["age"]): [c["effect"] for c in r["cautions"]] for r in rows}
    assert effects == {
        ("carcass_cjs", "all"): ["may_run_low"],
        ("carcass_cjs", "jack"): ["may_be_biased"],
        ("length_cutoff", "jack"): ["may_be_biased"],
        ("clip_rate", "all"): [],
        ("gmr_binomial_family", "all"): [],
        ("gmr_binomial_family", "jack"): ["may_be_biased", "note"],
    }


def test_a_calibration_passes_on_the_bias_of_its_years():
    fitted = row("gmr_binomial", 900, 0.1) | {"year": 2020}
    years = [SEASON | {"year": 2020, "series": "gmr_binomial", "source": "input"}]
    for findings, verdict in (([], "met"), ([finding("family_sizes", year=2020)], "cannot_judge")):
        rows = judged_tables([fitted, row("redd_ratio", 800, 0.1)], findings, [], years)
        assert rows["estimates"][-1]["cv_verdict"] == verdict


@pytest.mark.parametrize(("rival", "verdict"), [(850, "met"), (300, "cannot_judge")])
def test_a_calibration_is_in_doubt_where_another_survey_contradicts_its_years(rival, verdict):
    fitted = [row("gmr_binomial", 900, 0.1), row("carcass_cjs", rival, 0.05), row("redd_count", 99)]
    years = [SEASON | {"year": 2020, "series": "gmr_binomial", "source": "input"}]
    rows = [*(it | {"year": 2020} for it in fitted), row("redd_ratio", 800, 0.1)]
    assert judged_tables(rows, [], [], years)["estimates"][-1]["cv_verdict"] == verdict


def test_even_a_sparse_survey_puts_an_index_in_doubt():
    rows = judged(row("redd_count", 400, 0.08), row("gmr_binomial_family", 1700, 0.4, SPARSE))
    assert preferred(rows)["cv_verdict"] == "cannot_judge"


def test_a_source_that_is_a_common_word_names_no_method():
    rows = judged(row("reported", 3000, source="count"), row("redd_count", 1000, 0.08))
    assert preferred(rows)["estimate"] == 3000


def test_a_finding_reaches_a_reported_figure_of_the_same_survey():
    rows = judged(
        row("gmr_binomial_family", 1000, 0.1),
        row("reported", 900, 0.08, source="hypergeometric"),
        findings=[finding("recovery_favours_one_sex", source="input")],
    )
    assert {row["cv_verdict"] for row in rows} == {"cannot_judge"}
    assert preferred(rows)["estimate"] == 1000


def test_limits_that_say_nothing_are_not_taken_for_precision():
    from_zero = row("reported", 1200) | {"lower_95": 0.0, "upper_95": 5000.0}
    of_no_width = row("gmr_binomial", 1100, 0.0, NARROW)
    for vague in (from_zero, of_no_width):
        assert preferred(judged(vague, row("carcass_cjs", 1000, 0.17)))["estimate"] == 1000


CARCASS_FEMALES = [
    row("carcass_cjs", 2000, 0.1),
    row("carcass_cjs", 1500, 0.11, sex="female", age="adult"),
    row("carcass_cjs", 1500 * 4000, 0.11, quantity="eggs"),
]


def test_eggs_follow_the_females_of_the_preferred_survey():
    method = "gmr_binomial_family_by_sex"
    rows = judged(*CARCASS_FEMALES, row(method, 2100, 0.05), row(method, 600, 0.06, sex="female"))
    assert preferred(rows, sex="female", age="adult")["estimate"] == pytest.approx(600)
    assert preferred(rows, "eggs")["estimate"] == pytest.approx(600 * 4000)


def test_a_choice_of_total_overrules_a_broader_choice_for_its_parts():
    choices = [choice(method="carcass_cjs"), choice(3, quantity="spawners", method="redd_count")]
    rows = judged(*CARCASS_FEMALES, row("redd_count", 1000), choices=choices)
    assert preferred(rows, "eggs")["estimate"] == pytest.approx(750 * 4000)


@pytest.mark.parametrize(("natural", "codes"), [(110, []), (800, ["parts_exceed_total"])])
def test_reported_parts_that_overfill_the_total_are_cautioned(natural, codes):
    parts = [row("reported", 900, origin="hatchery"), row("reported", natural, origin="natural")]
    rows = judged(row("carcass_cjs", 1000, 0.05), *parts)
    assert [c["code"] for c in preferred(rows, origin="natural")["cautions"]] == codes


@pytest.mark.parametrize(("weir", "verdict"), [(6000, "met"), (2000, "cannot_judge")])
def test_a_count_of_large_fish_disagrees_only_by_being_the_larger(weir, verdict):
    large = row("live_stratified", 3800, 0.05, caution("small_fish_left_out", "note", "Large."))
    assert preferred(judged(large, row("passage_count", weir, 0.01)))["cv_verdict"] == verdict


def archived(value, source, is_best, *cautions, cv=None, **labels):
    own = {"source": source, "is_best_value": is_best, "agency": "nosa"}
    return row("reported", value, cv, *cautions, **own | labels)


def test_the_agencys_best_value_wins_and_its_other_series_cast_no_doubt():
    rivals = archived(3000, "b", True), archived(1000, "a", False, cv=0.05)
    best = preferred(judged(*rivals))
    assert (best["estimate"], best["caution"]) == (3000, None)
    assert "not set aside by the agency" in best["preference_reason"]
    assert preferred(judged(rivals[0], archived(1000, "a", None, cv=0.05)))["estimate"] == 3000
    assert preferred(judged(*rivals, choices=[choice(source="a")]))["estimate"] == 1000


def test_the_best_adults_are_not_recut_to_the_total_of_another_series():
    rows = judged(archived(900, "a", False), archived(1000, "b", True, age="adult"))
    assert [(it["estimate"], it["is_preferred"]) for it in rows] == [(900, True), (1000, True)]


def test_a_count_of_a_part_neither_beats_nor_doubts_one_of_the_whole():
    part = caution("part_of_population", "may_run_low", "Part.")
    best = preferred(judged(archived(300, "a", True, part, cv=0.02), row("redd_count", 1000)))
    assert (best["estimate"], best["caution"]) == (1000, None)


@pytest.mark.parametrize("agency", ["nosa", None])
def test_the_best_value_of_a_part_does_not_beat_a_reported_whole(agency):
    part = archived(200, "a", True, caution("part_of_population", "may_run_low", "Part."))
    assert preferred(judged(part, archived(1000, "b", None, agency=agency)))["estimate"] == 1000


def test_an_archives_best_value_meets_a_typed_figure_on_its_merits():
    weir = row("reported", 1500, 0.01, source="weir")
    assert preferred(judged(archived(900, "a", True), weir))["estimate"] == 1500
    assert preferred(judged(archived(900, "a", True, agency=None), weir))["estimate"] == 900
    guess = row("reported", 1500, None, source="guess")
    assert preferred(judged(archived(900, "a", True, cv=0.1), guess))["estimate"] == 900
    assert preferred(judged(archived(900, "a", False, cv=0.1), guess))["estimate"] == 1500


def test_two_archives_of_one_river_are_tested_against_each_other():
    best = preferred(judged(archived(500, "b", True), archived(2000, "a", None, agency="nuseds")))
    assert best["estimate"] == 500
    assert "disagrees" in best["caution"]


def test_indices_are_on_scales_of_their_own_and_meet_no_standard():
    rows = judged(
        row("reported", 10, 0.05, source="flights", quantity="spawner_index"),
        row("reported", 900, 0.05, source="walks", quantity="spawner_index"),
        row("reported", 800, 0.05, source="walks", quantity="spawner_index", age="adult"),
    )
    assert len(rows) == 3
    verdicts = {(it["cv_verdict"], it["meets_cv_standard"], it["caution"]) for it in rows}
    assert verdicts == {("cannot_judge", None, None)}
