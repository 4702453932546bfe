"""One folder with every kind of bad carcass row. Each population holds one fault."""

import pytest

from harness import check_folder, write_folder

TABLES = {
    "carcasses": """
        population,year,surveyed_on,tag_id,count,reach,is_ad_clipped,cwt_code,cwt_status,survey_period,scale_age
        Twice,2020,2020-10-06,A,,,,,,,
        Twice,2020,2020-10-13,A,,,,,,,
        Early,2020,2020-10-13,A,,,,,,,
        Unknown,2020,2020-10-06,A,,,,,,,
        Chopped,2020,2020-10-06,A,,,,,,,
        Batch,2020,2020-10-06,A,2,,,,,,
        Outside,2020,2002-10-06,,1,,,,,,
        Far,2020,2020-10-06,,1,,,,,,
        Far,2020,2020-10-06,,1,,,,,,
        Far,2020,2021-10-06,,1,,,,,,
        Periods,2020,2020-10-06,A,,,,,,1,
        Status,2020,2020-10-06,,,,true,060101,no_tag,,
        Clips,2020,2020-10-06,,1,,true,,,,
        Clips,2020,2020-10-06,,1,,,,,,
        Excess,2020,2020-10-06,A,,,,,,,
        Unreadable,2020,2020-10-06,A,,,,,,,
        Stated,2020,2020-10-06,,5,,,,,,
        Recounted,2020,2020-10-06,,5,,false,,,,
        Surveyed,2020,2020-10-06,,1,Upper,,,,,
        Empty,2019,2019-10-06,,1,Upper,,,,,
        Empty,2019,2019-10-06,,1,Lower,,,,,
        Empty,2020,2020-10-06,,1,Upper,,,,,
        Lengthless,2020,2020-10-06,,1,Lower,,,,,
        Aged,2020,2020-10-06,,,,,,,,3
        Untagged file,2020,2020-10-06,A,,,,,,,
        Unplaced,2020,2020-10-06,,2,Upper,,,,,
        Unplaced,2020,2020-10-06,,3,,,,,,
        Unplaced,2020,2020-10-13,,0,,,,,,
    """,
    "carcass_recoveries": """
        population,year,tag_id,surveyed_on
        Early,2020,A,2020-10-06
        Unknown,2020,B,2020-10-13
        Chopped,2020,A,2020-10-13
        Chopped,2020,A,2020-10-20
        Alone,2020,A,2020-10-13
        Periods,2020,A,2020-10-13
        Excess,2020,A,2020-10-13
        Excess,2020,unreadable,2020-10-13
        Unreadable,2020,,2020-10-13
    """,
    "carcass_tallies": """
        population,year,tagged,captured,recovered
        Recovered,2020,10,50,11
        Tagged,2020,51,50,5
        Stated,2020,0,6,0
    """,
    "carcass_weekly_tallies": """
        population,year,week,captured,tagged
        Week,2020,1,5,6
        Gap,2020,1,5,2
        Gap,2020,2,5,
        Backwards,2020,1,5,2
        Backwards,2020,2,5,2
        Overdrawn,2020,1,5,1
        Overdrawn,2020,2,5,4
        Missed,2020,1,5,2
    """,
    "carcass_weekly_recoveries": """
        population,year,tag_week,recovery_week,recovered
        Backwards,2020,2,1,1
        Overdrawn,2020,1,2,2
        Missed,2020,1,2,1
        Matrix,2020,1,2,1
    """,
    "carcass_seasons": """
        population,year,examined_for_clips,ad_clipped,snouts_taken,partly_spawned_females
        Snouts,2020,10,2,3,
        Partner,2020,,,,10
        Recounted,2020,9,1,,
    """,
    "carcass_jolly_seber": """
        population,year,week,handled,resighted,released,seen_later,missed
        Released,2020,1,5,0,6,0,
        Unearned,2020,1,5,1,4,0,
        Passed,2020,1,5,0,4,2,0
        Passed,2020,2,5,1,0,0,0
        Passed,2020,3,5,1,0,0,0
        Unfinished,2020,1,5,0,4,2,
        Unfinished,2020,2,5,1,0,0,
        Stated,2020,1,5,0,4,0,
    """,
    "carcass_subsampling": "population,year,week,handled_one_in\nDoubled,2020,3,2",
    "reaches": "population,reach,length_km\nLengthless,Upper,2",
    "unsurveyed_reaches": "population,year,reach\nSurveyed,2020,Upper\nNowhere,2020,Upper",
    "scale_ages": """
        population,year,age,count,share
        Mixed,2020,2,5,
        Mixed,2020,3,,0.5
        Short,2020,2,,0.4
        Short,2020,3,,0.5
        Aged,2020,3,7,
    """,
}

DOUBLE_TAGS = {
    "carcasses": """
        population,year,surveyed_on,tag_id,tags_applied
        Doubled,2020,2020-10-06,A,
        Doubled,2020,2020-10-06,B,2
        Doubled,2020,2020-10-06,C,2
    """,
    "carcass_recoveries": """
        population,year,surveyed_on,tag_id,tags_found
        Doubled,2020,2020-10-13,A,2
        Doubled,2020,2020-10-13,B,
        Doubled,2020,2020-10-13,C,1
    """,
    "carcass_seasons": """
        population,year,tag_loss_rate,tag_loss_se
        Doubled,2020,0.1,
        Error alone,2020,,0.1
    """,
}

EXPECTED = [
    ("Twice", "error", "tag_applied_twice", 3, "line 2 of carcasses.csv"),
    ("Early", "error", "recovery_before_tagging", 2, "line 4 of carcasses.csv"),
    ("Unknown", "warning", "unknown_tag", 3, "counts as a recovery"),
    ("Chopped", "warning", "sighting_after_chop", 5, "left out"),
    ("Alone", "warning", "recoveries_without_carcasses", 6, "no rows in carcasses"),
    ("Unreadable", "note", "unreadable_tags", 10, "one recovery"),
    ("Excess", "note", "unreadable_tags", 9, "one recovery"),
    ("Untagged file", "note", "unreadable_tags", 2, "one recovery"),
    ("Untagged file", "error", "no_tag_ids", 2, "Check the header"),
    ("Batch", "error", "tag_on_a_batch", 7, "count is 2"),
    ("Outside", "error", "date_outside_season", 8, "2002-10-06"),
    ("Far", "warning", "date_far_from_survey", 11, "365 days"),
    ("Periods", "error", "survey_period_incomplete", 7, "every row or in none"),
    ("Status", "error", "cwt_status_conflict", 13, "no_tag"),
    ("Clips", "warning", "only_clipped_carcasses", None, "write false"),
    ("Excess", "error", "more_recovered_than_tagged", None, "2 recoveries"),
    ("Recovered", "error", "count_above_its_whole", 2, "recovered (11) cannot exceed tagged (10)"),
    ("Tagged", "error", "count_above_its_whole", 3, "tagged (51)"),
    ("Week", "error", "count_above_its_whole", 2, "tagged (6)"),
    ("Snouts", "error", "count_above_its_whole", 2, "snouts_taken (3)"),
    ("Partner", "error", "value_without_its_partner", 3, "fully_spawned_females"),
    ("Stated", "warning", "carcass_totals_disagree", 4, "6 captured in carcass_tallies, but 5"),
    ("Recounted", "warning", "carcass_totals_disagree", 4, "0 clipped of 5"),
    ("Aged", "warning", "carcass_totals_disagree", 6, "differ from those in carcasses"),
    ("Gap", "error", "weekly_tags_incomplete", 4, "Write 0"),
    ("Backwards", "error", "recovery_before_tagging", 2, "week 2"),
    ("Overdrawn", "error", "more_recovered_than_tagged", 3, "2 tags of week 1"),
    ("Missed", "error", "recovery_in_missed_week", 4, "Week 2"),
    ("Matrix", "warning", "recoveries_without_carcasses", 5, "no estimate uses"),
    ("Released", "error", "count_above_its_whole", 2, "released (6) cannot exceed handled (5)"),
    ("Unearned", "error", "jolly_seber_does_not_add_up", 3, "1 more than seen_later"),
    ("Passed", "error", "jolly_seber_does_not_add_up", 5, "missed is 0, but"),
    ("Unfinished", "error", "jolly_seber_does_not_add_up", 8, "than were ever resighted"),
    ("Stated", "warning", "jolly_seber_set_aside", 9, "rows in carcasses"),
    ("Doubled", "error", "more_tags_found_than_applied", 2, "Carcass A"),
    ("Doubled", "warning", "double_tags_not_counted", 3, "no tags_found"),
    ("Doubled", "warning", "stated_tag_loss_set_aside", 2, "in place of this rate"),
    ("Doubled", "warning", "subsampled_week_not_surveyed", 2, "no survey in week 3"),
    ("Doubled", "warning", "carcasses_subsampled", 2, "1 in 2"),
    ("Error alone", "error", "value_without_its_partner", 3, "tag_loss_rate"),
    ("Surveyed", "error", "carcasses_in_unsurveyed_reach", 2, "count twice"),
    ("Nowhere", "warning", "unsurveyed_reach_without_survey", 3, "no carcass survey"),
    ("Empty", "warning", "reach_without_carcasses", None, "Reach Lower"),
    ("Lengthless", "warning", "reach_without_length", None, "Reach Lower"),
    ("Unplaced", "warning", "carcasses_without_reach", None, "3 of the 5 carcasses"),
    ("Mixed", "error", "age_counts_or_shares", 3, "not both"),
    ("Short", "error", "age_shares_do_not_add_up", 4, "0.900"),
]


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    folder = write_folder(tmp_path_factory.mktemp("carcass") / "bad", **TABLES)
    untagged = "population,year,surveyed_on\nUntagged file,2020,2020-10-13"
    write_folder(folder / "carcass_recoveries", more=untagged)
    for table, text in DOUBLE_TAGS.items():
        write_folder(folder / table, doubled=text)
    return check_folder(folder).dropna(subset="population")


@pytest.mark.parametrize(("population", "severity", "check_name", "line", "words"), EXPECTED)
def test_each_check_fires(findings, population, severity, check_name, line, words):
    found = findings[(findings.population == population) & (findings.check_name == check_name)]
    assert found.severity.item() == severity
    assert words in found.message.item()
    assert line is None or found.line.item() == line


def test_nothing_else_fires(findings):
    # The one tag code is not in any release file, which is the tags subject's to say.
    others = findings[(findings.population != "Status") | (findings.severity == "error")]
    expected = {(population, check_name) for population, _, check_name, *_ in EXPECTED}
    assert set(zip(others.population, others.check_name, strict=True)) == expected
