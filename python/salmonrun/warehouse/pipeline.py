"""A folder through reading, checks and dbt, into a new file in a work folder."""

import errno
import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
from filelock import FileLock
from pydantic import TypeAdapter

from salmonrun.core.errors import SalmonrunError, UsageError
from salmonrun.core.findings import Finding
from salmonrun.core.randomness import DEFAULT_SEED
from salmonrun.inputs.folder import read_folder
from salmonrun.inputs.gaps import Gap, without_untrue
from salmonrun.jobs.options import JobOptions
from salmonrun.runtime.project import SEEDS_DIR
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.analysis import write_project
from salmonrun.warehouse.dbt_request import (
    ANALYSIS_PROJECT,
    FAILURE_FILE,
    JOB_OPTIONS_VARIABLE,
    NO_ROOM_STATUS,
    PARENT_LOCK_FILE,
    REQUEST_FILE,
    DbtFailure,
    DbtRequest,
)
from salmonrun.warehouse.file import WAREHOUSE_FILE, read_findings
from salmonrun.warehouse.loading import WRITE_CONFIG, load_raw_tables
from salmonrun.warehouse.provenance import InputFile
from salmonrun.warehouse.record import FolderRecord, setting_values

ALL_MODELS = ("package:salmonrun",)

_FAILING_ROWS_SHOWN = 5
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_FIXED = {"DO_NOT_TRACK": "1", "PYTHONUTF8": "1"}


@dataclass(frozen=True)
class BuildOptions:
    seed: int = DEFAULT_SEED
    inputs: tuple[InputFile, ...] = ()
    jobs: JobOptions = field(default_factory=JobOptions)
    models_dir: Path | None = None
    data_docs_dir: Path | None = None


def run_pipeline(
    folder: Path, work_dir: Path, options: BuildOptions, select: Sequence[str]
) -> list[Finding]:
    """Check the folder and, where it has no errors, build the models that `select` names.

    Leaves the warehouse in `work_dir`, and returns the findings about the inputs.
    """
    path = work_dir / WAREHOUSE_FILE
    if options.models_dir:
        write_project(options.models_dir, work_dir / ANALYSIS_PROJECT)
    gaps, own = _read_and_load(folder, path, options)
    say("Checking the tables against each other" + (", then estimating" if select else ""))
    _run_dbt(
        work_dir, DbtRequest(select=tuple(select), models_dir=options.models_dir), options.jobs
    )
    with duckdb.connect(str(path), config=WRITE_CONFIG) as connection:
        connection.execute("checkpoint")
        return without_untrue(
            read_findings(connection, "intermediate.int_input_findings"), gaps, own
        )


def _read_and_load(
    folder: Path, path: Path, options: BuildOptions
) -> tuple[dict[str, Gap], list[Finding]]:
    say(f"Reading {folder}")
    checked = read_folder(folder, options.data_docs_dir)
    record = FolderRecord(
        seed=options.seed,
        settings=setting_values(checked.settings),
        inputs=options.inputs,
        reader_findings=tuple(checked.findings),
        headers=tuple(checked.headers),
        is_published=folder == SEEDS_DIR,
    )
    load_raw_tables(path, checked.tables, record)
    sizes = [len(table) for table in checked.tables.values() if len(table)]
    say(f"Rows read: {sum(sizes):,}. Tables with rows: {len(sizes)}.")
    return checked.gaps, checked.findings


def _run_dbt(work_dir: Path, request: DbtRequest, jobs: JobOptions) -> None:
    (work_dir / REQUEST_FILE).write_text(request.model_dump_json(), encoding="utf-8")
    job_options = {JOB_OPTIONS_VARIABLE: TypeAdapter(JobOptions).dump_json(jobs).decode()}
    with FileLock(work_dir / PARENT_LOCK_FILE):
        process = subprocess.run(
            [sys.executable, "-m", "salmonrun.warehouse.dbt_process"],
            cwd=work_dir,
            env=_dbt_environment() | job_options,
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
    own = ("DBT_", "SALMONRUN_DB")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    if python_path := environment.get("PYTHONPATH"):
        entries = [str(Path(entry).resolve()) for entry in python_path.split(os.pathsep)]
        environment["PYTHONPATH"] = os.pathsep.join(entries)
    # The matrices are small: more threads only burn CPU, and change the last digits.
    return environment | dict.fromkeys(_THREAD_LIMITS, "1") | _FIXED


def _explain(failure: DbtFailure, path: Path) -> Exception:
    lines = [failure.message]
    # The failing rows name the season, which the user can then set aside to get the rest.
    for name, query in failure.failed_test_queries.items():
        with duckdb.connect(str(path), config=WRITE_CONFIG) as connection:
            rows = connection.sql(query).limit(_FAILING_ROWS_SHOWN)
            shown = [str(dict(zip(rows.columns, row, strict=True))) for row in rows.fetchall()]
        lines += [f"The first rows that fail {name}:", *shown]
    if failure.is_explained:
        is_wrong_call = failure.exit_status == UsageError.exit_status
        return (UsageError if is_wrong_call else SalmonrunError)("\n".join(lines))
    return SalmonrunError(
        "The build failed inside salmonrun, though your data passed its checks. Please report "
        "this, with the text below.\n" + "\n".join(lines)
    )
