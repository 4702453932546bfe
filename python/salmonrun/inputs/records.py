"""The converted rows of one file or sheet."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from salmonrun.core.findings import Finding, Severity
from salmonrun.inputs import limits
from salmonrun.inputs.cells import ARROW_TYPES, Cells
from salmonrun.inputs.declaration import Table
from salmonrun.inputs.grid import Integers, Mask
from salmonrun.inputs.header import Header
from salmonrun.inputs.rows import count_of_the_rest
from salmonrun.settings.input import Reading

_IDENTIFYING = ("population", "year", "period_id")


@dataclass
class Source:
    """The converted columns of one file. A required column that the file lacks is not here."""

    table: Table
    file: str
    lines: Integers
    cells: dict[str, Cells]
    reading: Reading
    header: Header | None = None
    is_excused: Mask | None = None  # rows that the user has excluded, which need not be valid
    # For a sheet that is read across, the column from which each row came.
    across_places: Integers = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    filtered_ids: set[str] = field(default_factory=set)  # of the rows that a filter left out
    filter_values: dict[str, set[str]] = field(default_factory=dict)  # under each filtered header

    def findings(
        self,
        cells: Cells,
        severity: Severity,
        check_name: str,
        messages: dict[int, str],
        most: int | None = None,
    ) -> list[Finding]:
        """A finding for each row that holds one of some texts, given with their messages."""
        is_shown = cells.has_any_of(list(messages))
        for is_hidden in (self.is_excused, cells.is_quiet):
            is_shown &= True if is_hidden is None else ~is_hidden
        rows = np.flatnonzero(is_shown)[:most]
        name = cells.column.name
        base = Finding(severity, check_name, "", self.table.name, self.file, None, name)
        if not cells.is_in_file:
            advice = "The value is a constant in salmonrun.toml."
            return [
                replace(base, message=f"{message} {advice}", value=cells.texts[0])
                for message in messages.values()
            ]
        shown = rows[: limits.MAX_FINDINGS_OF_A_KIND].tolist()
        return [
            *(
                replace(
                    base,
                    message=messages[cells.codes[row]] + self.whose(name, row),
                    line=int(self.lines[row]),
                    value=cells.texts[cells.codes[row]] or None,
                )
                for row in shown
            ),
            *count_of_the_rest(base, self.lines[rows]),
        ]

    def whose(self, name: str, row: int | None = None) -> str:
        """A sentence that names the user's own header for a column, with its leading space."""
        if not self.header:
            return ""
        own, across = self.header.users_header(name), self.header.across
        if across and row is not None and name in (across.column.name, across.values.name):
            own = f'"{self.header.cells[self.across_places[row]]}"'
        return f" Your column is {own}." if own else ""

    def keep_rows(self, rows: Mask) -> None:
        self.lines = self.lines[rows]
        self.cells = {name: cells.take(rows) for name, cells in self.cells.items()}
        if self.is_excused is not None:
            self.is_excused = self.is_excused[rows]
        if len(self.across_places):
            self.across_places = self.across_places[rows]

    def row_ids(self, names: Iterable[str]) -> Integers:
        """Numbers that are equal where rows have the same texts, in those of the columns it has."""
        codes = pa.table({name: self.cells[name].codes for name in names if name in self.cells})
        return row_ids(codes, codes.column_names)

    def is_complete(self) -> bool:
        return len(self.cells) == len(self.table.columns)

    def to_arrow(self) -> pa.Table:
        """The rows, less those whose required cells or keys were rejected."""
        if not self.is_complete():
            return arrow_schema(self.table).empty_table()
        is_kept = np.ones(len(self.lines), dtype=bool)
        for name, cells in self.cells.items():
            if not cells.rejected or not (cells.column.required or name in self.table.key):
                continue
            is_lost = cells.has_any_of(cells.rejected)
            # An excluded row stays for as long as other tables can refer to it.
            if self.is_excused is not None and name not in (*self.table.key, *_IDENTIFYING):
                is_lost &= ~self.is_excused
            is_kept &= ~is_lost
        columns = [self.cells[column.name].to_arrow() for column in self.table.columns]
        origin = [pa.repeat(self.file, len(self.lines)), self.lines.astype(np.int32)]
        rows = pa.table([*columns, *origin], schema=arrow_schema(self.table))
        return rows if is_kept.all() else rows.filter(is_kept)


def arrow_schema(table: Table) -> pa.Schema:
    columns = [(column.name, ARROW_TYPES[column.data_type]) for column in table.columns]
    return pa.schema([*columns, ("input_file", pa.string()), ("input_line", pa.int32())])


def row_ids(rows: pa.Table, names: Sequence[str]) -> Integers:
    """Numbers from 0 that are equal where rows are, in some columns. Null equals null."""
    ids = np.zeros(len(rows), dtype=np.int64)
    for name in names:
        encoded = rows[name].combine_chunks().dictionary_encode(null_encoding="encode")
        if len(encoded.dictionary) > 1:
            ids = pd.factorize(ids * len(encoded.dictionary) + encoded.indices.to_numpy())[0]
    return ids
