"""Columns that are missing, there twice, or probably misspelled."""

import re
from collections.abc import Iterator

from salmonrun.core.findings import Finding
from salmonrun.core.spelling import closest, did_you_mean, listing, plain
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import Header, derivations, filter_headers

_DATE_PART = re.compile(r"(?<=_date)_(?:year|month|day)$")
# What crews often call a column. Each could mean something else, so it is only suggested.
CUSTOMARY_HEADERS = {
    "population": ("river", "stream"),
    "surveyed_on": ("date", "survey date"),
    "sampled_on": ("date", "sample date", "collection date"),
    "started_at": ("start", "start time", "start date", "set", "set time", "set date"),
    "count": (
        *("n", "no", "num", "number", "qty", "quantity", "tally", "total", "fish", "no of fish"),
        *("number of fish", "catch", "caught", "carcasses", "redds", "new redds"),
    ),
    "tag_id": ("tag", "tag no", "tag number", "jaw tag"),
    "sex": ("gender",),
    "fork_length_mm": ("fl", "fl mm", "fl cm", "length", "length mm", "length cm"),
    "scale_age": ("age",),
    "is_ad_clipped": ("ad clip", "adipose", "adipose clip", "clip"),
    "cwt_code": ("cwt", "tag code"),
}


def absent_required(header: Header) -> list[Column]:
    return [column for column in _absent(header) if column.required and column.default is None]


def _absent(header: Header) -> list[Column]:
    given = {*header.given(), *header.mapping.constants}
    return [column for column in header.table.columns if column.name not in given]


def header_findings(header: Header, grid: Grid) -> Iterator[Finding]:
    """`grid` holds the rows."""
    yield from _repeated(header, grid)
    near, required = near_misses(header), absent_required(header)
    unmade = {
        name: (setting, text)
        for name, setting, texts in derivations(header.table, header.mapping)
        for text in reversed(texts)
        if name not in header.derived and not header.find(text)
    }
    for column in _absent(header):
        if column.name in unmade:
            yield _unmade(header, column, *unmade[column.name])
        elif finding := _absence(header, column, near.get(column.name), column in required):
            yield finding


def _repeated(header: Header, grid: Grid) -> Iterator[Finding]:
    made_from = (text for *_, texts in derivations(header.table, header.mapping) for text in texts)
    named = {text: header.find(text) for text in (*filter_headers(header.mapping), *made_from)}
    across: dict[str, list[int]] = {}
    for index, label in header.across.labels.items() if header.across else ():
        across.setdefault(label, []).append(index)
    for name, places in (named | header.places | across).items():
        differ = any(not grid.column(places[0]).equals(grid.column(i)) for i in places[1:])
        if differ or len(across.get(name, ())) > 1:
            columns = listing(f'{index + 1} ("{header.cells[index]}")' for index in places)
            message = f"Columns {columns} each stand for {name}{', and they differ' * differ}."
            yield header.finding("error", "repeated_column", f"{message} Keep one.", name)


def near_misses(header: Header) -> dict[str, str]:
    """For each absent column, the unused header that comes close to a name of it."""
    # A date that comes whole lacks no parts, and one that comes in parts lacks no whole.
    dates = {_DATE_PART.sub("", name) for name in header.given()}
    absent = [c for c in _absent(header) if _DATE_PART.sub("", c.name) not in dates]
    spellings = {
        spelling: column.name
        for column in absent
        for spelling in (column.name, *column.aliases, *header.mapping.headers_of(column.name))
    }
    customary = {
        plain(text): column.name
        for column in absent
        for text in CUSTOMARY_HEADERS.get(column.name, ())
    }
    candidates: dict[str, list[str]] = {}
    for cell in (header.cells[index] for index in header.unused):
        if plain(cell) in customary:
            candidates.setdefault(customary[plain(cell)], []).append(cell)
        elif spelling := closest(cell, spellings):
            candidates.setdefault(spellings[spelling], []).append(cell)
    return {name: closest(name, cells) or cells[0] for name, cells in candidates.items()}


def _unmade(header: Header, column: Column, setting: str, text: str) -> Finding:
    message = (
        f'The file has no column "{text}", from which {setting} in salmonrun.toml makes '
        f"{column.name}.{did_you_mean(text, header.cells)}"
    )
    return header.finding("error", "missing_column", message, column.name)


def _absence(header: Header, column: Column, near: str | None, is_required: bool) -> Finding | None:
    name, section = column.name, f"under [input.tables.{header.table.name}] in salmonrun.toml"
    quoted = listing((f'"{text}"' for text in header.mapping.headers_of(name)), "or")
    mapped = f" (or {quoted}, as mapped)" if quoted else ""
    if near:
        message = (
            f'The column "{near}" is not read. Did you mean "{name}"{mapped}? Rename it, or put '
            f'columns.{name} = "{near}" {section}.'
        )
        if is_required:
            return header.finding("error", "missing_column", message, name)
        message += " If not, list it in ignore_columns there."
        return header.finding("warning", "misspelled_column", message, name)
    if is_required:
        message = (
            f"The required column {name}{mapped} is missing. Add it, or put "
            f'columns.{name} = "your header" or constants.{name} = "its value" {section}.'
        )
        if name == header.table.year_column:
            message += " year_from there takes it from a date or the file's name."
        elif name in (header.table.counted_by, header.table.counted):
            message += " across there reads a sheet with a column for each week or date."
        return header.finding("error", "missing_column", message, name)
    if mapped:
        is_counted = name == header.table.counted
        message = f"The file has no column {name}{mapped}."
        message += " Each row is read as one." * is_counted
        return header.finding("warning", "missing_mapped_column", message, name)
    return None
