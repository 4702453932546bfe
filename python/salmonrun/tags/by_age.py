"""Numbers of fish by age, with their covariance."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class ByAge:
    """Amounts by age on any scale. The covariance is NaN where it is not known."""

    ages: tuple[int, ...]
    amounts: Floats
    covariance: Floats

    @classmethod
    def from_sample(cls, ages: Sequence[int], amounts: Floats, sample_size: float) -> Self:
        """The shares θ of a simple random sample, with covariance (diag(θ) − θθ′) / n."""
        shares = amounts / amounts.sum()
        return cls(tuple(ages), shares, (np.diag(shares) - np.outer(shares, shares)) / sample_size)

    @property
    def total(self) -> float:
        return float(self.amounts.sum())

    @property
    def total_variance(self) -> float:
        return float(self.covariance.sum())

    def only(self, ages: Iterable[int]) -> "ByAge":
        """The given ages, in the given order. An age that is absent has no fish."""
        wanted = tuple(ages)
        places = [self.ages.index(age) if age in self.ages else -1 for age in wanted]
        amounts, covariance = np.append(self.amounts, 0), np.pad(self.covariance, (0, 1))
        return ByAge(wanted, amounts[places], covariance[np.ix_(places, places)])

    def shares(self) -> tuple[Floats, Floats]:
        """Each age's share of the total, and its standard error by the delta method."""
        shares = self.amounts / self.total
        gradient = (np.eye(len(shares)) - shares[:, None]) / self.total
        variances = np.diag(gradient @ self.covariance @ gradient.T)
        # Rounding can leave the variance of a share of 0 or 1 just below zero.
        return shares, np.sqrt(np.where(variances < -1e-12, np.nan, np.abs(variances)))

    def log_odds(self, younger: int, older: int) -> tuple[float, float]:
        """ln(younger / older), and its variance by the delta method."""
        pair = self.only((younger, older))
        gradient = np.array([1, -1]) / pair.amounts
        log_odds = np.log(pair.amounts[0] / pair.amounts[1])
        return float(log_odds), float(gradient @ pair.covariance @ gradient)
