"""One of escapeMR's files: which kind it is, and where its header, labels and periods are."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import listing, plain
from salmonrun.inputs.codes import is_missing, without_point
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import SEARCHED_ROWS
from salmonrun.inputs.rows import TOTAL, has_row_names

SEX_HEADERS = ("sex", "gender")
LENGTH_HEADERS = ("length", "lengthmm", "fl", "flmm", "forklength", "forklengthmm")

_NAMED = {
    "histories": r"[_ -]ch(?:\.|/|$)|caphis|histor",
    "subsampling": r"sub[_ -]?sampl",
    "intervals": r"interval",
    "chops": r"chop",
    "covariates": r"covar|(?<![a-z])covs?(?![a-z])",
}
_NO_PERIOD = re.compile(r"total|sum|note|comment", re.IGNORECASE)


@dataclass
class Sheet:
    """The header and rows without title, totals or empty columns. It keeps what it finds."""

    file: str
    name: str
    line: int = 1
    header: list[str] = field(default_factory=list)
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @classmethod
    def of(cls, grid: Grid) -> "Sheet":
        parts = grid.file.lower().replace("\\", "/").split("/")
        sheet = cls(grid.file, "/".join(parts[-2 if grid.sheet else -1 :]))
        if not len(grid):
            return sheet
        rows = grid.rows()
        top = _header_row(rows)
        header, sheet.line = rows[top], int(grid.lines[top])
        if has_row_names(header, grid.take(slice(top + 1, None))):
            header = ["", *header]
        for line, cells in zip(grid.lines[top + 1 :].tolist(), rows[top + 1 :], strict=True):
            if re.match(TOTAL, next(filter(None, cells))):
                sheet.say("warning", line, "This row holds totals, and is left out.", "totals_row")
            elif cells != header:
                sheet.rows.append((line, cells))
        width = max((index + 1 for index, cell in enumerate(header) if cell), default=0)
        filled = {
            i for _, cells in sheet.rows for i, cell in enumerate(cells) if not is_missing(cell)
        }
        kept = [i for i in range(width) if i in filled or not _is_nameless(header[i])]
        sheet.header = [header[index] for index in kept]
        sheet.rows = [
            (line, [(cells + [""] * width)[i] for i in kept] + [c for c in cells[width:] if c])
            for line, cells in sheet.rows
        ]
        return sheet

    @property
    def kind(self) -> str:
        if _has_covariates(self.header):
            return "covariates"
        if named := next(
            (kind for kind, form in _NAMED.items() if re.search(form, self.name)), None
        ):
            return named
        return "chops" if len(self.rows) == 1 else "histories"

    def by_period(self, needs_label: bool = False) -> Iterator[tuple[int, str, list[str]]]:
        """Each row's line, its label and its cell for each period."""
        places = self.periods(needs_label)
        self.name_unread(range(places.stop, len(self.header)))
        for line, cells in self.rows:
            if len(cells) > len(self.header):
                self.fault(line, f"The row has more cells than the header's {len(self.header)}.")
            label = without_point(cells[places[0] - 1]) if places and places[0] else ""
            yield line, label, [cells[index] for index in places]

    def periods(self, needs_label: bool = False) -> range:
        """Periods have numbers or dates for headers. Labels come before them, and notes after."""
        numbered = [i for i, cell in enumerate(self.header) if _is_a_period(cell)]
        # R and pandas put row numbers, with no header, before the labels.
        has_row_numbers = _is_nameless(self.header[0]) and 1 not in numbered and bool(numbered)
        start = int(needs_label or 0 not in numbered) + has_row_numbers
        end = len(self.header)
        while end - 1 > start and end - 1 not in numbered and self._is_no_period(end - 1):
            end -= 1
        return range(start, end)

    def _is_no_period(self, index: int) -> bool:
        has_numbers = any(math.isfinite(number(cells[index])) for _, cells in self.rows)
        return not has_numbers or bool(_NO_PERIOD.search(self.header[index]))

    def counts(self, line: int, cells: list[str], most: float, expected: str) -> list[int]:
        numbers = [number(cell) for cell in cells]
        for period, (cell, value) in enumerate(zip(cells, numbers, strict=True), 1):
            if not (value.is_integer() and 0 <= value <= most):
                self.fault(line, f'Period {period} has "{cell}", which is not {expected}.')
                return []
        return [int(value) for value in numbers]

    def name_unread(self, places: Iterable[int]) -> None:
        if names := [self.header[index] for index in places if self.header[index]]:
            message = f"These columns are not read: {listing(names)}."
            self.say("note", self.line, message, "unread_column")

    def fault(self, line: int, message: str) -> None:
        self.say("error", line, message, "bad_escapemr_file")

    def say(self, severity: Severity, line: int, message: str, check_name: str) -> None:
        self.findings.append(Finding(severity, check_name, message, file=self.file, line=line))


def number(text: str) -> float:
    """NaN where it is none. 1,083 chops are over a thousand, and 5,00 are five."""
    text = re.sub(r"(?<=\d)[, \u00a0\u202f](?=\d{3}(?!\d))", "", text).replace(",", ".")
    try:
        return float(text) if "_" not in text else math.nan
    except ValueError:
        return math.nan


def _is_nameless(cell: str) -> bool:
    """As R and pandas call a column that had no header. X3 is R's name for period 3."""
    return bool(re.fullmatch(r"|X(\.\d+)?|\.\.\.\d+|Unnamed: \d+", cell))


def _is_a_period(cell: str) -> bool:
    return not _is_nameless(cell) and bool(re.fullmatch(r"[A-Za-z ._-]*\d[\w ./-]*", cell))


def _has_covariates(cells: list[str]) -> bool:
    return not {*SEX_HEADERS, *LENGTH_HEADERS}.isdisjoint(map(plain, cells))


def _header_row(rows: list[list[str]]) -> int:
    """A title has far fewer cells than the rows below it."""
    top = rows[:SEARCHED_ROWS]
    sizes = [sum(map(bool, cells)) for cells in top]
    usual = sorted(sizes)[-2:][0]
    named = (index for index, cells in enumerate(top) if _has_covariates(cells))
    wide = (index for index, size in enumerate(sizes) if size >= max(usual - 1, min(usual, 3)))
    return next(named, next(wide, 0))
