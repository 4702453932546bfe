"""Columns that a mapping joins or computes from the user's own."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding
from salmonrun.inputs.cells import Cells, spreadsheet_fault
from salmonrun.inputs.codes import is_missing, without_point
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.grid import Grid, trimmed
from salmonrun.inputs.header import Header
from salmonrun.inputs.mapping.sql import evaluate
from salmonrun.inputs.parquet import plain_text
from salmonrun.inputs.records import Source

# Access and R keep a time alone as one on Excel's day 0, and a date alone as its midnight.
_DAY_ZERO = re.compile(
    r"^(?:1899-12-3[01]|12/3[01]/1899|3[01][/.]12[/.]1899"
    r"|1900-01-0[01]|1904-01-01|1970-01-01)(?:[ T]|$)"
)
_MIDNIGHT = re.compile(r"[ T](?:0?0:00(?::00(?:\.0+)?)?Z?|12:00(?::00)? ?AM)$", re.IGNORECASE)
_FRACTION = re.compile(r"0[.,]\d{3,}|0[.,](?:25|5|75)")
_DURATION = re.compile(r"1 day, 0:00:00")  # 24:00 in a workbook
_NO_TIME = "(no time)"


def derived_cells(header: Header, body: Grid, source: Source) -> list[Finding]:
    """Add the columns of `sql` and `combine` to the source, as text."""
    findings: list[Finding] = []
    for name, (setting, places) in header.derived.items():
        column = header.table.column(name)
        if setting == "year_from":
            continue
        try:
            if setting == "sql":
                texts = _computed(header, body, name, places)
            else:
                texts = _joined(column, body, places)
        except DataError as error:
            findings += error.findings
            source.cells.pop(name, None)
            continue
        source.cells[name] = Cells.of_array(column, texts, header.units.get(name))
    return findings


def _computed(header: Header, body: Grid, name: str, places: Sequence[int]) -> pa.Array:
    """A row with a spreadsheet's error in one of its cells gets that error."""
    errors = _errors(body, places)
    is_sound = errors.is_null().to_numpy(zero_copy_only=False)
    values = evaluate(header.mapping.sql[name], f"sql.{name}", header, body.take(is_sound))
    texts = trimmed(plain_text(values))
    return pc.replace_with_mask(errors, pa.array(is_sound), texts)


def _errors(body: Grid, places: Sequence[int]) -> pa.Array:
    errors = pa.nulls(len(body), pa.large_string())
    for index in places:
        column = body.column(index)
        if pc.any(pc.or_(pc.starts_with(column, "#"), pc.starts_with(column, "Err:"))).as_py():
            is_error = body.where(index, spreadsheet_fault)
            errors = pc.if_else(pa.array(is_error), column, errors)
    return errors


def _joined(column: Column, body: Grid, places: Sequence[int]) -> pa.Array:
    distinct = [body.distinct(index) for index in places]
    parts = [["" if is_missing(t) else without_point(t) for t in texts] for texts, _ in distinct]
    has_time = column.data_type == "timestamp" and len(parts) in (2, 4)
    if has_time:
        parts[-1] = _clock_times(["" if is_missing(t) else t for t in distinct[-1][0]])
    is_dated = column.data_type in ("date", "timestamp")
    if is_dated:
        parts[0] = [_MIDNIGHT.sub("", text) for text in parts[0]]
    cells = [
        pa.array(texts, pa.large_string()).take(codes)
        for texts, (_, codes) in zip(parts, distinct, strict=True)
    ]
    if has_time:
        day = _join(cells[:-1], "-")
        # A date alone would pass for midnight.
        time = pc.if_else(pc.equal(cells[-1], ""), pa.scalar(_NO_TIME, day.type), cells[-1])
        joined = _join([day, time], " ")
    elif is_dated:
        has_slashes = any("/" in text for text in parts[0])
        joined = _join(cells, "/" if has_slashes else "-")
    else:
        joined = _join(cells, " ")
    # An id is its last part, within the others: a date and no number is no id.
    needed = cells[-1:] if column.name.endswith("_id") else cells
    is_empty = np.logical_and.reduce(
        [pc.equal(c, "").to_numpy(zero_copy_only=False) for c in needed]
    )
    texts = pc.if_else(pa.array(is_empty), pa.scalar("", joined.type), trimmed(joined))
    return pc.coalesce(_errors(body, places), texts)


def _join(parts: Sequence[pa.Array], mark: str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, pa.scalar(mark, pa.large_string()))


def _clock_times(texts: Sequence[str]) -> list[str]:
    """From 9:30, 0930, 930, 9 AM, or the fraction of a day that Excel keeps."""
    whole = [without_point(text) for text in texts]
    has_minutes = any(re.fullmatch(r"\d{3,4}", text) for text in whole)
    return [_clock_time(text, has_minutes) for text in whole]


def _clock_time(text: str, has_minutes: bool) -> str:
    if _DAY_ZERO.match(text):
        return _DAY_ZERO.sub("", text) or "00:00"
    if _DURATION.fullmatch(text):
        return "24:00"
    if _FRACTION.fullmatch(text):
        minutes, seconds = divmod(round(float(text.replace(",", ".")) * 86400), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if re.fullmatch(r"\d{1,4}", text, re.ASCII):
        digits = text.zfill(4) if has_minutes else f"{text.zfill(2)}00"
        return f"{digits[:2]}:{digits[2:]}"
    return re.sub(r"(?i)^(\d\d?) ?(?=[ap]\.?m\.?$)", r"\1:00 ", re.sub(r"^(?=\d:)", "0", text))
