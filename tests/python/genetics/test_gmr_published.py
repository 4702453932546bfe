"""The Stillaguamish and Snohomish figures, computed from the reports' counts."""

import pytest


def total(published, population, year, method, source="input", quantity="spawners"):
    rows = published.sql(
        """
        select *, se * se as variance from intermediate.int_genetics_totals
        where (population, year, method, source, quantity) = (?, ?, ?, ?, ?)
        """,
        *(population, year, method, source, quantity),
    )
    assert len(rows) == 1
    return rows.iloc[0]


@pytest.mark.parametrize(
    ("year", "spawners", "variance"),
    [
        (2007, 1954, 208_427),
        (2008, 1914, 61_881),
        (2009, 1061, 2921),
        (2010, 1358, 42_156),
        (2011, 1345, 6914),
        (2012, 1750, 13_273),
    ],
)
def test_stillaguamish_binomial(published, year, spawners, variance):
    row = total(published, "Stillaguamish", year, "gmr_binomial")
    assert (round(row.estimate), round(row.variance)) == (spawners, variance)
    assert "too narrow" in row.caution


def test_stillaguamish_all_juveniles_follows_from_the_weekly_rows_of_2012(published):
    row = total(published, "Stillaguamish", 2012, "gmr_binomial_all_juveniles")
    assert (round(row.estimate), round(row.variance)) == (1769, 13_577)


@pytest.mark.parametrize(
    ("method", "source", "above", "in_all"),
    [
        ("gmr_binomial", "FRANz", 6813, 7999),
        ("gmr_binomial", "COLONY", 7065, 8295),
        ("gmr_hypergeometric", "COLONY", 5790 - 1, 6798),
    ],
)
def test_skykomish_above_the_trap_and_in_all(published, method, source, above, in_all):
    season = (published, "Skykomish", 2011, method, source)
    assert round(total(*season, "spawners_above_trap").estimate) == above
    assert round(total(*season).estimate) == in_all


@pytest.mark.parametrize(
    ("method", "source", "above", "in_all"),
    [
        ("gmr_binomial", "FRANz", 1_546_274.8, 2_165_618.1),
        ("gmr_hypergeometric", "COLONY", 2_231_632.8, 3_103_076.9),
    ],
)
def test_skykomish_variances(published, method, source, above, in_all):
    season = (published, "Skykomish", 2011, method, source)
    assert total(*season, "spawners_above_trap").variance == pytest.approx(above, rel=0.001)
    assert total(*season).variance == pytest.approx(in_all, rel=0.003)


@pytest.mark.parametrize(
    ("method", "source", "spawners", "variance"),
    [
        ("gmr_binomial", "FRANz", 3148, 338_667.5),
        ("gmr_binomial", "COLONY", 3542, 482_469.4),
        ("gmr_hypergeometric", "COLONY", 2026 - 1, 164_843.9),
    ],
)
def test_snoqualmie(published, method, source, spawners, variance):
    row = total(published, "Snoqualmie", 2011, method, source)
    assert (round(row.estimate), round(row.variance, 1)) == (spawners, variance)


def test_sebers_test_of_the_two_snoqualmie_models(published):
    z = published.sql("""
        select z from gmr_differences
        where population = 'Snoqualmie' and source = 'COLONY' and other_source = 'COLONY'
            and method = 'gmr_binomial' and other_method = 'gmr_hypergeometric'
    """).z
    assert z.item() == pytest.approx((3542 - 2025) / (482_469.4 + 164_843.9) ** 0.5, abs=0.001)


def test_weekly_strata_keep_the_agencys_eight_day_weeks(published):
    week = published.sql("""
        select ends_on - starts_on + 1 as days, juveniles, captures, recaptures
        from gmr_weekly_counts where population = 'Stillaguamish' and year = 2012 and week = 11
    """)
    assert week.to_numpy().tolist() == [[8, 114, 228, 27]]


def test_findings_name_each_disagreement_within_the_reports(published):
    found = published.sql("""
        select population, year, check_name, value from findings
        where table_name in ('gmr_tallies', 'gmr_weekly_tallies') order by all
    """)
    assert found.to_numpy().tolist() == [
        ["Snoqualmie", 2011, "gmr_tallies_disagree", "346"],
        ["Snoqualmie", 2011, "gmr_tallies_disagree", "387"],
        ["Stillaguamish", 2007, "more_marks_than_collected", "34"],
        ["Stillaguamish", 2008, "more_marks_than_collected", "72"],
        ["Stillaguamish", 2009, "more_marks_than_collected", "147"],
        ["Stillaguamish", 2010, "more_marks_than_collected", "54"],
        ["Stillaguamish", 2011, "gmr_tallies_disagree", "242"],
        ["Stillaguamish", 2011, "more_juveniles_than_collected", "10"],
    ]
