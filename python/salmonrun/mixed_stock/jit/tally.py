"""Counting where a chain has put the fish."""

import numpy as np
from numpy.typing import NDArray

from salmonrun.runtime.linking import entry


@entry(nogil=True, _nrt=False)
def count_stocks(
    history: NDArray[np.int32],
    stock_of_collection: NDArray[np.int64],
    members: NDArray[np.int64],
    visits: NDArray[np.int64],
) -> None:
    """Add collections by sweep and fish to `members` by sweep and stock, and `visits` by fish."""
    for sweep in range(history.shape[0]):
        for fish in range(history.shape[1]):
            stock = np.uint32(stock_of_collection[np.uint32(history[sweep, fish])])
            members[sweep, stock] += 1
            visits[fish, stock] += 1
