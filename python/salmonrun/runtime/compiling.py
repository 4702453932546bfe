"""Numba's `njit`, with the compiled kernels kept in the user's cache folder.

Numba's own cache first tries to write beside the source. In a read-only install on Windows, that
try is repeated some two thousand million times. Its paths are long, a full disk or a damaged entry
stops the program, and it does not notice a change in a kernel that another file's kernel calls.
This one uses parts of Numba that are private, hence the cap on its version in pyproject.toml.
"""

import hashlib
import inspect
import os
import pickle
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from salmonrun.runtime.saving import keep_in_cache, prune_cache

_SUFFIX = ".kernel"


def njit(*, cache: bool = False, **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """A cached kernel may use only the kernels and constants of its own folder."""

    def compile_when_called(function: Callable[..., Any]) -> Any:
        kernel = numba.njit(**options)(function)
        if cache and not numba.config.DISABLE_JIT:
            kernel._cache = _KernelCache(function, options)
        return kernel

    return compile_when_called


def kernel_folder() -> Path:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) if chosen else user_cache_path("salmonrun", appauthor=False)


class _KernelCache(NullCache):  # type: ignore[misc]
    """A file for each kernel and signature, named by a hash of all that shapes its machine code."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        self._function = function
        self._sources = _source_digest(Path(inspect.getfile(function)).parent)
        self._options = {k: sorted(v) if isinstance(v, set) else v for k, v in options.items()}

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Machine code needs only the runtime, not the imports that a `context.refresh()` makes.
        rtsys.initialize(context)
        path = self._path(signature, context.codegen())
        try:
            # zlib's checksum keeps damaged machine code from being run.
            compiled = CompileResult._rebuild(
                context, *pickle.loads(zlib.decompress(path.read_bytes()))
            )
        except (OSError, zlib.error):
            return None
        with suppress(OSError):
            path.touch()
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # It holds addresses in this process.
            return
        path = self._path(signature, compiled.codegen)
        if keep_in_cache(path, zlib.compress(dumps(compiled._reduce()), 1)):
            prune_cache(path.parent, _SUFFIX)

    def _path(self, signature: Any, generator: Any) -> Path:
        function = self._function
        shapes_the_code = (
            (self._sources, function.__module__, function.__qualname__, self._options),
            dumps([cell.cell_contents for cell in function.__closure__ or ()]),
            (str(signature), generator.magic_tuple(), numba.config.BOUNDSCHECK),
            (sys.version, numba.__version__, llvmlite.__version__, np.__version__),
        )
        name = hashlib.sha256(repr(shapes_the_code).encode()).hexdigest()[:24]
        return kernel_folder() / f"{name}{_SUFFIX}"


@cache
def _source_digest(folder: Path) -> str:
    sources = [*sorted(folder.glob("*.py")), Path(__file__), Path(__file__).with_name("linking.py")]
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in sources)).hexdigest()
