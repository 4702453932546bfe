"""What a subject hands to interval_coverage.py."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from salmonrun.core.estimate import Estimate


@dataclass(frozen=True)
class Trial:
    """One method's answer in one simulated season."""

    method: str
    truth: float
    estimate: Estimate


@dataclass(frozen=True)
class Study:
    """One kind of season. `simulate` draws one and estimates it by each method.

    `must_cover` names the preferred methods whose assumptions hold in this case.
    """

    case: str
    simulate: Callable[[np.random.Generator], Iterable[Trial]]
    must_cover: tuple[str, ...] = ()
    seasons: int = 500
