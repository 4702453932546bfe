"""The process in which dbt runs, with the work folder as its current one.

In the build's own process dbt would keep the file locked.
"""

import errno
import hashlib
import os
import shutil
import signal
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from filelock import FileLock
from platformdirs import user_cache_path

from salmonrun import __version__
from salmonrun.core import errors
from salmonrun.runtime.collector import collect_rarely
from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.runtime.saving import keep_in_cache
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.analysis import model_files
from salmonrun.warehouse.dbt_request import (
    ANALYSIS_PROJECT,
    FAILURE_FILE,
    INPUT_CHECKS,
    NO_ROOM_STATUS,
    PARENT_LOCK_FILE,
    REQUEST_FILE,
    DbtFailure,
    DbtRequest,
)
from salmonrun.warehouse.file import ANALYSIS_SCHEMA

_INPUT_TEST = "inputs_have_no_errors"
# Unit tests and generic tests check our SQL and not the user's data, so plain dbt alone runs them.
_NOT_IN_A_BUILD = ("--exclude", "resource_type:seed", "test_type:unit", "test_type:generic")


def main() -> None:
    # The parent handles Ctrl+C, and ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    collect_rarely()
    request = DbtRequest.model_validate_json(Path(REQUEST_FILE).read_bytes())
    try:
        if failure := _run(request):
            Path(FAILURE_FILE).write_text(failure.model_dump_json(), encoding="utf-8")
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise SystemExit(NO_ROOM_STATUS) from None
        raise


def _end_with_parent() -> None:
    """The system frees the parent's lock however the parent ends."""
    with suppress(OSError):
        FileLock(Path(PARENT_LOCK_FILE).resolve()).acquire(poll_interval=0.25)
    os._exit(1)


def _run(request: DbtRequest) -> DbtFailure | None:
    theirs = None
    if request.models_dir:
        # Parsed first, so that a slip of theirs does not wait for the estimates.
        theirs = _Project(Path(ANALYSIS_PROJECT).resolve())
        if failure := _unfit_models(theirs.parse(), request.models_dir):
            return failure
    ours = _Project(PROJECT_DIR)
    outcome = ours.parse()
    if outcome.success:
        outcome = ours.invoke("build", "--select", INPUT_CHECKS, *_NOT_IN_A_BUILD)
    if [node.node.name for node in _failed_nodes(outcome)] == [_INPUT_TEST]:
        return None  # The parent reads the errors from the findings.
    if outcome.success and request.select:
        select = ["--select", *request.select]
        outcome = ours.invoke("run", *select, "--exclude", INPUT_CHECKS, "--fail-fast")
        if outcome.success:
            outcome = ours.invoke("test", *select, *_NOT_IN_A_BUILD)
    if not outcome.success:
        return _failure(outcome)
    if theirs and request.models_dir:
        select = ["--select", f"package:{ANALYSIS_SCHEMA}", "--indirect-selection", "empty"]
        return _their_failure(theirs.invoke("build", *select), request.models_dir)
    return None


class _Project:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._kind = "own" if folder == PROJECT_DIR else ANALYSIS_PROJECT
        self._target = Path(f"target-{self._kind}").resolve()
        self._manifest = None

    def invoke(self, *arguments: str) -> Any:
        from dbt.cli.main import dbtRunner

        return dbtRunner(self._manifest).invoke(
            [
                *arguments,
                *("--project-dir", str(self._folder), "--profiles-dir", str(self._folder)),
                *("--target-path", str(self._target), "--log-path", str(Path.cwd())),
                *("--log-level", "none", "--log-level-file", "none"),
                *("--no-write-json", "--no-populate-cache", "--no-send-anonymous-usage-stats"),
            ]
        )

    def parse(self) -> Any:
        """Parse the project, from this install's last parse where there is one."""
        install = f"{PROJECT_DIR} {__version__} {self._kind}"
        # dbt's partial parse does not always recover from a model that has come or gone.
        files = [] if self._kind == "own" else model_files(self._folder)
        names = str(sorted(file.relative_to(self._folder) for file in files))
        stem = f"parse-{_digest(install)}"
        kept = user_cache_path("salmonrun", appauthor=False) / f"{stem}-{_digest(names)}.msgpack"
        parse_file = self._target / "partial_parse.msgpack"
        self._target.mkdir()
        with suppress(OSError):
            shutil.copyfile(kept, parse_file)
        parsed = self.invoke("parse")
        if not parsed.success:
            parsed = self.invoke("parse", "--no-partial-parse")
        if parsed.success:
            self._manifest = parsed.result
            # Without a writable cache folder each build only takes longer.
            with suppress(OSError):
                keep_in_cache(kept, parse_file.read_bytes())
                for stale in set(kept.parent.glob(f"{stem}*.msgpack")) - {kept}:
                    stale.unlink()
        return parsed


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _unfit_models(parsed: Any, folder: Path) -> DbtFailure | None:
    if not parsed.success:
        return _their_failure(parsed, folder)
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


def _their_failure(outcome: Any, folder: Path) -> DbtFailure | None:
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


def _failed_nodes(outcome: Any) -> list[Any]:
    results = getattr(outcome.result, "results", [])
    return [node for node in results if node.status in ("error", "fail")]


def _failure(outcome: Any) -> DbtFailure:
    details = [f"{node.node.name}: {node.message}" for node in _failed_nodes(outcome)]
    message = "\n".join(details) or str(outcome.exception)
    # dbt hands back a Python model's exception only as text.
    for kind in (errors.SalmonrunError, errors.DataError, errors.UsageError):
        _, found, explanation = message.rpartition(f"{kind.__module__}.{kind.__name__}: ")
        if found:
            return DbtFailure(
                message=explanation.strip(), is_explained=True, exit_status=kind.exit_status
            )
    tests = [node.node for node in _failed_nodes(outcome) if node.status == "fail"]
    return DbtFailure(message=message, failed_test_queries={t.name: t.compiled_code for t in tests})


if __name__ == "__main__":
    main()
