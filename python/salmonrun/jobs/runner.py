"""Runs the jobs that the cache lacks, and keeps each result as soon as it is there."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any

import pyarrow as pa

from salmonrun.jobs import cache, executors
from salmonrun.jobs.cache import Form
from salmonrun.jobs.job import Job, Tables
from salmonrun.jobs.options import JobOptions
from salmonrun.runtime.terminal import Heartbeat, printable, say

_noted_keys: ContextVar[set[str]] = ContextVar("noted_keys")
_terminal_line = threading.Lock()


@contextmanager
def noting_keys() -> Iterator[set[str]]:
    """Gives a set that fills with the keys of the jobs that this thread asks for."""
    token = _noted_keys.set(keys := set[str]())
    try:
        yield keys
    finally:
        _noted_keys.reset(token)


def run_jobs(jobs: Sequence[Job], options: JobOptions) -> list[Tables]:
    return run_jobs_as(cache.as_frame, jobs, options)


def run_jobs_as(
    form: Callable[[pa.Table], Form], jobs: Sequence[Job], options: JobOptions
) -> list[dict[str, Form]]:
    keys = [job.key() for job in jobs]
    _noted_keys.get(set()).update(keys)
    results: dict[str, dict[str, Form]] = {}
    pending: dict[str, Job] = {}
    for key, job in zip(keys, jobs, strict=True):
        cached = cache.load(options.cache_dir, key, form) if options.cache_dir else None
        if cached is None:
            pending[key] = job
        else:
            results[key] = cached
    if pending:
        first = next(iter(pending.values())).label
        others = f" and {len(pending) - 1} more" if len(pending) > 1 else ""
        say(f"Computing {first}{others}")
        results |= _compute(form, pending, options)
    return [results[key] for key in keys]


def _compute(
    form: Callable[[pa.Table], Form], jobs: Mapping[str, Job], options: JobOptions
) -> dict[str, dict[str, Form]]:
    results: dict[str, dict[str, Form]] = {}
    heartbeat = Heartbeat()
    with _progress_bar() as bar:
        task = bar.add_task("", total=len(jobs))

        def show(job: Job, share: float) -> None:
            bar.update(task, description=printable(job.label), completed=len(results) + share)
            if bar.disable:
                heartbeat.say(f"{(len(results) + share) / len(jobs):.0%} done, at {job.label}")

        if options.scheduler:
            finished = executors.run_on_cluster(jobs, options.scheduler)
        else:
            finished = executors.run_on_cores(jobs, options.processes, show)
        for key, packed in finished:
            if options.cache_dir:
                cache.store(options.cache_dir, key, packed)
            # A fresh result takes the same road as a cached one, so that the two are identical.
            results[key] = cache.unpack(key, packed, form)
            show(jobs[key], 0.0)
    return results


@contextmanager
def _progress_bar() -> Iterator[Any]:
    """While one model's bar is on the terminal, another's progress comes as lines."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    with ExitStack() as stack:
        if is_shown := console.is_terminal and _terminal_line.acquire(blocking=False):
            stack.callback(_terminal_line.release)
        label = TextColumn("{task.description}", markup=False)
        columns = label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
        with Progress(*columns, console=console, transient=True, disable=not is_shown) as bar:
            yield bar
