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

from salmonrun import __version__, errors
from salmonrun.collector import collect_rarely
from salmonrun.project import PROJECT_DIR
from salmonrun.warehouse.context import set_build_context
from salmonrun.warehouse.dbt_request import (
    FAILURE_FILE,
    INPUT_CHECKS,
    NO_ROOM_STATUS,
    PARENT_LOCK_FILE,
    REQUEST_FILE,
    DbtFailure,
    DbtRequest,
)

_INPUT_TEST = "inputs_have_no_errors"
_PARSE_FILE = Path("target", "partial_parse.msgpack")


def main() -> None:
    # The parent handles Ctrl+C, and ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    collect_rarely()
    request = DbtRequest.model_validate_json(Path(REQUEST_FILE).read_bytes())
    set_build_context(request.context)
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
    parsed = _parse()
    if not parsed.success:
        return _failure(parsed)
    manifest = parsed.result
    checks = ["--select", INPUT_CHECKS, "--exclude", "resource_type:seed"]
    outcome = _invoke(manifest, "build", *checks, "--indirect-selection", "cautious")
    if [node.node.name for node in _failed_nodes(outcome)] == [_INPUT_TEST]:
        return None  # The parent reads the errors from the findings.
    if outcome.success and request.select:
        select = ["--select", *request.select]
        outcome = _invoke(manifest, "run", *select, "--exclude", INPUT_CHECKS, "--fail-fast")
        if outcome.success:
            outcome = _invoke(manifest, "test", *select, "--indirect-selection", "cautious")
    return None if outcome.success else _failure(outcome)


def _invoke(manifest: Any, *arguments: str) -> Any:
    from dbt.cli.main import dbtRunner

    return dbtRunner(manifest).invoke(
        [
            *arguments,
            *("--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR)),
            *("--target-path", str(_PARSE_FILE.parent.resolve()), "--log-path", str(Path.cwd())),
            *("--log-level", "none", "--log-level-file", "none"),
            *("--no-write-json", "--no-populate-cache", "--no-send-anonymous-usage-stats"),
        ]
    )


def _parse() -> Any:
    """Parse the project, from this install's last parse where there is one."""
    install = hashlib.sha256(f"{PROJECT_DIR} {__version__}".encode()).hexdigest()[:16]
    kept = user_cache_path("salmonrun", appauthor=False) / f"parse-{install}.msgpack"
    _PARSE_FILE.parent.mkdir()
    with suppress(OSError):
        shutil.copyfile(kept, _PARSE_FILE)
    parsed = _invoke(None, "parse")
    if not parsed.success:
        parsed = _invoke(None, "parse", "--no-partial-parse")
    if parsed.success:
        # Without a writable cache folder each build only takes longer.
        with suppress(OSError):
            kept.parent.mkdir(parents=True, exist_ok=True)
            Path(shutil.copyfile(_PARSE_FILE, f"{kept}.{os.getpid()}")).replace(kept)
    return parsed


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
    tests = [node.node.compiled_code for node in _failed_nodes(outcome) if node.status == "fail"]
    return DbtFailure(message=message, failed_test_queries=tuple(tests))


if __name__ == "__main__":
    main()
