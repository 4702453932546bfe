"""How the kernels are compiled."""

from typing import Any

from salmonrun.runtime.compiling import njit
from salmonrun.runtime.linking import PartCompiler, WholeCompiler

# Kernels allocate nothing and borrow every array from the caller. Without reference counts
# (_nrt) they run and compile several times faster.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
    "no_cfunc_wrapper": True,
}
_PART = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": PartCompiler}

# Called by other kernels only, and cached as part of them.
kernel = njit(**_PART)
# The same, for a step within a loop, where a call would cost as much as the work.
inner_kernel = njit(forceinline=True, **_PART)
# Called from Python.
entry_kernel = njit(cache=True, nogil=True, pipeline_class=WholeCompiler, **_OPTIONS)
