"""Where jobs can run. Each yields (key, packed result) as jobs finish."""

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from functools import cache, partial

from salmonrun.core.errors import SalmonrunError, UsageError
from salmonrun.core.progress import listen_to_progress
from salmonrun.core.threads import allow_threads
from salmonrun.jobs.cache import pack
from salmonrun.jobs.job import Job
from salmonrun.jobs.sharing import Workers
from salmonrun.runtime.version import code_hash

Finished = Iterator[tuple[str, bytes]]

_CLUSTER_WAIT_SECONDS = 20
_AT_THE_END = ExitStack()
_FIRST_TO_ASK = threading.Lock()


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


def run_on_cores(
    jobs: Mapping[str, Job], cores: int, on_progress: Callable[[Job, float], None]
) -> Finished:
    """A job that runs alone may use all the cores, as threads."""
    listed = list(jobs.values())
    calls = [partial(execute, key, job, code_hash()) for key, job in jobs.items()]

    def here(place: int) -> tuple[str, bytes]:
        on_progress(listed[place], 0.0)
        with (
            allow_threads(cores if len(jobs) == 1 else 1),
            listen_to_progress(partial(on_progress, listed[place])),
        ):
            return calls[place]()

    with _FIRST_TO_ASK:
        workers = _workers(cores)
    for _, finished in workers.share(calls, here, listed[0].function.__module__):
        yield finished


@cache
def _workers(cores: int) -> Workers:
    """The same ones serve all of a build's models."""
    return _AT_THE_END.enter_context(Workers(cores))


def dismiss_workers() -> None:
    _AT_THE_END.close()
    _workers.cache_clear()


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
