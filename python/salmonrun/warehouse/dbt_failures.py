"""What went wrong in dbt, in words for the user."""

from pathlib import Path
from typing import Any

from salmonrun.core import errors
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.dbt_request import DbtFailure
from salmonrun.warehouse.file import ANALYSIS_SCHEMA


def unfit_models(parsed: Any, folder: Path) -> DbtFailure | None:
    if not parsed.success:
        return their_failure(parsed, folder)
    nodes = parsed.result.nodes.values()
    ours = {node.name for node in nodes if node.package_name != ANALYSIS_SCHEMA}
    for node in nodes:
        if node.package_name != ANALYSIS_SCHEMA or node.resource_type != "model":
            continue
        file = folder / node.original_file_path
        if node.schema != ANALYSIS_SCHEMA:
            message = f"Your model {file} sets a schema. Yours all go in {ANALYSIS_SCHEMA}."
            return DbtFailure(message=message, is_explained=True)
        if node.name in ours and node.unique_id in node.depends_on.nodes:
            message = (
                f"Your model {file} has the name of one of salmonrun's, and so refers to itself. "
                f"Rename it, or write ref('salmonrun', '{node.name}')."
            )
            return DbtFailure(message=message, is_explained=True)
    return None


def their_failure(outcome: Any, folder: Path) -> DbtFailure | None:
    """A test of theirs that only warns is shown, and the build goes on."""
    lines, queries = [], {}
    for result in getattr(outcome.result, "results", []):
        kind = result.node.resource_type.replace("_", " ")
        place = f"Your {kind} {result.node.name}, in {folder / result.node.original_file_path},"
        if result.status == "warn":
            say(f"{place} warns: {result.message}")
        elif result.status in ("error", "fail"):
            lines.append(f"{place} failed: {result.message}")
            if result.status == "fail" and result.node.resource_type == "test":
                queries[result.node.name] = result.node.compiled_code
    if outcome.success:
        return None
    message = "\n".join(lines) or f"Your models in {folder} cannot be read. {outcome.exception}"
    return DbtFailure(message=message, is_explained=True, failed_test_queries=queries)


def failed_nodes(outcome: Any) -> list[Any]:
    results = getattr(outcome.result, "results", [])
    return [node for node in results if node.status in ("error", "fail")]


def our_failure(outcome: Any) -> DbtFailure:
    details = [f"{node.node.name}: {node.message}" for node in failed_nodes(outcome)]
    message = "\n".join(details) or str(outcome.exception)
    # dbt hands back a Python model's exception only as text.
    for kind in (errors.SalmonrunError, errors.DataError, errors.UsageError):
        _, found, explanation = message.rpartition(f"{kind.__module__}.{kind.__name__}: ")
        if found:
            return DbtFailure(
                message=explanation.strip(), is_explained=True, exit_status=kind.exit_status
            )
    tests = [node.node for node in failed_nodes(outcome) if node.status == "fail"]
    return DbtFailure(message=message, failed_test_queries={t.name: t.compiled_code for t in tests})
