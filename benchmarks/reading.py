"""CPU time and memory to read, check and load one large table of simulated rows.

Usage: python benchmarks/reading.py [CASE ...]

Each figure comes from a process of its own, and is what that process uses beyond the fixed cost
of importing the libraries and reading a table of ten rows.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import xlsxwriter

SIZES = (100_000, 1_000_000)
LOCI = 250


def carcasses(rows: int) -> pd.DataFrame:
    rng = np.random.default_rng(1)
    years = rng.integers(2000, 2025, rows)
    days = pd.to_timedelta(rng.integers(270, 350, rows), unit="D")
    return pd.DataFrame(
        {
            "population": rng.choice([f"Río {number}" for number in range(20)], rows),
            "year": years,
            "surveyed_on": (pd.to_datetime(years.astype(str), format="%Y") + days).date,
            "tag_id": [f"{number:08}" for number in range(rows)],
            "reach": rng.choice(["Upper", "Canyon", "Lower"], rows),
            "sex": rng.choice(["F", "M", ""], rows),
            "fork_length_mm": rng.uniform(400, 1100, rows).round(1),
            "condition": rng.choice(["fresh", "decayed"], rows),
            "is_ad_clipped": rng.choice(["Y", "N"], rows),
            "scale_age": rng.integers(2, 6, rows),
        }
    )


def write_csv(folder: Path, rows: int) -> None:
    carcasses(rows).to_csv(folder / "carcasses.csv", index=False)


def write_european_csv(folder: Path, rows: int) -> None:
    table = carcasses(rows)
    table["surveyed_on"] = pd.to_datetime(table["surveyed_on"])
    form = {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y", "encoding": "cp1252"}
    table.to_csv(folder / "carcasses.csv", index=False, lineterminator="\r\n", **form)


def write_keyed_csv(folder: Path, rows: int) -> None:
    table = carcasses(rows).rename(
        columns={"tag_id": "sample_id", "surveyed_on": "sampled_on", "scale_age": "age"}
    )
    table.assign(role="spawner").to_csv(folder / "genetic_samples.csv", index=False)


def periods(rows: int) -> pd.DataFrame:
    rng = np.random.default_rng(1)
    minutes = pd.to_timedelta(rng.integers(0, 150 * 24 * 4, rows) * 15, unit="min")
    years = rng.integers(2000, 2025, rows)
    starts = pd.to_datetime((years + 1).astype(str), format="%Y") + minutes
    return pd.DataFrame(
        {
            "population": rng.choice([f"Río {number}" for number in range(20)], rows),
            "year": years,
            "period_id": [f"{number:08}" for number in range(rows)],
            "started_at": starts.strftime("%Y-%m-%d %H:%M"),
            "ended_at": (starts + pd.Timedelta(hours=12)).strftime("%Y-%m-%d %H:%M"),
            "trap": rng.choice(["Left", "Right"], rows),
            "diel": rng.choice(["day", "night"], rows),
            "is_used": rng.choice(["Y", "N"], rows, p=[0.95, 0.05]),
            "Station": rng.choice(["Upper", "Lower"], rows, p=[0.99, 0.01]),
        }
    )


def write_periods(folder: Path, rows: int) -> None:
    periods(rows).to_csv(folder / "trap_periods.csv", index=False)
    settings = 'input.tables.trap_periods.ignore_columns = "Station"'
    (folder / "salmonrun.toml").write_text(settings, encoding="utf-8")


def write_mapped_periods(folder: Path, rows: int) -> None:
    """The same rows through a filter, which keeps nearly all, and with a date and a time apart."""
    table = periods(rows)
    table[["Set date", "Set time"]] = table.pop("started_at").str.split(expand=True)
    table.to_csv(folder / "trap_periods.csv", index=False)
    settings = """
        [[input.tables.trap_periods]]
        keep = { Station = ["Upper"] }
        combine = { started_at = ["Set date", "Set time"] }
    """
    (folder / "salmonrun.toml").write_text(settings, encoding="utf-8")


def write_wide_genotypes(folder: Path, rows: int) -> None:
    alleles = np.random.default_rng(1).choice(list("ACGT0"), (-(-rows // LOCI), 2 * LOCI))
    headers = [f"Ots{locus}_a{side}" for locus in range(LOCI) for side in (1, 2)]
    table = pd.DataFrame(alleles, columns=headers).rename_axis("sample_id")
    table.to_csv(folder / "genotypes.csv")


def write_parquet(folder: Path, rows: int) -> None:
    carcasses(rows).to_parquet(folder / "carcasses.parquet")


def write_workbook(folder: Path, rows: int) -> None:
    table = carcasses(rows)
    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(folder / "carcasses.xlsx", options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, table.columns)
        for line, row in enumerate(table.itertuples(index=False), start=1):
            sheet.write_row(line, 0, row)


CASES: dict[str, Callable[[Path, int], None]] = {
    "csv": write_csv,
    "european_csv": write_european_csv,
    "keyed_csv": write_keyed_csv,
    "periods": write_periods,
    "mapped_periods": write_mapped_periods,
    "wide_genotypes": write_wide_genotypes,
    "parquet": write_parquet,
    "workbook": write_workbook,
}


def peak_bytes() -> int:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def read_and_load(folder: Path) -> int:
    from salmonrun.inputs.folder import read_folder
    from salmonrun.warehouse.loading import load_raw_tables
    from salmonrun.warehouse.record import FolderRecord

    checked = read_folder(folder)
    if problems := [finding for finding in checked.findings if finding.severity != "note"]:
        raise RuntimeError(problems[0])
    load_raw_tables(folder / "warehouse.duckdb", checked.tables, FolderRecord())
    return sum(map(len, checked.tables.values()))


def measure(small: Path, large: Path) -> tuple[int, float, float]:
    read_and_load(small)
    seconds, memory = time.process_time(), peak_bytes()
    rows = read_and_load(large)
    return rows, time.process_time() - seconds, (peak_bytes() - memory) / 1e9


def in_new_process(function: Callable[..., object], *arguments: object) -> object:
    """A child inherits its parent's peak memory, so the parent does no large work itself."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    print("| case | rows | CPU s | GB |\n| --- | --- | --- | --- |")
    for case in sys.argv[1:] or CASES:
        for size in SIZES:
            with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
                CASES[case](Path(small), 10)
                in_new_process(CASES[case], Path(large), size)
                rows, seconds, gigabytes = in_new_process(measure, Path(small), Path(large))
            print(f"| {case} | {rows:,} | {seconds:.1f} | {gigabytes:.2f} |", flush=True)


if __name__ == "__main__":
    main()
