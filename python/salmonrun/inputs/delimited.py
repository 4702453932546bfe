"""CSV and its relatives: finding the delimiter and splitting the lines."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from salmonrun.core.spelling import plain
from salmonrun.inputs import limits
from salmonrun.inputs.grid import Grid, Integers, grid_of_rows, has_wide_padding, trimmed
from salmonrun.inputs.text import unreadable

_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n|$)', re.IGNORECASE)
_SAMPLE_LINES = 60
_BYTES_A_PIECE = 1 << 18
_UNCLOSED_QUOTE = "A quotation mark here seems to take in the rows after it. Close it or remove it."


def read_delimited(text: str, file: str, headers: Collection[str] = ()) -> Grid:
    """`headers` are names to expect, which tell the delimiter better than counting does."""
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
        if delimiter == '"':
            raise unreadable(file, "The sep= line names no delimiter.", 1)
    else:
        delimiter = _find_delimiter(text, {plain(header) for header in headers})
    grid = split_at_once(text, file, delimiter)
    if grid is None:
        grid = split_by_row(text, file, delimiter)
    return replace(grid, delimiter=delimiter)


def split_by_row(text: str, file: str, delimiter: str) -> Grid:
    return grid_of_rows(file, _records(text, file, delimiter))


def split_at_once(text: str, file: str, delimiter: str) -> Grid | None:
    """What `split_by_row` gives, several times sooner, where every delimiter ends a cell.

    None for any other text, and for one that is past a limit.
    """
    if delimiter not in _DELIMITERS or "\r" in text or "\0" in text:
        return None
    # Each cell runs from the delimiter or line feed before it to the one after it.
    data = np.frombuffer(b"".join((b"\n", text.encode(), b"\n")), np.uint8)
    bounds = _bounds(data, delimiter)
    row_bounds = np.flatnonzero(data[bounds] == ord("\n"))
    widths, longest = np.diff(row_bounds), csv.field_size_limit()
    has_long_row = np.diff(bounds[row_bounds]).max() > longest
    if widths.max() > limits.MAX_COLUMNS or (has_long_row and np.diff(bounds).max() > longest):
        return None
    if '"' in text:
        firsts, lasts = bounds[:-1] + 1, bounds[1:] - 1
        is_quoted = (firsts < lasts) & (data[firsts] == ord('"')) & (data[lasts] == ord('"'))
        if text.count('"') != 2 * np.count_nonzero(is_quoted):
            return None
    cells = pa.LargeStringArray.from_buffers(len(bounds) - 1, *map(pa.py_buffer, (bounds, data)))
    cells = trimmed(cells, also=delimiter + '"', may_be_wide=has_wide_padding(text))
    lines = np.arange(1, len(widths) + 1, dtype=np.int64)
    return Grid(file, cells, row_bounds[:-1], widths, lines).without_empty_rows()


def _bounds(data: NDArray[np.uint8], delimiter: str) -> Integers:
    """In pieces, as memory that is used again is much quicker than fresh."""
    found = []
    for start in range(0, len(data), _BYTES_A_PIECE):
        piece = data[start : start + _BYTES_A_PIECE]
        found.append(start + np.flatnonzero((piece == ord(delimiter)) | (piece == ord("\n"))))
    return np.concatenate(found)


def _lines(text: str) -> Iterator[str]:
    start = 0
    while end := text.find("\n", start) + 1:
        yield text[start:end]
        start = end
    if start < len(text):
        yield text[start:]


def _records(text: str, file: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line, width = 1, 0
    try:
        for row in reader:
            if reader.line_num > line and _has_swallowed_rows(row, delimiter, width or len(row)):
                raise unreadable(file, _UNCLOSED_QUOTE, line, "unclosed_quote")
            yield line, row
            line, width = reader.line_num + 1, len(row) or width
    except csv.Error:
        message = f"A cell has over {csv.field_size_limit():,} characters. {_UNCLOSED_QUOTE}"
        raise unreadable(file, message, line, "unclosed_quote") from None


def _find_delimiter(text: str, headers: set[str]) -> str:
    sample = list(islice((line for line in _lines(text) if line.strip()), _SAMPLE_LINES))
    scores = {delimiter: _score(sample, delimiter, headers) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    # Spaces part the cells in R's write.table, but also the words of any title.
    found, rows, _ = _score(sample, " ", headers)
    # A wide table of genotypes has one known header, so all its rows must be of one width.
    is_table = found > scores[best][0] and rows >= max(len(sample) - 1, scores[best][1] + 1)
    if scores[best][0] < 2 <= found or is_table:
        return " "
    return best if scores[best][2] else ","


def _score(sample: list[str], delimiter: str, headers: set[str]) -> tuple[int, int, int]:
    """The most headers found in one row, the rows of the commonest width, and that width."""
    try:
        rows = list(csv.reader(sample, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        rows = []
    rows = [row for row in rows if len(row) > 1]
    if not rows:
        return 0, 0, 0
    width, count = Counter(map(len, rows)).most_common(1)[0]
    return max(len(headers & set(map(plain, set(row)))) for row in rows), count, width


def _has_swallowed_rows(row: list[str], delimiter: str, width: int) -> bool:
    """A stray quotation mark, such as a ditto, makes one cell of all the rows up to the next.

    Such a cell has a whole row's delimiters. Commas in prose have a space after them.
    """
    bare = re.compile(re.escape(delimiter) + "(?! )")
    return any("\n" in cell and len(bare.findall(cell)) >= max(width - 1, 1) for cell in row)
