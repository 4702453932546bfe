"""The cells of a file or sheet as text, before anything is known about their meaning."""

import re
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from salmonrun.core.findings import Finding
from salmonrun.inputs import limits
from salmonrun.inputs.text import too_large

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

UNCALCULATED = "#UNCALCULATED!"  # stands for a formula that was saved without its result
# Such as #DIV/0!, the German #WERT!, a column too narrow, and LibreOffice's Err:502.
SPREADSHEET_ERROR = re.compile(r"#(?:[A-ZÀ-Ü¡¿][A-ZÀ-Ü/0_]{2,}[!?]|#{3,}|GETTING_DATA)|Err:\d{3}")

_CELLS_A_CHUNK = 500_000
_PADDING = " \t\n\r\v\f"
_WIDE_PADDING = "\u00a0\u2007\u2009\u202f\u200b\u3000"


@dataclass(frozen=True)
class Grid:
    """Rows of trimmed text. Empty rows are left out, and rows may differ in width.

    A million rows of Python strings would not fit in memory, so the cells lie end to end in one
    Arrow array of large strings: cell j of row i is `cells[starts[i] + j * stride]`.
    """

    file: str
    cells: pa.Array
    starts: Integers
    widths: Integers
    lines: Integers  # as the user's editor numbers them
    stride: int = 1
    sheet: str | None = None
    delimiter: str | None = None  # None for a workbook or Parquet, where numbers have a type
    merged: Sequence[tuple[int, int]] = ()  # line and column of each cell that spans rows
    doubtful_zeros: Sequence[tuple[int, int]] = ()  # and of each formula whose 0 may be no result
    hidden_lines: Sequence[int] = ()
    is_hidden: bool = False
    is_1904: bool = False  # whether the workbook counts its days from 1904
    findings: Sequence[Finding] = ()
    _encoded: dict[int, pa.DictionaryArray] = field(default_factory=dict, init=False, compare=False)

    def __len__(self) -> int:
        return len(self.starts)

    def row(self, index: int) -> list[str]:
        places = self.starts[index] + np.arange(self.widths[index]) * self.stride
        return self.cells.take(places).to_pylist()

    def rows(self) -> list[list[str]]:
        return [self.row(index) for index in range(len(self))]

    def column(self, index: int) -> pa.Array:
        if len(self) and index < self.widths.min():
            return self.cells[index * self.stride :].take(self.starts)
        return self.columns([index])

    def columns(self, indices: Sequence[int]) -> pa.Array:
        """The cells of some columns, row after row. A row that ends too soon gives ""."""
        wanted = np.array(indices, dtype=np.int64)
        places = (self.starts[:, None] + wanted * self.stride).ravel()
        is_past_end = (wanted >= self.widths[:, None]).ravel()
        return self.cells.take(pa.array(places, mask=is_past_end)).fill_null("")

    def filled(self, indices: Iterable[int]) -> Mask:
        """The rows with anything in any of some columns."""
        is_filled = np.zeros(len(self), dtype=bool)
        for index in indices:
            is_filled |= self._is_filled(index)
        return is_filled

    def _is_filled(self, index: int) -> Mask:
        """From where the cells start and end, without copying their text."""
        is_filled = index < self.widths
        if is_filled.any():
            bounds = np.frombuffer(self.cells.buffers()[1], np.int64)[self.cells.offset :]
            starts, ends = (
                bounds[index * self.stride + side :].take(self.starts, mode="clip")
                for side in (0, 1)
            )
            is_filled &= ends > starts
        return is_filled

    def distinct(self, index: int) -> tuple[list[str], NDArray[np.int32]]:
        """A column's distinct texts, and which of them each row has."""
        encoded = self.encoded(index)
        return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

    def encoded(self, index: int) -> pa.DictionaryArray:
        """Kept, as several checks look through the same column."""
        if index not in self._encoded:
            self._encoded[index] = self.column(index).dictionary_encode()
        return self._encoded[index]

    def where(self, index: int, test: Callable[[str], object]) -> Mask:
        """The rows whose cell in one column passes a test."""
        texts, codes = self.distinct(index)
        return np.array([bool(test(text)) for text in texts], dtype=bool)[codes]

    def take(self, rows: Integers | Mask | slice) -> "Grid":
        if isinstance(rows, np.ndarray) and rows.dtype == bool and rows.all():
            return self
        return replace(
            self, starts=self.starts[rows], widths=self.widths[rows], lines=self.lines[rows]
        )

    def first_filled(self) -> Integers:
        """For each row, the column of its first cell that is not empty, or -1."""
        first = self._is_filled(0).astype(np.int64) - 1
        rows = np.flatnonzero(first)
        for column in range(1, int(self.widths.max(initial=0))):
            rows = rows[self.widths[rows] > column]
            if not len(rows):
                break
            is_found = self.take(rows)._is_filled(column)
            first[rows[is_found]] = column
            rows = rows[~is_found]
        return first

    def without_empty_rows(self) -> "Grid":
        return self.take(self.first_filled() >= 0)


def has_wide_padding(text: str) -> bool:
    return any(space in text for space in _WIDE_PADDING)


def trimmed(cells: Sequence[str] | pa.Array, also: str = "", may_be_wide: bool = True) -> pa.Array:
    """It is four times as quick where no padding can be other than ASCII."""
    texts = cells if isinstance(cells, pa.Array) else pa.array(cells, pa.large_string())
    texts = texts.cast(pa.large_string())
    if may_be_wide:
        return pc.utf8_trim(texts, _PADDING + _WIDE_PADDING + also)
    return pc.ascii_trim(texts, _PADDING + also)


def grid_of_rows(file: str, rows: Iterable[tuple[int, list[str]]]) -> Grid:
    """A grid from pairs of a line number and its cells."""
    chunks, pending = [], []
    widths, lines = array("q"), array("q")
    for line, row in rows:
        if len(row) > limits.MAX_COLUMNS:
            raise too_large(file, "columns", limits.MAX_COLUMNS)
        pending += row
        widths.append(len(row))
        lines.append(line)
        if len(pending) > _CELLS_A_CHUNK:
            chunks.append(trimmed(pending))
            pending = []
    cells = pa.concat_arrays([*chunks, trimmed(pending)])
    sizes = np.array(widths, dtype=np.int64)
    grid = Grid(file, cells, np.cumsum(sizes) - sizes, sizes, np.array(lines, dtype=np.int64))
    return grid.without_empty_rows()
