"""Runs the jobs that the cache lacks, and keeps each result as soon as it is there."""

from collections.abc import Callable, Mapping, Sequence

import pyarrow as pa
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from salmonrun.jobs import cache, executors
from salmonrun.jobs.cache import Form
from salmonrun.jobs.job import Job, Tables
from salmonrun.jobs.options import JobOptions
from salmonrun.runtime.terminal import Heartbeat, printable, say


def run_jobs(jobs: Sequence[Job], options: JobOptions) -> list[Tables]:
    return run_jobs_as(cache.as_frame, jobs, options)


def run_jobs_as(
    form: Callable[[pa.Table], Form], jobs: Sequence[Job], options: JobOptions
) -> list[dict[str, Form]]:
    keys = [job.key() for job in jobs]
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


def _progress_bar() -> Progress:
    console = Console(stderr=True)
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )
