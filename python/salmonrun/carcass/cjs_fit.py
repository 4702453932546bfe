"""Maximum likelihood for the Cormack-Jolly-Seber model with constant capture and persistence.

A tagged carcass stays in the river for another week with probability φ, and one that is there is
found with probability p. Given the releases,

    ln L = a·ln φ + m·ln p + f·ln(1 − p) + Σ_j v_j·ln χ_j

where m is the resightings, a the weeks and f the surveys that passed before them, and v_j the
releases of survey j never seen again, whose chance is χ_j = 1 − φ^t + φ^t(1 − p)·χ_(j+1) for a gap
of t weeks. Every function here takes many data sets at once, which makes the bootstrap cheap.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from salmonrun.carcass.weekly import Floats

MAX_LOGIT = 12.0
MAX_STEPS = 100
_H = 1e-3
_STENCIL = _H * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]])
_STEP_SHARES = np.array([1, 0.3, 0.05, 0.003])


@dataclass(frozen=True)
class Resightings:
    """The sufficient statistics. The last axis runs over data sets."""

    gaps: NDArray[np.int64]
    totals: Floats  # rows a, m and f
    never_seen: Floats  # a row for each survey

    @classmethod
    def from_arrays(cls, weeks: NDArray[np.int64], released: Floats, resighted: Floats) -> Self:
        """From releases [data set, survey] and resightings [data set, released, next seen]."""
        order = np.arange(len(weeks))
        waited, passed = weeks - weeks[:, None], order - order[:, None] - 1
        weights = np.array([waited, np.ones_like(waited), passed], float)
        totals = np.einsum("kij,sij->ks", weights, resighted)
        return cls(np.diff(weeks), totals, (released - resighted.sum(axis=2)).T)

    def log_likelihood(self, logits: Floats, sets: NDArray[np.intp]) -> Floats:
        """At logits [..., data set, (p, φ)], for the data sets with these indices."""
        capture, persistence = np.moveaxis(1 / (1 + np.exp(-logits)), -1, 0)
        waited, found, passed = self.totals[:, sets]
        missed = 1 - capture
        total = waited * np.log(persistence) + found * np.log(capture) + passed * np.log(missed)
        never = np.ones_like(capture)
        for survey in reversed(range(len(self.gaps))):
            never = 1 - persistence ** int(self.gaps[survey]) * (1 - missed * never)
            total += self.never_seen[survey, sets] * np.log(never)
        return total


def maximise(data: Resightings, start: tuple[float, float] = (0.5, 0.5)) -> tuple[Floats, Floats]:
    """p and φ for each data set, by Newton's method on their logits."""
    active = np.arange(data.totals.shape[1])
    inside = np.clip(start, 0.02, 0.98)
    logits = np.tile(np.log(inside / (1 - inside)), (len(active), 1))
    for _ in range(MAX_STEPS):
        around = data.log_likelihood(logits[active] + _STENCIL[:, None], active)
        steps = _STEP_SHARES[:, None, None] * _newton_step(around)
        trials = np.clip(logits[active] + steps, -MAX_LOGIT, MAX_LOGIT)
        gains = data.log_likelihood(trials, active) - around[0]
        best = gains.argmax(axis=0), np.arange(len(active))
        is_rising = gains[best] > 1e-7
        logits[active[is_rising]] = trials[best][is_rising]
        active = active[is_rising]
        if not active.size:
            break
    capture, persistence = 1 / (1 + np.exp(-logits.T))
    return capture, persistence


def _newton_step(around: Floats) -> Floats:
    """An uphill step from the log likelihood on the stencil, of at most 2 in either logit."""
    centre, right, left, up, down, both, neither = around
    slope_p, slope_phi = (right - left) / (2 * _H), (up - down) / (2 * _H)
    bend_p, bend_phi = (2 * centre - right - left) / _H**2, (2 * centre - up - down) / _H**2
    cross = ((2 * centre - both - neither) / _H**2 - bend_p - bend_phi) / 2
    # Where the surface is not concave, add enough curvature to make it so.
    least = (bend_p + bend_phi) / 2 - np.hypot((bend_p - bend_phi) / 2, cross)
    ridge = 2 * np.maximum(-least, 0) + 1e-6
    bend_p, bend_phi = bend_p + ridge, bend_phi + ridge
    step = np.array([bend_phi * slope_p - cross * slope_phi, bend_p * slope_phi - cross * slope_p])
    step /= bend_p * bend_phi - cross**2
    return (step / np.maximum(np.abs(step).max(axis=0) / 2, 1)).T
