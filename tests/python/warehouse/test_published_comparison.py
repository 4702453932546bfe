"""differing_figures.csv pins our value wherever it is not the printed one, reason or no reason."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

from harness import CHECKOUT

PINNED = pd.read_csv(Path(__file__).with_name("differing_figures.csv"), dtype={"age": str})
KEY = list(PINNED.columns.drop("ours"))


@pytest.fixture(scope="module")
def figures(published):
    return published.sql("from published_comparison")


def test_every_printed_figure_is_reproduced_or_has_a_reason(published, figures):
    assert len(figures) == len(published.sql("from raw.printed_figures"))
    assert figures[figures.reason.str.startswith("No reason", na=False)].to_dict("records") == []
    assert figures.study.nunique() == 5


def test_a_figure_that_differs_keeps_its_value(figures):
    rows = figures[figures.outcome == "different"].merge(
        PINNED, "outer", on=KEY, suffixes=("", "_pinned")
    )
    moved = rows[~np.isclose(rows.ours, rows.ours_pinned, rtol=2e-6, atol=0)]
    assert moved[[*KEY, "ours", "ours_pinned"]].to_dict("records") == []


def test_arithmetic_on_typed_in_results_is_not_called_reproduced(figures):
    typed_in = figures[figures.method.isin(["reported", "redd_count"])]
    assert set(typed_in.outcome) == {"restated", "different"}
    assert figures.is_reproduced.fillna(False).tolist() == list(figures.outcome == "reproduced")


def test_the_readme_counts_the_outcomes(figures):
    readme = " ".join((CHECKOUT / "README.md").read_text("utf-8").split())
    claim = readme[readme.index("**It is checked against") :].partition("- **")[0]
    counts = figures.outcome.value_counts()
    outcomes = ("not_computed", "restated", "reproduced", "different")
    expected = [len(figures), *(counts[outcome] for outcome in outcomes)]
    assert re.findall(r"\d[\d,]*\d", claim)[:5] == [f"{count:,}" for count in expected]


@pytest.mark.parametrize(("population", "differs"), [("Skykomish", True), ("Snoqualmie", False)])
def test_why_our_test_of_genotyping_success_is_not_the_reports(
    published, figures, population, differs
):
    [row] = figures[
        (figures.quantity == "genotyping_success_by_reach") & (figures.population == population)
    ].itertuples()
    streams = published.sql(
        "from raw.gmr_collections where population = ? and role = 'spawner' and analysed > 0",
        population,
    )
    as_the_report = chi2_contingency([streams.analysed, streams.genotyped])
    assert as_the_report.pvalue == pytest.approx(row.printed, abs=0.025)
    against_failures = chi2_contingency([streams.analysed - streams.genotyped, streams.genotyped])
    assert (against_failures.pvalue < 0.05) == (row.ours < 0.05) == differs
    assert ("opposite conclusion" in row.reason) == differs
