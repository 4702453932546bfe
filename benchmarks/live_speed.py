"""What live fish add to a build: fifty years of daily weir counts, and empty tables.

Usage: python benchmarks/live_speed.py
"""

import os
import tempfile
import time
from pathlib import Path
from statistics import median

from measure import measure
from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.studies.simulation import simulate_seasons

REPEATS = 3
LIVE_MODELS = ("path:models/live", "stream_calibration_years")


def write_weir(folder: Path, years: range) -> Path:
    """Every season misses five days, and every third starts late."""
    seasons = [{"population": "Weir", "year": year, "missed_days": 5} for year in years]
    counts = simulate_seasons(["live"], seasons, seed=1)["passage_counts"]
    is_missed = (counts["year"] % 3 == 0) & (counts.groupby("year").cumcount() < 28)
    folder.mkdir()
    counts[~is_missed].to_csv(folder / "passage_counts.csv", index=False)
    return folder


def empty_models_cost(db: Path, target: Path) -> float:
    """dbt's CPU time for the subject's models beside one other, less that for the other alone."""
    from dbt.cli.main import dbtRunner

    os.environ["SALMONRUN_DB"] = str(db)
    options = ["--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR)]
    options += ["--target-path", str(target), "--log-path", str(target), "--log-level", "none"]
    options += ["--log-level-file", "none", "--no-write-json"]
    runner = dbtRunner(dbtRunner().invoke(["parse", *options]).result)

    def run(*models: str) -> float:
        started = time.process_time()
        assert runner.invoke(["run", "--select", "int_redd_fits", *models, *options]).success
        return time.process_time() - started

    return median(run(*LIVE_MODELS) - run() for _ in range(2 * REPEATS + 1))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "without").mkdir()
        (work / "without" / "redd_seasons.csv").write_text("population,year,redds\nElk,2020,100\n")
        folders = work / "without", write_weir(work / "with", range(1975, 2025))
        seconds: dict[Path, list[float]] = {folder: [] for folder in folders}
        for _ in range(REPEATS):
            for folder in folders:
                options = ("--db", folder.with_suffix(".duckdb"), "--no-report", "--force")
                seconds[folder].append(measure("build", folder, *options).cpu_seconds)
        without, with_counts = (min(seconds[folder]) for folder in folders)
        print(f"one season of redds         {without:5.1f} CPU s")
        print(f"fifty years of daily counts {with_counts:5.1f} CPU s")
        cost = empty_models_cost(work / "without.duckdb", work / "target")
        print(f"the empty live models       {cost:5.2f} CPU s")


if __name__ == "__main__":
    main()
