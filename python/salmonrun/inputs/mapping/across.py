"""A sheet with a column for each week or date, as a row for each cell that was filled in."""

from datetime import date, timedelta

import numpy as np
import pyarrow as pa

from salmonrun.inputs.cells import Cells
from salmonrun.inputs.codes import is_missing
from salmonrun.inputs.conversion import Fault
from salmonrun.inputs.dates import convert_dates
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import Header
from salmonrun.inputs.records import Source
from salmonrun.settings.input import InputSettings

_HALF_A_YEAR = timedelta(days=183)
_NO_SUCH_DAY = Fault("not_a_date", "The row's year has no such day.")


def spread(header: Header, body: Grid, source: Source) -> tuple[Grid, dict[str, Cells]]:
    """The rows, each once for every filled cell, and the two columns that those cells give."""
    if not (across := header.across):
        return body, {}
    places = list(across.labels)
    texts = body.columns(places)
    every = Cells.of_array(across.values, texts)
    codes = header.mapping.codes.get(across.values.name, {})
    blanks = [i for i, t in enumerate(every.texts) if is_missing(t) and t not in codes]
    filled = np.flatnonzero(~every.has_any_of(blanks))
    rows, columns = np.divmod(filled, len(places))
    source.across_places = np.array(places)[columns]
    labels = pa.array(across.labels.values(), pa.string()).take(columns)
    unit = header.units.get(across.values.name)
    return body.take(rows), {
        across.column.name: Cells.of_array(across.column, labels),
        across.values.name: Cells.of_array(across.values, texts.take(filled), unit),
    }


def date_the_headers(header: Header, source: Source, settings: InputSettings) -> None:
    """Put weeks, and days such as 3-Oct, in each row's year, or the next once past New Year."""
    across = header.across
    if not across or not across.lacks_year:
        return
    years = source.cells.get(source.table.year_column or "")
    if years is None:
        del source.cells[across.column.name]
        return
    labels = {index: across.labels[index] for index in sorted(across.lacks_year)}
    dated = [None if label.isdigit() else label for label in labels.values()]
    days = dict(zip(labels, convert_dates(dated, False, settings.date_order).values, strict=True))
    later, turns, previous = {}, 0, None
    for index, label in labels.items():
        day = _week_start(2000, int(label)) if label.isdigit() else days[index]
        if isinstance(day, date):
            turns += previous is not None and previous - day > _HALF_A_YEAR
            previous = day
        later[index] = turns
    cells = source.cells[across.column.name]
    width = len(header.cells)
    pairs, firsts, codes = np.unique(
        years.codes.astype(np.int64) * width + source.across_places,
        return_index=True,
        return_inverse=True,
    )
    dates = Cells(cells.column, codes.astype(np.int32), [])
    for pair, old in zip(pairs.tolist(), cells.codes[firsts].tolist(), strict=True):
        year, index = years.values[pair // width], pair % width
        value = cells.faults.get(old) or cells.values[old]
        if index in labels:
            value = _placed(labels[index], days[index], year and year + later[index])
        if isinstance(value, Fault):
            dates.faults[len(dates.texts)] = value
        dates.texts.append(header.cells[index])
        dates.values.append(None if isinstance(value, Fault) else value)
    dates.remarks = [
        remark._replace(texts=np.unique(dates.codes[cells.has_any_of(remark.texts)]).tolist())
        for remark in cells.remarks
    ]
    dates.is_quiet = np.array([not _is_a_year(year) for year in years.values], bool)[years.codes]
    source.cells[across.column.name] = dates


def _is_a_year(year: int | None) -> bool:
    return year is not None and 1900 <= year <= 2200


def _placed(label: str, day: date | Fault | None, year: int | None) -> date | Fault | None:
    if year is None or not _is_a_year(year):
        return None
    if label.isdigit():
        return _week_start(year, int(label))
    try:
        return day.replace(year=year) if isinstance(day, date) else day
    except ValueError:
        return _NO_SUCH_DAY


def _week_start(year: int, week: int) -> date:
    """Statistical weeks run from Sunday, and the first holds 1 January."""
    new_year = date(year, 1, 1)
    return max(new_year, new_year + timedelta(7 * (week - 1) - new_year.isoweekday() % 7))
