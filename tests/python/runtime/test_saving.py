"""Files that another program holds for a moment, or for good."""

import os
import stat
from pathlib import Path

import duckdb
import pytest

from salmonrun.core.errors import SalmonrunError
from salmonrun.runtime import saving
from salmonrun.runtime.saving import keep_in_cache, save_together, saved_whole, scratch_folder
from salmonrun.warehouse.file import connect_patiently


@pytest.fixture
def hold(monkeypatch):
    """Refuses renames onto a name, as Windows does while a virus scanner has the file open."""
    monkeypatch.setattr(saving.time, "sleep", lambda seconds: None)
    replace = Path.replace

    def hold(name, times=1000, error=PermissionError):
        refusals = iter(range(times))

        def held(source, target):
            if target.name == name and next(refusals, None) is not None:
                raise error(13, "The process cannot access the file")
            return replace(source, target)

        monkeypatch.setattr(Path, "replace", held)

    return hold


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


def test_every_way_of_saving_outlasts_a_short_hold(tmp_path, hold):
    hold("a", times=3)
    save_together({tmp_path / "a": b"1"})
    hold("b", times=3)
    assert keep_in_cache(tmp_path / "b", b"2")
    hold("c", times=3)
    with saved_whole(tmp_path / "c") as draft:
        draft.write_bytes(b"3")
    assert contents(tmp_path) == {"a": b"1", "b": b"2", "c": b"3"}


@pytest.mark.parametrize(
    ("error", "raised"), [(PermissionError, SalmonrunError), (KeyboardInterrupt, KeyboardInterrupt)]
)
@pytest.mark.parametrize("held", ["old", "new", "last"])
def test_files_saved_together_are_all_or_nothing(tmp_path, hold, held, error, raised):
    (tmp_path / "old").write_bytes(b"before")
    hold(held, error=error)
    with pytest.raises(raised):
        save_together({tmp_path / name: b"after" for name in ("old", "in/here/new", "last")})
    assert contents(tmp_path) == {"old": b"before"}


def test_a_warehouse_is_opened_once_a_scanner_lets_go(tmp_path, monkeypatch):
    refusals = [duckdb.IOException("because it is being used by another process")] * 2
    connect = duckdb.connect

    def held(path):
        if refusals:
            raise refusals.pop()
        return connect(path)

    monkeypatch.setattr(duckdb, "connect", held)
    connect_patiently(tmp_path / "new.duckdb").close()
    assert (tmp_path / "new.duckdb").exists()


def test_a_cache_that_cannot_be_written_is_no_error(tmp_path, hold):
    (tmp_path / "file").write_bytes(b"mine")
    hold("held")
    assert not keep_in_cache(tmp_path / "file" / "entry", b"1")
    assert not keep_in_cache(tmp_path / "held", b"1")
    assert contents(tmp_path) == {"file": b"mine"}


@pytest.mark.skipif(os.name == "nt", reason="Windows has lists of permissions, not modes")
def test_a_scratch_folder_is_as_open_as_its_neighbours_but_private_elsewhere(tmp_path):
    (tmp_path / "plain").mkdir()
    with scratch_folder(tmp_path) as beside, scratch_folder() as elsewhere:
        assert beside.stat().st_mode == (tmp_path / "plain").stat().st_mode
        assert stat.S_IMODE(elsewhere.stat().st_mode) == 0o700
        (beside / "file").touch()
    assert not beside.exists()
    assert not elsewhere.exists()
