"""The header and rows of another program's table, each with its line number."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from salmonrun.formats.genetics.contents import file_error
from salmonrun.inputs.delimited import read_delimited
from salmonrun.inputs.formats import read_grid
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import SEARCHED_ROWS, find_header
from salmonrun.inputs.text import read_text


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_ragged_rows(path: Path, headers: Sequence[str], kind: str) -> tuple[Row, list[Row]]:
    """The row that holds most of `headers`, and those after it. `kind` names the format."""
    grid = read_grid(path, headers)
    start = find_header(grid, headers)
    if start is None:
        cause = f"no header has {', '.join(headers)}, so this is not a {kind} file."
        raise file_error(path, None, cause)
    header, *rows = _rows(grid)[start:]
    return header, rows


def read_rows(path: Path, headers: Sequence[str]) -> tuple[Row, list[Row]]:
    """A table that has rows, all as wide as its header, which need not hold any of `headers`."""
    grid = read_grid(path, headers)
    if not len(grid):
        raise file_error(path, None, "the file is empty.")
    if grid.delimiter and grid.widths.max() == 1:
        grid = read_delimited("sep= \n" + read_text(path), str(path))
    rows = _rows(grid)
    start = find_header(grid, headers)
    if start is None:
        filled = [sum(map(bool, row.cells)) for row in rows[:SEARCHED_ROWS]]
        start = next(index for index, cells in enumerate(filled) if 3 * cells >= max(filled))
    header, *rows = rows[start:]
    if not rows:
        raise file_error(path, header.line, "no rows follow the header.")
    if _has_row_names(header, rows):
        header = Row(header.line, ["", *header.cells])
    named = filled_width(header.cells)
    # The last column may be the second of a locus, which needs no name.
    width = named + any(filled_width(row.cells) == named + 1 for row in rows)
    width = min(width, len(header.cells))
    for row in rows:
        if len(row.cells) < width or filled_width(row.cells) > width:
            cause = f"the row has {len(row.cells)} fields, but the header has {width}."
            raise file_error(path, row.line, cause)
    return Row(header.line, header.cells[:width]), rows


def _rows(grid: Grid) -> list[Row]:
    cells, step = grid.cells.to_pylist(), grid.stride
    places = zip(grid.lines.tolist(), grid.starts.tolist(), grid.widths.tolist(), strict=True)
    return [Row(line, cells[start : start + width * step : step]) for line, start, width in places]


def _has_row_names(header: Row, rows: list[Row]) -> bool:
    """R's write.table starts each row with its name, and has no header for that column."""
    width = len(header.cells) + 1
    is_named = all(header.cells) and len({row.cells[0] for row in rows}) == len(rows)
    return is_named and all(len(row.cells) == filled_width(row.cells) == width for row in rows)


def filled_width(cells: list[str]) -> int:
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width
