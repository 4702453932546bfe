"""Each check fires on its bad row, and on no other."""

from harness import check_folder, write_folder

BAD_TABLES = {
    "statistical_weeks": """
        population,year,week,starts_on,ends_on
        Calendar,2020,5,2021-02-01,2021-02-07
        Calendar,2020,6,2021-02-07,2021-02-13
        Calendar,2020,8,2021-02-14,2021-02-20
        Calendar,2020,9,2021-02-21,2021-02-01
        Stale,2020,5,2011-02-01,2011-02-07
    """,
    "trap_periods": """
        population,year,period_id,started_at,ended_at,diel
        A,2020,1,2021-03-01 06:00,2021-03-01 18:00,day
        A,2020,2,2021-03-01 12:00,2021-03-01 20:00,day
        A,2020,3,2021-03-02 06:00,2021-03-02 06:00,day
        A,2020,4,2021-03-03 06:00,2021-03-13 06:00,
        A,2020,5,2031-03-01 06:00,2031-03-01 18:00,day
        Trap year,2021,1,2021-03-01 06:00,2021-03-01 18:00,
        Stale,2020,1,2021-03-01 06:00,2021-03-01 18:00,
    """,
    "trap_catches": """
        population,year,period_id,count,trial_id
        A,2020,1,5,
        A,2020,9,5,
        A,2020,1,5,nobody
        A,2020,1,2,T
    """,
    "trap_trials": """
        population,year,trial_id,released_on,week,released,recaptured
        A,2020,T,2021-03-04,,100,3
        A,2020,U,2021-03-04,20,100,3
        A,2020,U,2021-03-04,,100,101
        A,2020,,,,100,3
        A,2020,,2020-09-01,,100,3
        A,2020,V,2021-03-04,,100,
    """,
    "trap_tallies": """
        population,year,week,origin,caught,hours_fished
        A,2020,10,,77,
        B,2020,10,,5,169
        B,2020,11,,5,0
        B,2020,12,natural,5,100
        B,2020,12,hatchery,5,90
        B,2020,12,,10,
    """,
    "trap_seasons": """
        population,year,migration_start_week,migration_end_week
        B,2020,20,14
    """,
    "river_flows": """
        population,measured_on,flow
        A,2021-03-01,410
        A,2021-03-02,9999
        A,2021-03-03,400
        A,2021-03-04,390
        A,2021-03-05,4000
        A,2021-03-06,1500
        Misspelt,2021-03-01,410
    """,
    "reported_outmigrants": """
        population,year,week,origin,outmigrants
        B,2020,12,natural,5
        B,2020,12,hatchery,5
        B,2020,12,,10
    """,
}

EXPECTED = [
    ("error", "weeks_do_not_follow", "statistical_weeks", 3),
    ("error", "weeks_do_not_follow", "statistical_weeks", 4),
    ("error", "week_ends_before_it_starts", "statistical_weeks", 5),
    ("error", "periods_overlap", "trap_periods", 3),
    ("error", "period_ends_before_it_starts", "trap_periods", 4),
    ("warning", "long_period", "trap_periods", 5),
    ("warning", "day_and_night_pooled", "trap_periods", 5),
    ("error", "period_far_from_season", "trap_periods", 6),
    ("warning", "trapping_outside_brood_year", "trap_periods", 7),
    ("error", "period_outside_calendar", "trap_periods", 8),
    ("error", "catch_of_unknown_period", "trap_catches", 3),
    ("warning", "recapture_of_unknown_trial", "trap_catches", 4),
    ("error", "recapture_before_release", "trap_catches", 5),
    ("warning", "recaptures_disagree", "trap_trials", 2),
    ("warning", "trial_week_disagrees", "trap_trials", 3),
    ("error", "trial_listed_twice", "trap_trials", 4),
    ("warning", "more_recaptures_than_releases", "trap_trials", 4),
    ("error", "trial_without_date", "trap_trials", 5),
    ("warning", "trial_outside_trapping", "trap_trials", 6),
    ("note", "trial_without_recaptures", "trap_trials", 7),
    ("warning", "catch_tallies_disagree", "trap_tallies", 2),
    ("error", "impossible_hours_fished", "trap_tallies", 3),
    ("error", "impossible_hours_fished", "trap_tallies", 4),
    ("error", "impossible_hours_fished", "trap_tallies", 5),
    ("warning", "flow_far_from_neighbours", "river_flows", 3),
    ("warning", "flows_without_trap", "river_flows", 8),
    ("warning", "tail_too_long", "trap_seasons", 2),
    ("warning", "total_counted_as_fish", "trap_tallies", 7),
    ("warning", "total_counted_as_fish", "reported_outmigrants", 4),
]


def test_every_check_names_its_row(tmp_path):
    findings = check_folder(write_folder(tmp_path / "in", **BAD_TABLES))
    found = findings[["severity", "check_name", "table_name", "line"]]
    assert sorted(found.itertuples(index=False, name=None)) == sorted(EXPECTED)
    assert findings["message"].str.endswith(".").all()
