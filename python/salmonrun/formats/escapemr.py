"""escapeMR's files as `carcasses`, `carcass_recoveries` and `carcass_subsampling`.

Histories have a tag and then a code for each survey period: 0 unseen, 1 seen and left, 2 seen and
chopped. Chops have the untagged carcasses of each period. Covariates have a tag, a sex and a
length. Intervals have the time from each period to the next, and subsampling has k for each period
in which one carcass in k was handled.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

import pandas as pd

from salmonrun.carcass.weekly import CHOPPED
from salmonrun.core.errors import DataError, UsageError
from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import listing, plain
from salmonrun.formats.escapemr_files import LENGTH_HEADERS, SEX_HEADERS, Sheet, number
from salmonrun.inputs.codes import is_missing, is_unknown, without_point
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.grid import Grid

SEXES = {"f": "female", "female": "female", "m": "male", "male": "male"}
NOT_RECORDED = {"nr", "notrecorded", "nd", "none", ""}  # without punctuation

Row = dict[str, Any]


class Season(NamedTuple):
    """The tables have `survey_period` or `week`, but as yet no population, year or date."""

    tables: dict[str, pd.DataFrame]
    findings: list[Finding]
    empty_periods: list[int]  # surveyed and with nothing found, as the files number them


def read_season(grids: Sequence[Grid], missed: Collection[int] = ()) -> Season:
    sheets = _by_kind(grids)
    histories, blank = _histories(sheets["histories"])
    periods = len(sheets["histories"].periods(needs_label=True))
    chops = _chops(sheets["chops"], periods, blank) if "chops" in sheets else [0] * periods
    covariates = _covariates(sheets["covariates"], histories) if "covariates" in sheets else {}
    weeks = _weeks(sheets["intervals"], periods) if "intervals" in sheets else range(1, periods + 1)
    rates = _rates(sheets["subsampling"], periods) if "subsampling" in sheets else []
    findings = [finding for sheet in sheets.values() for finding in sheet.findings]
    if errors := [finding for finding in findings if finding.severity == "error"]:
        raise DataError("These are not escapeMR's files as it writes them.", errors)
    found = [
        bool(n) or any(codes[at] for codes in histories.values()) for at, n in enumerate(chops)
    ]
    for period in missed:
        if not 1 <= period <= periods:
            raise UsageError(f"There is no period {period}: the files have {periods}.")
        if found[period - 1]:
            raise UsageError(f"Period {period} has carcasses, so it was not missed.")
    surveyed = [at for at in range(periods) if found[at] or at + 1 not in {*missed, *blank}]
    carcasses, recoveries = _sightings(histories, covariates, weeks)
    carcasses += [
        {"survey_period": weeks[at], "count": chops[at], "is_chopped": True} for at in surveyed
    ]
    columns = ["tag_id", "survey_period", "is_chopped", "count"]
    columns += ["sex", "fork_length_mm"] * bool(covariates)
    tables = {
        "carcasses": pd.DataFrame(carcasses, columns=columns),
        "carcass_recoveries": pd.DataFrame(
            recoveries, columns=["tag_id", "survey_period", "is_chopped"]
        ),
    }
    if any(rate > 1 for rate in rates):
        subsampling = pd.DataFrame({"week": weeks, "handled_one_in": rates})
        tables["carcass_subsampling"] = subsampling[subsampling["handled_one_in"] > 1].copy()
    return Season(tables, findings, [at + 1 for at in surveyed if not found[at]])


def _sightings(
    histories: Mapping[str, list[int]], covariates: Mapping[str, Row], weeks: Sequence[int]
) -> tuple[list[Row], list[Row]]:
    carcasses, recoveries = [], []
    for tag, codes in histories.items():
        seen = [
            {"tag_id": tag, "survey_period": week, "is_chopped": code == CHOPPED}
            for week, code in zip(weeks, codes, strict=True)
            if code
        ]
        carcasses += [first | {"count": 1} | covariates.get(tag, {}) for first in seen[:1]]
        recoveries += seen[1:]
    return carcasses, recoveries


def _by_kind(grids: Sequence[Grid]) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = {}
    for sheet in map(Sheet.of, grids):
        if sheet.kind != "covariates" and (not sheet.rows or len(sheet.header) < 2):
            raise DataError(f"{sheet.file} needs a header, a row and at least two columns.")
        if sheet.kind in sheets:
            raise UsageError(
                f"{sheets[sheet.kind].file} and {sheet.file} both look like {sheet.kind}. Import "
                "one season at a time, with chop, interval or subsampling in those files' names."
            )
        sheets[sheet.kind] = sheet
    if "histories" not in sheets:
        raise UsageError("None of the files holds capture histories.")
    return sheets


def _histories(sheet: Sheet) -> tuple[dict[str, list[int]], list[int]]:
    """The codes of each tag, and the periods whose columns are empty."""
    histories, lines = dict[str, list[int]](), dict[str, int]()
    if sheet.header[1:].count("0") > 1:
        sheet.fault(sheet.line, "The first row is a history. The file needs a header.")
    rows = list(sheet.by_period(needs_label=True))
    columns = enumerate(zip(*(cells for *_, cells in rows), strict=True), 1)
    blank = [period for period, cells in columns if all(map(is_missing, cells))]
    if blank:
        message = (
            f"Period {listing(map(str, blank))} is empty in every history. It is taken as not "
            "surveyed, unless it has chops."
        )
        sheet.say("warning", sheet.line, message, "empty_period")
    for line, tag, cells in rows:
        codes = sheet.counts(line, _zeroed(cells, blank), CHOPPED, "0, 1 or 2")
        if codes and not any(codes):
            sheet.say("note", line, f"Tag {tag} is never seen, and is left out.", "tag_never_seen")
            histories.setdefault(tag, codes)
            continue
        if not tag:
            sheet.fault(line, "The history has no tag.")
        elif tag in lines:
            sheet.fault(line, f"Tag {tag} already has a history, at line {lines[tag]}.")
        histories[tag] = codes
        lines.setdefault(tag, line)
    return histories, blank


def _zeroed(cells: list[str], blank: Collection[int]) -> list[str]:
    return ["0" if at in blank and is_missing(c) else c for at, c in enumerate(cells, 1)]


def _chops(sheet: Sheet, periods: int, blank: Collection[int]) -> list[int]:
    if (found := len(sheet.periods())) != periods:
        sheet.fault(sheet.line, f"The chops have {found} periods, the histories {periods}.")
        return [0] * periods
    rows = {
        line: sheet.counts(line, _zeroed(cells, blank), 1e6, "a count") or [0] * periods
        for line, _, cells in sheet.by_period()
    }
    totals = [sum(counts) for counts in zip(*rows.values(), strict=True)]
    for line, counts in rows.items():
        if any(counts) and [2 * count for count in counts] == totals:
            message = "This row equals the others together. Delete it if it is their total."
            sheet.say("warning", line, message, "total_counted_as_fish")
    return totals


def _one_row(sheet: Sheet, lengths: Collection[int], least: float, expected: str) -> list[float]:
    """Intervals and subsampling change the estimate, so a fault in either is an error."""
    (line, _, cells), *others = sheet.by_period()
    numbers = [number(cell) for cell in cells]
    bad = [at for at, value in enumerate(numbers) if not least <= value <= 1000]
    if others:
        sheet.fault(others[0][0], f"Expected one row of {sheet.kind}.")
    elif len(cells) not in lengths:
        sheet.fault(line, f"Expected {min(lengths)} values for {sheet.kind}, not {len(cells)}.")
    elif bad:
        sheet.fault(line, f'Period {bad[0] + 1} has "{cells[bad[0]]}", which is not {expected}.')
    else:
        return numbers
    return []


def _weeks(sheet: Sheet, periods: int) -> list[int]:
    """Numbers that are evenly spaced in time. A first interval before period 1 says nothing."""
    given = _one_row(sheet, (periods - 1, periods), 0.01, "a length of time")
    intervals = [Fraction(value).limit_denominator(100) for value in given[1 - periods :]]
    scale = math.lcm(*(interval.denominator for interval in intervals))
    step = math.gcd(*(int(interval * scale) for interval in intervals))
    weeks = list(accumulate((int(i * scale) // step for i in intervals), initial=1))
    most = declared_tables()["carcasses"].column("survey_period").max or math.inf
    if weeks[-1] > most:
        sheet.fault(sheet.line, f"The intervals make over {most:g} equal steps. Round them.")
    elif given and weeks[-1] > periods:
        message = (
            f"The intervals put the periods at {', '.join(map(str, weeks))} in survey_period. "
            f"The numbers between are not surveyed. One step is an interval of {step / scale:g}."
        )
        sheet.say("note", sheet.line, message, "periods_renumbered")
    return weeks


def _rates(sheet: Sheet, periods: int) -> list[float]:
    rates = _one_row(sheet, (periods,), 1, "1, or k where one carcass in k was handled")
    if thinned := [str(period) for period, rate in enumerate(rates, 1) if rate > 1]:
        message = (
            f"Only some carcasses were handled in period {listing(thinned)}. That is kept in "
            "carcass_subsampling, and each build says what it means for the estimates."
        )
        sheet.say("warning", sheet.line, message, "carcasses_subsampled")
    return rates


def _covariates(sheet: Sheet, tags: Collection[str]) -> dict[str, Row]:
    """No count depends on these, so what cannot be read is left empty."""
    names = [plain(cell) for cell in sheet.header]
    sex, length = (
        next((index for index, name in enumerate(names) if name in known), None)
        for known in (SEX_HEADERS, LENGTH_HEADERS)
    )
    others = [index for index, name in enumerate(names) if index not in (sex, length)]
    labels = (
        [index for index in others if "tag" in names[index]]
        or [i for i in others if names[i]]
        or others
    )
    if not labels or not sheet.rows or (sex is None and length is None):
        message = "The file needs a header and rows of tag, sex and length. It is left out."
        sheet.say("warning", sheet.line, message, "bad_covariate")
        return {}
    sheet.name_unread(index for index in others if index != labels[0])
    covariates: dict[str, Row] = {}
    first: dict[str, tuple[int, list[str]]] = {}
    for line, cells in sheet.rows:
        tag, given = (
            without_point(cells[labels[0]]),
            ["" if i is None else cells[i] for i in (sex, length)],
        )
        if len(cells) > len(names):
            cause = f"The row has more cells than the header's {len(names)}"
        elif tag not in tags:
            cause = f'Tag "{tag}" has no history'
        elif first.setdefault(tag, (line, given))[1] != given:
            cause = f'Tag "{tag}" has another sex or length at line {first[tag][0]}'
            covariates.pop(tag, None)
        else:
            if first[tag][0] == line:
                covariates[tag] = {
                    "sex": _sex(sheet, line, given[0]),
                    "fork_length_mm": _length(sheet, line, given[1]),
                }
            continue
        sheet.say("warning", line, f"{cause}, so its sex and length are left out.", "bad_covariate")
    return covariates


def _sex(sheet: Sheet, line: int, text: str) -> str | None:
    if text.lower() not in SEXES and not (is_missing(text) or is_unknown(text) or text == "0"):
        severity: Severity = "note" if plain(text) in NOT_RECORDED else "warning"
        message = f'The sex "{text}" is not F or M, and is read as unknown.'
        sheet.say(severity, line, message, "unknown_sex")
    return SEXES.get(text.lower())


def _length(sheet: Sheet, line: int, text: str) -> float:
    allowed, length_mm = declared_tables()["carcasses"].column("fork_length_mm"), number(text)
    if (allowed.min or 0) <= length_mm <= (allowed.max or math.inf):
        return length_mm
    if not (is_missing(text) or is_unknown(text) or length_mm == 0 or plain(text) in NOT_RECORDED):
        message = f'"{text}" is not a length {allowed.range_text} mm, and is left out.'
        sheet.say("warning", line, message, "bad_covariate")
    return math.nan
