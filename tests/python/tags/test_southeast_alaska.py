"""The warehouse against Bernard et al. (2014).

recomputed_terminal_runs.csv holds what plain_terminal_runs.py works out from the report's tables.
"""

from pathlib import Path

import pandas as pd
import pytest

from tags.plain_terminal_runs import terminal_run

RECOMPUTED = pd.read_csv(Path(__file__).with_name("recomputed_terminal_runs.csv"))


def terminal_runs(published, method):
    runs = published.sql(
        "select * from estimates where quantity = 'terminal_run' and method = ?", method
    )
    return runs.set_index(["population", "origin", "age"]).sort_index()


@pytest.mark.parametrize(
    ("method", "se"),
    [("driver_stock", "se_report_formula"), ("driver_stock_shared_ratio", "se_shared_ratio")],
)
def test_runs_match_the_separate_calculation(published, method, se):
    expected = RECOMPUTED.set_index(["population", "origin", "age"])
    ours = terminal_runs(published, method).loc[expected.index]
    assert list(ours.estimate) == pytest.approx(list(expected.estimate), abs=0.51)
    assert list(ours.se) == pytest.approx(list(expected[se]), rel=0.025)


def ages(span):
    return list(range(int(span[0]), int(span[-1]) + 1))


def test_the_separate_calculation_gives_the_figures_that_are_kept():
    for row in RECOMPUTED.itertuples():
        run = terminal_run(row.population, row.origin, ages(row.age))
        assert run.pop("estimate") == pytest.approx(row.estimate, abs=0.5)
        assert run == pytest.approx({name: getattr(row, name) for name in run}, rel=0.01)


def test_the_report_left_the_spring_catch_out_of_the_washington_coast(published):
    printed = published.sql(
        "select age, printed from published_comparison "
        "where population = 'WAC' and reference = 'Table 3' and statistic = 'estimate'"
    )
    runs = [terminal_run("WAC", "all", ages(age), ["Spring"])["estimate"] for age in printed.age]
    assert len(runs) == 6
    assert runs == pytest.approx(list(printed.printed), rel=0.003)


def test_runs_are_near_the_printed_ones(published):
    gaps = published.sql(
        """
        select population, max(abs(ours / printed - 1)) as gap from published_comparison
        where study like 'Bernard%' and reference = 'Table 3' and statistic = 'estimate'
            and printed > 0 and (population, age) <> ('WCVI', '3-6')
        group by population
        """
    ).set_index("population")["gap"]
    assert gaps.pop("WAC") < 0.037
    assert len(gaps) == 3
    assert gaps.max() < 0.014


def test_every_printed_figure_is_reproduced_or_explained(published):
    figures = published.sql("select * from published_comparison where study like 'Bernard%'")
    assert not figures.reason.str.startswith("No reason").any()
    assert figures.ours.isna().sum() == 1  # the CV of a zero
    exact = figures[figures.reference.isin(["Table 5", "Table 6", "Appendix D2"])]
    assert len(exact) == 37
    assert exact.outcome.value_counts().to_dict() == {"reproduced": 19, "restated": 18}


def test_each_whole_run_names_the_ages_it_lacks(published):
    runs = terminal_runs(published, "driver_stock_shared_ratio")
    whole = runs.xs(("all", "all"), level=["origin", "age"])
    assert whole.estimate.round().to_dict() == {
        "NOC": 86_060,
        "UCF": 349_434,
        "WAC": 97_619,
        "WCVI": 131_233,
    }
    assert "lacks age 6" in whole.caution["UCF"]
    assert "lacks ages 5 and 6" in whole.caution["WCVI"]
    assert "Age 3 rests on one tag" in whole.caution["WCVI"]
    assert "Age 6 rests on one tag" in whole.caution["NOC"]
    assert "Spring fishery is left out" in whole.caution["NOC"]


def test_what_cannot_be_estimated_is_null_with_its_reason(published):
    runs = terminal_runs(published, "driver_stock")
    for key, reason in {
        ("WCVI", "all", "5"): "recovered in the fisheries",
        ("UCF", "all", "6"): "recovered in the terminal area",
        ("WAC", "natural", "all"): "negative",
        ("WAC", "hatchery", "6"): "negative",
    }.items():
        assert pd.isna(runs.estimate[key])
        assert reason in runs.caution[key]
    assert "samples hold no such fish" in runs.caution["NOC", "hatchery", "6"]


def test_diagnostic(published):
    rows = published.sql("from age_diagnostics").set_index(["basis", "population"])
    projected = rows.projected_fraction["reported"].to_dict()
    assert projected == pytest.approx({"UCF": 0.895, "NOC": 0.717, "WAC": 0.664}, abs=5e-4)
    # Only the Upper Columbia's field sample has a printed size.
    assert list(rows.dropna(subset="p_value").index) == [("counts", "UCF")]
    assert "needs the ages" in rows.caution["counts", "WCVI"]


def test_the_run_is_13_percent_below_the_count_at_bonneville(published):
    [row] = published.sql("from terminal_run_comparisons where age = '3-6'").itertuples()
    assert (row.population, row.independent_estimate) == ("UCF", 401_576)
    assert row.relative_difference == pytest.approx(-0.13, abs=0.005)


def test_findings_name_what_does_not_fit(published):
    found = published.sql("select distinct check_name, population from findings")
    assert {
        ("marked_beyond_release_rate", "WAC"),
        ("age_distributions_disagree", "UCF"),
        ("fishery_left_out", "NOC"),
    } <= set(found.itertuples(index=False, name=None))
