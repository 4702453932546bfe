"""An archive's file through the reader of input tables, as typed rows of the wanted species."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding, Severity
from salmonrun.core.rows import Row
from salmonrun.core.spelling import listing, plain, words
from salmonrun.inputs.declaration import Column, Table
from salmonrun.inputs.expectations import check_cells
from salmonrun.inputs.formats import read_grids
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import find_header
from salmonrun.inputs.records import Source
from salmonrun.inputs.source import read_source
from salmonrun.inputs.text import existing
from salmonrun.settings.input import InputSettings, Reading

CHINOOK = "chinook"
# These advise a mapping, and an archive's layout is fixed.
_ADVICE_FOR_OWN_TABLES = ("mixed_rows", "misspelled_column")


def texts(*names: str) -> list[Column]:
    return [Column(name, "varchar", "") for name in names]


def numbers(*names: str) -> list[Column]:
    return [Column(name, "double", "") for name in names]


def counts(*names: str) -> list[Column]:
    """Being whole tells 37,735 from a decimal, whatever parts the file's cells."""
    return [Column(name, "integer", "") for name in names]


def year_column(name: str) -> Column:
    return Column(name, "integer", "", required=True, min=1900, max=2200)


@dataclass
class Reader:
    """Reads the files of one download, and gathers what there is to say about them."""

    settings: InputSettings = field(default_factory=InputSettings)
    species: Collection[str] = (CHINOOK,)
    findings: list[Finding] = field(default_factory=list)

    def tables(
        self, paths: Sequence[Path], marks: Collection[str], kind: str
    ) -> Iterator[tuple[Grid, set[str]]]:
        """Each file or sheet whose header has one of `marks`, with its plain header."""
        for path in paths:
            grids = read_grids(existing(path), marks, encoding=self.settings.encoding)
            tops = [find_header(grid, marks) for grid in grids]
            if all(top is None for top in tops):
                raise DataError(
                    f"{path} is no {kind} file: it has no column {listing(marks, 'or')}."
                )
            for grid, top in zip(grids, tops, strict=True):
                if top is None:
                    self.flag_sheet(grid, kind)
                else:
                    yield grid, set(map(plain, grid.row(top)))

    def flag_sheet(self, grid: Grid, kind: str) -> None:
        message = f"This sheet is not read, as it has no {kind} table."
        self.findings.append(Finding("note", "unread_sheet", message, file=grid.file))

    def rows(self, grid: Grid, columns: Sequence[Column], species_column: str = "") -> list[Row]:
        """Every column is in every row, and is None where the file lacks it."""
        top = find_header(grid, [column.name for column in columns]) or 0
        header = set(map(plain, grid.row(top)))
        if absent := [c.name for c in columns if c.required and plain(c.name) not in header]:
            raise DataError(f"{grid.file} lacks the column {listing(absent)}.")
        table = Table("archive", "", tuple(c for c in columns if plain(c.name) in header), "")
        source, found = read_source(table, grid, self.settings, Reading(table.name))
        if species_column in source.cells:
            self._keep_species(source, species_column)
        found += check_cells([source])
        self.findings += (
            replace(it, table_name=None)
            for it in found
            if it.check_name not in _ADVICE_FOR_OWN_TABLES
        )
        blank = dict.fromkeys(column.name for column in columns)
        return [blank | row for row in source.to_arrow().to_pylist()]

    def _keep_species(self, source: Source, name: str) -> None:
        cells = source.cells[name]
        others = [i for i, text in enumerate(cells.values) if text and not self._is_wanted(text)]
        if not others:
            return
        is_other = cells.has_any_of(others)
        tally = Counter(cells.values[code] for code in cells.codes[is_other].tolist())
        message = (
            "Rows of other species are left out: "
            f"{listing(f'{count:,} of {species}' for species, count in tally.most_common())}. "
            "To keep them, give --species NAME or --species all."
        )
        self.findings.append(Finding("note", "other_species", message, file=source.file))
        source.keep_rows(np.logical_not(is_other))

    def _is_wanted(self, species: str) -> bool:
        wanted = ({*words(name)} - {"salmon"} for name in self.species)
        return any(own == {"all"} or (own and own <= {*words(species)}) for own in wanted)

    def flag_row(
        self,
        severity: Severity,
        check_name: str,
        message: str,
        row: Row,
        column: str | None = None,
    ) -> None:
        """A finding about one row of a file, or about one of its cells."""
        value = row[column] if column else None
        self.findings.append(
            Finding(
                severity,
                check_name,
                message,
                file=row["input_file"],
                line=row["input_line"],
                column_name=column,
                value=f"{value:.15g}" if isinstance(value, float | int) else value,
            )
        )

    def flag_rows(
        self, severity: Severity, check_name: str, message: str, rows: Sequence[Row]
    ) -> None:
        """One finding for something that an archive has on many rows."""
        if rows:
            self.flag_row(
                severity, check_name, f"{message} Rows like this: {len(rows):,}.", rows[0]
            )

    def number(self, row: Row, column: str, most: float = float("inf")) -> float | None:
        """A cell's figure. An impossible one, such as -99 for missing, is left out."""
        value: float | None = row[column]
        if value is None or 0 <= value <= most:
            return value
        expected = "a share from 0 to 1" if most == 1 else "a number of fish"
        self.flag_row(
            "warning", "impossible_figure", f"Left out: it is not {expected}.", row, column
        )
        return None
