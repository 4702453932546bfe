"""Tasks that take turns on threads."""

import threading
import time

import pandas as pd
import pytest

from salmonrun.core.threads import allow_threads, run_side_by_side
from salmonrun.jobs.job import Job
from salmonrun.jobs.options import JobOptions
from salmonrun.jobs.runner import run_jobs


def busiest(tasks):
    """The most steps that ran at once, and the most tasks that were under way."""
    stepping, started, seen = set(), set(), []

    def task(number):
        started.add(number)
        for _ in range(3):
            stepping.add(number)
            time.sleep(0.02)
            seen.append((len(stepping), len(started)))
            stepping.remove(number)
            yield
        started.remove(number)
        return number

    assert run_side_by_side([*map(task, range(tasks))], lambda: None) == [*range(tasks)]
    return {"most": pd.DataFrame(seen, columns=["steps", "tasks"]).max().to_frame().T}


@pytest.mark.parametrize(("cores", "most"), [(1, [1, 1]), (2, [2, 3])])
def test_a_lone_job_uses_the_cores_allowed_and_no_more(cores, most):
    (result,) = run_jobs([Job("", busiest, options={"tasks": 5})], JobOptions(processes=cores))
    assert result["most"].iloc[0].tolist() == most


def test_a_failure_reaches_the_caller_and_stops_the_other_tasks():
    def endless():
        while True:
            yield

    def failing():
        yield
        raise ValueError("no good")

    before = threading.active_count()
    with allow_threads(2), pytest.raises(ValueError, match="no good"):
        run_side_by_side([endless(), failing()], lambda: None)
    assert threading.active_count() <= before
