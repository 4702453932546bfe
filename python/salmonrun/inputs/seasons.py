"""A calendar year that was given for a season which crosses New Year."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

import pyarrow as pa
import pyarrow.compute as pc

from salmonrun.core.findings import Finding
from salmonrun.inputs.declaration import Table

_LONGEST_PAUSE = timedelta(days=35)  # between two surveys of one season
_SHORTEST_BREAK = timedelta(days=100)  # between two seasons
_ADVICE = (
    "A season keeps one year, even past New Year. Correct the year, or take it from the dates "
    "with year_from and its season_starts in salmonrun.toml."
)


def split_seasons(table: Table, rows: pa.Table) -> Iterator[Finding]:
    """Where a year's first rows carry on from the year before, and then stop."""
    when = (table.date_columns[-1:] or [name for name in table.names if name == "week"] or [""])[0]
    is_seasonal = {"population", "year"} <= {*table.names} and table.name != "statistical_weeks"
    if not when or not is_seasonal or not len(rows):
        return
    column = rows[when] if when == "week" else rows[when].cast(pa.date32(), safe=False)
    moments = pa.table({"population": rows["population"], "year": rows["year"], "at": column})
    distinct = moments.drop_null().group_by(moments.column_names, use_threads=False).aggregate([])
    seasons: dict[tuple[str, int], dict[date, date | int]] = {}
    for population, year, at in zip(*distinct.to_pydict().values(), strict=True):
        day = date(year, 1, 1) + timedelta(weeks=at - 1) if when == "week" else at
        seasons.setdefault((population, year), {})[day] = at
    for (population, year), found in sorted(seasons.items()):
        days = sorted(found)
        before = sorted(seasons.get((population, year - 1), ()))
        if cause := _cause(days, before, year, is_dated=when != "week"):
            is_first = pc.and_(
                pc.and_(pc.equal(rows["population"], population), pc.equal(rows["year"], year)),
                pc.equal(column, found[days[0]]),
            )
            (row,) = rows.filter(is_first)[:1].to_pylist()
            place = table.name, row["input_file"], row["input_line"], "year", str(year)
            yield Finding(
                "warning",
                "season_split_at_new_year",
                f"{cause} {_ADVICE}",
                *place,
                population,
                year,
            )


def _cause(days: list[date], before: list[date], year: int, is_dated: bool) -> str | None:
    first = days[0]
    end = next((a for a, b in pairwise(days) if b - a > _SHORTEST_BREAK), days[-1])
    if first.month > 2 or end.year > first.year or end.month > 7:
        return None
    carries_on = bool(before) and timedelta() < first - before[-1] <= _LONGEST_PAUSE
    # Without dates, weeks 48 to 52 and 1 to 20 under one year may be a whole season.
    is_cut = is_dated or (carries_on and before[0].month > 7)
    if carries_on and is_cut and before[-1].year < first.year:
        return f"The first rows of {year} carry on from the last of {year - 1}, across New Year."
    if is_dated and first.year == year and end < days[-1] and days[-1] >= date(year, 9, 1):
        return f"The rows of {year} up to {end} are months before the rest, like last season's."
    return None
