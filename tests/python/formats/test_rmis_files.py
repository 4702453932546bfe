"""`salmonrun import rmis`, and other agencies' real files."""

import shutil

import pandas as pd
import pytest

from harness import build_folder, real_path, write_folder
from salmonrun.cli.import_rmis import import_rmis
from salmonrun.core.errors import DataError

FORMAT_41 = """
record_code,format_version,reporting_agency,recovery_id,run_year,tag_status,tag_code,estimated_number
R,4.1,A,1,2011,1,52888,3.4
R,4.1,A,2,2011,1,63E123,NA
R,4.1,A,2,2011,1,63E123,NA
"""
FORMAT_50 = """
number_cwt_estimated,tag_code,unresolved_reason,tag_status,run_year,recovery_id,reporting_agency
3.4,052888,NA,1,2011,1,A
2,052889,NA,1,2012,1,A

"""


def test_formats_are_read_by_column_name_and_overlaps_come_once(tmp_path, capsys):
    files = sorted(write_folder(tmp_path / "downloads", a=FORMAT_41, b=FORMAT_50).iterdir())
    import_rmis(files, tmp_path / "folder")
    assert "leading zero was put back on 1 " in capsys.readouterr().out
    import_rmis(files, tmp_path / "folder")
    assert "no new rows" in capsys.readouterr().out
    rows = pd.read_csv(tmp_path / "folder" / "rmis_recoveries.csv", dtype=str).fillna("")
    assert list(rows.tag_code) == ["052888", "63E123", "63E123", "052889"]
    assert list(rows.number_cwt_estimated) == ["3.4", "", "", "2"]


def test_a_bad_cell_is_named_and_nothing_is_written(tmp_path):
    path = write_folder(tmp_path, bad=FORMAT_41.replace("3.4", "-3.4")) / "bad.csv"
    with pytest.raises(DataError) as error:
        import_rmis([path], tmp_path / "folder")
    [found] = error.value.findings
    assert (found.file, found.line, found.value) == (str(path), 2, "-3.4")
    assert not (tmp_path / "folder").exists()


def test_another_kind_of_file_is_refused(tmp_path):
    path = write_folder(tmp_path, places="record_code,location_code\nL,6MO") / "places.csv"
    with pytest.raises(DataError, match="is no RMIS release, recovery or catch/sample file"):
        import_rmis([path], tmp_path / "folder")


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    """The damaged pair as downloaded, and the other five files through the importer."""
    downloads, folder = real_path("rmis"), tmp_path_factory.mktemp("rmis") / "folder"
    write_folder(
        folder,
        recovery_areas="terminal_area,rmis_fishery\nSacramento,54",
        terminal_escapements="terminal_area,year,escapement,carcasses_examined\n"
        "Sacramento,2009,4000,1904",
    )
    shutil.copy(downloads / "CWTReleased.csv", folder / "rmis_releases.csv")
    shutil.copy(downloads / "CWTRecoveries.csv", folder / "rmis_recoveries.csv")
    import_rmis(sorted(p for p in downloads.iterdir() if not p.name.startswith("CWT")), folder)
    return build_folder(folder, ["+tag_recoveries", "+hatchery_mark_rates", "+int_input_findings"])


def test_all_but_66_of_the_damaged_recoveries_join_a_release(real):
    joined = real.sql(
        """
        select count(*), count(brood_year) from tag_recoveries
        where input_file = 'rmis_recoveries.csv'
        """
    )
    assert joined.values.tolist() == [[7721, 7721 - 66]]


def test_every_real_row_loads(real):
    tables = ("tag_releases", "tag_recoveries", "staging.stg_rmis_catch_samples")
    sizes = [len(real.sql(f"select 1 from {table}")) for table in tables]
    assert sizes == [308 + 7 + 129 + 674, 7721 + 6, 1472]


def test_the_damage_is_reported(real):
    found = real.sql(
        "select * from intermediate.int_input_findings where file = 'rmis_recoveries.csv'"
    ).set_index("check_name")["message"]
    assert found["tag_code_repaired"].startswith("7,721 rows")
    assert found["recovery_without_release"].startswith("66 rows")
    assert found["recovery_id_repeated"].startswith("296 rows")


def test_real_dates_keep_their_precision(real):
    lengths = real.sql("select distinct length(first_release_date) as n from tag_releases")
    assert set(lengths.n.dropna()) == {4, 7, 10}


def test_the_expansion_formula_recovers_most_reported_expansions(real):
    [[share]] = real.sql(
        """
        select avg((abs(reported_expansion - computed_expansion) < 0.011)::integer)
        from staging.stg_rmis_catch_samples where sample_type = 1
        """
    ).values
    assert share > 0.8
