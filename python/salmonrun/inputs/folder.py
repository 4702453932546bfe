"""A folder in, checked and typed tables out."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from salmonrun.core.findings import Finding
from salmonrun.inputs.data_docs import write_data_docs
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.discovery import read_sources
from salmonrun.inputs.excluded import follow_exclusions
from salmonrun.inputs.expectations import check_cells
from salmonrun.inputs.files import existing_folder
from salmonrun.inputs.gaps import Gap, find_gaps
from salmonrun.inputs.mapping.idle import idle_settings
from salmonrun.inputs.names import unify_names
from salmonrun.inputs.records import Source
from salmonrun.inputs.repeats import check_keys, join_files, rows_read_twice
from salmonrun.inputs.seasons import split_seasons
from salmonrun.inputs.settings_file import load_settings_file
from salmonrun.inputs.totals import totals_beside_parts
from salmonrun.settings import Settings


@dataclass(frozen=True)
class CheckedFolder:
    """What a folder holds.

    Each table has its declared columns, converted and with defaults filled in, then `input_file`
    and `input_line`. Where `findings` has errors the tables still load, so that the checks between
    tables run too: a bad optional cell is null, and a row with a bad required cell or a repeated
    key is left out.
    """

    settings: Settings
    tables: dict[str, pa.Table]
    findings: list[Finding]
    gaps: dict[str, Gap]  # what the errors left out of each table
    headers: list[tuple[str, str, str, str]]  # table, file, column, and a sentence on its header


def read_folder(folder: Path, data_docs_dir: Path | None = None) -> CheckedFolder:
    """Read, convert and check every table, changing nothing in the folder."""
    loaded, sheets = load_settings_file(existing_folder(folder)), list[str]()
    sources, about_files = read_sources(
        folder, loaded.settings.input, None, loaded.unsure_tables, sheets
    )
    findings = [*loaded.findings, *about_files]
    if not sources and all(finding.severity != "error" for finding in findings):
        findings.append(_no_tables(has_other_files=bool(about_files)))
    troubled = {finding.table_name for finding in about_files if finding.severity == "error"}
    findings += idle_settings(folder, loaded, sources, sheets, troubled)
    findings += [*unify_names(sources), *follow_exclusions(sources), *rows_read_twice(sources)]
    if data_docs_dir:
        write_data_docs(sources, data_docs_dir)
    findings += check_cells(sources)
    tables, copies = _join(sources)
    tables, repeats = check_keys(tables)
    findings += [*copies, *repeats]
    gaps = find_gaps(sources, findings, loaded.unsure_tables)
    for name, rows in tables.items():
        if name not in gaps:
            table = declared_tables()[name]
            findings += [*totals_beside_parts(table, rows), *split_seasons(table, rows)]
    return CheckedFolder(loaded.settings, tables, findings, gaps, _headers(sources))


def _join(sources: Sequence[Source]) -> tuple[dict[str, pa.Table], list[Finding]]:
    tables, findings = {}, []
    for name, table in declared_tables().items():
        by_file: dict[str, list[pa.Table]] = {}
        for source in sources:
            if source.table is table:
                by_file.setdefault(source.file, []).append(source.to_arrow())
        if by_file:
            parts = {file: pa.concat_tables(rows) for file, rows in by_file.items()}
            tables[name], copies = join_files(table, parts)
            findings += copies
    return tables, findings


def _headers(sources: Sequence[Source]) -> list[tuple[str, str, str, str]]:
    """Where two mappings give one column of a file, a finding could be about either."""
    found: dict[tuple[str, str, str], set[str]] = {}
    for source in sources:
        for name in source.cells:
            found.setdefault((source.table.name, source.file, name), set()).add(source.whose(name))
    return [
        (*place, min(texts))
        for place, texts in found.items()
        if len(texts) == 1 and "" not in texts
    ]


def _no_tables(has_other_files: bool) -> Finding:
    message = "No input table was read from the folder. `salmonrun init` writes templates to fill."
    return Finding("error" if has_other_files else "warning", "no_tables", message)
