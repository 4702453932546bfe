"""Least-squares fits of the two rarefaction curves, to thousands of resamples at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
# Both curves are y = A·f(u), with u = a·x/A for an initial slope a.
Shape = Callable[[Floats], Floats]

# The search for u at the whole sample runs from nearly straight to flat after the first juvenile.
SMALLEST_BEND = 1e-3
LARGEST_BEND_PER_JUVENILE = 10
GRID_POINTS = 41
REFINEMENTS = 3


def beverton_holt(u: Floats) -> Floats:
    """y = A·x / (b + x), where b = A/a."""
    return u / (1 + u)


def hockey_stick(u: Floats) -> Floats:
    """y = A·(1 − exp(−a·x/A))."""
    return -np.expm1(-u)


@dataclass(frozen=True)
class CurveFits:
    """One value per resample. All are NaN where the points have no best curve."""

    asymptote: Floats
    initial_slope: Floats
    aicc: Floats


def fit_curves(shape: Shape, juveniles: Floats, parents: Floats) -> CurveFits:
    """Fit each row of `parents` against `juveniles`, as R's nls would.

    For a given rate a/A the best asymptote is A = Σyf / Σf², so only the rate is searched for.
    """
    rate, is_inside = _best_rates(shape, juveniles, parents)
    fitted = shape(np.outer(rate, juveniles))
    asymptote = np.einsum("ij,ij->i", fitted, parents) / np.einsum("ij,ij->i", fitted, fitted)
    residuals = parents - asymptote[:, None] * fitted
    aicc = _aicc(np.einsum("ij,ij->i", residuals, residuals), len(juveniles))
    return CurveFits(*(np.where(is_inside, x, np.nan) for x in (asymptote, asymptote * rate, aicc)))


def _best_rates(
    shape: Shape, juveniles: Floats, parents: Floats
) -> tuple[Floats, NDArray[np.bool_]]:
    """Search one grid of rates for all rows, which is a matrix product, narrowing it in turn."""
    low, high = np.log([SMALLEST_BEND / juveniles[-1], LARGEST_BEND_PER_JUVENILE])
    rows = np.arange(len(parents))
    for _ in range(REFINEMENTS):
        grid, step = np.linspace(low, high, GRID_POINTS, retstep=True)
        curves = shape(np.outer(juveniles, np.exp(grid)))
        explained = parents @ (curves / np.linalg.norm(curves, axis=0))
        best = explained.argmax(axis=1)
        is_inside = (best > 0) & (best < GRID_POINTS - 1)
        if is_inside.any():
            low = max(low, grid[best[is_inside].min()] - 2 * step)
            high = min(high, grid[best[is_inside].max()] + 2 * step)
    # The peak of the parabola through each row's best three points.
    best = best.clip(1, GRID_POINTS - 2)
    before, at, after = (explained[rows, best + shift] for shift in (-1, 0, 1))
    bend = 2 * at - before - after
    is_inside &= bend > 0
    offset = np.divide(after - before, 2 * bend, out=np.zeros(len(rows)), where=is_inside)
    return np.exp(grid[best] + offset * step), is_inside


def _aicc(residual_squares: Floats, points: int) -> Floats:
    """n·(ln(2π·RSS/n) + 1) + 2k + 2k(k + 1)/(n − k − 1), with k = 3: A, a and the variance."""
    variance = np.maximum(residual_squares / points, np.finfo(float).tiny)
    return points * (np.log(2 * np.pi * variance) + 1) + 6 + 24 / (points - 4)
