"""Checking a folder, and building it into a warehouse."""

import errno
import importlib.util
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from salmonrun.errors import DataError, SalmonrunError, UsageError
from salmonrun.findings import Finding
from salmonrun.jobs.options import JobOptions
from salmonrun.project import SEEDS_DIR
from salmonrun.randomness import DEFAULT_SEED
from salmonrun.terminal import say
from salmonrun.warehouse.file import DEFAULT_PATH, open_warehouse
from salmonrun.warehouse.provenance import InputFile, build_hash, hash_inputs
from salmonrun.warehouse.replacing import replace_warehouse, work_folder

# As Linux, macOS and Windows word it; DuckDB and dbt pass on only the text.
_DISK_FULL = (
    os.strerror(errno.ENOSPC),
    os.strerror(errno.EFBIG),
    "not enough space",
    "quota exceeded",
)


def check(folder: str | Path) -> list[Finding]:
    """Every problem in a folder's tables. Nothing is estimated, and nothing is written there."""
    from salmonrun.warehouse.context import BuildContext
    from salmonrun.warehouse.pipeline import run_pipeline

    with (
        _explained_disk_errors(),
        tempfile.TemporaryDirectory(prefix="salmonrun-", ignore_cleanup_errors=True) as work_dir,
    ):
        return run_pipeline(_existing_folder(folder), Path(work_dir), BuildContext(), select=())


def build(
    folder: str | Path | None = None,
    db: str | Path = DEFAULT_PATH,
    *,
    seed: int = DEFAULT_SEED,
    jobs: int = 1,
    scheduler: str | None = None,
    force: bool = False,
) -> Path:
    """Build a folder, or else the published studies, into the warehouse `db`, and return its path.

    Raises `DataError`, with the findings, where the data has errors. After any failure the
    previous warehouse is as it was.
    """
    folder = SEEDS_DIR if folder is None else _existing_folder(folder)
    target = Path(db).resolve()
    if not target.parent.is_dir():
        raise UsageError(f"The folder for the warehouse, {target.parent}, does not exist.")
    if scheduler and not importlib.util.find_spec("distributed"):
        raise UsageError('--scheduler needs the dask extra: pip install ".[dask]"')
    with _explained_disk_errors():
        previous_hash = _stored_hash(target)
        with work_folder(target) as work_dir:
            inputs = hash_inputs(folder)
            if previous_hash == build_hash(inputs, seed) and not force:
                say(f"Nothing has changed since {db} was built")
                return target
            options = JobOptions(target.with_name(f"{target.name}.cache"), jobs, scheduler)
            _build_and_replace(folder, work_dir, target, inputs, seed, options)
    say(f"Wrote {db}")
    return target


def _build_and_replace(
    folder: Path,
    work_dir: Path,
    target: Path,
    inputs: tuple[InputFile, ...],
    seed: int,
    options: JobOptions,
) -> None:
    # These take seconds to import, which a build with nothing to do is spared.
    from salmonrun.jobs.cache import prune
    from salmonrun.warehouse.context import BuildContext
    from salmonrun.warehouse.dbt_request import WAREHOUSE_FILE
    from salmonrun.warehouse.pipeline import ALL_MODELS, run_pipeline

    context = BuildContext(seed=seed, inputs=inputs, job_options=options)
    findings = run_pipeline(folder, work_dir, context, ALL_MODELS)
    if any(finding.severity == "error" for finding in findings):
        raise DataError("The data has errors, so no warehouse was written.", findings)
    replace_warehouse(work_dir / WAREHOUSE_FILE, target)
    if options.cache_dir:
        prune(options.cache_dir)


def _existing_folder(folder: str | Path) -> Path:
    path = Path(folder)
    if not path.is_dir():
        problem = "is a file; name the folder that holds it" if path.exists() else "does not exist"
        raise UsageError(f"{path} {problem}.")
    return path


def _stored_hash(target: Path) -> str | None:
    """Opening the file also refuses one that is no warehouse, or is in use."""
    if not target.exists():
        return None
    try:
        with open_warehouse(target) as connection:
            return connection.sql("select build_hash from build_info").fetchall()[0][0]
    except UsageError as error:
        raise UsageError(f"{error} It is left as it is; name another file with --db.") from error


@contextmanager
def _explained_disk_errors() -> Iterator[None]:
    try:
        yield
    except (DataError, UsageError):
        raise
    except (OSError, duckdb.Error, SalmonrunError) as error:
        if any(sign in str(error) for sign in _DISK_FULL):
            raise SalmonrunError(
                "The disk is full. Free some space and try again; any previous warehouse is "
                "unchanged."
            ) from error
        if isinstance(error, OSError | duckdb.IOException):
            raise SalmonrunError(f"A file could not be read or written: {error}") from error
        raise
