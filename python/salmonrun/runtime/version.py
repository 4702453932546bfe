"""A hash of everything, other than the inputs and the seed, that can change a result."""

import hashlib
import os
import platform
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

from salmonrun.runtime.project import PACKAGE_DIR, PROJECT_DIR

# Another version of these may draw other random numbers, or round otherwise.
_NUMERICAL_LIBRARIES = ("duckdb", "llvmlite", "numba", "numpy", "pandas", "scipy", "statsmodels")
# These read and check the inputs, and run the models.
_OTHER_LIBRARIES = ("dbt-core", "dbt-duckdb", "great-expectations", "pyarrow", "python-calamine")


@cache
def library_versions() -> dict[str, str]:
    names = sorted([*_NUMERICAL_LIBRARIES, *_OTHER_LIBRARIES])
    return {"python": platform.python_version()} | {name: metadata.version(name) for name in names}


@cache
def code_hash() -> str:
    """The same for a checkout and a wheel of it, on any system."""
    digest = hashlib.sha256()
    python_files = [name for name in _files(PACKAGE_DIR, (".py",)) if not name.startswith("_dbt/")]
    dbt_files = [
        f"{folder}/{name}"
        for folder in ("macros", "models", "seeds")
        for name in _files(PROJECT_DIR / folder, (".sql", ".py", ".yml"))
    ]
    for root, names in ((PACKAGE_DIR, python_files), (PROJECT_DIR, dbt_files)):
        for name in sorted(names):
            digest.update(name.encode() + b"\0")
            digest.update((root / name).read_bytes().replace(b"\r\n", b"\n") + b"\0")
    for library in _NUMERICAL_LIBRARIES:
        digest.update(f"{library} {library_versions()[library]}\0".encode())
    return digest.hexdigest()


def _files(root: Path, suffixes: tuple[str, ...]) -> Iterator[str]:
    """Their paths from the root. pathlib takes three times as long to list them."""
    for entry in os.scandir(root):
        if entry.is_dir() and entry.name != "__pycache__":
            yield from (f"{entry.name}/{name}" for name in _files(Path(entry), suffixes))
        elif entry.name.endswith(suffixes):
            yield entry.name
