"""A build's side of its dbt process: starting it, waiting for it, and saying why it died."""

import errno
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock
from pydantic import TypeAdapter

from salmonrun.core.errors import SalmonrunError
from salmonrun.jobs.options import JobOptions
from salmonrun.warehouse.dbt_request import (
    DONE_FILE,
    FAILURE_FILE,
    JOB_OPTIONS_VARIABLE,
    LOADED_FILE,
    NO_ROOM_STATUS,
    PARENT_LOCK_FILE,
    REQUEST_FILE,
    DbtFailure,
    DbtRequest,
)

_Task = Callable[[], None]

_COMMAND = (sys.executable, "-m", "salmonrun.warehouse.dbt_process")
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_FIXED = {"DO_NOT_TRACK": "1", "PYTHONUTF8": "1"}

_NO_MEMORY = "as happens when memory runs out. Try a lower --jobs"
_CRASH = "a crash in compiled code. Please report this, with the lines above"
_CAUSES = {
    "SIGKILL": f"it was killed from outside, {_NO_MEMORY}",
    "SIGTERM": "another program asked it to end",
    "SIGXCPU": "it reached this account's limit on CPU time",
    "SIGILL": "a library uses an instruction that this processor lacks",
    **dict.fromkeys(("SIGSEGV", "SIGBUS", "SIGABRT", "SIGFPE"), _CRASH),
    # Windows
    "0xC0000017": f"Windows refused it memory, {_NO_MEMORY}",
    "0xC000012D": f"Windows refused it memory, {_NO_MEMORY}",
    "0xC000001D": "a library uses an instruction that this processor lacks",
    "0xC0000135": "a DLL that a library needs was not found",
    **dict.fromkeys(("0xC0000005", "0xC00000FD", "0xC0000409"), _CRASH),
}


@contextmanager
def dbt_process(
    work_dir: Path, request: DbtRequest, jobs: JobOptions
) -> Iterator[Callable[[_Task | None], DbtFailure | None]]:
    """Gives the function to call once the warehouse is loaded, which runs dbt to its end.

    With more than one core dbt starts at once, and gets ready in the meantime.
    """
    (work_dir / REQUEST_FILE).write_text(request.model_dump_json(), encoding="utf-8")
    job_options = {JOB_OPTIONS_VARIABLE: TypeAdapter(JobOptions).dump_json(jobs).decode()}

    process: subprocess.Popen[bytes] | None = None

    def start() -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            _COMMAND,
            cwd=work_dir,
            env=_environment() | job_options,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
        )

    def finish(meanwhile: _Task | None) -> DbtFailure | None:
        nonlocal process
        (work_dir / LOADED_FILE).touch()
        process = process or start()
        if meanwhile:
            meanwhile()
        # On Windows a wait without an end does not wake for Ctrl+C.
        while process.poll() is None:
            time.sleep(0.01)
        return _outcome(process.returncode, work_dir)

    with FileLock(work_dir / PARENT_LOCK_FILE):
        process = start() if jobs.processes > 1 else None
        try:
            yield finish
        finally:
            if process:
                process.kill()
                process.wait()


def _environment() -> dict[str, str]:
    """The user's, less any settings for their own dbt projects."""
    own = ("DBT_", "SALMONRUN_DB")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    if python_path := environment.get("PYTHONPATH"):
        entries = [str(Path(entry).resolve()) for entry in python_path.split(os.pathsep)]
        environment["PYTHONPATH"] = os.pathsep.join(entries)
    # The matrices are small: more threads only burn CPU, and change the last digits.
    return environment | dict.fromkeys(_THREAD_LIMITS, "1") | _FIXED


def _outcome(status: int, work_dir: Path) -> DbtFailure | None:
    if status == NO_ROOM_STATUS:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    if status or not (work_dir / DONE_FILE).exists():
        raise SalmonrunError(f"The process that runs the models stopped part-way: {cause(status)}.")
    if (work_dir / FAILURE_FILE).exists():
        return DbtFailure.model_validate_json((work_dir / FAILURE_FILE).read_bytes())
    return None


def cause(status: int) -> str:
    """Why a process ended with this status."""
    name = f"0x{status:08X}" if status > 255 else f"status {status}"
    with suppress(ValueError):
        name = signal.Signals(-status).name
    return f"{_CAUSES.get(name, 'what it printed above gives the cause')} ({name})"
