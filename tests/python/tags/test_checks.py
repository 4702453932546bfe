"""One folder in which every check of the tag tables has a row to find."""

import pytest

from harness import check_folder, write_folder

TABLES = {
    "rmis_releases": """
        tag_code_or_release_id,brood_year,hatchery_location_name,study_integrity,first_release_date,cwt_1st_mark,cwt_1st_mark_count,non_cwt_1st_mark_count
        052888,2007,Sooes,N,20080501,5000,100,
        52888,2007,Sooes,N,,5000,100,
        6.3E+124,2007,Sooes,N,,5000,100,
        !07A,2007,Sooes,N,20081301,,,5000
        052890,2007,Sooes,D,,5000,,
        052891,2007,Sooes,N,,0,100,
    """,
    "rmis_recoveries": """
        recovery_id,run_year,recovery_date,fishery,tag_status,tag_code
        1,2011,20110701,10,1,052888
        1,2011,20110231,50,1,052888
        2,2011,,50,1,777777
        3,2001,,50,1,052888
        4,2011,201107,40,1,052888
    """,
    "rmis_catch_samples": """
        reporting_agency,catch_year,catch_sample_id,number_caught,number_sampled,number_estimated,number_recovered_decoded
        A,2011,1,100,25,4,3
        A,2011,2,100,25,9,3
    """,
    "carcasses": """
        population,year,surveyed_on,is_ad_clipped,cwt_code
        Creek,2011,2011-11-01,true,52888
        Creek,2011,2011-11-01,true,777777
    """,
    "indicator_tag_codes": """
        stock,tag_code
        Coast,052888
        Coast,888888
        Coast,052891
    """,
    "fisheries": """
        fishery,year,cwt_sampling_fraction
        Troll,2011,0
        Sport,2011,
    """,
    "recovery_areas": """
        fishery,terminal_area,stock,rmis_fishery,starts_on,ends_on
        Troll,,,10,,
        ,Rack,,10,,
        ,,,11,,
        Troll,,Coast,12,,
        Troll,,,13,2011-08-01,2011-07-01
        Trol,,,14,,
        ,Rack,,50,,
        Sport,,,40,2011-07-15,
    """,
    "terminal_escapements": """
        terminal_area,year,escapement,carcasses_examined
        Rack,2011,10,11
        Nowhere,2011,10,1
    """,
    "stock_hatcheries": """
        stock,hatchery,mark
        Coast,Sooes,tag
        Coast,Soos,otolith
    """,
    "hatchery_releases": """
        stock,brood_year,released,marked
        Coast,2006,10,11
        Coast,2007,10,5
    """,
    "indicator_tallies": """
        stock,year,age,fishery,terminal_area,expanded_tags
        Coast,2011,4,Sport,Rack,1
        Coast,2011,4,Troll,,1
        Coast,2011,4,Net,,1
    """,
    "terminal_age_samples": """
        stock,year,stream,age,count,stream_weight
        Coast,2011,A,4,5,1
        Coast,2011,A,5,5,2
        Coast,2011,B,4,5,
        Coast,2011,C,4,0,1
        Coast,2012,A,4,5,0
    """,
    "reported_age_distributions": """
        stock,year,age,proportion,sample_size
        Coast,2011,4,0.5,
        Coast,2012,4,0.5,10
        Coast,2012,5,0.5,20
    """,
}

EXPECTED = {
    ("error", "tag_code_repeated", "rmis_releases", 3),
    ("note", "tag_code_repaired", "rmis_releases", 3),
    ("note", "tag_code_repaired", "carcasses", 2),
    ("warning", "tag_code_damaged", "rmis_releases", 4),
    ("warning", "rmis_date_unreadable", "rmis_releases", 5),
    ("warning", "release_without_tag", "rmis_releases", 5),
    ("note", "release_destroyed", "rmis_releases", 6),
    ("note", "mark_code_repaired", "rmis_releases", 7),
    ("warning", "rmis_date_unreadable", "rmis_recoveries", 3),
    ("warning", "recovery_id_repeated", "rmis_recoveries", 3),
    ("warning", "recovery_without_release", "rmis_recoveries", 4),
    ("warning", "recovery_age_impossible", "rmis_recoveries", 5),
    ("note", "recovery_unmapped", "rmis_recoveries", 6),
    ("warning", "indicator_recovery_unmapped", "rmis_recoveries", 6),
    ("warning", "recovery_date_too_vague", "rmis_recoveries", 6),
    ("note", "expansion_differs", "rmis_catch_samples", 3),
    ("warning", "carcass_tag_without_release", "carcasses", 3),
    ("warning", "indicator_without_release", "indicator_tag_codes", 3),
    ("warning", "indicator_not_clipped", "indicator_tag_codes", 4),
    ("error", "area_rules_conflict", "recovery_areas", 2),
    ("error", "fishery_or_terminal_area", "recovery_areas", 4),
    ("error", "area_stock_for_fishery", "recovery_areas", 5),
    ("error", "area_dates_reversed", "recovery_areas", 6),
    ("warning", "tag_fishery_unknown", "recovery_areas", 7),
    ("error", "more_examined_than_escaped", "terminal_escapements", 2),
    ("warning", "escapement_area_unknown", "terminal_escapements", 3),
    ("warning", "hatchery_without_release", "stock_hatcheries", 3),
    ("error", "stock_marks_differ", "stock_hatcheries", 3),
    ("error", "more_marked_than_released", "hatchery_releases", 2),
    ("warning", "release_totals_disagree", "hatchery_releases", 3),
    ("error", "fishery_or_terminal_area", "indicator_tallies", 2),
    ("error", "tags_without_sampling", "indicator_tallies", 3),
    ("warning", "tag_fishery_unknown", "indicator_tallies", 4),
    ("error", "stream_weight_unusable", "terminal_age_samples", 2),
    ("error", "stream_weight_unusable", "terminal_age_samples", 4),
    ("warning", "stream_without_ages", "terminal_age_samples", 5),
    ("error", "stream_weight_unusable", "terminal_age_samples", 6),
    ("error", "age_proportions_total", "reported_age_distributions", 2),
    ("error", "age_sample_sizes_differ", "reported_age_distributions", 3),
}


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    return check_folder(write_folder(tmp_path_factory.mktemp("checks") / "folder", **TABLES))


def test_each_check_finds_its_row_and_no_other(findings):
    ours = findings[findings.check_name.isin({check for _, check, _, _ in EXPECTED})]
    found = ours[["severity", "check_name", "table_name", "line"]]
    assert set(found.itertuples(index=False, name=None)) == EXPECTED
    assert (ours.file == ours.table_name + ".csv").all()
    assert ours.message.str.endswith(".").all()
