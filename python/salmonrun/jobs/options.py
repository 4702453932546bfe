"""Where jobs run and where their results are kept. Neither changes a result."""

import os
from dataclasses import dataclass
from pathlib import Path

MOST_PROCESSES = 61  # that Windows can wait on


@dataclass(frozen=True)
class JobOptions:
    cache_dir: Path | None = None
    processes: int = 1
    scheduler: str | None = None


def machine_cores() -> int:
    """Those that this process may use."""
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, MOST_PROCESSES)
