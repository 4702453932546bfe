"""Putting a new warehouse in the place of the old one, so that a failure loses nothing."""

import glob
import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from salmonrun.core.errors import SalmonrunError
from salmonrun.runtime.saving import patiently, remove_patiently, replace_patiently, scratch_folder
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.file import (
    ANALYSIS_SCHEMA,
    WarehouseInUseError,
    connect_patiently,
    open_warehouse,
)

_BUILT = "intermediate.built_objects"
_OUR_SCHEMAS = ("raw", "staging", "intermediate", "main")
_OBJECTS = """
    select schema_name || '.' || table_name as name from duckdb_tables()
    union all
    select schema_name || '.' || view_name from duckdb_views() where not internal
    union all
    select schema_name || '.' || function_name from duckdb_functions() where not internal
"""


@contextmanager
def work_folder(target: Path) -> Iterator[Path]:
    """A folder on the target's disk, for the one build that may write the target."""
    try:
        lock = FileLock(target.with_name(f".{target.name}.lock")).acquire(timeout=0)
    except Timeout:
        raise SalmonrunError(
            f"Another build is writing {target}. Wait for it, or name another file with --db."
        ) from None
    with lock:
        # Short however long the target's name is, for Windows. Earlier releases used the name.
        prefix = f".{zlib.crc32(os.fsencode(target.name)):x}.building-"
        for start in (prefix, f".{target.name}.building-"):
            for abandoned in target.parent.glob(f"{glob.escape(start)}*"):
                shutil.rmtree(abandoned, ignore_errors=True)
        with scratch_folder(target.parent, prefix) as folder:
            yield folder


def replace_warehouse(built: Path, target: Path, build_hash: str, has_models: bool) -> None:
    with connect_patiently(built) as connection:
        connection.execute("update build_info set build_hash = ?", [build_hash])
        connection.execute(f"create table {_BUILT} as {_OBJECTS}")
    with patiently(lambda: built.open("r+b")) as stream:
        os.fsync(stream.fileno())
    if target.exists():
        _keep_users_own_objects(target, has_models)
        shutil.copymode(target, built)
    try:
        # A log left by a crashed client must never be replayed on the new file.
        remove_patiently(_log_of(target))
        replace_patiently(built, target)
    except PermissionError as error:
        raise WarehouseInUseError(target) from error


def _log_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")


def _keep_users_own_objects(target: Path, has_models: bool) -> None:
    """Keep a copy of the old file if it has tables, views or macros that the new one will lack."""
    with open_warehouse(target) as connection:
        names = {name for (name,) in connection.sql(_OBJECTS).fetchall()}
        if _BUILT in names:
            built = {name for (name,) in connection.sql(f"select name from {_BUILT}").fetchall()}
        else:
            built = _known_to_dbt(names)
    models = {name for name in built if name.startswith(f"{ANALYSIS_SCHEMA}.")}
    left_out = [] if has_models else sorted(models & names)
    own = sorted(names - built - {_BUILT})
    if not (own or left_out):
        return
    kept = target.with_stem(f"{target.stem}-{datetime.now():%Y%m%d-%H%M%S}")
    shutil.copy2(target, kept)
    if _log_of(target).exists():
        shutil.copy2(_log_of(target), _log_of(kept))
    if own:
        say(f"The old warehouse holds your own {', '.join(own)}, so it is kept as {kept}")
    if left_out:
        say(
            f"Your models {', '.join(left_out)} were left out, as this build has no --models. "
            f"The old warehouse, which has them, is kept as {kept}"
        )


def _known_to_dbt(names: set[str]) -> set[str]:
    """Plain dbt keeps no list, but another project's tables stand in schemas that are not ours."""
    return {name for name in names if name.partition(".")[0] in _OUR_SCHEMAS}
