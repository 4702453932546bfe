import os
import subprocess
import sys
import threading
import time
import zipfile
from functools import partial

import numpy as np
import pandas as pd
import psutil
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import CHECKOUT, Warehouse, invoke, salmonrun
from job_examples import die, noisy_sum
from salmonrun.core.errors import SalmonrunError
from salmonrun.jobs import cache, executors, runner
from salmonrun.jobs import job as job_module
from salmonrun.jobs.job import Job
from salmonrun.jobs.options import JobOptions
from salmonrun.jobs.runner import run_jobs
from salmonrun.jobs.sharing import Workers
from salmonrun.runtime.terminal import Heartbeat
from salmonrun.settings import Settings


def make_jobs(log, count, **options):
    log.mkdir(exist_ok=True)
    return [
        Job(
            f"season {number}",
            noisy_sum,
            {"fish": pd.DataFrame({"length": [1.0, number], "tag": ["052888", None]})},
            {"seed": number, "log": str(log), **options},
        )
        for number in range(count)
    ]


def take_runs(log):
    """The seeds of the jobs that have started since the last call."""
    paths = list(log.iterdir())
    for path in paths:
        path.unlink()
    return sorted(int(path.name.split()[0]) for path in paths)


def assert_same(left, right):
    for one, other in zip(left, right, strict=True):
        pd.testing.assert_frame_equal(one["totals"], other["totals"], check_exact=True)


def test_adding_a_season_computes_that_season_alone(tmp_path):
    log, options = tmp_path / "log", JobOptions(tmp_path / "cache")
    first = run_jobs(make_jobs(log, 2), options)
    assert take_runs(log) == [0, 1]
    second = run_jobs(make_jobs(log, 3), options)
    assert take_runs(log) == [2]
    assert_same(first, second[:2])


def test_an_interrupted_run_resumes_from_its_finished_jobs(tmp_path):
    log, options = tmp_path / "log", JobOptions(tmp_path / "cache")
    jobs = make_jobs(log, 3)
    with pytest.raises(ValueError, match="sleep length"):
        run_jobs([*jobs[:2], *make_jobs(log, 1, seconds=-1), jobs[2]], options)
    take_runs(log)
    run_jobs(jobs, options)
    assert take_runs(log) == [2]


def test_the_key_follows_inputs_settings_seed_and_code(monkeypatch):
    def key(length=1.0, tag="a", seed=1, years=5):
        settings = Settings(estimates={"moving_average_years": years}).estimates
        fish = pd.DataFrame({"length": [length], "tag": [tag]})
        return Job("job", noisy_sum, {"fish": fish}, {"seed": seed, "settings": settings}).key()

    keys = [key(), key(length=1.0000001), key(tag="b"), key(tag=None), key(seed=2), key(years=4)]
    assert key() == keys[0]
    monkeypatch.setattr(job_module, "code_hash", lambda: "another version")
    assert len({*keys, key()}) == 7


def test_the_key_ignores_a_dtype_that_another_seasons_nulls_can_change():
    frames = [pd.DataFrame({"age": [3, 4]}, dtype=dtype) for dtype in ("int32", "Int32", "float")]
    assert len({Job("job", noisy_sum, {"fish": frame}).key() for frame in frames}) == 1


def test_a_damaged_entry_is_recomputed(tmp_path):
    log, options = tmp_path / "log", JobOptions(tmp_path / "cache")
    jobs = make_jobs(log, 3)
    first = run_jobs(jobs, options)
    take_runs(log)
    cut, swapped, whole = (options.cache_dir / f"{job.key()[:16]}.zip" for job in jobs)
    cut.write_bytes(cut.read_bytes()[:300])
    swapped.write_bytes(whole.read_bytes())
    assert_same(first, run_jobs(jobs, options))
    assert take_runs(log) == [0, 1]
    with zipfile.ZipFile(whole) as entry:
        assert len(pa.ipc.open_stream(entry.read("totals.arrows")).read_all())


@given(st.data())
def test_no_flipped_bit_gives_a_wrong_result(data):
    tables = {"totals": pd.DataFrame({"total": np.arange(20.0)})}
    packed = bytearray(cache.pack("key", tables))
    packed[data.draw(st.integers(0, len(packed) - 1))] ^= 1 << data.draw(st.integers(0, 7))
    try:
        unpacked = cache.unpack("key", bytes(packed), cache.as_frame)
    except Exception:
        return
    assert_same([tables], [unpacked])


def test_entries_unused_for_a_month_are_pruned(tmp_path):
    options = JobOptions(tmp_path / "cache")
    jobs = make_jobs(tmp_path / "log", 2)
    run_jobs(jobs, options)
    for path in options.cache_dir.iterdir():
        os.utime(path, (0, 0))
    run_jobs(jobs[:1], options)
    cache.prune(options.cache_dir)
    assert [path.stem for path in options.cache_dir.iterdir()] == [jobs[0].key()[:16]]


def test_two_processes_give_the_results_of_one(tmp_path):
    spread = run_jobs(make_jobs(tmp_path / "log", 4, awaits_company=True), JobOptions(processes=2))
    executors.dismiss_workers()
    assert len({path.name.split()[1] for path in (tmp_path / "log").iterdir()}) == 2
    assert_same(spread, run_jobs(make_jobs(tmp_path / "log", 4), JobOptions()))


def test_short_jobs_wait_for_no_other_process(tmp_path):
    run_jobs(make_jobs(tmp_path / "log", 3), JobOptions(processes=2))
    executors.dismiss_workers()
    assert {path.name.split()[1] for path in (tmp_path / "log").iterdir()} == {str(os.getpid())}


def test_a_worker_that_dies_is_reported(tmp_path):
    def here(place):
        while not (tmp_path / "started").exists():
            time.sleep(0.05)

    with Workers(2) as workers, pytest.raises(SalmonrunError, match="worker process was ended"):
        list(workers.share([partial(die, tmp_path / "started")] * 2, here, "job_examples"))


def test_a_long_job_shows_progress_when_piped(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(runner, "Heartbeat", lambda: Heartbeat(0.1))
    run_jobs(make_jobs(tmp_path / "log", 2, seconds=0.15), JobOptions())
    assert "50% done, at season 0" in capsys.readouterr().err


def test_a_worker_with_other_code_is_refused(tmp_path):
    with pytest.raises(SalmonrunError, match="another version"):
        executors.execute("key", make_jobs(tmp_path, 1)[0], "some other hash")


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """The address of a scheduler on loopback, and its two worker processes."""
    distributed = pytest.importorskip("distributed")
    paths = [str(CHECKOUT / "tests" / "python"), os.environ.get("PYTHONPATH", "")]
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(filter(None, paths)))
    with distributed.LocalCluster(
        n_workers=0, processes=True, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--local-directory", str(tmp_path)]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            local.wait_for_workers(2, timeout=60)
            yield local.scheduler_address
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_results(cluster, tmp_path):
    log = tmp_path / "log"
    jobs = make_jobs(log, 6, seconds=0.5)

    def kill_the_first_to_start():
        deadline = time.monotonic() + 60
        while not (started := list(log.iterdir())) and time.monotonic() < deadline:
            time.sleep(0.01)
        psutil.Process(int(started[0].name.split()[1])).kill()

    killer = threading.Thread(target=kill_the_first_to_start)
    killer.start()
    remote = run_jobs(jobs, JobOptions(scheduler=cluster))
    killer.join()
    assert len(take_runs(log)) > len(jobs), "the killed worker's job ran again"
    assert_same(remote, run_jobs(make_jobs(log, 6), JobOptions()))


def test_real_builds_agree_on_one_core_two_and_a_cluster_as_seasons_are_added(cluster, tmp_path):
    def add_seasons(last_year):
        options = ("--subject", "carcass", "--year", last_year, "--seasons", 2, "--spawners", 600)
        invoke("simulate", tmp_path / "river", *options)

    def build(name, *options):
        db = tmp_path / f"{name}.duckdb"
        result = salmonrun("build", tmp_path / "river", "--db", db, "--no-report", *options)
        assert result.returncode == 0, result.stderr
        computed = [line for line in result.stderr.splitlines() if line.startswith("Computing")]
        return Warehouse(db).sql("from estimates order by year, 3, 4, 5, 6, 7, 8"), computed

    add_seasons(2021)
    on_two_cores, _ = build("growing", "--jobs", 2)
    add_seasons(2023)
    grown, computed = build("growing", "--scheduler", cluster)
    # Each of the two new seasons has a fit at constant rates and an open one.
    assert computed == ["Computing Carcass survey, Simulated River 2022 and 3 more"]
    at_once, _ = build("fresh")
    pd.testing.assert_frame_equal(grown, at_once, check_exact=True)
    pd.testing.assert_frame_equal(grown[grown.year <= 2021], on_two_cores, check_exact=True)
