"""Checking a folder, and building it into a warehouse."""

import errno
import importlib.util
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import duckdb

from salmonrun.core.errors import DataError, SalmonrunError, UsageError
from salmonrun.core.findings import Finding
from salmonrun.core.randomness import DEFAULT_SEED
from salmonrun.inputs.files import existing_folder
from salmonrun.jobs.options import JobOptions, machine_cores
from salmonrun.runtime.project import SEEDS_DIR
from salmonrun.runtime.saving import scratch_folder
from salmonrun.runtime.terminal import say
from salmonrun.warehouse import pipeline
from salmonrun.warehouse.file import DEFAULT_PATH, WAREHOUSE_FILE, open_warehouse
from salmonrun.warehouse.pipeline import ALL_MODELS, BuildOptions
from salmonrun.warehouse.provenance import InputFile, build_hash, hash_files, hash_inputs
from salmonrun.warehouse.replacing import replace_warehouse, work_folder

# As Linux, macOS and Windows word it; DuckDB and dbt pass on only the text.
_DISK_FULL = (
    os.strerror(errno.ENOSPC),
    os.strerror(errno.EFBIG),
    "not enough space",
    "quota exceeded",
)


def check(folder: str | Path, *, data_docs: str | Path | None = None) -> list[Finding]:
    """Every problem in a folder's tables. Nothing is estimated, and nothing is written there.

    `data_docs` names a folder for Great Expectations' suites and pages.
    """
    options = BuildOptions(
        jobs=JobOptions(processes=machine_cores()),
        data_docs_dir=None if data_docs is None else Path(data_docs),
    )
    with (
        _explained_disk_errors(),
        scratch_folder() as work_dir,
    ):
        return pipeline.run_pipeline(existing_folder(Path(folder)), work_dir, options, select=())


def build(
    folder: str | Path | None = None,
    db: str | Path = DEFAULT_PATH,
    *,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    models: str | Path | None = None,
) -> Path:
    """Build a folder, or else the published studies, into the warehouse `db`, and return its path.

    `jobs` is the number of cores to use, by default all. `models` names a folder of your own dbt
    models. Raises `DataError`, with the findings, where the data has errors.
    After any failure the previous warehouse is as it was.
    """
    options = BuildOptions(
        seed,
        jobs=JobOptions(processes=jobs or machine_cores(), scheduler=scheduler),
        models_dir=None if models is None else Path(models),
    )
    return build_warehouse(folder, db, options, force)


def build_warehouse(
    folder: str | Path | None, db: str | Path, options: BuildOptions, force: bool
) -> Path:
    folder = SEEDS_DIR if folder is None else existing_folder(Path(folder))
    target = Path(db).resolve()
    if not target.parent.is_dir():
        raise UsageError(f"The folder for the warehouse, {target.parent}, does not exist.")
    if options.jobs.scheduler and not importlib.util.find_spec("distributed"):
        raise UsageError('--scheduler needs the dask extra: pip install ".[dask]"')
    with _explained_disk_errors():
        models_dir = options.models_dir
        own_files = _hash_models(models_dir) if models_dir else ()
        previous_hash = _stored_hash(target)
        with work_folder(target) as work_dir:
            inputs = hash_inputs(folder)
            new_hash = build_hash(inputs, options.seed, own_files)
            if previous_hash == new_hash and not force:
                say(f"Nothing has changed since {db} was built")
                return target
            cache_dir = target.with_name(f"{target.name}.cache")
            options = replace(
                options, inputs=inputs, jobs=replace(options.jobs, cache_dir=cache_dir)
            )
            findings = pipeline.run_pipeline(folder, work_dir, options, ALL_MODELS)
            if any(finding.severity == "error" for finding in findings):
                raise DataError("The data has errors, so no warehouse was written.", findings)
            replace_warehouse(work_dir / WAREHOUSE_FILE, target, new_hash, bool(models_dir))
            from salmonrun.jobs.cache import prune  # Imports pandas, so not before dbt starts.

            prune(cache_dir)
    say(f"Wrote {db}")
    return target


def _hash_models(folder: Path) -> tuple[InputFile, ...]:
    from salmonrun.warehouse.analysis import model_files

    return hash_files(model_files(folder), folder)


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
