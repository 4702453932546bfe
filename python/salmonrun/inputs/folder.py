"""A folder in, checked and typed tables out."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from salmonrun.core.findings import Finding
from salmonrun.inputs.data_docs import write_data_docs
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.discovery import read_sources
from salmonrun.inputs.expectations import check_cells
from salmonrun.inputs.files import existing_folder
from salmonrun.inputs.names import unify_names
from salmonrun.inputs.repeats import check_keys, join_files
from salmonrun.inputs.settings_file import load_settings
from salmonrun.inputs.source import Source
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


def read_folder(folder: Path, data_docs_dir: Path | None = None) -> CheckedFolder:
    """Read, convert and check every table, changing nothing in the folder."""
    settings, findings = load_settings(existing_folder(folder))
    sources, about_files = read_sources(folder, settings.input)
    findings += about_files
    if not sources:
        findings.append(_no_tables(has_other_files=bool(about_files)))
    findings += unify_names(sources)
    if data_docs_dir:
        write_data_docs(sources, data_docs_dir)
    findings += check_cells(sources)
    tables, copies = _join(sources)
    tables, repeats = check_keys(tables)
    return CheckedFolder(settings, tables, [*findings, *copies, *repeats])


def _join(sources: Sequence[Source]) -> tuple[dict[str, pa.Table], list[Finding]]:
    tables, findings = {}, []
    for name, table in declared_tables().items():
        if parts := {s.file: s.to_arrow() for s in sources if s.table is table}:
            tables[name], copies = join_files(table, parts)
            findings += copies
    return tables, findings


def _no_tables(has_other_files: bool) -> Finding:
    message = "No input table was read from the folder. `salmonrun init` writes templates to fill."
    return Finding("error" if has_other_files else "warning", "no_tables", message)
