"""RMIS downloads as input tables. A file's columns tell which kind of record it holds."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.expectations import check_cells
from salmonrun.inputs.formats import read_grid
from salmonrun.inputs.header import find_header
from salmonrun.inputs.source import read_source
from salmonrun.settings.input import InputSettings

# The column that each kind of file alone has.
TABLES = {
    "tag_code_or_release_id": "rmis_releases",
    "tag_status": "rmis_recoveries",
    "catch_year": "rmis_catch_samples",
}
CODE_COLUMNS = ("tag_code", "tag_code_or_release_id")


def read_rmis(paths: Sequence[Path]) -> tuple[dict[str, pd.DataFrame], list[Finding]]:
    """The files' rows by table, and what was repaired. Rows that two files share come once."""
    frames, findings = defaultdict(list), []
    for path in paths:
        name, frame, found = _read_file(path)
        findings += found + _repair_codes(frame, name, str(path))
        # One file may hold equal rows for different fish, so equal rows are numbered.
        frames[name].append(frame.assign(nth=frame.groupby([*frame], dropna=False).cumcount()))
    if errors := [finding for finding in findings if finding.severity == "error"]:
        raise DataError("The RMIS files have errors. Nothing was written.", errors)
    tables = {
        name: pd.concat(parts).drop_duplicates().drop(columns="nth")
        for name, parts in frames.items()
    }
    return tables, findings


def _read_file(path: Path) -> tuple[str, pd.DataFrame, list[Finding]]:
    grid = read_grid(path, TABLES)
    names = [name for column, name in TABLES.items() if find_header(grid, [column]) is not None]
    if len(names) != 1:
        raise DataError(
            f"{path} is no RMIS release, recovery or catch/sample file: its header must have "
            f"exactly one of the columns {', '.join(TABLES)}."
        )
    source, findings = read_source(declared_tables()[names[0]], grid, InputSettings())
    findings += check_cells([source])
    rows = source.to_arrow().drop_columns(["input_file", "input_line"])
    return names[0], rows.to_pandas(types_mapper=pd.ArrowDtype), findings


def _repair_codes(frame: pd.DataFrame, table: str, file: str) -> list[Finding]:
    """Tag codes have an even length, so an odd number of digits has lost a leading zero."""
    findings = []
    for column in frame.columns.intersection(CODE_COLUMNS):
        is_short = frame[column].str.fullmatch(r"\d(\d\d)*").fillna(False)
        if is_short.any():
            frame.loc[is_short, column] = "0" + frame.loc[is_short, column]
            message = f"The leading zero was put back on {is_short.sum():,} of the tag codes."
            findings.append(
                Finding("note", "tag_code_repaired", message, table, file, None, column)
            )
    return findings
