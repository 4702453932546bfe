"""Where jobs run and where their results are kept. Neither changes a result."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class JobOptions:
    cache_dir: Path | None = None
    processes: int = 1
    scheduler: str | None = None
