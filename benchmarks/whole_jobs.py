"""Wall-clock time of whole jobs, side by side with the first release, against their targets.

Usage: python benchmarks/whole_jobs.py [JOB ...] [--repeats N] [--save]

Run it in a git clone, on a quiet machine with two cores. The release and the last commit are taken
from git, and run with the same libraries on the same files. They take turns, and each figure is a
median. `mixture` needs gsi_chinook under ../shared/real, which is not part of the repository.
"""

import argparse
import io
import json
import os
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

RELEASE = "b12c511"
CHECKOUT = Path(__file__).resolve().parents[1]
RESULTS = CHECKOUT / "benchmarks" / "results" / "whole_jobs.csv"
CHINOOK = Path(os.environ.get("SALMONRUN_SHARED", CHECKOUT.parent / "shared"), "real/gsi_chinook")
ONE_ROW = "population,year,tagged,captured,recovered\nSimulated River,2020,100,300,40\n"
# Run by the release's own benchmarks/archive.py, so that both can read what it writes.
ARCHIVE = """
import shutil, sys
from pathlib import Path
from archive import YEARS, add_seasons
rivers = [f"Simulated River {number + 1}" for number in range(20)]
old, new = map(Path, sys.argv[1:])
add_seasons(old, "carcass", rivers, YEARS)
add_seasons(old, "genetics", rivers, YEARS[-1:])
shutil.copytree(old, new)
for subject in ("carcass", "genetics"):
    add_seasons(new, subject, rivers[:1], range(2025, 2026))
"""


@dataclass(frozen=True)
class Install:
    """A copy of the product, with caches and a folder to work in that are all its own."""

    root: Path

    @classmethod
    def of(cls, commit: str, root: Path) -> "Install":
        archive = subprocess.check_output(["git", "archive", commit], cwd=CHECKOUT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(root / "code", filter="data")
        # As pip does.
        subprocess.run([sys.executable, "-m", "compileall", "-q", root / "code/python"], check=True)
        return cls(root)

    def python(self, *arguments: object) -> str:
        paths = [self.root / "code" / "python", self.root / "code" / "benchmarks"]
        own = {
            "PYTHONPATH": os.pathsep.join(map(str, paths)),
            "XDG_CACHE_HOME": str(self.root / "cache"),
            "NUMBA_CACHE_DIR": str(self.root / "cache" / "kernels"),
        }
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(
            command, cwd=self.root, env=os.environ | own, capture_output=True, text=True
        )
        if done.returncode:
            raise RuntimeError(done.stdout + done.stderr)
        return done.stdout

    def seconds(self, *arguments: object) -> float:
        started = time.perf_counter()
        self.python("-m", "salmonrun", *arguments)
        return time.perf_counter() - started

    def emptied(self, name: str) -> Path:
        shutil.rmtree(self.root / name, ignore_errors=True)
        (self.root / name).mkdir()
        return self.root / name

    def build(self, *arguments: object) -> float:
        """Into a new warehouse, with no finished jobs to use."""
        return self.seconds("build", *arguments, "--db", self.emptied("out") / "new.duckdb")


def first_genetic_build(install: Install, inputs: Path) -> float:
    install.emptied("cache")
    return install.build(inputs / "genetic", "--no-report")


def mixture(install: Install, _: Path) -> float:
    folder, files = install.emptied("chinook"), (CHINOOK / "baseline.csv", CHINOOK / "mixture.csv")
    imported = install.seconds("import", "rubias", *files, "--into", folder, "--year", 2020)
    return imported + install.build(folder, "--no-report")


def engine(case: str, install: Install, _: Path) -> float:
    script = CHECKOUT / "benchmarks" / "pedigree_speed.py"
    [row] = json.loads(install.python(script, case, "--jobs", 2, "--json"))
    print(f"  {install.root.name}: {row}", flush=True)
    return row["wall_seconds"]


def new_season(install: Install, inputs: Path) -> float:
    first, later = install.root / "first", install.root / "later"
    if not first.exists():
        first.mkdir()
        options = ("--db", first / "a.duckdb", "--no-report", "--jobs", 2)
        took = install.seconds("build", inputs / "archive", *options)
        print(f"  {install.root.name}: the archive's first build took {took:.0f} s", flush=True)
    shutil.copytree(first, install.emptied(later.name), dirs_exist_ok=True)
    return install.seconds("build", inputs / "longer", "--db", later / "a.duckdb", "--no-report")


# Each job's largest share of the release's time, and how to time it.
JOBS: dict[str, tuple[float, Callable[[Install, Path], float]]] = {
    "first-genetic": (0.6, first_genetic_build),
    "genetic": (0.55, lambda install, inputs: install.build(inputs / "genetic", "--no-report")),
    "one-row-check": (0.45, lambda install, inputs: install.seconds("check", inputs / "one")),
    "one-row-build": (0.45, lambda install, inputs: install.build(inputs / "one")),
    "published": (0.55, lambda install, _: install.build()),
    "mixture": (0.35, mixture),
    "microsatellites": (0.5, partial(engine, "microsatellites")),
    "microhaplotypes": (0.4, partial(engine, "microhaplotypes")),
    "new-season": (0.5, new_season),
}
# These see to their own caches. The others are run once before they are timed.
SELF_WARMING = ("first-genetic", "microsatellites", "microhaplotypes", "new-season")


def write_inputs(release: Install, inputs: Path, jobs: list[str]) -> None:
    (inputs / "one").mkdir(parents=True)
    (inputs / "one" / "carcass_tallies.csv").write_text(ONE_ROW, encoding="utf-8")
    release.seconds("simulate", inputs / "genetic", "--subject", "genetics")
    if "new-season" in jobs:
        release.python("-c", ARCHIVE, inputs / "archive", inputs / "longer")


def compare(job: str, installs: list[Install], inputs: Path, repeats: int) -> dict[str, object]:
    target, seconds = JOBS[job]
    if job not in SELF_WARMING:
        for install in installs:
            seconds(install, inputs)
    turns = [[seconds(install, inputs) for install in installs] for _ in range(repeats)]
    release, now = map(statistics.median, zip(*turns, strict=True))
    return {
        "job": job,
        "runs": repeats,
        "release_seconds": round(release, 1),
        "seconds": round(now, 1),
        "share": round(now / release, 2),
        "target": target,
        "is_met": now / release <= target,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=", ".join(JOBS))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--save", action="store_true", help=f"update {RESULTS.name}")
    arguments = parser.parse_args()
    jobs = arguments.jobs or [job for job in JOBS if job != "mixture" or CHINOOK.exists()]
    rows = []
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        installs = [Install.of(RELEASE, scratch / "release"), Install.of("HEAD", scratch / "now")]
        write_inputs(installs[0], scratch / "inputs", jobs)
        for job in jobs:
            rows.append(compare(job, installs, scratch / "inputs", arguments.repeats))
            print(rows[-1], flush=True)
    if arguments.save:
        earlier = pd.read_csv(RESULTS).to_dict("records") if RESULTS.exists() else []
        latest = {row["job"]: row for row in (*earlier, *rows)}
        pd.DataFrame([latest[job] for job in JOBS if job in latest]).to_csv(RESULTS, index=False)
    sys.exit(0 if all(row["is_met"] for row in rows) else 1)


if __name__ == "__main__":
    main()
