"""Keeps Python's garbage collector from costing a short process seconds."""

import atexit
import gc


def collect_rarely() -> None:
    """dbt and Great Expectations make millions of lasting objects.

    By default these are scanned over and over, and once more as the process ends.
    """
    gc.set_threshold(100_000, 50, 100)
    atexit.register(gc.freeze)
