"""How the kernels are compiled."""

import hashlib
from pathlib import Path
from typing import Any

from salmonrun.runtime.compiling import njit

# Kernels allocate nothing and borrow every array from the caller. Without reference counts
# (_nrt) they run and compile several times faster.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
    "no_cfunc_wrapper": True,
}

# Called by other kernels only, and cached as part of them.
kernel = njit(no_cpython_wrapper=True, **_OPTIONS)
# The same, for a step within a loop over loci, where a call would cost as much as the work.
inner_kernel = njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)
# A part of a move. It is pasted into its caller, since Numba would otherwise optimise all that it
# calls over again at each level of calls.
move_kernel = njit(inline="always", no_cpython_wrapper=True, **_OPTIONS)
# Called from Python.
entry_kernel = njit(cache=True, **_OPTIONS)


def source_digest() -> str:
    """A hash of every kernel's source. Numba itself watches only the file of the entry kernel."""
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
