"""A simulated regional archive: its first build, a rebuild, and a rebuild with a new season.

Usage: python benchmarks/archive.py [POPULATIONS ...]

Each population has 25 carcass surveys of about 2,000 rows, and one genetic season of 164 marks and
1,109 juveniles. The default is 2 populations, then 20.
"""

import csv
import io
import sys
import tempfile
from pathlib import Path

from measure import measure
from salmonrun.inputs.writing import add_to_folder
from salmonrun.studies.simulation import simulate_seasons

YEARS = range(2000, 2025)
SPAWNERS = 3300


def add_seasons(folder: Path, subject: str, populations: list[str], years: range) -> int:
    seasons = [
        {"population": population, "year": year, "spawners": SPAWNERS}
        for population in populations
        for year in years
    ]
    tables = simulate_seasons([subject], seasons, seed=1)
    tables.pop("parentage", None)
    add_to_folder(folder, tables)
    return len(tables.get("carcasses", ()))


def run(count: int, scratch: Path) -> None:
    folder, db, old = scratch / "archive", scratch / "archive.duckdb", scratch / "old.duckdb"
    populations = [f"Simulated River {number + 1}" for number in range(count)]
    rows = add_seasons(folder, "carcass", populations, YEARS)
    add_seasons(folder, "genetics", populations, YEARS[-1:])
    print(f"{count} populations, {rows:,} carcass rows, {count} genetic seasons", flush=True)
    build = ("build", folder, "--db", db, "--no-report")
    print(f"  first build     {measure(*build)}", flush=True)
    print(f"  nothing changed {measure(*build)}", flush=True)
    print(f"  report          {measure('report', '--db', db)}", flush=True)
    db.rename(old)
    for subject in ("carcass", "genetics"):
        add_seasons(folder, subject, populations[:1], range(2025, 2026))
    added = measure(*build)
    print(f"  one new season  {added}")
    print(*(f"    {line}" for line in added.output.splitlines() if "Computing" in line), sep="\n")
    changes = csv.DictReader(io.StringIO(measure("diff", old, db, "--format", "csv").output))
    moved = [row for row in changes if row["kind"] == "estimate" and row["year"] != "2025"]
    print(f"    estimates of other seasons that differ: {len(moved)}", flush=True)


def compile_kernels(scratch: Path) -> None:
    """Numba compiles once for each install, which is no part of an archive's cost."""
    small = ("--subject", "genetics", "--spawners", 100, "--marks", 30, "--juveniles", 30)
    measure("simulate", scratch / "small", *small)
    measure("build", scratch / "small", "--db", scratch / "small.duckdb", "--no-report")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        compile_kernels(Path(scratch))
    for count in map(int, sys.argv[1:] or (2, 20)):
        with tempfile.TemporaryDirectory() as scratch:
            run(count, Path(scratch))


if __name__ == "__main__":
    main()
