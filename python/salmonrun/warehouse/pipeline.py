"""A folder through reading, checks and dbt, into a new file in a work folder."""

import errno
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import duckdb
from filelock import FileLock

from salmonrun.errors import SalmonrunError, UsageError
from salmonrun.findings import Finding
from salmonrun.inputs.folder import read_folder
from salmonrun.terminal import say
from salmonrun.warehouse.context import BuildContext
from salmonrun.warehouse.dbt_request import (
    FAILURE_FILE,
    NO_ROOM_STATUS,
    PARENT_LOCK_FILE,
    REQUEST_FILE,
    WAREHOUSE_FILE,
    DbtFailure,
    DbtRequest,
)
from salmonrun.warehouse.file import read_findings
from salmonrun.warehouse.loading import WRITE_CONFIG, load_raw_tables

ALL_MODELS = ("package:salmonrun",)

_FAILING_ROWS_SHOWN = 5
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_FIXED = {"DO_NOT_TRACK": "1", "PYTHONUTF8": "1"}


def run_pipeline(
    folder: Path, work_dir: Path, context: BuildContext, select: Sequence[str]
) -> list[Finding]:
    """Check the folder and, where it has no errors, build the models that `select` names.

    Leaves the warehouse in `work_dir`, and returns the findings about the inputs.
    """
    path = work_dir / WAREHOUSE_FILE
    context = _read_and_load(folder, path, context)
    say("Checking the tables against each other" + (", then estimating" if select else ""))
    _run_dbt(work_dir, DbtRequest(context=context, select=tuple(select)))
    with duckdb.connect(str(path), config=WRITE_CONFIG) as connection:
        connection.execute("checkpoint")
        return read_findings(connection, "intermediate.int_input_findings")


def _read_and_load(folder: Path, path: Path, context: BuildContext) -> BuildContext:
    say(f"Reading {folder}")
    checked = read_folder(folder)
    load_raw_tables(path, checked.tables)
    sizes = [len(table) for table in checked.tables.values() if len(table)]
    say(f"Rows read: {sum(sizes):,}. Tables with rows: {len(sizes)}.")
    read = {"settings": checked.settings, "reader_findings": tuple(checked.findings)}
    return context.model_copy(update=read)


def _run_dbt(work_dir: Path, request: DbtRequest) -> None:
    (work_dir / REQUEST_FILE).write_text(request.model_dump_json(), encoding="utf-8")
    with FileLock(work_dir / PARENT_LOCK_FILE):
        process = subprocess.run(
            [sys.executable, "-m", "salmonrun.warehouse.dbt_process"],
            cwd=work_dir,
            env=_dbt_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            check=False,
        )
    if process.returncode == NO_ROOM_STATUS:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    if process.returncode != 0:
        raise SalmonrunError(
            f"The models stopped part-way (status {process.returncode}), perhaps for want of "
            "memory or disk space."
        )
    if (work_dir / FAILURE_FILE).exists():
        failure = DbtFailure.model_validate_json((work_dir / FAILURE_FILE).read_bytes())
        raise _explain(failure, work_dir / WAREHOUSE_FILE)


def _dbt_environment() -> dict[str, str]:
    """The user's, less any settings for their own dbt projects."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    if python_path := environment.get("PYTHONPATH"):
        entries = [str(Path(entry).resolve()) for entry in python_path.split(os.pathsep)]
        environment["PYTHONPATH"] = os.pathsep.join(entries)
    # The matrices are small: more threads only burn CPU, and change the last digits.
    return environment | dict.fromkeys(_THREAD_LIMITS, "1") | _FIXED


def _explain(failure: DbtFailure, path: Path) -> Exception:
    if failure.is_explained:
        is_wrong_call = failure.exit_status == UsageError.exit_status
        return (UsageError if is_wrong_call else SalmonrunError)(failure.message)
    lines = [failure.message]
    # The failing rows name the season, which the user can then set aside to get the rest.
    for query in failure.failed_test_queries:
        with duckdb.connect(str(path), config=WRITE_CONFIG) as connection:
            rows = connection.sql(query).limit(_FAILING_ROWS_SHOWN)
            lines += [str(dict(zip(rows.columns, row, strict=True))) for row in rows.fetchall()]
    return SalmonrunError(
        "The build failed inside salmonrun, though your data passed its checks. Please report "
        "this, with the text below.\n" + "\n".join(lines)
    )
