"""However a build ends, the previous warehouse is as it was."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import duckdb
import psutil
import pytest

from harness import Warehouse, salmonrun, write_folder
from salmonrun.core.errors import SalmonrunError, UsageError
from salmonrun.jobs.options import JobOptions
from salmonrun.warehouse import dbt_launch, pipeline
from salmonrun.warehouse.build import build
from salmonrun.warehouse.dbt_request import PARENT_LOCK_FILE, DbtRequest
from salmonrun.warehouse.file import WAREHOUSE_FILE


@pytest.fixture
def db(published, tmp_path):
    return Path(shutil.copy(published.path, tmp_path / "river.duckdb"))


@pytest.fixture
def instant_models(published, monkeypatch):
    """Stand in for reading and dbt, which these tests are not about."""

    def copy_published(folder, work_dir, options, select):
        shutil.copy(published.path, work_dir / WAREHOUSE_FILE)
        with duckdb.connect(work_dir / WAREHOUSE_FILE) as connection:
            connection.execute("drop table intermediate.built_objects")
            connection.execute("update build_info set seed = ?", [options.seed])
        return []

    monkeypatch.setattr(pipeline, "run_pipeline", copy_published)


def work_folders(db):
    return list(db.parent.glob(".*.building-*"))


def test_errors_in_the_data_stop_the_build_and_are_all_named(db, tmp_path):
    before = db.read_bytes()
    folder = write_folder(
        tmp_path / "bad",
        carcass_tallies="""
            population,year,tagged,captured,recovered
            Elk,2020,100,300,140
            Elk,2021,many,300,40
        """,
        reported_estimates="""
            population,year,quantity,estimate,lower_95,upper_95
            Elk,2001,spawners,500,600,700
            Elk,2001,hatchery_fraction,35,,
        """,
        preferred_methods="population,method\nElk,",
    )
    inputs = {path: path.read_bytes() for path in folder.iterdir()}
    result = salmonrun("build", folder, "--db", db)
    assert result.returncode == 1
    for expected in ("many", "140", "between them", "not a percentage", "must name a method"):
        assert expected in result.stdout
    assert "Traceback" not in result.stderr
    assert db.read_bytes() == before
    assert not work_folders(db)
    assert {path: path.read_bytes() for path in folder.iterdir()} == inputs


def test_a_second_build_is_turned_away_and_a_killed_one_is_cleared_up(db):
    before = db.read_bytes()
    command = [sys.executable, "-m", "salmonrun", "build", "--db", db, "--force"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as first:
        deadline = time.monotonic() + 120
        while not (
            list(db.parent.glob(f".*/{PARENT_LOCK_FILE}"))
            and (children := psutil.Process(first.pid).children())
        ):
            assert time.monotonic() < deadline
            time.sleep(0.1)
        with pytest.raises(SalmonrunError, match="Another build is writing"):
            build(db=db)
        first.kill()
    while any(c.is_running() and c.status() != psutil.STATUS_ZOMBIE for c in children):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    assert db.read_bytes() == before
    [abandoned] = work_folders(db)
    assert not (abandoned / "target").exists() or not list(abandoned.glob("target/run/**/*.sql"))
    build(db=db)
    assert not work_folders(db)


def test_an_interrupted_build_leaves_nothing_behind(db, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(pipeline, "run_pipeline", interrupt)
    before = db.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        build(db=db, force=True)
    assert db.read_bytes() == before
    assert not work_folders(db)


def test_a_full_disk_ends_the_build_clearly(db, tmp_path):
    resource = pytest.importorskip("resource", reason="needs a limit on file size")
    before = db.read_bytes()
    result = salmonrun(
        *("build", write_folder(tmp_path / "empty"), "--db", db),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)),
    )
    assert result.returncode == 1
    assert "The disk is full" in result.stderr
    assert "Traceback" not in result.stderr
    assert db.read_bytes() == before
    assert not work_folders(db)


def test_a_disk_too_full_to_record_the_failure_is_still_explained(tmp_path, monkeypatch):
    script = """
import errno
from salmonrun.warehouse import dbt_process

def no_room(request):
    raise OSError(errno.ENOSPC, "full")

dbt_process._run = no_room
dbt_process.main()
"""
    with pytest.raises(OSError, match="No space left"):
        run_in_place_of_dbt(script, tmp_path, monkeypatch)


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("import os; os.kill(os.getpid(), 9)", r"memory runs out.*SIGKILL"),
        ("import ctypes; ctypes.string_at(0)", r"crash in compiled code.*SIGSEGV"),
        ("import no_such_library", r"printed above.*status 1"),
        ("import os; os._exit(0)", r"stopped part-way"),
    ],
)
def test_the_death_of_the_models_process_has_its_own_cause(script, cause, tmp_path, monkeypatch):
    with pytest.raises(SalmonrunError, match=cause):
        run_in_place_of_dbt(script, tmp_path, monkeypatch)
    assert "DLL" in dbt_launch.cause(0xC0000135)


def test_a_dbt_that_cannot_be_loaded_is_not_blamed_on_memory(tmp_path, monkeypatch):
    (tmp_path / "mashumaro.py").write_text("raise TypeError('Field is not serializable')")
    script = "from salmonrun.warehouse.dbt_process import main; main()"
    failure = run_in_place_of_dbt(script, tmp_path, monkeypatch)
    assert "dbt cannot be loaded on Python 3." in failure.message
    assert "TypeError: Field is not serializable" in failure.message


def run_in_place_of_dbt(script, work_dir, monkeypatch):
    monkeypatch.setattr(dbt_launch, "_COMMAND", (sys.executable, "-c", script))
    with dbt_launch.dbt_process(work_dir, DbtRequest(select=()), JobOptions()) as run:
        return run(None)


def test_a_warehouse_open_in_another_program_is_left_alone(db):
    with duckdb.connect(db):
        result = salmonrun("build", "--db", db, "--force")
    assert result.returncode == 1
    assert "open in another program" in result.stderr


def test_windows_refusing_to_replace_an_open_file_is_explained(db, instant_models, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(SalmonrunError, match="open in another program"):
        build(db=db, seed=2)
    assert Warehouse(db).sql("select seed from build_info").seed[0] == 1


@pytest.mark.parametrize("content", [b"", b"population,year\nElk,2020\n", b"12345678DUCK" * 999])
def test_a_file_that_is_no_warehouse_is_not_overwritten(tmp_path, content):
    path = tmp_path / "counts.csv"
    path.write_bytes(content)
    with pytest.raises(UsageError, match="left as it is"):
        build(db=path)
    assert path.read_bytes() == content


def test_someone_elses_database_is_not_overwritten(tmp_path):
    path = tmp_path / "other.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("create table estimates as select 1 as fish")
    with pytest.raises(UsageError, match="not a salmonrun warehouse"):
        build(db=path)


def test_a_newer_format_is_not_overwritten(db):
    with duckdb.connect(db) as connection:
        connection.execute("update build_info set format_version = 99")
    with pytest.raises(UsageError, match="newer salmonrun"):
        build(db=db)


def test_a_warehouse_with_the_users_own_tables_is_kept(db, instant_models, capsys):
    build(db=db, seed=2)
    assert list(db.parent.glob("*.duckdb")) == [db]
    with duckdb.connect(db) as connection:
        connection.execute("create table my_notes as select 'flood year' as note")
    build(db=db, seed=3)
    [kept] = db.parent.glob("river-*.duckdb")
    assert Warehouse(kept).sql("from my_notes").note[0] == "flood year"
    assert Warehouse(db).sql("select seed from build_info").seed[0] == 3
    assert kept.name in capsys.readouterr().err


def test_only_a_change_causes_a_rebuild(db, instant_models):
    written = db.stat().st_mtime_ns
    build(db=db)
    assert db.stat().st_mtime_ns == written
    build(db=db, seed=2)
    assert db.stat().st_mtime_ns != written
