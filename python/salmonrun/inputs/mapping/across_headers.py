"""Headers that are weeks, dates or other values of one column."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from salmonrun.inputs.dates import is_date
from salmonrun.inputs.declaration import Column, Table
from salmonrun.inputs.files import matches
from salmonrun.settings.mapping import Across, TableMapping

# R puts X before a header that starts with a digit.
_WEEK = re.compile(r"(?:x|s?w|(?:stat\w*?[ ._-]*)?(?:wk|week))?[ ._#-]*(\d\d?)(?:\.0)?", re.I)
_NUMBER = re.compile(r"(?:[a-z][a-z ._#-]*)?(\d{1,4})(?:\.0)?", re.I)
_LEAP_YEAR = 2000
_LAST_WEEK = 53


class AcrossHeaders(NamedTuple):
    column: Column  # which the headers give
    values: Column  # which the cells give
    labels: dict[int, str]  # each header's value, by its place
    lacks_year: frozenset[int] = frozenset()  # of weeks and dates that take the row's year


def find_across(
    table: Table, mapping: TableMapping, unused: Mapping[int, str], given: Collection[str]
) -> AcrossHeaders | None:
    """With no setting, only where the file could not be read in any other way."""
    across = mapping.across or Across()
    names = across.column or table.counted_by, across.values or table.counted
    if not names[0] or not names[1]:
        return None
    column, values = table.column(names[0]), table.column(names[1])
    if not mapping.across:
        is_given = any(name in given or name in mapping.constants for name in names)
        if is_given or not (column.required or values.required):
            return None
    found = _listed(across, unused, column) if across.headers else _alike(unused, column)
    labels = {index: label for index, (_, label) in found.items()}
    # Columns numbered from 1 are as likely visits, reaches or ages as weeks.
    if not labels or (not mapping.across and (len(labels) < 2 or _is_a_counter(labels, column))):
        return None
    lacks_year = frozenset(index for index, (kind, _) in found.items() if kind in ("week", "day"))
    return AcrossHeaders(column, values, labels, lacks_year)


def _is_a_counter(labels: Mapping[int, str], column: Column) -> bool:
    return column.data_type == "date" and next(iter(labels.values())) in ("0", "1")


def _listed(
    across: Across, unused: Mapping[int, str], column: Column
) -> dict[int, tuple[str, str]]:
    found = {}
    for index, cell in unused.items():
        if pattern := next((p for p in across.headers if matches([cell], [p])), None):
            before, _, after = pattern.partition("*")
            varying = cell[len(before) : len(cell) - len(after)].strip()
            label = _label(cell, column) or _label(varying, column)
            if not label and column.data_type == "integer" and (number := _NUMBER.fullmatch(cell)):
                label = "number", number[1]
            found[index] = label or ("text", cell)
    return found


def _alike(unused: Mapping[int, str], column: Column) -> dict[int, tuple[str, str]]:
    """The headers of the commonest kind, so that pandas' second week 10, 10.1, is not 1 October."""
    found = {index: label for index, cell in unused.items() if (label := _label(cell, column))}
    kinds = [kind for kind, _ in found.values()]
    commonest = max(kinds, key=kinds.count, default=None)
    return {index: label for index, label in found.items() if label[0] == commonest}


def _label(cell: str, column: Column) -> tuple[str, str] | None:
    """The kind of a header, and the text that it stands for."""
    week = _WEEK.fullmatch(cell)
    if column.data_type == "integer":
        number = week or re.fullmatch(r"X?(\d{3,4})(?:\.0)?", cell)
        is_possible = number and int(number[1]) <= (column.max or float("inf"))
        return ("number", str(int(number[1]))) if number and is_possible else None
    if column.data_type != "date":
        return None
    if week:
        return ("week", str(int(week[1]))) if 1 <= int(week[1]) <= _LAST_WEEK else None
    text = re.sub(r"^[Xx](?=\d)", "", cell).replace("_", "-")
    if is_date(text):
        return "date", text
    mark = found[0] if (found := re.search(r"[-/.]", text)) else " "
    dated = f"{text.removesuffix('.')}{mark}{_LEAP_YEAR}"
    return ("day", dated) if is_date(dated) else None
