"""Bringing a folder up to date with a download, without touching what the user typed.

Each imported row carries a checksum of its cells. A row without one that fits is the user's.
"""

import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from salmonrun.core.errors import DataError
from salmonrun.core.rows import Row, group_rows
from salmonrun.formats.archives.reading import Reader
from salmonrun.formats.archives.records import (
    KEY,
    NUMBERS,
    TABLE,
    Record,
    key_of,
    population_id_of,
    population_names,
    spans,
    table_rows,
)
from salmonrun.inputs.records import Source
from salmonrun.inputs.text import read_bytes, wide_encoding
from salmonrun.inputs.writing import Added, planned_additions, read_existing, save_files

# The population is not among these, so that the user may rename it in the file.
_CELLS = (
    *(*NUMBERS, "variance", "caution", "agency_method", "agency_class"),
    *("is_provisional", "is_best_value", "population_fit"),
)


def checksum(row: Row) -> str:
    cells = (_comparable(row[name]) for name in (*KEY[1:], *_CELLS, "archive_id"))
    # With a letter in front, no spreadsheet takes it for a number.
    return f"x{zlib.crc32(repr(list(cells)).encode()):08x}"


def _comparable(cell: object) -> str:
    """Alike after a spreadsheet has rounded it, and the reader has respelled its names."""
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return f"{cell:.8g}" if cell >= 1 else f"{cell:.6f}"
    return "" if cell is None else "".join(str(cell).casefold().split())


@dataclass
class Changes:
    """How a download differs from the folder."""

    new: list[Row] = field(default_factory=list)
    revised: list[tuple[Row, Row]] = field(default_factory=list)  # the old row and the new
    withdrawn: list[Row] = field(default_factory=list)
    overruled: list[tuple[Row, Row]] = field(default_factory=list)  # the user's row and the new
    beyond: list[Row] = field(default_factory=list)  # of years after the download's last
    unchanged: int = 0

    @property
    def outdated(self) -> list[Row]:
        return [*(old for old, _ in self.revised), *self.withdrawn]

    def lines(self) -> Iterator[str]:
        """A line for each number that changed. New years and changed labels are summed up."""
        relabelled: defaultdict[tuple[str, str, str], set[int]] = defaultdict(set)
        for old, new in self.revised:
            if _figure(old) != _figure(new):
                yield f"revised: {_label(new)}: {_figure(old)} is now {_figure(new)}"
            for name in ("population", *_CELLS[len(NUMBERS) :]):
                if _comparable(old[name]) != _comparable(new[name]):
                    change = f"{name} is now {_shown(new[name])}, and was {_shown(old[name])}"
                    relabelled[new["population"], new["source"], change].add(new["year"])
        for (population, source, change), years in relabelled.items():
            yield f"relabelled: {population} ({source}), {spans(years)}: {change}"
        for old in self.withdrawn:
            yield f"withdrawn: {_label(old)}: was {_figure(old)}"
        withdrawn = {(row["population"], row["year"]) for row in self.withdrawn}
        added: defaultdict[str, set[int]] = defaultdict(set)
        for new in self.new:
            if (new["population"], new["year"]) in withdrawn:
                yield f"new: {_label(new)}: {_figure(new)}"
            else:
                added[new["population"]].add(new["year"])
        for population, years in added.items():
            yield f"new: {population}, {spans(years)}"
        for (population,), rows in group_rows(self.beyond, ["population"]).items():
            years = {row["year"] for row in rows}
            yield (
                f"kept: {population}, {spans(years)}: the download ends sooner. If the agency "
                "withdrew these years, delete their rows."
            )
        for own, new in self.overruled:
            yield (
                f"yours stays: {_label(own)}: {_figure(own)} on line {own['input_line']} of "
                f"{own['input_file']}, where the download has {_figure(new)}"
            )


def _label(row: Row) -> str:
    split = [row[name] for name in ("origin", "sex") if row[name] != "all"]
    split += [f"age {row['age']}"] if row["age"] != "all" else []
    what = ", ".join([row["quantity"], *split])
    return f"{row['population']} {row['year']}, {what} ({row['source']})"


def _figure(row: Row) -> str:
    value, *limits = ("?" if row[name] is None else f"{row[name]:,.15g}" for name in NUMBERS)
    return value if limits == ["?", "?"] else f"{value} ({' to '.join(limits)})"


def _shown(cell: object) -> str:
    return {None: "empty", True: "yes", False: "no"}.get(cell) or f'"{cell}"'  # type: ignore[call-overload]


class Folder:
    """The reported estimates that a folder holds."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.settings, self._sources = read_existing(path, [TABLE])
        self._rows = [row for it in self._sources for row in it.to_arrow().to_pylist()]
        intact = [row for row in self._rows if row["archive_checksum"] == checksum(row)]
        spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for row in intact:
            spellings[population_id_of(row["archive_id"] or "")][row["population"]] += 1
        self._names = {key: seen.most_common(1)[0][0] for key, seen in spellings.items()}
        # A row that was copied to another population is the user's.
        self._imported = [
            row
            for row in intact
            if row["population"] == self._names[population_id_of(row["archive_id"] or "")]
        ]

    def compare(
        self, records: Sequence[Record], renamed: Mapping[str, str], reader: Reader
    ) -> Changes:
        names = population_names(records, self._names, renamed)
        covered = list(self._with_years_covered(records))
        older = {
            key_of(row | {"population": names[population_id_of(row["archive_id"])]}): row
            for row, years in covered
            if row["year"] in years
        }
        replaceable = set(map(id, older.values()))
        others = {key_of(row): row for row in self._rows if id(row) not in replaceable}
        changes = Changes(beyond=[row for row, years in covered if row["year"] > years[-1]])
        for row in table_rows(records, names, reader):
            row["archive_checksum"] = checksum(row)
            key = key_of(row)
            if own := others.get(key):
                if _figure(own) == _figure(row):
                    changes.unchanged += 1
                else:
                    changes.overruled.append((own, row))
            elif not (old := older.pop(key, None)):
                changes.new.append(row)
            elif key_of(old) == key and old["archive_checksum"] == row["archive_checksum"]:
                changes.unchanged += 1
            else:
                changes.revised.append((old, row))
        changes.withdrawn = list(older.values())
        return changes

    def _with_years_covered(self, records: Sequence[Record]) -> Iterator[tuple[Row, range]]:
        """A download speaks only for its own populations, from its first year to its last."""
        years = defaultdict(list)
        for record in records:
            years[_comparable(record.archive_id)].append(record.year)
        spans = {key: range(min(own), max(own) + 1) for key, own in years.items()}
        for row in self._imported:
            if span := spans.get(_comparable(row["archive_id"])):
                yield row, span

    def apply(self, changes: Changes, label: str) -> Added:
        """Take out the outdated rows and add the others, or else change nothing."""
        contents = {}
        for (file,), rows in group_rows(changes.outdated, ["input_file"]).items():
            lines = {row["input_line"] for row in rows}
            sources = [source for source in self._sources if source.file == file]
            contents[self.path / file] = _without_lines(self.path / file, lines, sources)
            for source in sources:
                source.keep_rows(~np.isin(source.lines, list(lines)))
        rows = [*changes.new, *(new for _, new in changes.revised)]
        rows.sort(key=lambda row: [row[name] for name in KEY])
        added = Added(TABLE, None, 0, 0)
        if rows:
            tables = {TABLE: pd.DataFrame(rows)}
            [added], new = planned_additions(self.path, tables, label, self.settings, self._sources)
            contents |= new
        save_files(contents)
        return added


def _without_lines(path: Path, lines: set[int], sources: Sequence[Source]) -> bytes:
    """The file's other lines stay as they are, byte for byte."""
    is_text = path.suffix.lower() in (".csv", ".tsv", ".txt") and path.is_file()
    data = read_bytes(path, str(path)) if is_text else b""
    if is_text and len(sources) == 1 and not wide_encoding(data) and b"\r\r\n" not in data:
        numbered = list(enumerate(data.splitlines(keepends=True), start=1))
        marks = sources[0].cells["archive_checksum"]
        own = dict(zip(sources[0].lines.tolist(), marks.to_arrow().to_pylist(), strict=True))
        if all(own[number].encode() in line for number, line in numbered if number in lines):
            return b"".join(line for number, line in numbered if number not in lines)
    raise DataError(
        f"The older rows are in {path}, from which single rows cannot be taken. Save it as CSV "
        "UTF-8, or delete those rows, and import again. Nothing was written."
    )
