"""The three places where jobs can run. Each yields (key, packed result) as jobs finish."""

import multiprocessing
import os
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from functools import cache, partial

from salmonrun.core.errors import SalmonrunError, UsageError
from salmonrun.core.progress import listen_to_progress
from salmonrun.core.threads import allow_threads
from salmonrun.jobs.cache import pack
from salmonrun.jobs.job import Job
from salmonrun.runtime.version import code_hash

Finished = Iterator[tuple[str, bytes]]

_CLUSTER_WAIT_SECONDS = 20


def execute(key: str, job: Job, expected_code_hash: str) -> tuple[str, bytes]:
    if code_hash() != expected_code_hash:
        raise SalmonrunError(
            "A worker has another version of salmonrun or of its numerical libraries, so its "
            "results could differ. Install the same versions on every machine."
        )
    try:
        return key, pack(key, job.function(**job.tables, **job.options))
    except Exception as error:
        error.add_note(f"in the job: {job.label}")
        raise


def run_here(
    jobs: Mapping[str, Job], on_progress: Callable[[Job, float], None], cores: int
) -> Finished:
    """A job that runs alone may use all the cores, as threads."""
    for key, job in jobs.items():
        on_progress(job, 0.0)
        with allow_threads(cores), listen_to_progress(partial(on_progress, job)):
            finished = execute(key, job, code_hash())
        yield finished


def run_on_cores(jobs: Mapping[str, Job], processes: int) -> Finished:
    futures = [_pool(processes).submit(execute, key, job, code_hash()) for key, job in jobs.items()]
    try:
        for future in as_completed(futures):
            yield future.result()
    except BrokenProcessPool as error:
        raise SalmonrunError(
            "A worker process was ended, perhaps for want of memory. Try a lower --jobs; finished "
            "jobs are kept."
        ) from error
    finally:
        for future in futures:
            future.cancel()


@cache
def _pool(processes: int) -> ProcessPoolExecutor:
    """One pool serves all of a build's models, as starting a worker takes seconds."""
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(processes, context, initializer=_end_with_parent)


def _end_with_parent() -> None:
    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def run_on_cluster(jobs: Mapping[str, Job], scheduler: str) -> Finished:
    """The scheduler gives a lost worker's jobs to the others."""
    import distributed

    try:
        client = distributed.Client(scheduler, timeout=_CLUSTER_WAIT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"No dask scheduler answers at {scheduler}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_CLUSTER_WAIT_SECONDS)
        except TimeoutError as error:
            raise SalmonrunError(f"The dask scheduler at {scheduler} has no workers.") from error
        futures = [
            client.submit(execute, key, job, code_hash(), pure=False) for key, job in jobs.items()
        ]
        for future in distributed.as_completed(futures, loop=client.loop):
            yield future.result()
