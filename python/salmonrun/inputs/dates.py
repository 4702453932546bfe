"""Dates and times as people and programs write them."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from salmonrun.inputs.conversion import Conversion, Fault, Remark

Texts = Sequence[str | None]

_FIRST_SHORT_YEAR = 1950
_YEARS = range(1900, 2201)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_LAG_OF_1904 = timedelta(days=1462)
_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
_MONTHS = {
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES, start=1)
    for length in (3, 4, len(name))
}
_TIME = re.compile(
    r"(?:T|,? +)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?"
    r" *(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +", re.IGNORECASE)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T](?:[01]\d|2[0-3]):\d\d(?::\d\d)?)?", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))", re.ASCII)
_NUMERIC = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)", re.ASCII)
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})\.?"
_NAMED = tuple(
    re.compile(form, re.ASCII | re.IGNORECASE)
    for form in (
        rf"{_DAY}[-/. ]*{_MONTH}[-/, ]*(?P<year>\d{{4}}|\d\d)",
        rf"{_MONTH}[-/ ]*{_DAY}[-/, ]+(?P<year>\d{{4}}|\d\d)",
        rf"(?P<year>\d{{4}})[-/ ]*{_MONTH}[-/ ]*{_DAY}",
    )
)
# Five digits are 1927 to 2173. A smaller number is more likely a year or a day of the year.
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?", re.ASCII)
_SETTING = "under [input] in salmonrun.toml"
_NOT_A_DATE = Fault("not_a_date", "Expected a date with its year, such as 2012-10-25.")
_NO_SUCH_DATE = Fault("not_a_date", "There is no such date or time.")


class _Unordered(NamedTuple):
    """Such as 10/11/12, before it is known which number is which."""

    first: int
    second: int
    last: str
    time: timedelta

    @property
    def order_shown(self) -> str | None:
        if self.second <= 12 < self.first <= 31:
            return "day_first"
        return "month_first" if self.first <= 12 < self.second <= 31 else None


def convert_dates(
    texts: Texts,
    has_time: bool,
    setting: str | None = None,
    other_columns: Sequence[Texts] = (),
    is_1904: bool = False,
) -> Conversion:
    """Dates, or clock times where `has_time`. A time zone is ignored."""
    values: list[object] = [None if text is None else _parse(text) for text in texts]
    for index, text in enumerate(texts) if is_1904 else ():
        if text and isinstance(moment := values[index], datetime) and _is_serial(text):
            values[index] = moment + _LAG_OF_1904
    unordered = {i: value for i, value in enumerate(values) if isinstance(value, _Unordered)}
    order, remarks = (setting, []) if setting else _infer_order(unordered, other_columns)
    remarks += _swapped_by_excel(values, list(unordered.values()))
    for index, parts in unordered.items():
        values[index] = _ordered(parts, order, is_set=setting is not None)
    if not has_time:
        values = [value.date() if isinstance(value, datetime) else value for value in values]
    return Conversion(values, remarks)


def is_date(text: str) -> bool:
    return not isinstance(_parse(text), Fault)


def _is_serial(text: str) -> bool:
    return bool(_SERIAL.fullmatch(text.partition(" ")[0]))


def has_short_year(text: str) -> bool:
    parts = _parse(text)
    return isinstance(parts, _Unordered) and len(parts.last) == 2


def _parse(text: str) -> datetime | _Unordered | Fault:
    try:
        moment = datetime.fromisoformat(text) if _ISO.fullmatch(text) else _parse_loosely(text)
    except (ValueError, OverflowError):
        return _NO_SUCH_DATE
    return _within_years(moment) if isinstance(moment, datetime) else moment


def _parse_loosely(text: str) -> datetime | _Unordered | Fault:
    text, time = _split_time(_WEEKDAY.sub("", text))
    if _SERIAL.fullmatch(text):
        return _EXCEL_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86400)) + time
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part)
        return datetime(year, month, day) + time
    if match := _NUMERIC.fullmatch(text):
        return _Unordered(int(match[1]), int(match[3]), match[4], time)
    for form in _NAMED:
        if (match := form.fullmatch(text)) and match["month"].lower() in _MONTHS:
            month = _MONTHS[match["month"].lower()]
            return datetime(_full_year(match["year"]), month, int(match["day"])) + time
    return _NOT_A_DATE


def _split_time(text: str) -> tuple[str, timedelta]:
    if not (match := _TIME.search(text)):
        return text, timedelta()
    hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
    if minutes > 59 or seconds > 59 or (hours, minutes, seconds) > (24, 0, 0):
        raise ValueError(text)
    if match[4]:
        if hours > 12:
            raise ValueError(text)
        hours = hours % 12 + 12 * (match[4].lower() == "p")
    return text[: match.start()], timedelta(hours=hours, minutes=minutes, seconds=seconds)


def _full_year(digits: str) -> int:
    if len(digits) > 2:
        return int(digits)
    return _FIRST_SHORT_YEAR + (int(digits) - _FIRST_SHORT_YEAR) % 100


def _orders_shown(values: Iterable[object]) -> list[str]:
    shown = (value.order_shown for value in values if isinstance(value, _Unordered))
    return [order for order in shown if order]


def _infer_order(
    unordered: dict[int, _Unordered], other_columns: Sequence[Texts]
) -> tuple[str, list[Remark]]:
    """The order that the column shows, or else the file's other dates. Ties go month first."""
    shown = _orders_shown(unordered.values())
    unsure = [i for i, parts in unordered.items() if _reads_both_ways(parts)]
    if unsure and not shown:
        others = _orders_shown(_parse(text) for texts in other_columns for text in texts if text)
        shown = others if len(set(others)) == 1 else []
    order = max(("month_first", "day_first"), key=shown.count)
    if unsure and not shown:
        message = (
            "The dates in this column could be day first or month first. Set date_order = "
            f'"month_first" or "day_first" {_SETTING}.'
        )
        return order, [Remark("error", "ambiguous_date", message, unsure, is_said_once=True)]
    if unsure and order == "day_first":
        message = (
            "This date was read day first, as others in the file must be. Set date_order "
            f"{_SETTING} to be sure."
        )
        return order, [Remark("note", "day_first_dates", message, unsure, is_said_once=True)]
    return order, []


def _swapped_by_excel(values: Sequence[object], unordered: Sequence[_Unordered]) -> list[Remark]:
    """Excel with the other custom turns 10/3/2012 into 10 March, and leaves 10/25/2012 as text.

    The sign is that only days past the 12th are text, and that the rest fit them better swapped.
    """
    if not unordered or not all(parts.order_shown for parts in unordered):
        return []
    dates = {i: value for i, value in enumerate(values) if isinstance(value, datetime)}
    if any(date.day > 12 for date in dates.values()):
        return []
    months = {min(parts.first, parts.second) for parts in unordered}

    def months_off(month: int) -> int:
        return min(min((month - other) % 12, (other - month) % 12) for other in months)

    gains = {i: months_off(date.month) - months_off(date.day) for i, date in dates.items()}
    if sum(gains.values()) <= len(gains):
        return []
    message = (
        "Excel seems to have swapped day and month in this date and others: each with a day past "
        "the 12th was left as text. Open the original file again with its own order of dates."
    )
    swapped = [index for index, gain in gains.items() if gain > 0]
    return [Remark("error", "swapped_day_and_month", message, swapped, is_said_once=True)]


def _reads_both_ways(parts: _Unordered) -> bool:
    return parts.first != parts.second and 1 <= parts.first <= 12 and 1 <= parts.second <= 12


def _ordered(parts: _Unordered, order: str, is_set: bool) -> datetime | Fault:
    if order == "year_first":
        year, month, day = _full_year(f"{parts.first:02}"), parts.second, int(parts.last)
    elif order == "day_first":
        year, month, day = _full_year(parts.last), parts.second, parts.first
    else:
        year, month, day = _full_year(parts.last), parts.first, parts.second
    try:
        return _within_years(datetime(year, month, day) + parts.time)
    except (ValueError, OverflowError):
        if parts.order_shown in (None, order):
            return _NO_SUCH_DATE
    reason = f"date_order {_SETTING} says" if is_set else "others in the column are"
    message = f"Expected a date that is {order.replace('_', ' ')}, as {reason}."
    return Fault("mixed_date_orders", message)


def _within_years(moment: datetime) -> datetime | Fault:
    if moment.year in _YEARS:
        return moment
    return Fault("not_a_date", f"Expected a date from {_YEARS[0]} to {_YEARS[-1]}.")
