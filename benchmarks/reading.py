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

    checked = read_folder(folder)
    if problems := [finding for finding in checked.findings if finding.severity != "note"]:
        raise RuntimeError(problems[0])
    load_raw_tables(folder / "warehouse.duckdb", checked.tables)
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
