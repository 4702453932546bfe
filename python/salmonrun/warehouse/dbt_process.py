"""The process in which dbt runs, with the work folder as its current one.

In the build's own process dbt would keep the file locked. Here it also gets ready while the build
is still reading the folder.
"""

import errno
import faulthandler
import importlib
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from salmonrun.runtime.collector import collect_rarely
from salmonrun.runtime.deferring import import_in_turn
from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.warehouse.dbt_import import import_dbt
from salmonrun.warehouse.dbt_request import (
    ANALYSIS_PROJECT,
    DONE_FILE,
    FAILURE_FILE,
    LOADED_FILE,
    NO_ROOM_STATUS,
    PARENT_LOCK_FILE,
    REQUEST_FILE,
    DbtFailure,
    DbtRequest,
)

_INPUT_CHECKS = "+int_input_findings"
# What the fits will want, if a large folder leaves time to import it.
_LIKELY_IMPORTS = ("scipy.special", "scipy.sparse", "scipy.optimize", "numba")
_ERRORS = "select count(*) from intermediate.int_input_findings where severity = 'error'"


def main() -> None:
    # The parent handles Ctrl+C, and ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    faulthandler.enable()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    collect_rarely()
    try:
        if failure := _outcome(DbtRequest.model_validate_json(Path(REQUEST_FILE).read_bytes())):
            Path(FAILURE_FILE).write_text(failure.model_dump_json(), encoding="utf-8")
        Path(DONE_FILE).touch()
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise SystemExit(NO_ROOM_STATUS) from None
        raise


def _end_with_parent() -> None:
    """The system frees the parent's lock however the parent ends."""
    with suppress(OSError):
        FileLock(Path(PARENT_LOCK_FILE).resolve()).acquire(poll_interval=0.25)
    os._exit(1)


def _outcome(request: DbtRequest) -> DbtFailure | None:
    try:
        import_dbt()
    except Exception as error:
        message = (
            f"dbt cannot be loaded on Python {sys.version.split()[0]}: {type(error).__name__}: "
            f"{error}\nInstall salmonrun again in a new environment, as its README describes."
        )
        return DbtFailure(message=message, is_explained=True)
    try:
        return _run(request)
    except Exception as error:
        if isinstance(error, OSError) and error.errno == errno.ENOSPC:
            raise
        return DbtFailure(message=traceback.format_exc())
    finally:
        if executors := sys.modules.get("salmonrun.jobs.executors"):
            executors.dismiss_workers()


def _run(request: DbtRequest) -> DbtFailure | None:
    from salmonrun.warehouse.blank import keep_blank
    from salmonrun.warehouse.dbt_failures import our_failure, their_failure, unfit_models
    from salmonrun.warehouse.dbt_project import Project
    from salmonrun.warehouse.file import ANALYSIS_SCHEMA, open_for_building
    from salmonrun.warehouse.idle import sparing_idle_nodes

    theirs = None
    if request.models_dir:
        # Parsed first, so that a slip of theirs does not wait for the estimates.
        theirs = Project(Path(ANALYSIS_PROJECT).resolve())
        if failure := unfit_models(theirs.parse(), request.models_dir):
            return failure
    ours = Project(PROJECT_DIR)
    if failed := ours.prepare():
        return our_failure(failed)
    _await_loading(_LIKELY_IMPORTS if request.select else ())
    import_in_turn()
    threads = ["--threads", str(request.threads)]
    with open_for_building() as connection:
        with sparing_idle_nodes(connection) as new_tables:
            outcome = ours.invoke("run", "--select", _INPUT_CHECKS, *threads)
            # The parent reads the errors from the findings.
            goes_on = outcome.success and not connection.sql(_ERRORS).fetchall()[0][0]
            if goes_on and request.select:
                select = ["--select", *request.select, *threads]
                outcome = ours.invoke("run", *select, "--exclude", _INPUT_CHECKS, "--fail-fast")
                if outcome.success:
                    outcome = ours.invoke("test", *select)
        if not outcome.success:
            return our_failure(outcome)
        ours.keep()
        if new_tables:
            keep_blank(connection, Path())
    if goes_on and theirs and request.models_dir:
        select = ["--select", f"package:{ANALYSIS_SCHEMA}", "--indirect-selection", "empty"]
        return their_failure(theirs.invoke("build", *select), request.models_dir)
    return None


def _await_loading(likely_imports: Sequence[str]) -> None:
    importlib.import_module("salmonrun.warehouse.models")
    for module in likely_imports:
        if not Path(LOADED_FILE).exists():
            importlib.import_module(module)
    while not Path(LOADED_FILE).exists():
        time.sleep(0.005)


if __name__ == "__main__":
    main()
