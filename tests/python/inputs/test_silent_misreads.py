"""Empty cells, unread columns, totals, ids and years that could give a wrong number unnoticed."""

import pytest

DAY = "Elk,2023,2023-10-03"


def dated(columns, *rows):
    return f"population,year,surveyed_on,{columns}\n" + "".join(f"{DAY},{row}\n" for row in rows)


@pytest.mark.parametrize(
    ("table", "text", "counts", "problems"),
    [
        ("redds", dated("count,redd_id", "2,", ",", ",a"), [2, 1], [("empty_count", 3)]),
        ("redds", dated("count", "NA"), [], [("empty_count", 2)]),
        ("redds", dated("count,Latitude", "2,", ",47.1"), [2, 1], []),
        ("redds", dated("count,Survey length", "2,1.5", ",1.5"), [2], [("empty_count", 3)]),
        (
            "carcasses",
            dated("count,tag_id,sex,reach", "9,,,A", ",a,,A", ",,F,A", ",,,B", ",,,A"),
            [9, 1, 1, 1],
            [("default_used", 6), ("empty_count", 5)],
        ),
        ("carcasses", dated("count,sex", "9,M", ",F"), [9], [("empty_count", 3)]),
        (
            "carcasses",
            dated("count,sex,tag_id", "9,M,", ",F,", ",,a"),
            [9, 1, 1],
            [("default_used", 3)],
        ),
        ("carcasses", dated("count,tag_id", ",a", ","), [1, 1], []),
    ],
)
def test_an_empty_count_is_one_only_in_a_row_that_describes_one(
    read, table, text, counts, problems
):
    result = read({f"{table}.csv": text})
    assert (result.column("count", table), result.problems) == (counts, problems)


def test_a_catch_that_was_not_counted_is_neither_one_fish_nor_none(read):
    files = {"trap_catches.csv": "population,year,period_id,count,FL\nElk,2022,1,,41\nElk,2022,2,,"}
    files["trap_catches.csv"] += "\nElk,2022,3,8,"
    finding = read(files).only("empty_count")
    assert (finding.severity, finding.line) == ("error", 3)
    result = read(files, '[input.tables.trap_catches]\ncodes.count = { "" = 0 }')
    assert (result.problems, result.column("count", "trap_catches")) == ([], [0, 0, 8])


@pytest.mark.parametrize(
    ("cells", "severities"),
    [
        (["Y", ""], ["warning"]),
        (["N", "?"], ["warning"]),
        (["Y", "N", ""], ["note"]),
        (["N", ""], []),
    ],
)
def test_an_empty_yes_or_no_may_mean_the_opposite_of_the_default(read, cells, severities):
    result = read({"carcass_recoveries.csv": dated("is_chopped", *cells)})
    assert [finding.severity for finding in result.findings] == severities


def test_unknown_sex_is_not_both_sexes(read):
    result = read({"reported_estimates.csv": "population,year,sex,estimate\nElk,2023,U,40"})
    assert result.problems == [("not_allowed", 2)]


@pytest.mark.parametrize(
    ("header", "values", "is_warned"),
    [
        ("commonName", ["Chinook salmon", "Dace"], True),
        ("Animal", ["Chinook", "Coho"], True),
        ("finalRun", ["Fall", "Spring"], True),
        ("LIFE_STAGE", ["Fry", "Adult"], True),
        ("Direction", ["U", "D"], True),
        ("Station ID", ["1", "2"], True),
        ("Exclude?", ["x", ""], True),
        ("Species", ["Chinook", "CHINOOK", "NA"], False),
        ("Run", ["Fall", "Not recorded"], False),
        ("Site", ["Riffle 1", "Riffle 2"], False),
        ("Flag colour", ["pink", "blue"], False),
        ("Wind direction", ["N", "S"], False),
        ("Comments", ["Chinook", "coho nearby"], False),
    ],
)
def test_an_unread_column_is_named_and_one_that_sorts_rows_is_a_warning(
    read, header, values, is_warned
):
    files = {"redds.csv": dated(f"redd_id,count,reach,{header}", *(f",1,A,{v}" for v in values))}
    result = read(files)
    assert header in result.only("unread_column").message
    assert result.problems == [("mixed_rows", 1)] * is_warned
    assert read(files, f'[input.tables.redds]\nignore_columns = "{header}"').findings == []


def weekly(columns, *weeks):
    rows = (f"Elk,2023,{40 + n},{row}" for n, week in enumerate(weeks) for row in week.split())
    return "\n".join([f"population,year,week,{columns}", *rows])


@pytest.mark.parametrize(
    ("table", "text", "lines"),
    [
        ("carcass_weekly_tallies", weekly("sex,captured", "F,2 M,2 ,4", "F,7 ,7"), [4, 6]),
        ("carcass_weekly_tallies", weekly("sex,captured", "F,1 M,1 ,2", "F,9 M,7 ,1"), []),
        (
            "carcass_weekly_tallies",
            weekly("sex,size_class,captured", "F,adult,9 M,jack,2 ,,11"),
            [4],
        ),
        ("trap_tallies", weekly("origin,caught", "H,1 N,1 ,1", "H,90 N,70 ,160"), [7]),
        (
            "gmr_spawner_tallies",
            "population,year,sex,marks\nElk,2023,F,9\nElk,2023,M,8\nElk,2023,,17",
            [4],
        ),
        ("aerial_redd_counts", dated("reach,visible_redds", "A,9", "B,8", "All reaches,17"), [4]),
        ("redds", dated("reach,count", "A,19", "B,8", ",27"), [4]),
        ("redds", dated("count", "9", "8", "5", "22"), [5]),
        ("carcasses", dated("sex,count", "F,1", "M,1", ",2"), []),
    ],
)
def test_a_total_beside_its_parts(read, table, text, lines):
    result = read({f"{table}.csv": text})
    assert result.problems == [("total_counted_as_fish", line) for line in lines]
    assert {(f.population, f.year) for f in result.findings} <= {("Elk", 2023)}


def test_a_total_that_only_an_unread_column_labels(read):
    assert read({"redds.csv": dated("count,Crew", "3,AB", "4,Total")}).problems == [
        ("total_counted_as_fish", 3)
    ]


def test_what_pandas_adds_to_ids_and_names_is_taken_off(read):
    result = read(dated("tag_id,cwt_code,reach", "7.0,52888.0,2.0", "7.10,0.5,2", "007,,2.5"))
    assert result.column("tag_id") == ["7", "7.10", "007"]
    assert result.column("cwt_code")[0] == "52888"
    assert result.column("reach") == ["2", "2", "2.5"]


@pytest.mark.parametrize(
    ("rows", "lines"),
    [
        ("2022,2022-12-20 2023,2023-01-04", [3]),
        ("2022,2022-12-20 2023,2023-01-04 2023,2023-11-01", [3]),
        ("2023,2023-01-04 2023,2023-11-01", [2]),
        ("2022,2022-12-20 2022,2023-01-04 2023,2023-11-01", []),
        ("2022,2022-12-20 " + " ".join(f"2023,2023-{m:02}-04" for m in range(1, 13)), []),
    ],
)
def test_a_calendar_year_for_a_season_that_crosses_new_year(read, rows, lines):
    text = "population,year,surveyed_on\n" + "".join(f"Elk,{row}\n" for row in rows.split())
    assert read({"redds.csv": text}).problems == [("season_split_at_new_year", n) for n in lines]


@pytest.mark.parametrize(("years", "lines"), [((2022, 2023, 2023), [3]), ((2022, 2022, 2023), [])])
def test_a_calendar_year_for_weeks_that_cross_new_year(read, years, lines):
    rows = (f"Elk,{year},{week},5" for year, week in zip(years, (52, 1, 2), strict=True))
    result = read({"trap_tallies.csv": "\n".join(["population,year,week,caught", *rows])})
    assert result.problems == [("season_split_at_new_year", n) for n in lines]


@pytest.mark.parametrize("date", ["recovery_date", "recovery_date_year"])
def test_the_type_of_an_rmis_date_is_no_misspelled_part_of_it(read, date):
    text = f"run_year,tag_status,{date},recovery_date_type\n2021,1,2021,R"
    assert read({"rmis_recoveries.csv": text}).problems == []
