"""Writing a file so that it is either whole or not there."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from salmonrun.core.errors import SalmonrunError, UsageError

_REPLACE_TRIES = 12


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"{folder} cannot be made a folder: {error.strerror}.") from error


def replace_patiently(source: Path, target: Path) -> None:
    """On Windows a virus scanner or OneDrive holds a file for a moment after it is written."""
    for _ in range(_REPLACE_TRIES - 1):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(0.25)
    source.replace(target)


@contextmanager
def saved_whole(target: Path) -> Iterator[Path]:
    """A path to write to, which takes the target's place when the block ends well."""
    if not target.parent.is_dir():
        raise UsageError(f"The folder {target.parent} does not exist.")
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        partial.touch()
        yield partial
        replace_patiently(partial, target)
    except PermissionError as error:
        raise SalmonrunError(
            f"{target} cannot be written: it is open in another program, or you lack permission."
        ) from error
    except (OSError, duckdb.IOException) as error:
        raise SalmonrunError(f"{target} cannot be written: {error}") from error
    finally:
        partial.unlink(missing_ok=True)
