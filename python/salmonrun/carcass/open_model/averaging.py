"""The open model's rates, averaged over which of size, sex and the week bear on them.

    logit p* = mean + size + sex + week          logit φ = mean + size + sex + week + flood

Size is a line in length, with a bend among the short fish, whose recovery can fall away steeply.
The weekly effects are normal, with a standard deviation that may be 0. A flood is a further effect
in each gap that holds a missed survey. Every choice of terms is a model, whose weight is its prior
chance times the chance of the tags under it, by Laplace's approximation. A draw first takes a model
by its weight, so the choice among them is inside every interval.

One fit is made for each pair of standard deviations, with all the other terms in. To leave terms
out is to condition that fit's normal on their being 0, and Savage and Dickey's ratio of the
posterior to the prior density at 0 gives the weight.
"""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import softmax

from salmonrun.carcass.open_model.likelihood import Likelihood, Mode
from salmonrun.carcass.weekly import Floats

# Prior standard deviations on the logit scale. Size is in units of 100 mm.
SCALES = {"mean": 2.0, "size": 0.5, "short_size": 0.7, "sex": 0.5, "flood": 1.5}
# The weekly standard deviations that are tried, with their prior chances.
WEEKLY_SCALES = {0.0: 0.4, 0.25: 0.2, 0.5: 0.2, 1.0: 0.2}
# Each of these is in or out with even chances, for capture and persistence together.
SWITCHES = ("size", "sex", "flood")
# Once a fit is this far below the best in log evidence, wider weekly effects are not tried.
HOPELESS = 7.0


@dataclass(frozen=True)
class Candidate:
    """One model: the normal about `mode`, given that the parameters `is_out` are 0."""

    mode: Mode
    covariance: Floats  # of the scaled parameters, before that condition
    is_out: NDArray[np.bool_]

    def log_ratio(self) -> float:
        at, spread = self.mode.scaled[self.is_out], self.covariance[self.is_out][:, self.is_out]
        return float(-(at @ np.linalg.solve(spread, at) + np.linalg.slogdet(spread)[1]) / 2)

    def conditioned(self, scaled: Floats) -> Floats:
        """The parameters, from values [..., parameter] that follow the unconditioned normal."""
        across = self.covariance[self.is_out]
        pull = scaled[..., self.is_out] @ np.linalg.solve(across[:, self.is_out], across)
        return (scaled - pull) * self.mode.scales * ~self.is_out

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        noise = rng.standard_normal((size, len(self.is_out)))
        return self.conditioned(self.mode.scaled + noise @ np.linalg.cholesky(self.covariance).T)


@dataclass(frozen=True)
class Average:
    terms: NDArray[np.str_]
    candidates: list[Candidate]
    weights: Floats

    @classmethod
    def fit(cls, likelihood: Likelihood) -> Self:
        terms = likelihood.design.terms
        switches = [it for name in SWITCHES if (it := np.char.endswith(terms, name)).any()]
        left_out = [
            np.any(
                [
                    np.zeros(len(terms), bool),
                    *(it & out for it, out in zip(switches, choice, strict=True)),
                ],
                axis=0,
            )
            for choice in product([False, True], repeat=len(switches))
        ]
        candidates, log_weights = [], []
        for mode, prior in _weekly_modes(likelihood):
            covariance = np.linalg.inv(mode.information).astype(float)
            for is_out in left_out:
                candidates.append(Candidate(mode, covariance, is_out))
                log_weights.append(np.log(prior) + mode.log_evidence + candidates[-1].log_ratio())
        weights = softmax(log_weights)
        kept = np.flatnonzero(weights > 1e-4)
        return cls(terms, [candidates[it] for it in kept], weights[kept] / weights[kept].sum())

    def mean(self) -> Floats:
        return self.weights @ np.array([it.conditioned(it.mode.scaled) for it in self.candidates])

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        """Parameters [draw, parameter]. Each model gets its share of the draws, to within one."""
        ends = np.floor(np.append(0, self.weights.cumsum()) * size + rng.random()).astype(int)
        ends[-1] = size
        sizes = np.diff(np.minimum(ends, size))
        pairs = zip(self.candidates, sizes, strict=True)
        return np.concatenate([it.draw(count, rng) for it, count in pairs if count])

    def chance_of(self, term: str) -> float | None:
        """The weight of the models that have a term, or None where the data could not show it."""
        if not (is_term := self.terms == term).any():
            return None
        has_term = [(it.mode.scales * ~it.is_out)[is_term].any() for it in self.candidates]
        return min(float(self.weights @ has_term), 1.0)


def _weekly_modes(likelihood: Likelihood) -> list[tuple[Mode, float]]:
    """A fit for each pair of weekly standard deviations, and that pair's prior chance."""
    terms = likelihood.design.terms
    scales = np.array([SCALES.get(term.partition("_")[2], 0.0) for term in terms])
    modes: list[tuple[Mode, float]] = []
    best, row_start = -np.inf, None
    for capture_sd, capture_prior in WEEKLY_SCALES.items():
        start, row_best = row_start, -np.inf
        for persistence_sd, persistence_prior in WEEKLY_SCALES.items():
            weekly = capture_sd * (terms == "capture_week")
            weekly += persistence_sd * (terms == "persistence_week")
            mode = likelihood.maximise(scales + weekly, start)
            modes.append((mode, capture_prior * persistence_prior))
            start = mode.parameters
            row_start = row_start if persistence_sd else start
            is_falling = mode.log_evidence < row_best
            row_best, best = max(row_best, mode.log_evidence), max(best, mode.log_evidence)
            if is_falling and mode.log_evidence < best - HOPELESS:
                break
        if row_best < best - HOPELESS:
            break
    return modes
