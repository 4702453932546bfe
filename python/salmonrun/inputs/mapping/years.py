"""The year of each row, from a date or from the name of its file."""

import re
from dataclasses import replace
from datetime import date

import numpy as np

from salmonrun.core.findings import Finding, Severity
from salmonrun.inputs.cells import Cells, convert_file
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import Header
from salmonrun.inputs.records import Source
from salmonrun.settings.input import InputSettings
from salmonrun.settings.mapping import YearFrom

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


def years_in_name(file: str) -> list[int]:
    """Those of the sheet's name, or else the file's, or else its folder's. 2022-2023 is 2022."""
    for part in reversed(file.split("/")):
        if years := sorted({int(year) for year in _YEAR.findall(part)}):
            return years[:1] if years == [years[0], years[0] + 1] else years
    return []


def fill_years(
    header: Header, body: Grid, source: Source, settings: InputSettings
) -> list[Finding]:
    name, rule = header.table.year_column or "", header.mapping.year_from
    if not rule or header.derived.get(name, ("",))[0] != "year_from":
        return []
    own, column = source.cells[name], header.table.column(name)
    if rule.file_name:
        found = years_in_name(header.file)
        years = (
            _of_numbers(column, np.full(len(body), found[0] + rule.offset))
            if len(found) == 1
            else None
        )
    elif places := header.places_of(name):
        years = _from_header(column, rule, body, places[0], settings)
    else:
        years = _from_columns(column, rule, source)
    if years is None and own.is_in_file:
        del header.derived[name]
        return []
    if years is None:
        del source.cells[name]
        return _no_year(header, rule, name)
    source.cells[name] = years
    return _disagreement(source, own, years, rule) if own.is_in_file else []


def _season(day: date | None, rule: YearFrom) -> int | None:
    if day is None:
        return None
    is_early = f"{day.month:02}-{day.day:02}" < (rule.season_starts or "")
    return day.year - is_early + rule.offset


def _of_numbers(column: Column, years: np.ndarray) -> Cells:
    """0 is no year."""
    distinct, codes = np.unique(years, return_inverse=True)
    values = [year or None for year in distinct.tolist()]
    return Cells(column, codes.astype(np.int32), [str(v or "") for v in values], values=values)


def _from_header(
    column: Column, rule: YearFrom, body: Grid, place: int, settings: InputSettings
) -> Cells:
    dates = Cells.of_array(Column("", "date", ""), body.column(place))
    convert_file([dates], {}, settings, body)
    return replace(dates, column=column, values=[_season(day, rule) for day in dates.values])


def _from_columns(column: Column, rule: YearFrom, source: Source) -> Cells | None:
    """A row without the date that is named, such as a visit with no start, goes by its other."""
    across = source.header and source.header.across
    names = dict.fromkeys([rule.column or "", *source.table.date_columns])
    dates = [cells for name in names if (cells := source.cells.get(name)) and cells.is_in_file]
    if not dates or (across and across.lacks_year):
        return None
    years, is_quiet = np.zeros(len(source.lines), np.int64), np.zeros(len(source.lines), bool)
    for cells in dates:
        own = np.array([_season(day, rule) or 0 for day in cells.values], np.int64)[cells.codes]
        years = np.where(years > 0, years, own)
        is_quiet |= cells.has_any_of(list(cells.faults)) | cells.column.required
    return replace(_of_numbers(column, years), is_quiet=is_quiet & (years == 0))


def _no_year(header: Header, rule: YearFrom, name: str) -> list[Finding]:
    if rule.file_name:
        cause = "more than one year" if years_in_name(header.file) else "no year, such as 2023"
        message = f"year_from in salmonrun.toml reads the file's name, which has {cause}."
    elif header.table.column(rule.column or "").required and rule.column not in header.given():
        return []  # that the date is missing has been said
    else:
        message = (
            f"year_from in salmonrun.toml reads {rule.column}, and the file has no such dates."
        )
    return [header.finding("error", "missing_column", message, name)]


def _disagreement(source: Source, own: Cells, years: Cells, rule: YearFrom) -> list[Finding]:
    stated, used = (cells.to_arrow().to_numpy(zero_copy_only=False) for cells in (own, years))
    rows = np.flatnonzero(np.abs(stated - used) > 0)
    if not len(rows):
        return []
    message = (
        f"year_from in salmonrun.toml gives {used[rows[0]]:.0f}, which is used in place of the "
        f"file's own year. Rows like this: {len(rows):,}."
    )
    # A calendar year beside dates is what season_starts is there to correct.
    severity: Severity = "note" if rule.season_starts or rule.offset else "warning"
    line, value = int(source.lines[rows[0]]), own.texts[own.codes[rows[0]]]
    place = source.table.name, source.file, line, own.column.name, value
    return [Finding(severity, "year_replaced", message, *place)]
