"""The header and rows of another program's table, each with its line number."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from salmonrun.formats.genetics.contents import file_error
from salmonrun.inputs.formats import read_grid
from salmonrun.inputs.header import find_header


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
    header, *rows = [
        Row(int(line), cells) for line, cells in zip(grid.lines, grid.rows(), strict=True)
    ][start:]
    return header, rows


def read_rows(path: Path, headers: Sequence[str], kind: str) -> tuple[Row, list[Row]]:
    """As `read_ragged_rows`, for a table that has rows, all as wide as its header."""
    header, rows = read_ragged_rows(path, headers, kind)
    if not rows:
        raise file_error(path, header.line, "no rows follow the header.")
    named = filled_width(header.cells)
    # The last column may be the second of a locus, which needs no name.
    width = named + any(filled_width(row.cells) == named + 1 for row in rows)
    width = min(width, len(header.cells))
    for row in rows:
        if len(row.cells) < width or filled_width(row.cells) > width:
            cause = f"the row has {len(row.cells)} fields, but the header has {width}."
            raise file_error(path, row.line, cause)
    return Row(header.line, header.cells[:width]), rows


def filled_width(cells: list[str]) -> int:
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width
