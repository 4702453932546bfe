"""How the kernels are compiled."""

from typing import Any

from salmonrun.runtime.linking import entry, part

# Kernels allocate nothing and borrow every array from the caller. Without reference counts
# (_nrt) they run and compile several times faster.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
}

# Called by other kernels only, and cached as part of them.
kernel = part(**_OPTIONS)
# The same, for a step within a loop, where a call would cost as much as the work.
inner_kernel = part(forceinline=True, **_OPTIONS)
# Called from Python.
entry_kernel = entry(nogil=True, **_OPTIONS)
