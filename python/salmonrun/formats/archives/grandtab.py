"""GrandTab, California's table of Central Valley Chinook, with a row or a column for each place."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pyarrow.compute as pc

from salmonrun.core.errors import DataError
from salmonrun.core.rows import Row
from salmonrun.core.spelling import plain
from salmonrun.formats.archives.grandtab_columns import (
    FOOTNOTE,
    is_year_header,
    name_of,
    read_columns,
)
from salmonrun.formats.archives.reading import Reader, counts, texts
from salmonrun.formats.archives.records import Record, with_species
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.formats import read_grids
from salmonrun.inputs.grid import Grid, grid_of_rows
from salmonrun.inputs.header import SEARCHED_ROWS
from salmonrun.inputs.text import existing

SOURCE = "GrandTab"

_LONG_COLUMNS = [
    *texts("SPECIES", "YEAR", "YEAR_RANGE", "RIVER_SYSTEM", "REACH", "RIVER_LOCATION"),
    *texts("HATCHERY", "HATCHERY_TRANSFER_FROM"),
    *(Column(name, "varchar", "", True) for name in ("RUN", "RIVER", "DATA_COLLECTION_TYPE")),
    *counts("ESTIMATE"),
]
# By DATA_COLLECTION_TYPE.
_QUANTITIES = {
    **dict.fromkeys(("inrivercount", "inriver", "carcass", "snorkel", "video"), "spawners"),
    "hatchery": "hatchery_returns",
    "transfer": "broodstock_removed",
    "anglerharvest": "other_removals",
}
_BRACKETED = r"^\[([\d.,\s]+)\]$"
_YEAR = re.compile(r"(?<!\d)(19\d\d|2[01]\d\d)(?:\s*[-–/]\s*(\d\d))?(?![\d/-])")
_SUMMARY = re.compile(r"(?i)\b(average|avg|mean|total|min\w*|max\w*)\b")


def read_grandtab(
    paths: Sequence[Path], reader: Reader, run: str | None, places: Mapping[int, str]
) -> list[Record]:
    """`run` and `places`, by column number, are for a table with a column for each place."""
    records: list[Record] = []
    for path in paths:
        grids = read_grids(existing(path), ("YEAR",), encoding=reader.settings.encoding)
        tops = [_header_row(grid) for grid in grids]
        if all(top is None for top in tops):
            raise DataError(f"{path} is no GrandTab file: it has no column YEAR.")
        for grid, top in zip(grids, tops, strict=True):
            if top is None:
                reader.flag_sheet(grid, SOURCE)
            elif "estimate" in map(plain, grid.row(top)):
                records += _long(grid, top, reader)
            else:
                records += _wide(grid, top, reader, run, places)
    return records


def _header_row(grid: Grid) -> int | None:
    rows = (grid.row(index) for index in range(min(len(grid), SEARCHED_ROWS)))
    is_header = (sum(map(bool, it)) > 1 and any(map(is_year_header, it)) for it in rows)
    return next((index for index, is_it in enumerate(is_header) if is_it), None)


def _unmarked(grid: Grid, places: Sequence[int]) -> tuple[Grid, set[tuple[int, int]]]:
    """Some columns without footnote marks and brackets, and the line and column of the brackets."""
    cells = grid.cells.to_pylist()
    bracketed = set()
    for start, width, line in zip(grid.starts, grid.widths, grid.lines.tolist(), strict=True):
        for place in (it for it in places if it < width):
            index = start + place * grid.stride
            if re.match(r"\[?\d", cells[index]):
                text = FOOTNOTE.sub("", cells[index]).strip()
                cells[index] = re.sub(_BRACKETED, r"\1", text)
                if cells[index] != text:
                    bracketed.add((line, place))
    return replace(grid, cells=pc.cast(cells, grid.cells.type)), bracketed


def _season(row: Row, columns: Sequence[str], reader: Reader) -> tuple[int, bool] | None:
    """The year, and whether it is provisional. A season that spans two takes the later."""
    given = [name for name in columns if row[name]]
    years = _YEAR.findall(row[given[0]]) if given else []
    if given and _SUMMARY.search(row[given[0]]):
        reader.flag_row("note", "totals_row", "Left out: it is no single year.", row, given[0])
    elif not years or int(years[-1][0]) - int(years[0][0]) > 1:
        message = "Expected a year such as 2008, [2018] or Nov 1974 - Apr 1975."
        reader.flag_row("error", "not_a_year", message, row, next(iter(given), columns[0]))
    else:
        year, short = years[-1]
        return int(year) + bool(short), any("[" in row[name] for name in given)
    return None


def _long(grid: Grid, top: int, reader: Reader) -> Iterator[Record]:
    place = list(map(plain, grid.row(top))).index("estimate")
    grid, bracketed = _unmarked(grid, [place])
    for row in reader.rows(grid, _LONG_COLUMNS, "SPECIES"):
        season, kind = _season(row, ("YEAR", "YEAR_RANGE"), reader), row["DATA_COLLECTION_TYPE"]
        quantity = _QUANTITIES.get(plain(kind))
        if quantity is None:
            message = f'Left out: it is not known whether "{kind}" counts spawners.'
            reader.flag_row("warning", "unknown_count", message, row, "ESTIMATE")
        if not season or not quantity:
            continue
        # Each reach has its own stretch of the main stem, and its own "Other" creeks.
        is_by_reach = re.search("mainstem|^other", plain(row["RIVER"]))
        where = row["RIVER_LOCATION"] or (row["REACH"] if is_by_reach else None)
        name = with_species(name_of(row["RIVER"], row["RUN"], where), row["SPECIES"])
        route = " to ".join(filter(None, [row["HATCHERY_TRANSFER_FROM"], row["HATCHERY"]]))
        is_provisional = season[1] or (row["input_line"], place) in bracketed
        record = _record(row, name, season[0], f"{SOURCE}, {route or kind}", is_provisional, kind)
        record.add(quantity, reader.number(row, "ESTIMATE"))
        yield record


def _wide(
    grid: Grid, top: int, reader: Reader, run: str | None, places: Mapping[int, str]
) -> Iterator[Record]:
    header = grid.row(top)
    year = next(index for index, cell in enumerate(header) if is_year_header(cell))
    read = read_columns(grid, top, year, run, places, reader)
    # Several columns can have one header.
    names = [f"{index + 1} ({cell})" if cell else "" for index, cell in enumerate(header)]
    rows = (
        (line, names if row == header else row)
        for line, row in zip(grid.lines.tolist(), grid.rows(), strict=True)
        if not _is_footnote(row)
    )
    own = grid_of_rows(grid.file, rows)
    grid = replace(
        grid, cells=own.cells, starts=own.starts, widths=own.widths, lines=own.lines, stride=1
    )
    grid, bracketed = _unmarked(grid, list(read))
    columns = [*texts(names[year]), *counts(*(names[index] for index in read))]
    for row in reader.rows(grid, columns):
        if not (season := _season(row, [names[year]], reader)):
            continue
        for index, column in read.items():
            is_provisional = season[1] or (row["input_line"], index) in bracketed
            source = f"{SOURCE}, {column.kind}"
            record = _record(row, column.population, season[0], source, is_provisional, column.kind)
            record.add(column.quantity, reader.number(row, names[index]))
            yield record


def _is_footnote(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) == 1 and bool(re.search(r"[^\W\d]{3}", filled[0]))


def _record(row: Row, name: str, year: int, source: str, is_provisional: bool, kind: str) -> Record:
    labels = {"agency_method": kind, "is_provisional": is_provisional}
    return Record(row, f"grandtab {name.casefold()}", name, year, source, plain(kind), labels)
