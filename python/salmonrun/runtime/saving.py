"""Writing files so that they are either whole or not there.

Every rename and every scratch folder in the product goes through this module.
"""

import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from salmonrun.core.errors import SalmonrunError, UsageError

_Result = TypeVar("_Result")

_PAUSES_SECONDS = (0.05, 0.1, 0.25, 0.5, 1, 1, 2)
_KEEP_UNUSED_SECONDS = 30 * 24 * 3600
_HASH = re.compile(r"\.?[0-9a-f]{8,}\.")  # how the name of anything that we cached begins


def patiently(
    action: Callable[[], _Result],
    is_held: Callable[[Exception], bool] = lambda error: isinstance(error, PermissionError),
) -> _Result:
    """On Windows a virus scanner or OneDrive holds a file for a moment after it is written."""
    for pause in _PAUSES_SECONDS:
        try:
            return action()
        except Exception as error:
            if not is_held(error):
                raise
        time.sleep(pause)
    return action()


def replace_patiently(source: Path, target: Path) -> None:
    patiently(lambda: source.replace(target))


def remove_patiently(path: Path) -> None:
    patiently(lambda: path.unlink(missing_ok=True))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"{folder} cannot be made a folder: {error.strerror}.") from error


@contextmanager
def scratch_folder(parent: Path | None = None, prefix: str = "salmonrun-") -> Iterator[Path]:
    """A new folder, removed afterwards. In `parent`, it has the permissions of any folder there.

    On Windows a `TemporaryDirectory` admits only its owner, and a file that is moved out of it
    stays so. Without a parent the folder is private, and nothing should be moved out of it.
    """
    folder = (parent or Path(tempfile.gettempdir())) / f"{prefix}{secrets.token_hex(4)}"
    folder.mkdir(0o777 if parent else 0o700)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def keep_in_cache(target: Path, content: bytes) -> bool:
    """Whether it could be kept. A cache only saves time, so a failure is no error."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with _draft_beside(target) as draft:
            draft.write_bytes(content)
            replace_patiently(draft, target)
    except OSError:
        return False
    return True


def prune_cache(folder: Path, suffix: str) -> None:
    """Drop the entries, and the drafts of killed builds, that nothing has touched for a month."""
    oldest_kept = time.time() - _KEEP_UNUSED_SECONDS
    for path in [*folder.glob(f"*{suffix}"), *folder.glob("*.partial")]:
        with suppress(OSError):
            if _HASH.match(path.name) and path.stat().st_mtime < oldest_kept:
                path.unlink()


@contextmanager
def saved_whole(target: Path) -> Iterator[Path]:
    """A path to write to, which takes the target's place when the block ends well."""
    if not target.parent.is_dir():
        raise UsageError(f"The folder {target.parent} does not exist.")
    with explained(target), _draft_beside(target) as draft:
        yield draft
        replace_patiently(draft, target)


def save_together(contents: Mapping[Path, bytes]) -> None:
    with saved_together(contents) as drafts:
        for target, content in contents.items():
            with explained(target):
                drafts[target].write_bytes(content)


@contextmanager
def saved_together(targets: Iterable[Path]) -> Iterator[dict[Path, Path]]:
    """A path to write to for each target. They all take their places, or else none does.

    Missing folders are made, and after a failure or Ctrl+C they are gone again.
    """
    with ExitStack() as remove_folders, ExitStack() as scratch:
        drafts = {}
        for target in targets:
            for folder in reversed(target.parents):
                if not folder.is_dir():
                    make_folder(folder)
                    remove_folders.callback(_quietly, folder.rmdir)
            with explained(target):
                drafts[target] = scratch.enter_context(_draft_beside(target))
        yield drafts
        with ExitStack() as put_back:
            for target, draft in drafts.items():
                with explained(target):
                    old = None
                    if target.exists():
                        old = scratch.enter_context(_draft_beside(target))
                        patiently(partial(shutil.copy2, target, old))
                    put_back.callback(_put_back, target, draft, old)
                    replace_patiently(draft, target)
            put_back.pop_all()
        remove_folders.pop_all()


def _put_back(target: Path, draft: Path, old: Path | None) -> None:
    if not draft.exists():
        _quietly(lambda: replace_patiently(old, target) if old else remove_patiently(target))


def _quietly(action: Callable[[], object]) -> None:
    with suppress(OSError):
        action()


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    """The name is short whatever the target's is, since Windows allows a path 259 characters."""
    draft = target.with_name(f".{secrets.token_hex(4)}.partial")
    draft.touch(exist_ok=False)
    try:
        yield draft
    finally:
        _quietly(lambda: remove_patiently(draft))


@contextmanager
def explained(target: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        raise SalmonrunError(
            f"{target} cannot be written: it is open in another program, or you lack permission."
        ) from error
    except OSError as error:
        raise SalmonrunError(f"{target} cannot be written: {error.strerror or error}.") from error
