"""Jolly-Seber summary statistics, as Washington keeps them, as `carcass_jolly_seber`.

The columns are year, period, n, m, R and r, and perhaps group, date, z and u. R and r differ only
in case, which the reader of input tables overlooks, so such a file has to be imported.
"""

import re
from collections.abc import Iterator

import pandas as pd

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding
from salmonrun.core.rows import Row
from salmonrun.inputs.grid import Grid

COUNTS = {
    "year": "year",
    "period": "week",
    "n": "handled",
    "m": "resighted",
    "R": "released",
    "r": "seen_later",
    "z": "missed",
    "u": "untagged",
}
REQUIRED = ("period", "n", "m", "R", "r")
# Each group's sex and size class.
GROUPS = {
    **dict.fromkeys(("female", "females", "f"), ("female", "adult")),
    **dict.fromkeys(("male", "males", "m"), ("male", "adult")),
    **dict.fromkeys(("jack", "jacks", "j"), (None, "jack")),
    **dict.fromkeys(("adult", "adults"), (None, "adult")),
    **dict.fromkeys(("", "all", "total"), (None, None)),
}


def read_statistics(grid: Grid, year: int | None) -> pd.DataFrame:
    """The table, with a `date` as text and as yet no population. `year` is for a file without."""
    lines = list(zip(grid.lines, grid.rows(), strict=True))
    # A title may stand above the header.
    top = next((place for place, (_, cells) in enumerate(lines) if "R" in cells), 0)
    header = [it if it in ("R", "r") else it.lower() for it in lines[top][1]] if lines else []
    needed = (*REQUIRED, *(["year"] if year is None else []))
    if wrong := [name for name in needed if header.count(name) != 1]:
        raise DataError(
            f"{grid.file} needs one column each for {', '.join(wrong)}. R, the carcasses "
            "released, is a capital, and r is not. Without a year column, give --year."
        )
    rows, faults = [], []
    for line, cells in lines[top + 1 :]:
        row = dict(zip(header, [*cells, *[""] * len(header)], strict=False))
        if messages := list(_faults(row, needed)):
            faults.append(
                Finding(
                    "error", "bad_jolly_seber_file", messages[0], file=grid.file, line=int(line)
                )
            )
            continue
        sex, size_class = GROUPS[row.get("group", "").lower()]
        counts: Row = {name: _count(row.get(short, "")) for short, name in COUNTS.items()}
        rows.append(counts | {"sex": sex, "size_class": size_class, "date": row.get("date", "")})
    if faults or not rows:
        raise DataError(f"{grid.file} does not hold Jolly-Seber statistics.", faults)
    table = pd.DataFrame(rows).drop(columns="untagged").astype({"missed": "Int64"})
    if year is not None:
        table = table[table["year"].fillna(year) == year].assign(year=year)
    if table.empty:
        raise DataError(f"{grid.file} has no rows for {year}.")
    _refuse_double_counts(grid, table)
    return table


def long_gaps(table: pd.DataFrame) -> Iterator[tuple[int, int]]:
    """The year and period of each survey that came nearly twice as long after the last as usual."""
    for year, rows in table[table["handled"] > 0].groupby("year"):
        written = rows.groupby("week")["date"].first()
        days = _day_numbers(written).diff() / written.index.to_series().diff()
        yield from ((int(str(year)), week) for week in days.index[days > 1.75 * days.median()])


def _day_numbers(dates: pd.Series) -> pd.Series:
    """By the reading that puts the dates in order, and closest. They serve only a notice."""
    readings = [pd.to_numeric(dates, errors="coerce")]
    for is_day_first in (False, True):
        parsed = pd.to_datetime(dates, format="mixed", dayfirst=is_day_first, errors="coerce")
        readings.append((parsed - pd.Timestamp(0)).dt.days)
    in_order = (days for days in readings if days.notna().all() and days.is_monotonic_increasing)
    return min(in_order, key=lambda days: days.max() - days.min(), default=readings[0])


def _faults(row: Row, needed: tuple[str, ...]) -> Iterator[str]:
    for name in COUNTS:
        cell = row.get(name, "")
        if (name in needed or cell not in ("", "NA")) and _count(cell) is None:
            yield f'{name} is "{cell}", which is not a count.'
            return
    if row.get("group", "").lower() not in GROUPS:
        yield f'The group "{row["group"]}" is not female, male, jack or adult.'
    if (_count(row["r"]) or 0) > (_count(row["R"]) or 0):
        yield f"r ({row['r']}) cannot exceed R ({row['R']}). R is the carcasses released."
    handled, resighted, untagged = (_count(row.get(name, "")) for name in "nmu")
    if untagged is not None and untagged + (resighted or 0) != handled:
        yield f"u is {untagged}, but n − m is {(handled or 0) - (resighted or 0)}."


def _count(cell: str) -> int | None:
    is_count = re.fullmatch(r"(\d+|\d{1,3}(,\d{3})+)(\.0)?", cell)
    return int(cell.removesuffix(".0").replace(",", "")) if is_count else None


def _refuse_double_counts(grid: Grid, table: pd.DataFrame) -> None:
    for row in table[table.duplicated(["year", "week", "sex", "size_class"])].itertuples():
        raise DataError(
            f"{grid.file} has period {row.week} of {row.year} twice for one group. If the rows "
            "are of different groups, name them in a column called group."
        )
    for year, is_pooled in table["size_class"].isna().groupby(table["year"]):
        if is_pooled.any() and not is_pooled.all():
            raise DataError(
                f"{grid.file} has rows for all carcasses of {year} beside rows for each group, "
                "which would count them twice. Keep one kind."
            )
