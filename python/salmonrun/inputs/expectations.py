"""Great Expectations suites, generated from the declarations, and what they reject.

An expectation costs about as much for one value as for thousands. So the columns that have the
same rule, such as "at least 0", share one suite, and it sees each column's distinct values.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from salmonrun.core.findings import Finding
from salmonrun.core.spelling import did_you_mean, listing
from salmonrun.inputs import limits
from salmonrun.inputs.cells import Cells
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.grid import Integers
from salmonrun.inputs.gx_import import great_expectations
from salmonrun.inputs.records import Source


class Rule(NamedTuple):
    """The class of an expectation and its arguments, with the name of our check."""

    check_name: str
    expectation: str
    arguments: tuple[tuple[str, Any], ...] = ()

    def on(self, column: str, **options: Any) -> Any:
        arguments = {name: list(v) if isinstance(v, tuple) else v for name, v in self.arguments}
        kind = getattr(great_expectations().expectations, self.expectation)
        return kind(column=column, **arguments, **options)


REQUIRED = Rule("missing_value", "ExpectColumnValuesToNotBeNull")
CONVERTED = Rule("wrong_type", "ExpectColumnValuesToNotBeNull")
UNIQUE = Rule("repeated_key", "ExpectColumnValuesToBeUnique")


def rules_of(column: Column) -> Iterator[Rule]:
    yield CONVERTED
    if column.required:
        yield REQUIRED
    if column.min is not None or column.max is not None:
        bounds = (("min_value", column.min), ("max_value", column.max))
        yield Rule("out_of_range", "ExpectColumnValuesToBeBetween", bounds)
    if column.allowed:
        yield Rule("not_allowed", "ExpectColumnValuesToBeInSet", (("value_set", column.allowed),))


def check_cells(sources: Sequence[Source]) -> list[Finding]:
    """Check types, required cells, ranges and allowed values. What fails loses its value."""
    guarded: dict[Rule, list[tuple[Source, Cells]]] = {}
    for source in sources:
        for cells in source.cells.values():
            for rule in _rules_that_bear_on(cells):
                guarded.setdefault(rule, []).append((source, cells))
    findings: list[Finding] = []
    rejections = []
    for rule, columns in guarded.items():
        parts = [observed(rule, cells) for _, cells in columns]
        for (source, cells), texts in zip(columns, unexpected(rule, parts), strict=True):
            if len(texts):
                findings += _findings(rule, source, cells, texts.tolist())
                rejections.append((cells, texts.tolist()))
    for cells, rejected in rejections:
        cells.reject(rejected)
    return findings


def _rules_that_bear_on(cells: Cells) -> list[Rule]:
    """Any text is of the type text, and an optional column that is empty can break no rule."""
    rules = list(rules_of(cells.column))
    if cells.faults:
        return rules
    if cells.values == [None] and not cells.column.required:
        return []
    return [rule for rule in rules if rule != CONVERTED or cells.column.data_type != "varchar"]


def observed(rule: Rule, cells: Cells) -> Any:
    """What a rule looks at, for each of a column's texts. No text breaks two rules."""
    if rule not in (REQUIRED, CONVERTED):
        return np.array(cells.values, dtype=object if cells.column.allowed else float)
    values = np.array(cells.values, dtype=object)
    is_faulty = np.zeros(len(values), dtype=bool)
    is_faulty[list(cells.faults)] = True
    # An empty cell has no type to get wrong, and a cell of the wrong type is not empty.
    is_excused = is_faulty if rule == REQUIRED else ~is_faulty & pd.isna(values)
    values[is_excused] = ""
    return values


def unexpected(rule: Rule, parts: Sequence[Any]) -> list[Integers]:
    """Validate some arrays as one column, and give the places that fail in each."""
    values = np.concatenate(parts)
    batches = _batches()
    suite = great_expectations().ExpectationSuite(rule.check_name, expectations=[rule.on("value")])
    frame = pd.DataFrame({"value": pd.Series(values, dtype=values.dtype)})
    batch = batches.get_batch({"dataframe": frame})
    # Listing the failures costs twice as much as finding that there are none.
    if batch.validate(suite, result_format="BOOLEAN_ONLY").success:
        return [np.array([], dtype=np.int64) for _ in parts]
    outcome = batch.validate(suite, result_format="COMPLETE").results[0]
    failures = np.sort(np.array(outcome.result.get("unexpected_index_list", []), dtype=np.int64))
    if not len(failures) or len(failures) != outcome.result["unexpected_count"]:
        raise RuntimeError(f"Great Expectations did not list what failed {rule}: {outcome}")
    starts = np.cumsum([0, *map(len, parts)])
    split = np.split(failures, np.searchsorted(failures, starts[1:-1]))
    return [places - start for places, start in zip(split, starts[:-1], strict=True)]


def new_context() -> Any:
    """A context that writes and sends nothing."""
    gx = great_expectations()
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    return gx.get_context(mode="ephemeral", project_config=config)


@cache
def _batches() -> Any:
    asset = new_context().data_sources.add_pandas("inputs").add_dataframe_asset("values")
    return asset.add_batch_definition_whole_dataframe("all")


def _findings(rule: Rule, source: Source, cells: Cells, texts: list[int]) -> Iterator[Finding]:
    by_check: dict[str, dict[int, str]] = {}
    for count, index in enumerate(texts):
        if rule == CONVERTED:
            check_name, message = cells.faults[index]
        else:
            # Texts come in the order of their rows, and only the first are shown.
            is_shown = count < limits.MAX_FINDINGS_OF_A_KIND
            check_name = rule.check_name
            message = _message(rule, source, cells, index) if is_shown else ""
        by_check.setdefault(check_name, {})[index] = message
    for check_name, messages in by_check.items():
        yield from source.findings(cells, "error", check_name, messages)


def _message(rule: Rule, source: Source, cells: Cells, index: int) -> str:
    column, value = cells.column, cells.values[index]
    if rule == REQUIRED and column.data_type == "varchar" and cells.texts[index]:
        return (
            "Expected a value: this is read as empty. If it is a name, give it another with "
            f"codes.{column.name} under [input.tables.{source.table.name}] in salmonrun.toml."
        )
    if rule == REQUIRED:
        return "Expected a value: every row needs one."
    if column.allowed:
        advice = did_you_mean(value, column.allowed) or (
            f" If it is a code of yours, map it with codes.{column.name} under "
            f"[input.tables.{source.table.name}] in salmonrun.toml."
        )
        return f"Expected {listing(column.allowed, 'or')}.{advice}"
    converted = f" In {cells.unit}, the value is {value:.10g} {column.unit}." if cells.unit else ""
    return f"Expected a number {column.range_text}.{converted}"
