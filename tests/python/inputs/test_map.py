"""`salmonrun map`."""

import shutil
from datetime import datetime

import pytest

from harness import AWKWARD_NAME, invoke, real_path
from salmonrun.inputs.folder import read_folder

CARCASSES = """\
Carcass survey
Date,Section,Tag #,Tag seen,Sex,FL (cm),Ad clip,Species,Run,Crew
10/25/2022,Upper,11,,F,78,AD,Chinook,Fall,AB
1/4/2023,Upper,12,,1,81,UM,Chinook,Spring,AB
1/4/2023,Upper,13,,M,60,UM,Coho,Fall,AB
"""
VISITS = "Visit,Set date,Set time,End date,End time\n1,2023-03-05,9:00,2023-03-06,8:30\n"


def test_the_draft_reads_the_export_and_marks_each_guess(make_folder):
    folder = make_folder(
        {"Survey 22.csv": CARCASSES, "log/a.csv": VISITS, "pay.csv": "Who,Pay\na,1"}
    )
    draft = invoke("map", folder).stdout
    assert (folder / "salmonrun.toml").read_text("utf-8") == draft
    for expected in ['# codes.sex."1" = ""', '# keep.Run = ["Fall"]', "No table seems to fit"]:
        assert expected in draft
    checked = read_folder(folder)
    rows = checked.tables["carcasses"].select(["year", "tag_id", "fork_length_mm", "is_ad_clipped"])
    assert [list(row.values()) for row in rows.to_pylist()] == [
        [2022, "11", 780, True],
        [2022, "12", 810, False],
    ]
    assert checked.tables["trap_periods"]["ended_at"].to_pylist() == [datetime(2023, 3, 6, 8, 30)]
    assert "[[input.tables.carcass_recoveries]]" in draft
    live = [
        n
        for n, line in enumerate(draft.split("\n"), 1)
        if line and not line.startswith(("#", "files"))
    ]
    [guesses] = [f for f in checked.findings if f.check_name == "unconfirmed_setting"]
    assert guesses.line == live[0]
    assert f"and {len(live) - 1} more" in guesses.message
    assert [f.value for f in checked.findings if f.severity == "error"] == ["1"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_settings_stay_as_they_are_and_a_second_run_adds_nothing(make_folder, encoding):
    text = '# Río\n[input.tables.trap_periods]\nfiles = "b.csv"\n[trap]\nmin_recaptures = 3'
    old = text.replace("\n", "\r\n").encode(encoding)
    folder = make_folder({"salmonrun.toml": old, "Río.csv": CARCASSES, "visits.csv": VISITS})
    assert "double brackets" in invoke("map", folder, "--dry-run").stdout
    assert (folder / "salmonrun.toml").read_bytes() == old
    invoke("map", folder)
    new = (folder / "salmonrun.toml").read_bytes()
    checked = read_folder(folder)
    assert (new.startswith(old), checked.settings.trap.min_recaptures) == (True, 3)
    assert checked.settings.input.tables["trap_periods"].files == ("b.csv",)
    assert len(checked.tables["carcasses"]) == 2
    assert (invoke("map", folder).stdout, (folder / "salmonrun.toml").read_bytes()) == ("", new)


def test_users_text_stays_text(make_folder):
    odd = f'"{AWKWARD_NAME} ""\n[trap]\nmin_recaptures = 1"'
    folder = make_folder(
        {"nests.csv": f"Date,Reach name,Run,{odd}\n2023-10-03,{odd},{odd},1\n2023-10-04,A,B,2"}
    )
    invoke("map", folder)
    checked = read_folder(folder)
    assert (checked.settings.trap.min_recaptures, len(checked.tables["redds"])) == (7, 2)


def test_agencies_exports_get_their_tables(tmp_path):
    for path in [*real_path("trap_feather").iterdir(), *real_path("redds_battle").iterdir()]:
        shutil.copyfile(path, tmp_path / path.name)
    invoke("map", tmp_path)
    sizes = {name: len(rows) for name, rows in read_folder(tmp_path).tables.items()}
    assert sizes == {
        "redds": 2433,
        "redd_seasons": 24,
        "trap_periods": 558,
        "trap_catches": 4634,
        "trap_trials": 9,
    }
