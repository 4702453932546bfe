"""A folder's validation as Great Expectations' users know it: a suite a table, and Data Docs.

A build checks the same rules on distinct values, which is quicker but shows no tables.
"""

import html
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from salmonrun.inputs.declaration import Table, declared_tables
from salmonrun.inputs.expectations import (
    CONVERTED,
    REQUIRED,
    UNIQUE,
    Rule,
    new_context,
    observed,
    rules_of,
)
from salmonrun.inputs.gx_import import great_expectations, trim_import
from salmonrun.inputs.records import Source
from salmonrun.runtime.outputs import save_outputs
from salmonrun.runtime.saving import scratch_folder
from salmonrun.runtime.terminal import say

_SUITES, _PAGES = "expectations", "data_docs"
_PLACE = ["file", "line"]


def write_data_docs(sources: Sequence[Source], out: Path) -> None:
    """Call this before the checks, which take the values that they reject out of the sources."""
    trim_import(False)
    with scratch_folder() as scratch:
        _write(sources, scratch)
        files = filter(Path.is_file, scratch.rglob("*"))
        contents = {file.relative_to(scratch).as_posix(): file.read_bytes() for file in files}
    save_outputs(out, contents, renewed=(_SUITES, _PAGES))
    say(f"Wrote the suites to {out / _SUITES}, and Data Docs to {out / _PAGES / 'index.html'}")


def _write(sources: Sequence[Source], out: Path) -> None:
    (out / _SUITES).mkdir()
    gx, context = great_expectations(), new_context()
    pages = {
        "class_name": "TupleFilesystemStoreBackend",
        "base_directory": str((out / _PAGES).resolve()),
    }
    context.add_data_docs_site(
        "salmonrun",
        {
            "class_name": "SiteBuilder",
            "show_how_to_buttons": False,
            "store_backend": pages,
            "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
        },
    )
    inputs = context.data_sources.add_pandas("inputs")
    for name, table in declared_tables().items():
        frames = [_frame(source) for source in sources if source.table is table and source.cells]
        if not frames:
            continue
        suite = context.suites.add(_suite(table))
        text = json.dumps(suite.to_json_dict(), indent=2, ensure_ascii=False)
        (out / _SUITES / f"{name}.json").write_text(text, encoding="utf-8")
        rows = inputs.add_dataframe_asset(name).add_batch_definition_whole_dataframe(name)
        validation = gx.ValidationDefinition(name=name, data=rows, suite=suite)
        context.validation_definitions.add(validation).run(
            batch_parameters={"dataframe": pd.concat(frames, ignore_index=True)},
            result_format={"result_format": "SUMMARY", "unexpected_index_column_names": _PLACE},
        )
    context.build_data_docs()


def _label(column: str, rule: Rule) -> str:
    """The frame has a column for each thing that is looked at."""
    return {CONVERTED: f"{column} (as converted)", REQUIRED: f"{column} (as given)"}.get(
        rule, column
    )


def _suite(table: Table) -> Any:
    gx = great_expectations()
    expectations = [
        rule.on(_label(column.name, rule), meta={"check_name": rule.check_name})
        for column in table.columns
        for rule in rules_of(column)
    ]
    if len(table.key) == 1:
        expectations.append(UNIQUE.on(table.key[0]))
    elif table.key:
        expectations.append(
            gx.expectations.ExpectCompoundColumnsToBeUnique(column_list=list(table.key))
        )
    return gx.ExpectationSuite(table.name, expectations=expectations, notes=table.description)


def _frame(source: Source) -> pd.DataFrame:
    """Data Docs put values into their pages as they stand, so users' text is escaped here."""
    columns: dict[str, Any] = {"file": html.escape(source.file), "line": source.lines}
    for column in source.table.columns:
        cells = source.cells.get(column.name)
        columns[column.name] = None
        if cells:
            values = [html.escape(v) if isinstance(v, str) else v for v in cells.values]
            columns[column.name] = pd.Series(values).to_numpy()[cells.codes]
        for rule in {CONVERTED, REQUIRED} & set(rules_of(column)):
            seen = observed(rule, cells)[cells.codes] if cells else None
            columns[_label(column.name, rule)] = "" if not cells and rule == CONVERTED else seen
    return pd.DataFrame(columns)
