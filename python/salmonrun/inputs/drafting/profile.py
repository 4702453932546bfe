"""What each column of an unknown file holds."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmonrun.core.spelling import words
from salmonrun.inputs.codes import is_missing
from salmonrun.inputs.dates import is_date
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import SEARCHED_ROWS
from salmonrun.inputs.rows import has_row_names

_MOST_TRIED, _MOST_CODES, _MOST_COLUMNS = 200, 30, 300
_MOST = 0.8


@dataclass
class Profile:
    header: str
    counts: dict[str, int]  # rows with each text, the commonest first

    @cached_property
    def name(self) -> str:
        return " ".join(words(self.header.replace("#", " no")))

    @cached_property
    def values(self) -> list[str]:
        return [text for text in self.counts if not is_missing(text)]

    @cached_property
    def has_dates(self) -> bool:
        is_serial = self._mostly(str.isdigit) and not re.search("date|day|time", self.name)
        return self._mostly(is_date) and not is_serial

    @cached_property
    def has_clock_times(self) -> bool:
        form = r"(?i)\d\d?:\d\d(:\d\d)? ?([ap]m)?" + r"|\d{3,4}" * ("time" in self.name.split())
        return self._mostly(lambda text: re.fullmatch(form, text))

    @cached_property
    def has_numbers(self) -> bool:
        return self._mostly(lambda text: re.fullmatch(r"-?[\d.,]*\d", text))

    def could_be(self, column: Column) -> bool:
        if column.data_type in ("date", "timestamp"):
            return self.has_dates
        if column.data_type == "boolean" or column.allowed:
            return 0 < len(self.values) <= _MOST_CODES
        if column.name == "year":
            return self._mostly(lambda text: re.fullmatch(r"(19|20)\d\d(\.0)?", text))
        if column.data_type == "integer":
            return self._mostly(lambda text: re.fullmatch(r"-?[\d,]*\d(\.0+)?", text))
        return bool(self.values) if column.data_type == "varchar" else self.has_numbers

    def _mostly(self, test: Callable[[str], object]) -> bool:
        tried = self.values[:_MOST_TRIED]
        rows = sum(self.counts[text] for text in tried)
        return rows > 0 and sum(self.counts[text] for text in tried if test(text)) >= _MOST * rows


def profiles_of(grid: Grid) -> list[Profile]:
    """The header is the first row that is about as full as any. Rows above it are a title."""
    sizes = [sum(map(bool, grid.row(index))) for index in range(min(len(grid), SEARCHED_ROWS))]
    if not sizes:
        return []
    top = next(index for index, size in enumerate(sizes) if size > 0.6 * max(sizes))
    cells, body = grid.row(top), grid.take(slice(top + 1, None))
    cells = ["", *cells] if has_row_names(cells, body) else cells
    profiles = []
    for index, header in enumerate(cells[:_MOST_COLUMNS]):
        if header:
            texts, codes = body.distinct(index)
            counts = np.bincount(codes, minlength=len(texts))
            order = np.argsort(-counts, kind="stable").tolist()
            profiles.append(Profile(header, {texts[i]: int(counts[i]) for i in order}))
    return profiles
