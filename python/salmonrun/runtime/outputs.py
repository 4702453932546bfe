"""Saving exports and figures over our own earlier ones, and over nothing else.

A CSV file or a picture cannot say who wrote it, so a list in the folder has each one's SHA-256.
"""

import hashlib
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from pathlib import Path

from salmonrun.core.errors import UsageError
from salmonrun.runtime.saving import explained, remove_patiently, saved_together

LIST_FILE = ".salmonrun-files"

_HEADING = "salmonrun wrote these files, and replaces them only while they are unchanged."
# Earlier releases left a mark and no list. The files that they wrote follow it closely in time.
_OLD_MARKS = {
    ".salmonrun-export": ("*.csv", "*.parquet"),
    ".salmonrun-data-docs": ("expectations/*.json", "data_docs/**/*"),
}
_OLD_RUN_SECONDS = 120

Content = bytes | Callable[[Path], object]


def save_outputs(
    folder: Path,
    contents: Mapping[str, Content],
    renewed: Collection[str] = (),
    is_ours: Callable[[Path], bool] = lambda path: False,
) -> None:
    """Write all the files or none. Raises `UsageError` if one would replace the user's work.

    Names are relative to `folder`, with forward slashes. A content is bytes, or a function that
    writes to the path that it is given. In the `renewed` subfolders, our other files are removed.
    `is_ours` may know a file that is on no list by its contents.
    """
    list_path = folder / LIST_FILE
    with explained(list_path):
        listed = _listed(folder)
    for name in set(renewed) - {name.partition("/")[0] for name in listed}:
        if (folder / name).exists():
            raise UsageError(
                f"{folder / name} exists and salmonrun did not write it. Name another folder."
            )
    outdated = {
        name: listed.pop(name)
        for name in set(listed) - set(contents)
        if name.partition("/")[0] in renewed
    }
    with saved_together([*(folder / name for name in contents), list_path]) as drafts:
        for name, content in contents.items():
            target = folder / name
            with explained(target):
                draft = drafts[target]
                draft.write_bytes(content) if isinstance(content, bytes) else content(draft)
                digest = _digest(draft)
                if name in listed or not (target.is_file() and is_ours(target)):
                    _refuse_loss(target, listed.get(name), digest)
            listed[name] = digest
        lines = [_HEADING, *(f"{listed[name]}  {name}" for name in sorted(listed))]
        with explained(list_path):
            drafts[list_path].write_text("\n".join(lines) + "\n", encoding="utf-8")
    _remove_unchanged(folder, outdated)


def _refuse_loss(target: Path, written: str | None, new: str) -> None:
    if not target.exists():
        return
    if target.is_file() and (not target.stat().st_size or _digest(target) in (written, new)):
        return
    problem = "has been edited" if written else "exists and is not an earlier export"
    raise UsageError(f"{target} {problem}, so nothing was written. Move it, or name another place.")


def _listed(folder: Path) -> dict[str, str]:
    if (folder / LIST_FILE).exists():
        lines = (folder / LIST_FILE).read_text("utf-8", errors="replace").splitlines()[1:]
        return {name: digest for digest, _, name in (line.partition("  ") for line in lines)}
    return {
        path.relative_to(folder).as_posix(): _digest(path)
        for mark, patterns in _OLD_MARKS.items()
        if (folder / mark).exists()
        for pattern in patterns
        for path in folder.glob(pattern)
        if path.is_file() and _is_of_the_same_run(path, folder / mark)
    }


def _is_of_the_same_run(path: Path, mark: Path) -> bool:
    seconds_later = path.stat().st_mtime - mark.stat().st_mtime
    return 0 <= seconds_later < _OLD_RUN_SECONDS


def _remove_unchanged(folder: Path, digests: Mapping[str, str]) -> None:
    for name, digest in digests.items():
        path = folder / name
        with suppress(OSError):
            # The list may have come from someone else, with the folder.
            if path.resolve().is_relative_to(folder.resolve()) and _digest(path) == digest:
                remove_patiently(path)
                for parent in Path(name).parents[:-1]:
                    (folder / parent).rmdir()  # Fails at the first that is not empty.


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
