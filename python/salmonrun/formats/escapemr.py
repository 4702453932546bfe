"""escapeMR's capture histories, chops and covariates as `carcasses` and `carcass_recoveries`.

Histories have a tag and then a code for each survey period: 0 unseen, 1 seen and left, 2 seen and
chopped. Chops have a label and then the untagged carcasses of each period. Covariates have a tag,
a sex and a length.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from salmonrun.carcass.weekly import CHOPPED
from salmonrun.core.errors import DataError, UsageError
from salmonrun.core.findings import Finding
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.grid import Grid

SEXES = {"f": "female", "female": "female", "m": "male", "male": "male"}
NOT_RECORDED = {"", "na", "u", "unk", "unknown", "0"}

Row = dict[str, Any]


@dataclass
class Sheet:
    """One file, which keeps what is wrong with it."""

    grid: Grid
    findings: list[Finding] = field(default_factory=list)

    @property
    def header(self) -> list[str]:
        cells = [cell.lower() for cell in self.grid.row(0)]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    @property
    def kind(self) -> str:
        name = self.grid.file.lower().replace("\\", "/").rsplit("/")[-1]
        if {"sex", "length"} & set(self.header):
            return "covariates"
        return "chops" if "chop" in name or len(self.grid) == 2 else "histories"

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each line's number and cells, as wide as the header."""
        width = len(self.header)
        for line, cells in list(zip(self.grid.lines, self.grid.rows(), strict=True))[1:]:
            if any(cells[width:]):
                self.fault(line, f"The row has more cells than the header's {width}.")
            yield int(line), (cells + [""] * width)[:width]

    def counts(self, line: int, cells: list[str], most: float, expected: str) -> list[int]:
        numbers = [_number(cell) for cell in cells]
        for period, (cell, number) in enumerate(zip(cells, numbers, strict=True), 1):
            if not (number.is_integer() and 0 <= number <= most):
                self.fault(line, f'Period {period} has "{cell}", which is not {expected}.')
                return []
        return [int(number) for number in numbers]

    def fault(self, line: int, message: str) -> None:
        self.findings.append(
            Finding("error", "bad_escapemr_file", message, file=self.grid.file, line=int(line))
        )


def read_season(grids: Sequence[Grid], missed: Collection[int] = ()) -> dict[str, pd.DataFrame]:
    """The two tables, with `survey_period` but as yet no population, year or date."""
    sheets = _by_kind(grids)
    histories = _histories(sheets["histories"])
    periods = len(sheets["histories"].header) - 1
    chops = _chops(sheets["chops"], periods) if "chops" in sheets else [0] * periods
    covariates = _covariates(sheets["covariates"], histories) if "covariates" in sheets else {}
    if findings := [finding for sheet in sheets.values() for finding in sheet.findings]:
        raise DataError("These are not escapeMR's files as it writes them.", findings)
    carcasses, recoveries = [], []
    for tag, codes in histories.items():
        first, *later = (
            {"tag_id": tag, "survey_period": period, "is_chopped": code == CHOPPED}
            for period, code in enumerate(codes, 1)
            if code
        )
        carcasses.append(first | {"count": 1} | covariates.get(tag, {}))
        recoveries += later
    for period in missed:
        if not 1 <= period <= periods:
            raise UsageError(f"There is no period {period}: the files have {periods}.")
        if chops[period - 1] or any(codes[period - 1] for codes in histories.values()):
            raise UsageError(f"Period {period} has carcasses, so it was not missed.")
    carcasses += [
        {"survey_period": period, "count": count, "is_chopped": True}
        for period, count in enumerate(chops, 1)
        if period not in missed
    ]
    return {
        "carcasses": pd.DataFrame(carcasses),
        "carcass_recoveries": pd.DataFrame(
            recoveries, columns=["tag_id", "survey_period", "is_chopped"]
        ),
    }


def empty_periods(tables: dict[str, pd.DataFrame]) -> list[int]:
    """The surveyed periods in which nothing was found."""
    counts = tables["carcasses"].groupby("survey_period")["count"].sum()
    return sorted(set(counts.index[counts == 0]) - set(tables["carcass_recoveries"].survey_period))


def _by_kind(grids: Sequence[Grid]) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = {}
    for sheet in map(Sheet, grids):
        if len(sheet.grid) < 2 or len(sheet.header) < 2:
            raise DataError(f"{sheet.grid.file} needs a header, a row and at least two columns.")
        if sheet.kind in sheets:
            raise UsageError(
                f"{sheets[sheet.kind].grid.file} and {sheet.grid.file} both look like "
                f"{sheet.kind}. Import one season at a time, with chop in the chops file's name."
            )
        sheets[sheet.kind] = sheet
    if "histories" not in sheets:
        raise UsageError("None of the files holds capture histories.")
    return sheets


def _histories(sheet: Sheet) -> dict[str, list[int]]:
    histories, lines = {}, dict[str, int]()
    if sheet.header[1:].count("0") > 1:
        sheet.fault(sheet.grid.lines[0], "The first row is a history. The file needs a header.")
    for line, (tag, *cells) in sheet.rows():
        codes = sheet.counts(line, cells, CHOPPED, "0, 1 or 2")
        if not tag:
            sheet.fault(line, "The history has no tag.")
        elif tag in lines:
            sheet.fault(line, f"Tag {tag} already has a history, at line {lines[tag]}.")
        elif codes and not any(codes):
            sheet.fault(line, f"Tag {tag} is never seen.")
        histories[tag] = codes
        lines.setdefault(tag, line)
    return histories


def _chops(sheet: Sheet, periods: int) -> list[int]:
    totals = [0] * periods
    if (found := len(sheet.header) - 1) != periods:
        sheet.fault(
            sheet.grid.lines[0], f"The chops have {found} periods, the histories {periods}."
        )
        return totals
    for line, (_, *cells) in sheet.rows():
        for index, count in enumerate(sheet.counts(line, cells, 1e6, "a count")):
            totals[index] += count
    return totals


def _covariates(sheet: Sheet, tags: Collection[str]) -> dict[str, Row]:
    covariates: dict[str, Row] = {}
    allowed = declared_tables()["carcasses"].column("fork_length_mm")
    shortest, longest = allowed.min or 0, allowed.max or math.inf
    header = sheet.header
    for line, cells in sheet.rows():
        tag, row = cells[0], dict(zip(header, cells, strict=True))
        sex, length = row.get("sex", "").lower(), row.get("length", "").lower()
        if tag not in tags or tag in covariates:
            sheet.fault(line, f'Tag "{tag}" has no history, or is listed twice.')
        if sex not in SEXES and sex not in NOT_RECORDED:
            sheet.fault(line, f'The sex "{row["sex"]}" is not F, M or unknown.')
        length_mm = math.nan if length in NOT_RECORDED else _number(length)
        if length not in NOT_RECORDED and not shortest <= length_mm <= longest:
            sheet.fault(line, f'"{length}" is not a length from {shortest:g} to {longest:g} mm.')
        covariates[tag] = {"sex": SEXES.get(sex), "fork_length_mm": length_mm}
    return covariates


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
