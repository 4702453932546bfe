"""The same fish given twice: a repeated key, or one table in two files."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from pathlib import PurePosixPath

import numpy as np
import pandas as pd
import pyarrow as pa

from salmonrun.core.findings import Finding
from salmonrun.core.spelling import listing
from salmonrun.inputs import files, limits
from salmonrun.inputs.cells import ALLELE_COLUMNS
from salmonrun.inputs.declaration import Table, declared_tables
from salmonrun.inputs.expectations import UNIQUE, unexpected
from salmonrun.inputs.grid import Integers
from salmonrun.inputs.records import Source, row_ids

_FEWEST_COPIED_ROWS = 5


def check_keys(tables: Mapping[str, pa.Table]) -> tuple[dict[str, pa.Table], list[Finding]]:
    """The tables with only the first row of each key, and an error for each later one."""
    keyed = [declared_tables()[name] for name, rows in tables.items() if len(rows)]
    keyed = [table for table in keyed if table.key]
    checked = dict(tables)
    findings: list[Finding] = []
    if not keyed:
        return checked, []
    ids = [row_ids(tables[table.name], table.key) for table in keyed]
    apart = [numbers * len(keyed) + place for place, numbers in enumerate(ids)]
    for table, numbers, shared in zip(keyed, ids, unexpected(UNIQUE, apart), strict=True):
        if len(shared):
            _, places, groups = np.unique(numbers[shared], return_index=True, return_inverse=True)
            firsts = shared[places][groups]
            later, rows = shared[shared != firsts], tables[table.name]
            findings += _repeated_keys(table, rows, later, firsts[shared != firsts])
            checked[table.name] = rows.take(np.setdiff1d(np.arange(len(rows)), later))
    return checked, findings


def _repeated_keys(
    table: Table, rows: pa.Table, later: Integers, firsts: Integers
) -> Iterator[Finding]:
    most, key = limits.MAX_FINDINGS_OF_A_KIND, listing(table.key)
    pairs = zip(
        rows.take(later[:most]).to_pylist(), rows.take(firsts[:most]).to_pylist(), strict=True
    )
    for row, first in pairs:
        file, line = row["input_file"], row["input_line"]
        where = "" if first["input_file"] == file else f" of {first['input_file']}"
        message = (
            f"Line {first['input_line']}{where} has the same {key}. Expected one row for each."
        )
        value = ", ".join(str(row[name]) for name in table.key if row[name] is not None)
        column = ", ".join(table.key)
        yield Finding("error", UNIQUE.check_name, message, table.name, file, line, column, value)
    if len(later) > most:
        message = f"{len(later) - most:,} more rows repeat the {key} of an earlier row."
        yield Finding("error", UNIQUE.check_name, message, table.name)


def rows_read_twice(sources: Sequence[Source]) -> Iterator[Finding]:
    """Two mappings may take one row for one table only if they count different columns."""
    readers: dict[tuple[object, ...], list[Source]] = {}
    for source in sources:
        if source.header and not source.table.key:
            counts = source.header.places_of(source.table.counted or "")
            places = sorted(counts or source.header.read_places())
            readers.setdefault((source.table.name, source.file, *places), []).append(source)
    for first, second in (pair for alike in readers.values() for pair in combinations(alike, 2)):
        if len(both := np.intersect1d(first.lines, second.lines)):
            name = first.table.name
            message = (
                f"Two mappings of {name} both read this row ({len(both):,} in all), so it would "
                "count twice. Give each its own files, or its own rows with keep."
            )
            yield Finding("error", "row_read_twice", message, name, first.file, int(both[0]))


def join_files(table: Table, parts: Mapping[str, pa.Table]) -> tuple[pa.Table, list[Finding]]:
    """One table from its files, less each file that seems to be another's copy."""
    filled = {file: rows for file, rows in parts.items() if len(rows)}
    findings: dict[str, Finding] = {}
    for file, other, reason in _copies(table, filled) if len(filled) > 1 else ():
        message = (
            f"{table.name} is also given by {other}, {reason}, so fish could count twice. Remove "
            "one of the two, or list it in ignore under [input] in salmonrun.toml."
        )
        findings.setdefault(file, Finding("error", "table_given_twice", message, table.name, file))
    kept = [rows for file, rows in parts.items() if file not in findings]
    return pa.concat_tables(kept or [rows[:0] for rows in parts.values()]), list(findings.values())


def _copies(table: Table, parts: Mapping[str, pa.Table]) -> Iterator[tuple[str, str, str]]:
    names = [column.name for column in table.columns]
    rows = pa.concat_tables(parts.values())
    owners = np.repeat(np.arange(len(parts)), [len(part) for part in parts.values()])
    paths, sizes = list(parts), np.bincount(owners)
    season = [name for name in ("population", "fishery", "year", "sample_id") if name in names]
    seasons = _shared(row_ids(rows, season), owners) if season else {}
    stems = [files.stem(_split_sheet(path)[0]).casefold() for path in paths]
    for first, second in combinations(range(len(paths)), 2):
        pair = paths[second], paths[first]
        if stems[first] == stems[second] and _are_side_by_side(*pair):
            yield *pair, "which has the same name"
        elif (first, second) in seasons and all(_is_named_after(table, path) for path in pair):
            yield *pair, f"with rows of the same {listing(season)}"
    # A key catches any copy, and a genotype given twice is still one genotype.
    if table.key or ALLELE_COLUMNS[0] in names:
        return
    if season and not seasons:
        return  # Files that share no season share no row.
    ids = row_ids(rows, names)
    distinct = np.bincount(pd.DataFrame({"id": ids, "file": owners}).drop_duplicates()["file"])
    for (first, second), count in _shared(ids, owners).items():
        is_same = count == distinct[first] == distinct[second] and sizes[first] == sizes[second]
        if is_same or count >= max(min(distinct[[first, second]]) / 2, _FEWEST_COPIED_ROWS):
            yield paths[second], paths[first], f"which has {count:,} of the same rows"


def _shared(ids: Integers, owners: Integers) -> dict[tuple[int, int], int]:
    """For each pair of files, how many distinct ids they share."""
    some_owner = np.zeros(ids.max() + 1, dtype=owners.dtype)
    some_owner[ids] = owners
    is_shared = np.isin(ids, ids[some_owner[ids] != owners])
    pairs = pd.DataFrame({"id": ids[is_shared], "file": owners[is_shared]}).drop_duplicates()
    joined = pairs.merge(pairs, on="id")
    return (
        joined[joined["file_x"] < joined["file_y"]].groupby(["file_x", "file_y"]).size().to_dict()
    )


def _split_sheet(file: str) -> tuple[PurePosixPath, str]:
    path = PurePosixPath(file)
    is_sheet = path.parent.suffix.lower() in files.WORKBOOK_SUFFIXES
    return (path.parent, path.name) if is_sheet else (path, "")


def _are_side_by_side(file: str, other: str) -> bool:
    """Two files of one folder, and not two sheets of one workbook."""
    first, second = _split_sheet(file)[0], _split_sheet(other)[0]
    return first != second and first.parent == second.parent


def _is_named_after(table: Table, file: str) -> bool:
    """A file or sheet with the table's own name claims to be all of it, for its seasons."""
    path, sheet = _split_sheet(file)
    return len(path.parts) == 1 and table.name in map(files.table_named, (files.stem(path), sheet))
