"""A hash of everything, other than the inputs and the seed, that can change a result."""

import hashlib
import platform
from functools import cache
from importlib import metadata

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
    python_files = [
        path for path in PACKAGE_DIR.rglob("*.py") if PACKAGE_DIR / "_dbt" not in path.parents
    ]
    dbt_files = [
        path
        for folder in ("macros", "models", "seeds")
        for path in (PROJECT_DIR / folder).rglob("*")
        if path.suffix in (".sql", ".py", ".yml")
    ]
    for root, paths in ((PACKAGE_DIR, python_files), (PROJECT_DIR, dbt_files)):
        for name in sorted(path.relative_to(root).as_posix() for path in paths):
            digest.update(name.encode() + b"\0")
            digest.update((root / name).read_bytes().replace(b"\r\n", b"\n") + b"\0")
    for library in _NUMERICAL_LIBRARIES:
        digest.update(f"{library} {metadata.version(library)}\0".encode())
    return digest.hexdigest()
