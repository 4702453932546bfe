"""A DuckDB warehouse for salmon escapement and run size estimates.

The public names are those of `__all__`, here and in `salmonrun.stats`.
"""

from typing import TYPE_CHECKING, Any

from salmonrun.core.errors import DataError, SalmonrunError, UsageError
from salmonrun.core.findings import Finding

if TYPE_CHECKING:
    from salmonrun.warehouse.build import build, check

__version__ = "0.1.0"
__all__ = ["DataError", "Finding", "SalmonrunError", "UsageError", "build", "check"]


def __getattr__(name: str) -> Any:
    # On demand, so that the statistics can be imported without DuckDB.
    if name in ("build", "check"):
        from salmonrun.warehouse import build as module

        return getattr(module, name)
    raise AttributeError(f"module 'salmonrun' has no attribute {name!r}")
