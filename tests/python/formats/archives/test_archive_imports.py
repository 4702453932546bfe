"""Each archive's quirks, and newer downloads, on made-up files."""

import csv
import math

import pandas as pd
import pytest
from scipy.special import expit, logit
from scipy.stats import norm

from harness import invoke
from salmonrun.core.errors import DataError, UsageError


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "rivers"


@pytest.fixture
def run(tmp_path, folder):
    def run(kind, text, *options):
        path = tmp_path / "download.csv"
        path.write_text("\n".join(map(str.strip, text.strip().splitlines())) + "\n", "utf-8")
        return invoke("import", kind, path, "--into", folder, *options).stdout

    return run


def rows_in(folder):
    return [
        row
        for path in sorted(folder.rglob("*.csv"))
        for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())
    ]


def figures(folder, *key):
    rows = rows_in(folder)
    found = {tuple(row[name] for name in key): float(row["estimate"]) for row in rows}
    assert len(found) == len(rows)
    return {cells if key[1:] else cells[0]: value for cells, value in found.items()}


def test_nosa_keeps_each_kind_of_figure_and_no_blank(run, folder):
    said = run(
        "nosa",
        """CommonName,PopID,CommonPopName,SpawningYear,NOSAIJ,NOSAEJ,TSAIJ,TSAEJ,pHOSej,Age3Prop,Age4Prop,DataStatus
        Chinook salmon,7,Elk,2020,90,80,120,100,0.2,0.25,0.75,Draft
        Chinook salmon,7,Elk,2021,,0,,-99,,,,Final
        Coho salmon,8,Elk,2021,5,,,,,,,Final""",
    )
    assert figures(folder, "year", "quantity", "origin", "age") == {
        ("2020", "spawners", "natural", "all"): 90,
        ("2020", "spawners", "natural", "adult"): 80,
        ("2020", "spawners", "all", "all"): 120,
        ("2020", "spawners", "all", "adult"): 100,
        ("2020", "hatchery_fraction", "all", "adult"): 0.2,
        ("2020", "age_fraction", "natural", "3"): 0.25,
        ("2020", "age_fraction", "natural", "4"): 0.75,
        ("2021", "spawners", "natural", "adult"): 0,
    }
    statuses = {(row["year"], row["is_provisional"].lower()) for row in rows_in(folder)}
    assert statuses == {("2020", "true"), ("2021", "false")}
    assert "1 of Coho salmon" in said
    assert 'line 3, column TSAEJ, value "-99"' in said


def test_another_species_or_run_of_one_river_is_another_population(run, folder):
    text = """CommonName,PopID,CommonPopName,SpawningYear,TSAIJ
        Chinook salmon,7,Elk,2020,1
        Chinook salmon,9,Elk,2020,2
        Coho salmon,8,Elk,2020,3"""
    run("nosa", text, "--species", "all")
    assert figures(folder, "population") == {
        "Elk (nosa 7)": 1,
        "Elk (nosa 9)": 2,
        "Elk Coho salmon": 3,
    }


@pytest.mark.parametrize("alpha", ["0.1", "0.9", "90"])
def test_limits_at_another_level_become_those_of_the_same_distribution(run, folder, alpha):
    z90, z95 = norm.ppf(0.95), norm.ppf(0.975)
    count = [1000 * math.exp(side * z90 * 0.2) for side in (-1, 1)]
    share = [expit(logit(0.9) + side * z90 * 0.5) for side in (-1, 1)]
    run(
        "nosa",
        "PopID,SpawningYear,TSAIJ,TSAIJLowerLimit,TSAIJUpperLimit,TSAIJAlpha,"
        "pHOSij,pHOSijLowerLimit,pHOSijUpperLimit,pHOSijAlpha\n"
        f"7,2020,1000,{count[0]},{count[1]},{alpha},0.9,{share[0]},{share[1]},{alpha}",
    )
    hatchery, spawners = rows_in(folder)
    assert float(spawners["lower_95"]) == pytest.approx(1000 * math.exp(-z95 * 0.2))
    assert float(hatchery["upper_95"]) == pytest.approx(expit(logit(0.9) + z95 * 0.5))
    assert "90% limits, 719.66" in spawners["caution"]


def test_null_records_odd_ages_and_repeated_series_are_named(run, folder):
    said = run(
        "nosa",
        """PopID,SpawningYear,NullRecord,NOSAIJ,TSAIJ,Age3Prop,Age4Prop
        7,2018,Yes,0,0,0,0
        7,2019,Yes,,40,,
        7,2020,No,10,,0.3,0.3
        7,2021,No,11,,0,0
        7,2021,No,12,,,
        7,2021,No,,30,,""",
    )
    assert figures(folder, "year", "source", "origin", "age") == {
        ("2019", "NOSA", "all", "all"): 40,
        ("2020", "NOSA", "natural", "all"): 10,
        ("2020", "NOSA", "natural", "3"): 0.3,
        ("2020", "NOSA", "natural", "4"): 0.3,
        ("2021", "NOSA", "natural", "all"): 11,
        ("2021", "NOSA", "all", "all"): 30,
        ("2021", "NOSA (2)", "natural", "all"): 12,
    }
    for name in ("figure_in_null_record", "ages_do_not_add_up", "ages_all_zero", "series_repeated"):
        assert f"[{name}]" in said


def test_outmigrants_go_under_their_brood_year(run, folder):
    text = """PopID,OutmigrationYear,TotalNatural,Age0Prop,Age1Prop
        7,2012,500,0.1,0.9
        7,2015,600,,"""
    assert "--smolt-age" in run("nosa", text)
    assert figures(folder, "year") == {"2010": 500}
    run("nosa", text, "--smolt-age", 0)
    assert figures(folder, "year") == {"2010": 500, "2014": 600}


def test_each_migration_has_a_brood_of_its_own_and_steelhead_spawn_in_spring(run, folder):
    text = """CommonName,PopID,OutmigrationYear,TotalNatural,Age0Prop,Age1Prop,Age2Prop
        Chinook salmon,7,2012,500,0.6,0.4,
        Chinook salmon,7,2013,600,0.2,0.8,
        Steelhead,8,2008,70,,0.2,0.8"""
    run("nosa", text, "--species", "all")
    assert figures(folder, "year") == {"2010": 500, "2011": 600, "2006": 70}


def test_a_zero_beside_fish_that_belong_to_it_is_a_blank(run, folder):
    said = run("nosa", "PopID,SpawningYear,TSAIJ,TSAEJ,NOSAEJ,pHOSij,pHOSej\n7,2020,0,500,0,0,1")
    said += run(
        "nuseds",
        "POP_ID,ANALYSIS_YR,ESTIMATE_CLASSIFICATION,NATURAL_SPAWNERS_TOTAL,NATURAL_ADULT_SPAWNERS,"
        "NATURAL_ADULT_FEMALES,NATURAL_ADULT_MALES\n1,2021,TYPE-1,0,40,0,0\n1,2022,TYPE-1,,3,0,3",
    )
    assert said.count("[zero_for_blank]") == 2
    assert figures(folder, "year", "quantity", "origin", "sex", "age") == {
        ("2020", "spawners", "all", "all", "adult"): 500,
        ("2020", "spawners", "natural", "all", "adult"): 0,
        ("2020", "hatchery_fraction", "all", "all", "all"): 0,
        ("2020", "hatchery_fraction", "all", "all", "adult"): 1,
        ("2021", "spawners", "all", "all", "adult"): 40,
        ("2022", "spawners", "all", "all", "adult"): 3,
        ("2022", "spawners", "all", "female", "adult"): 0,
        ("2022", "spawners", "all", "male", "adult"): 3,
    }


def test_a_cell_that_is_no_number_stops_the_import(run, folder):
    with pytest.raises(DataError) as caught:
        run("nosa", "PopID,SpawningYear,TSAIJ\n7,2020,12\n7,2021,many")
    assert [(it.line, it.column_name) for it in caught.value.findings] == [(3, "TSAIJ")]
    assert not folder.exists()


def test_only_a_true_abundance_of_nuseds_is_spawners(run, folder):
    said = run(
        "nuseds",
        """POP_ID,POPULATION,ANALYSIS_YR,SPECIES,NATURAL_ADULT_SPAWNERS,NATURAL_JACK_SPAWNERS,ADULT_PRESENCE,ESTIMATE_CLASSIFICATION,ESTIMATE_METHOD
        1,Elk Chinook,2001,Chinook,100,7,PRESENT,TRUE ABUNDANCE (TYPE-2),Fixed Site Census
        1,Elk Chinook,2002,Chinook,50,,PRESENT,RELATIVE ABUNDANCE (TYPE-4),Peak Live + Dead
        1,Elk Chinook,2003,Chinook,60,,,UNKNOWN,
        1,Elk Chinook,2004,Chinook,0,,NONE OBSERVED,RELATIVE ABUNDANCE (TYPE-4),Peak Live + Dead
        1,Elk Chinook,2005,Chinook,0,,NOT INSPECTED,UNKNOWN,
        1,Elk Chinook,2006,Chinook,2,,PRESENT,PRESENCE-ABSENCE (TYPE-6),
        1,Elk Chinook,2007,Chinook,,,,NO SURVEY THIS YEAR,""",
    )
    assert figures(folder, "year", "quantity", "age") == {
        ("2001", "spawners", "adult"): 100,
        ("2001", "spawners", "jack"): 7,
        ("2002", "spawner_index", "adult"): 50,
        ("2003", "spawner_index", "adult"): 60,
        ("2004", "spawner_index", "adult"): 0,
    }
    assert len({row["source"] for row in rows_in(folder)}) == 3
    assert said.count("[not_a_count]") == 2


PRINTED = """Late-fall run, made up
    LATE-FALL_SPAWN_PERIOD,In-River 2/,Elk Hatchery 3/,TOTAL,Elk Ck a/,TOTAL
    Nov 1999 - Apr 2000,"1,200",30,"1,230",,"1,230"
    [Nov 2000 - Apr 2001],900 b/,0,900,[15],915
    2001-02,800,,800,[5],805
    Average,967,15,977,10,983
    2/ Counted at the dam since then."""


def test_a_printed_table_of_grandtab_needs_its_places(run, folder):
    with pytest.raises(UsageError, match=r'column 2 \("In-River"\) names no place'):
        run("grandtab", PRINTED)
    said = run("grandtab", PRINTED, "--place", "2=Main stem")
    assert figures(folder, "population", "year", "quantity", "is_provisional") == {
        ("Main stem late-fall Chinook", "2000", "spawners", "false"): 1200,
        ("Main stem late-fall Chinook", "2001", "spawners", "true"): 900,
        ("Main stem late-fall Chinook", "2002", "spawners", "false"): 800,
        ("Elk Hatchery late-fall Chinook", "2000", "hatchery_returns", "false"): 30,
        ("Elk Hatchery late-fall Chinook", "2001", "hatchery_returns", "true"): 0,
        ("Elk Ck late-fall Chinook", "2001", "spawners", "true"): 15,
        ("Elk Ck late-fall Chinook", "2002", "spawners", "true"): 5,
    }
    assert "not read: 4 (TOTAL) and 6 (TOTAL)" in said


def test_grandtabs_commas_set_off_thousands_whatever_parts_the_cells(run, folder):
    run(
        "grandtab",
        """YEAR_RANGE;RUN;DATA_COLLECTION_TYPE;RIVER;HATCHERY;ESTIMATE
        Dec 1974 - Aug 1975;Winter;In-River Count;Elk Creek;;37,735
        1975;Fall;In-River Count;Elk Creek;;12
        1975;Fall;Transfer;Elk Creek;Elk Hatchery;[1,001]""",
    )
    assert figures(folder, "population", "year", "quantity", "is_provisional") == {
        ("Elk Creek winter Chinook", "1975", "spawners", "false"): 37735,
        ("Elk Creek fall Chinook", "1975", "spawners", "false"): 12,
        ("Elk Creek fall Chinook", "1975", "broodstock_removed", "true"): 1001,
    }


HEADER = "PopID,CommonPopName,SubmitAgency,SpawningYear,TSAIJ,DataStatus\n"
OLDER = HEADER + "".join(f"7,Elk,A,{2000 + n},{100 + n},Draft\n" for n in range(5))
NEWER = HEADER + "7,Elk R,A,2001,101,Final\n7,Elk R,A,2002,222,Draft\n7,Elk R,A,2004,444,Draft\n"
NEWER += "7,Elk R,A,2005,105,Draft"


def test_a_newer_download_shows_its_changes_and_replaces_only_when_asked(run, folder, tmp_path):
    run("nosa", OLDER, "--rename", "Elk=Río Elk")
    run("nosa", HEADER + "7,Elk,B,2002,7,Final")
    path = folder / "reported_estimates.csv"
    edited = path.read_bytes().replace(b",104,", b",99,") + "Río Elk,2003,,mine,,,,5".encode()
    path.write_bytes(edited + b"," * 11 + b"\r\n")
    before = rows_in(folder)
    with pytest.raises(DataError, match="--replace"):
        run("nosa", NEWER)
    assert rows_in(folder) == before

    said = run("nosa", NEWER, "--replace")
    assert "revised: Río Elk 2002, spawners (A): 102 is now 222" in said
    assert "2001: is_provisional is now no, and was yes" in said
    assert "withdrawn: Río Elk 2003, spawners (A): was 103" in said
    assert "new: Río Elk, 2005" in said
    assert "yours stays: Río Elk 2004, spawners (A): 99" in said
    assert figures(folder, "source", "year") == {
        ("A", "2000"): 100,
        ("A", "2001"): 101,
        ("A", "2002"): 222,
        ("A", "2004"): 99,
        ("A", "2005"): 105,
        ("B", "2002"): 7,
        ("mine", "2003"): 5,
    }
    assert {row["population"] for row in rows_in(folder)} == {"Río Elk"}
    assert "0 new, 0 revised, 0 withdrawn, 3 unchanged" in run("nosa", NEWER)


def test_a_last_year_that_a_download_no_longer_has_is_named(run):
    assert "kept" not in run("nosa", OLDER)
    assert "kept: Elk, 2004: the download ends" in run("nosa", OLDER.rpartition("7,Elk")[0])


def test_imported_rows_are_still_known_after_another_program_saved_them(run, folder):
    run("nosa", OLDER)
    path = folder / "reported_estimates.csv"
    table = pd.read_csv(path).assign(population="Río", note="mine").iloc[::-1]
    table.to_csv(path, index=False, sep=";", encoding="cp1252", lineterminator="\r\n")
    assert "1 new, 3 revised, 1 withdrawn" in run("nosa", NEWER, "--replace")
    left = pd.read_csv(path, sep=";", encoding="cp1252")
    assert left[["population", "year", "note"]].to_numpy().tolist() == [["Río", 2000, "mine"]]


def test_rows_that_were_moved_into_a_workbook_are_not_replaced(run, folder):
    run("nosa", OLDER)
    path = folder / "reported_estimates.csv"
    pd.read_csv(path).to_excel(path.with_suffix(".xlsx"), index=False)
    path.unlink()
    with pytest.raises(DataError, match="Save it as CSV"):
        run("nosa", NEWER, "--replace")
    assert [path.name for path in folder.iterdir()] == ["reported_estimates.xlsx"]
