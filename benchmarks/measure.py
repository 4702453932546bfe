"""The CPU time and peak memory of a salmonrun command, with all of its processes."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Cost:
    cpu_seconds: float
    wall_seconds: float
    peak_mb: float
    output: str

    def __str__(self) -> str:
        return f"{self.cpu_seconds:7.1f} CPU s {self.wall_seconds:7.1f} s {self.peak_mb:7.0f} MB"


def measure(*arguments: object, env: dict[str, str] | None = None) -> Cost:
    """Memory is the sum over the processes, sampled. Windows does not report children's CPU."""
    before, started, peak = psutil.Process().cpu_times(), time.perf_counter(), 0
    command = [sys.executable, "-m", "salmonrun", *map(str, arguments)]
    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        process = psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT, env=env)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.05)
        log.seek(0)
        output = log.read()
    if process.returncode:
        raise RuntimeError(output)
    after = psutil.Process().cpu_times()
    cpu = (
        after.children_user + after.children_system - before.children_user - before.children_system
    )
    return Cost(cpu, time.perf_counter() - started, peak / 2**20, output)
