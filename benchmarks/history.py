"""What a long simulated history of many populations adds to a build, and to its report.

Usage: python benchmarks/history.py [POPULATIONS ...] [--keep FOLDER]

Each population has 50 years: flights in the first 30, redds in 24 that overlap them, and a weir in
the last 12, with hatchery shares and a goal. The default is 1 population, which is the baseline,
then 30 and 300. Each time is the least of three runs.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measure import measure

YEARS = np.arange(1975, 2025)
RUNS = 3


def river(name: str, rng: np.random.Generator) -> pd.DataFrame:
    run = rng.lognormal(7.5, 0.8) * rng.lognormal(0, 0.4, len(YEARS))

    def series(source: str, quantity: str, values: np.ndarray, span: slice) -> pd.DataFrame:
        labels = {"population": name, "quantity": quantity, "source": source}
        return pd.DataFrame({"year": YEARS, "estimate": values, **labels})[span]

    def seen(share: float, cv: float) -> np.ndarray:
        return rng.poisson(share * run * rng.gamma(cv**-2, cv**2, len(YEARS)))

    weir = series("weir", "spawners", seen(1, 0.05), slice(-12, None))
    shares = rng.beta(4, 16, len(YEARS)).round(3)
    return pd.concat(
        [
            series("flights", "spawner_index", seen(0.1, 0.3), slice(30)),
            series("redds", "spawners", seen(0.6, 0.2), slice(20, 44)),
            weir.assign(variance=(0.05 * weir.estimate) ** 2),
            series("weir", "hatchery_fraction", shares, slice(-12, None)),
        ]
    )


def write_folder(folder: Path, count: int) -> int:
    rng = np.random.default_rng(1)
    names = [f"{chr(ord('A') + n % 26)} River {n + 1} (simulated)" for n in range(count)]
    folder.mkdir(parents=True, exist_ok=True)
    figures = pd.concat(river(name, rng) for name in names)
    figures.to_csv(folder / "reported_estimates.csv", index=False)
    goals = pd.DataFrame({"population": names, "first_year": 1990, "goal": 1500})
    goals.to_csv(folder / "escapement_goals.csv", index=False)
    return len(figures)


def cpu_seconds(folder: Path, *options: str) -> float:
    times = []
    for _ in range(RUNS):
        db = folder.with_suffix(".duckdb")
        db.unlink(missing_ok=True)
        times.append(measure("build", folder, "--db", db, *options).cpu_seconds)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("populations", nargs="*", type=int, default=[30, 300])
    parser.add_argument("--keep", type=Path, help="where to leave the folders and reports")
    arguments = parser.parse_args()
    baseline = None
    print("populations    rows  CPU s, no report  added  with the report  added")
    with tempfile.TemporaryDirectory() as scratch:
        for count in (1, *arguments.populations):
            folder = (arguments.keep or Path(scratch)) / f"rivers-{count}"
            rows = write_folder(folder, count)
            bare, whole = cpu_seconds(folder, "--no-report"), cpu_seconds(folder)
            baseline = baseline or (bare, whole)
            added = bare - baseline[0], whole - baseline[1]
            line = (
                f"{count:11} {rows:7,} {bare:17.1f} {added[0]:6.1f} {whole:16.1f} {added[1]:6.1f}"
            )
            print(line, flush=True)


if __name__ == "__main__":
    main()
