"""Writing a file so that it is either whole or not there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from salmonrun.errors import SalmonrunError, UsageError


@contextmanager
def saved_whole(target: Path) -> Iterator[Path]:
    """A path to write to, which takes the target's place when the block ends well."""
    if not target.parent.is_dir():
        raise UsageError(f"The folder {target.parent} does not exist.")
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        partial.touch()
        yield partial
        partial.replace(target)
    except PermissionError as error:
        raise SalmonrunError(
            f"{target} cannot be written: it is open in another program, or you lack permission."
        ) from error
    except OSError as error:
        raise SalmonrunError(f"{target} cannot be written: {error.strerror}.") from error
    finally:
        partial.unlink(missing_ok=True)
