"""Any supported file as grids of text. Its first bytes tell the format, whatever its suffix."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from salmonrun.core.spelling import listing
from salmonrun.inputs.delimited import read_delimited
from salmonrun.inputs.grid import Grid, grid_of_rows
from salmonrun.inputs.text import decode, existing, read_bytes, unreadable

_ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_PARQUET_MARK = b"PAR1"


def read_grid(path: Path, headers: Collection[str] = ()) -> Grid:
    """The one table that a file holds."""
    grids = read_grids(existing(path), headers)
    if len(grids) > 1:
        sheets = listing(f'"{grid.sheet}"' for grid in grids)
        raise unreadable(str(path), f"The workbook has the sheets {sheets}. Save the one to read.")
    return grids[0] if grids else grid_of_rows(str(path), [])


def read_grids(
    path: Path, headers: Collection[str] = (), file: str | None = None, encoding: str | None = None
) -> list[Grid]:
    """A grid for each sheet that has any cell, or one for a file of any other format.

    `headers` are names to expect, `file` is the name for messages, and `encoding` is that of
    text that is not Unicode.
    """
    file = file or str(path)
    data = read_bytes(path, file)
    if data.startswith((_ZIP_MARK, _OLD_EXCEL_MARK)):
        from salmonrun.inputs.sheets.workbook import read_workbook

        return read_workbook(data, file)
    if path.suffix.lower() == ".parquet" or data[:4] == _PARQUET_MARK == data[-4:]:
        from salmonrun.inputs.parquet import read_parquet

        return [read_parquet(data, file)]
    text, findings = decode(data, file, encoding)
    del data
    return [replace(read_delimited(text, file, headers), findings=findings)]
