"""No export replaces what it did not write."""

import os

import pytest

from salmonrun.core.errors import UsageError
from salmonrun.runtime.outputs import LIST_FILE, save_outputs


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name[0] != ".")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_our_own_files_are_replaced_wherever_the_folder_has_moved(tmp_path):
    save_outputs(tmp_path / "old", {"a.csv": b"1", "é  b.csv": lambda path: path.write_text("1")})
    save_outputs(tmp_path / "old", {"a.parquet": b"1"})
    folder = (tmp_path / "old").rename(tmp_path / "new")
    save_outputs(folder, {"a.csv": b"2", "é  b.csv": b"2"})
    assert contents(folder) == {"a.csv": b"2", "é  b.csv": b"2", "a.parquet": b"1"}


@pytest.mark.parametrize(("name", "problem"), [("b", "has been edited"), ("c", "not an earlier")])
def test_an_edited_or_added_file_stops_the_whole_export(tmp_path, name, problem):
    save_outputs(tmp_path, {"a": b"1", "b": b"1"})
    (tmp_path / name).write_bytes(b"mine")
    before = contents(tmp_path)
    with pytest.raises(UsageError, match=problem):
        save_outputs(tmp_path, dict.fromkeys("abc", b"2"))
    assert contents(tmp_path) == before
    assert not list(tmp_path.glob("*.partial"))


def test_an_earlier_releases_export_is_replaced_but_not_a_later_edit_of_it(tmp_path):
    for name, seconds in ((".salmonrun-export", 1000), ("a.csv", 1001), ("b.csv", 9000)):
        (tmp_path / name).write_text("old")
        os.utime(tmp_path / name, (seconds, seconds))
    save_outputs(tmp_path, {"a.csv": b"new"})
    with pytest.raises(UsageError):
        save_outputs(tmp_path, {"b.csv": b"new"})
    assert contents(tmp_path) == {"a.csv": b"new", "b.csv": b"old"}


def test_renewing_removes_only_our_own_unchanged_files_within_the_folder(tmp_path):
    folder = tmp_path / "out"
    save_outputs(folder, dict.fromkeys(["pages/1/a", "pages/edited", "b"], b"1"), ["pages"])
    for path in (folder / "pages/edited", folder / "pages/added"):
        path.write_bytes(b"mine")
    (tmp_path / "outside").write_bytes(b"1")
    listed = (folder / LIST_FILE).read_text()
    (folder / LIST_FILE).write_text(f"{listed}{listed.split()[-2]}  pages/../../outside\n")
    save_outputs(folder, {"pages/2/a": b"2"}, ["pages"])
    assert set(contents(folder)) == {"b", "pages/2/a", "pages/added", "pages/edited"}
    assert not (folder / "pages/1").exists()
    assert (tmp_path / "outside").exists()
