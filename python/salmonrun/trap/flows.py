"""The river's flow in each step of a trapping season."""

from dataclasses import dataclass

import numpy as np

from salmonrun.trap.catch import Floats

MIN_SHARE_MEASURED = 0.5


@dataclass(frozen=True)
class Flows:
    """`level` is ln(flow) less its mean. It is zero throughout where flows are not used."""

    measured: Floats  # NaN where there is no reading
    level: Floats
    level_sd: Floats  # zero where there is a reading
    is_used: bool

    def draw_errors(self, draws: int, rng: np.random.Generator) -> Floats:
        """Steps by draws. The steps of one gap in the readings err together."""
        gap = np.unique(np.cumsum(self.level_sd == 0) * (self.level_sd > 0), return_inverse=True)[1]
        return self.level_sd[:, None] * rng.standard_normal((gap.max() + 1, draws))[gap]


def fill_flows(measured: Floats) -> Flows:
    """Join the readings by straight lines in ln(flow), with the error of a random walk.

    A step that is a and b steps from the readings on each side has variance s²·ab/(a + b), where
    s² is the variance of one step's change. It is at most the variance of all the readings.
    """
    steps = np.arange(len(measured))
    known = np.flatnonzero(~np.isnan(measured))
    if len(known) < max(MIN_SHARE_MEASURED * len(measured), 2):
        return Flows(measured, np.zeros(len(steps)), np.zeros(len(steps)), is_used=False)
    logs = np.log(measured[known])
    bounds = np.r_[-1e9, known, 1e9]
    after = np.searchsorted(bounds, steps)
    a, b = steps - bounds[after - 1], bounds[after] - steps
    variance = np.mean(np.diff(logs) ** 2 / np.diff(known)) * a * b / (a + b)
    level = np.interp(steps, known, logs) - logs.mean()
    return Flows(measured, level, np.sqrt(np.minimum(variance, logs.var())), is_used=True)
