"""One build of small simulated exports, each of which was once misread or refused."""

import pytest

from harness import Warehouse, build_folder, write_folder
from salmonrun.warehouse.file import WAREHOUSE_FILE
from salmonrun.warehouse.pipeline import BuildOptions, run_pipeline

SETTINGS = """
[[input.tables.trap_periods]]
files = ["visits.csv"]
columns = { period_id = "Visit" }
combine = { started_at = ["Set day", "Set clock"], ended_at = ["Pull day", "Pull clock"] }
constants = { population = "Clocks" }
year_from = { column = "started_at", season_starts = "09-01" }

[[input.tables.trap_catches]]
files = ["trap_catches.csv"]
keep = { species = "chinook" }

[[input.tables.carcasses]]
files = ["survey.csv"]
columns = { surveyed_on = "Day", tag_id = "Tag on", count = "New" }
constants = { population = "Shared", year = 2023 }

[[input.tables.carcass_recoveries]]
files = ["survey.csv"]
keep = { "Tag seen" = "*" }
columns = { surveyed_on = "Day", tag_id = "Tag seen" }
constants = { population = "Shared", year = 2023 }
"""
HOURS = [16, 24] * 3
VISITS = "Visit,Set day,Set clock,Pull day,Pull clock\n" + "".join(
    f"V{n},2023-03-{5 + n:02},0900,2023-03-{6 + n:02},{'1:00 AM' if hours == 16 else '09:00'}\n"
    for n, hours in enumerate(HOURS)
)
CATCHES = "".join(
    f"Clocks,2022,V{n},{species},{hours}\n"
    for n, hours in enumerate(HOURS)
    for species in ("Chinook", "Dace")
)
RESTARTS = "".join(
    f"Restart,2023,2023-10-{day:02},A,R{number},\n"
    for day, redds in [(3, 3), (10, 5), (17, 2)]
    for number in range(1, redds + 1)
)
TABLES = {
    "visits": VISITS,
    "trap_periods": """
        population,year,period_id,started_at,ended_at,is_used
        Unused,2022,V0,2023-03-05 09:00,2023-03-05 09:00,no
        Unused,2022,V1,2023-03-05 09:00,2023-03-06 09:00,yes
        Unused,2022,V2,,2023-03-07 09:00,no
        Unused,2022,V3,2023-03-07 09:00,2023-03-08 09:00,yes
        Unused,2022,V3,2023-03-07 09:00,2023-03-09 09:00,no
        Unused,2022,V4,lost,,no
        Unused,2022,V5,2003-03-07 09:00,2023-03-08 09:00,no
        Ends,2022,V0,,2023-03-05 09:00,yes
        Ends,2022,V1,,2023-03-06 09:00,yes
        Ends,2022,V2,,2023-03-06 21:00,yes
    """,
    "trap_catches": f"""
        population,year,period_id,species,count
        {CATCHES}Unused,2022,V1,Chinook,10
        Unused,2022,V2,Chinook,
        Unused,2022,V3,Chinook,10
        Unused,2022,V4,Chinook,many
        Ends,2022,V0,Chinook,4
        Ends,2022,V1,Chinook,24
        Ends,2022,V2,Chinook,12
    """,
    "trap_trials": """
        population,year,released_on,released,recaptured,is_used
        Clocks,2022,2023-03-07,499,49,
        Unused,2022,2023-03-07,499,49,
        Unused,2022,some day,,,no
        Ends,2022,2023-03-06,499,49,
        Blank,2022,2023-03-07,499,49,
        Blank,2022,2023-03-14,499,,
    """,
    "trap_tallies": """
        population,year,week,caught,hours_fished
        Blank,2022,10,50,168
        Blank,2022,11,0,
    """,
    "redds": f"""
        population,year,surveyed_on,reach,redd_id,count
        {RESTARTS}Blank,2023,2023-10-03,A,,2
        Blank,2023,2023-10-10,A,,NA
        Blank,2023,2023-10-17,A,x,
        Pandas,2023,2023-10-03,1,7,
        Pandas,2023,2023-10-10,1.0,7.0,
        Flagged,2023,2023-10-03,A,1,
        Flagged,2023,2023-10-03,A,2,
        Flagged,2023,2023-10-10,A,2,
        Flagged,2023,2023-10-10,A,3,
    """,
    "survey": """
        Day,Tag on,Tag seen,New
        2023-10-03,1,,
        2023-10-03,2,,
        2023-10-03,,,5
        2023-10-10,,1.0,
        2023-10-10,,9,
        2023-10-10,,,3
    """,
    "carcasses": """
        population,year,surveyed_on,survey_period
        Monthly,2023,2023-10-03,1
        Monthly,2023,2023-10-17,2
        Monthly,2023,2023-11-02,1
    """,
    "carcass_weekly_tallies": """
        population,year,week,captured
        Winter,2023,51,5
        Winter,2023,52,9
        Winter,2023,1,4
    """,
    "carcass_subsampling": "population,year,week,handled_one_in\nShared,2023,41,2",
    "rmis_releases": """
        tag_code_or_release_id,brood_year,cwt_1st_mark,cwt_1st_mark_count
        090101,2017,5000.0,20000
    """,
    "rmis_recoveries": """
        reporting_agency,recovery_id,run_year,recovery_date,recovery_date_year,recovery_date_month,recovery_date_day,fishery,recovery_location_code,tag_status,tag_code,sample_type,catch_sample_id
        T,ground,2021,20211010.0,,,,54,9F1,1,90101.0,4,
        T,rack,2021,20211010,,,,50,9F1,1,090101,1,
        T,lost at rack,2021,20211010,,,,50,9F1,3,,1,
        T,pass through,2021,20210910,,,,52,9F1,1,090101,7,
        T,ceremonial,2021,20210901,,,,55,9F1,1,090101,4,
        T,subsistence,2021,20210901,,,,56,9F1,1,090101,4,
        T,own rack,2021,20211010,,,,50,8F1,1,090101,1,
        T,api,2021,,2021,7,12,10,1M1,1,090101,1,0
        T,sampled,2021,,2021,7,,10,1M1,1,090101,1,5
    """,
    "rmis_catch_samples": """
        reporting_agency,catch_year,catch_sample_id,number_caught,number_sampled
        T,2021,0,50,50
        T,2021,0,900,300
        T,2021,5,80,20
        T,2021,5,80,20
    """,
    "recovery_areas": """
        fishery,terminal_area,rmis_fishery,rmis_location,starts_on,ends_on
        ,Alder,,9F1,,
        ,Hatchery,50,8F1,,
        July troll,,10,,2021-07-01,2021-07-31
        June troll,,10,,2021-06-01,2021-06-30
    """,
    "terminal_escapements": """
        terminal_area,year,escapement,carcasses_examined
        Alder,2021,2000,100
        Hatchery,2021,300,100
    """,
}
MODELS = (
    "+trap_summary",
    "+trap_efficiency",
    "+int_trap_estimates",
    "+redd_summary",
    "+tag_recoveries",
)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = write_folder(tmp_path_factory.mktemp("misreads") / "in", settings=SETTINGS, **TABLES)
    return build_folder(folder, MODELS)


def pairs(built, query):
    return dict(built.sql(query).to_numpy().tolist())


def test_hours_come_from_clock_times_previous_visits_and_used_periods_alone(built):
    found = pairs(
        built,
        "select population, estimate from intermediate.int_trap_estimates"
        " where method = 'trap_stratified' and origin = 'all' and population != 'Blank'",
    )
    assert found == pytest.approx({"Clocks": 1680, "Unused": 700, "Ends": 1680})


def test_redds_count_once_and_a_blank_is_no_redd(built):
    found = pairs(built, "select population, redds from redd_summary")
    assert found == {"Restart": 5, "Blank": 3, "Pandas": 1, "Flagged": 3}


def test_one_sheet_gives_tags_and_recoveries(built):
    query = "select tagged, captured, recovered from carcass_counts where population = 'Shared'"
    assert built.sql(query).to_numpy().tolist() == [[2, 10, 2]]


def test_carcasses_expand_only_the_tags_that_they_are_a_sample_of(built):
    found = pairs(built, "select recovery_id, expansion from tag_recoveries where expansion > 0")
    assert found == {"ground": 20, "pass through": 1, "own rack": 3, "sampled": 4}


def test_rmis_dates_and_codes_survive_the_api_and_pandas(built):
    rows = built.sql("from tag_recoveries").set_index("recovery_id")
    assert rows.recovery_date[["ground", "api", "sampled"]].tolist() == [
        "2021-10-10",
        "2021-07-12",
        "2021-07",
    ]
    assert (rows.fishery["api"], rows.age["ground"]) == ("July troll", 4)


def test_each_doubt_is_raised_for_its_own_season_alone(built):
    found = built.sql("from intermediate.int_input_findings")
    warnings = found[found.severity == "warning"].fillna({"population": ""})
    assert set(zip(warnings.check_name, warnings.population, strict=True)) == {
        ("period_without_start", "Ends"),
        ("empty_count", "Blank"),
        ("empty_hours_fished", "Blank"),
        ("empty_recaptures", "Blank"),
        ("redd_ids_restart", "Restart"),
        ("unknown_tag", "Shared"),
        ("carcasses_subsampled", "Shared"),
        ("survey_periods_restart", "Monthly"),
        ("weeks_restart", "Winter"),
        ("catch_sample_id_repeated", ""),
    }
    messages = found.set_index("check_name").message
    assert messages["unknown_tag"].endswith('Your column is "Tag seen".')
    assert messages["area_rule_unused"].endswith("June troll.")
    assert messages["period_start_assumed"].startswith("Periods with no started_at: 2.")


@pytest.fixture(scope="module")
def refused(tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp("refused")
    folder = write_folder(
        tmp_path / "in",
        trap_periods="population,year,period_id\nElk,2022,V1",
        trap_catches="population,year,period_id\nElk,2022,V1",
        trap_trials="population,year,released_on,released,recaptured\nElk,2022,soon,50,5",
        carcasses="""
            population,year,surveyed_on,tag_id
            Elk,2022,2022-13-45,refused
            Elk,2022,2022-10-04,sound
            Eel,2021,2021-10-04,twice
            Eel,2021,2021-10-04,twice
        """,
        carcass_recoveries="""
            population,year,surveyed_on,tag_id
            Elk,2022,2022-10-11,refused
            Elk,2022,2022-10-11,nowhere
        """,
        both="population,year,surveyed_on,tag_id\nFir,2020,2020-10-04,a",
        redds="population,year,surveyed_on,reach,redd_id,count\n" + RESTARTS,
        settings="""
            redd.ids_hold_for = "day"
            [[input.tables.carcasses]]
            files = ["both.csv"]
            [[input.tables.carcass_recoveries]]
            files = ["both.csv"]
        """,
    )
    return run_pipeline(folder, tmp_path, BuildOptions(), ()), Warehouse(tmp_path / WAREHOUSE_FILE)


def test_ids_that_hold_for_a_day_count_every_row(refused):
    assert refused[1].sql("select sum(new_redds) as redds from redd_survey_counts").redds[0] == 10


def test_an_error_breeds_no_false_ones_and_hides_no_true_ones(refused):
    assert sorted((f.check_name, f.file, f.line) for f in refused[0] if f.severity != "note") == [
        ("missing_column", "trap_periods.csv", 1),
        ("not_a_date", "carcasses.csv", 2),
        ("not_a_date", "trap_trials.csv", 2),
        ("row_read_twice", "both.csv", 2),
        ("tag_applied_twice", "carcasses.csv", 5),
        ("unknown_tag", "carcass_recoveries.csv", 3),
    ]
