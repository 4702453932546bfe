"""Missed days drawn from the counted days around them.

z = ln(1 + count) is Gaussian, with a constant mean and, for days d apart,

    cov(d) = σ²·((1 − w)·exp(−½(d/ℓ)²) + w·exp(−d/r))

The first term is the run's slow rise and fall, and the second its pulses. The mean and σ² are
integrated out, and ℓ, r and w are averaged over a grid by their likelihood, so that the draws hold
the error of all five.
"""

from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_triangular
from scipy.special import softmax

from salmonrun.core.rows import Floats

FEWEST_COUNTED_DAYS = 7

# ℓ in days, r in days, and w.
_GRID = list(product((8, 15, 30), (0.3, 1, 3), (0.015, 0.04, 0.1, 0.25, 0.6)))
# Counted days further than this from every missed one say little about them.
_REACH_DAYS = 30
# No day is drawn above this many times the highest count.
_CEILING = 10


def draw_missed_days(
    counted_days: NDArray[np.int64],
    counts: Floats,
    missed_days: NDArray[np.int64],
    draws: int,
    rng: np.random.Generator,
) -> Floats:
    """Fish on the missed days (columns), drawn jointly (rows)."""
    is_used = _informative(counted_days, counts, missed_days)
    days, z = counted_days[is_used], np.log1p(np.maximum(counts[is_used], 0))
    if np.ptp(z) == 0:
        return np.full((draws, len(missed_days)), np.expm1(z[0]))
    lags = np.abs(days[:, None] - days)
    span = np.arange(np.ptp(np.append(days, missed_days)) + 1)
    kernels = [
        (1 - share) * np.exp(-0.5 * (span / slow) ** 2) + share * np.exp(-span / fast)
        for slow, fast, share in _GRID
    ]
    fits = [_Fit(kernel[lags], z) for kernel in kernels]
    shares = rng.multinomial(draws, softmax([fit.log_likelihood for fit in fits]))
    across, among = np.abs(days[:, None] - missed_days), np.abs(missed_days[:, None] - missed_days)
    drawn = [
        fit.draw(kernel[across], kernel[among], share, rng)
        for fit, kernel, share in zip(fits, kernels, shares, strict=True)
        if share
    ]
    return np.expm1(rng.permutation(np.vstack(drawn)).clip(0, z.max() + np.log(_CEILING)))


def _informative(
    days: NDArray[np.int64], counts: Floats, missed_days: NDArray[np.int64]
) -> NDArray[np.bool_]:
    """Weeks of zeros before and after the run would make its days seem steadier than they are."""
    to_missed = np.abs(days[:, None] - missed_days).min(axis=1)
    to_fish = np.abs(days[:, None] - days[counts > 0]).min(axis=1, initial=_REACH_DAYS)
    is_used = (to_missed <= _REACH_DAYS) & ((to_fish <= 1) | (to_missed <= 3))
    is_used[np.argsort(to_missed, kind="stable")[:FEWEST_COUNTED_DAYS]] = True
    return is_used


class _Fit:
    """Generalised least squares for the mean, under one correlation matrix."""

    def __init__(self, correlation: Floats, z: Floats) -> None:
        self.root = np.linalg.cholesky(correlation)
        self.ones, whitened = self._whiten(np.column_stack([np.ones(len(z)), z])).T
        self.precision = self.ones @ self.ones
        self.mean = self.ones @ whitened / self.precision
        self.residuals = whitened - self.mean * self.ones
        self.squares, self.freedom = self.residuals @ self.residuals, len(z) - 1
        self.log_likelihood = -np.log(np.diag(self.root)).sum() - 0.5 * (
            np.log(self.precision) + self.freedom * np.log(self.squares)
        )

    def _whiten(self, columns: Floats) -> Floats:
        return solve_triangular(self.root, columns, lower=True, check_finite=False)

    def draw(self, across: Floats, among: Floats, draws: int, rng: np.random.Generator) -> Floats:
        """From the multivariate t of the missed days, given the counted ones."""
        links = self._whiten(across)
        of_mean = 1 - self.ones @ links
        covariance = among - links.T @ links + np.outer(of_mean, of_mean) / self.precision
        noise = rng.standard_normal((draws, len(among))) @ np.linalg.cholesky(covariance).T
        scale = np.sqrt(self.squares / rng.chisquare(self.freedom, (draws, 1)))
        return self.mean + self.residuals @ links + scale * noise
