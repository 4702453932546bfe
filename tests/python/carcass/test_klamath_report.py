"""The published warehouse against the figures that Gough (2014) prints."""

import pytest


def compared(published, quantity, condition="true"):
    return published.sql(
        f"select * from published_comparison where study = 'Gough 2014' and quantity = ? "
        f"and {condition} order by year",
        quantity,
    )


def total(published, method, year=2011):
    return published.sql(
        "select * from estimates where population = 'Klamath' and year = ? and method = ? "
        "and quantity = 'spawners' and (origin, sex, age) = ('all', 'all', 'all')",
        year,
        method,
    ).iloc[0]


def test_2011_by_the_reports_formula(published):
    row = total(published, "carcass_petersen")
    assert [round(row[name]) for name in ("estimate", "lower_95", "upper_95")] == [4880, 4551, 5209]
    assert row.meets_cv_standard
    assert "runs high" in row.caution


def test_2011_by_the_carcasses_examined(published):
    assert round(total(published, "carcass_petersen_examined").estimate) == 4121


def test_2011_stratified_adds_the_first_weeks_untagged_carcasses(published):
    row = total(published, "carcass_stratified")
    assert row.estimate - 9 == pytest.approx(4820, abs=1)
    assert "355 recovered against the season's 362" in row.caution


def test_the_open_model_is_preferred_where_there_is_a_matrix(published):
    assert total(published, "carcass_open").is_preferred
    assert total(published, "carcass_petersen_corrected", 2010).is_preferred


def test_2011_by_size_class_finds_the_jacks_that_the_scales_show(published):
    """The report's unsexed adults are taken as rotten. As adults they would leave 19% jacks."""
    classes = published.sql("from carcass_open_classes").groupby("size_class").spawners.sum()
    assert classes["jack"] / classes.sum() == pytest.approx(0.457, abs=0.08)
    assert "too rotten to measure" in total(published, "carcass_open").caution
    cautions = published.sql(
        "from estimate_cautions where method = 'carcass_open' and age = 'jack'"
    )
    assert "share_not_corrected" in set(cautions.code)


def test_all_eleven_estimates(published):
    rows = compared(published, "spawners", "reference = 'Table 5' and statistic = 'estimate'")
    assert list(rows.ours.round()) == list(rows.printed)
    assert len(rows) == 11


def test_limits_match_but_for_the_unsurveyed_reach(published):
    rows = compared(published, "spawners", "statistic in ('lower_95', 'upper_95')")
    is_filled = rows.year.between(2002, 2005)
    assert rows[~is_filled].is_reproduced.tolist() == [True] * 14
    assert rows[is_filled].difference.abs().round().max() <= 13
    assert "229 spawners" in total(published, "carcass_petersen", 2002).caution


def test_spawners_by_age_are_within_seven_fish(published):
    rows = compared(published, "spawners", "age != 'all'")
    assert rows.ours.count() == 56
    assert rows.difference.abs().round().max() <= 7


@pytest.mark.parametrize("quantity", ["eggs", "tagging_rate", "recovery_rate"])
def test_every_year_matches(published, quantity):
    outcome = "restated" if quantity == "eggs" else "reproduced"
    assert compared(published, quantity).outcome.tolist() == [outcome] * 11


def test_hatchery_carcasses_by_the_clip_rate(published):
    rows = compared(published, "hatchery_carcasses", "year < 2011").set_index("year")
    adjusted = [2002, 2003, 2006]
    assert rows.ours[adjusted].round().tolist() == [327, 70, 128]
    assert (rows.drop(adjusted).difference.abs() < 1).all()


def test_hatchery_spawners(published):
    rows = compared(published, "spawners", "origin = 'hatchery' and printed != 122")
    rows = rows.set_index("year").drop([2002, 2003, 2006])
    assert len(rows) == 8
    assert (rows.difference.abs() < 3).all()
    assert round(rows.ours[2011]) == 1994
    assert compared(published, "hatchery_fraction", "year = 2011").outcome.item() == "restated"


def test_every_difference_has_a_reason(published):
    rows = published.sql("select * from published_comparison where study = 'Gough 2014'")
    assert not rows.reason.str.startswith("No reason").any()
    assert "1,222" in rows[rows.printed == 122].reason.item()


def test_the_matrix_and_the_total_disagree(published):
    message = published.sql(
        "select message from findings "
        "where population = 'Klamath' and check_name = 'carcass_totals_disagree'"
    ).message.item()
    assert "355 recovered" in message
    assert "362" in message
