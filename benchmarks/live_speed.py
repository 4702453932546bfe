"""What live fish add to a build: fifty years of daily weir counts.

Usage: python benchmarks/live_speed.py
"""

import tempfile
from pathlib import Path

from measure import measure
from salmonrun.studies.simulation import simulate_seasons

REPEATS = 3


def write_weir(folder: Path, years: range) -> Path:
    """Every season misses five days, and every third starts late."""
    seasons = [{"population": "Weir", "year": year, "missed_days": 5} for year in years]
    counts = simulate_seasons(["live"], seasons, seed=1)["passage_counts"]
    is_missed = (counts["year"] % 3 == 0) & (counts.groupby("year").cumcount() < 28)
    folder.mkdir()
    counts[~is_missed].to_csv(folder / "passage_counts.csv", index=False)
    return folder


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


if __name__ == "__main__":
    main()
