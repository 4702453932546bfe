"""From rates to spawners, for each class.

With u_j carcasses at first sight, U_j = u_j/p_j untagged ones were there at survey j. Those that
the crew missed stay with chance s_j, as do the L_j that drop their tags, and the rest of U_(j+1)
are new. So

    spawners = U_1 + Σ g_j · (U_(j+1) − s_j·((1 − p_j)·U_j + L_j))

where 1/g_j is the share of a gap's arrivals that are still there at its end: (s − 1)/ln s when they
come and go steadily. Gathering the terms, a carcass first seen at survey j stands for

    a_j = (g_(j−1) − g_j·s_j·(1 − p_j)) / p_j      with g_0 = 1 and s_K = 0
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from salmonrun.carcass.open_model.classes import ClassCounts, binned_labels
from salmonrun.carcass.open_model.likelihood import Likelihood, tags_lost
from salmonrun.carcass.weekly import Floats

_OLDEST = 50.0


@dataclass(frozen=True)
class Expansion:
    """A carcass that lacks a sex or a size is shared among the classes that it could belong to."""

    likelihood: Likelihood
    centre: Floats  # the best parameters

    @property
    def counts(self) -> ClassCounts:
        return self.likelihood.counts

    def spawners(
        self, parameters: Floats, flood_times: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Spawners [draw, class] for parameters [draw, parameter], and the variance of their sum.

        The variance is that of which carcasses were found, Σ u·a·(a − 1). A flood falls at a share
        `flood_times` [draw] of the way through its gap's missed surveys, or else half way.
        """
        stood_for, each, seen_twice = self._terms(parameters, flood_times)
        spawners = stood_for.sum(axis=1) - seen_twice.sum(axis=1)
        return np.maximum(spawners, 0), np.einsum("djc,djc->d", stood_for, each - 1)

    def by_week(self) -> Floats:
        """The spawners that each week's new carcasses stand for, at the best parameters."""
        stood_for, _, seen_twice = self._terms(self.centre[None], None)
        return stood_for[0].sum(axis=1) - np.append(seen_twice[0].sum(axis=1), 0)

    def _terms(self, parameters: Floats, flood_times: Floats | None) -> tuple[Floats, ...]:
        """u·a, a and g·s·L, as [draw, week or gap, class]."""
        counts = self.counts
        capture, persistence = self.likelihood.design.rates(parameters)
        found = capture / counts.one_in[:, None]
        gaps = np.diff(counts.weeks)[:, None]
        log_stays = np.log(persistence) * gaps
        stays = np.exp(log_stays)
        gross = log_stays / (stays - 1)
        usual = self.usual_rates(parameters)
        for gap in np.flatnonzero(counts.has_missed_survey):
            margin = counts.usual_gap / 2 / gaps[gap, 0]
            time = 0.5 if flood_times is None else margin + flood_times[:, None] * (1 - 2 * margin)
            steady = np.maximum(usual[1] ** gaps[gap], stays[:, gap]).clip(1e-100)
            gross[:, gap] = 1 / _outlast_a_flood(steady, stays[:, gap], time)
        carried = gross * stays
        each = np.concatenate([np.ones_like(found[:, :1]), gross], axis=1)
        each[:, :-1] -= carried * (1 - found[:, :-1])
        each /= found
        lost = tags_lost(counts, self.likelihood.tag_loss)[:-1] @ self.membership
        return self._first_sights(*usual) * each, each, carried * lost

    @cached_property
    def membership(self) -> Floats:
        """[class as recorded, class]: its shares, for a carcass that is not rotten."""
        return _shared(self._could_be, self._sound_carcasses)

    @cached_property
    def _could_be(self) -> NDArray[np.bool_]:
        """[class as recorded, class]. A class with nothing like it and fuller stands for itself."""
        labels = binned_labels(self.counts.labels)
        is_whole = np.ones(len(labels), bool)
        for values in self.counts.recorded.values():
            is_whole &= ~np.isnan(values)
        fits = (np.isnan(labels[:, None]) | (labels[:, None] == labels)).all(axis=2)
        stands = is_whole | ~(fits & is_whole).any(axis=1)
        return np.where(stands[:, None], np.eye(len(labels), dtype=bool), fits & stands)

    @cached_property
    def _sound_carcasses(self) -> Floats:
        return self.counts.one_in @ (self.counts.captured - self.counts.rotten) + 1e-9

    def usual_rates(self, parameters: Floats) -> tuple[Floats, Floats]:
        """p* and φ [draw, class] in a week with no effect of its own."""
        capture, persistence = self.likelihood.design.usual().rates(parameters)
        return capture[:, 0], persistence[:, 0]

    def _first_sights(self, capture: Floats, persistence: Floats) -> Floats:
        """u [draw, week, class].

        The rotten are the oldest, so they hold more of a class that lies unfound for long. Each
        class's odds of being rotten at first sight follow from its rates, at one age of rotting.
        """
        counts = self.counts
        is_vague = ~self._could_be.diagonal() & counts.rotten.any(axis=0)
        first_sights = (counts.captured - counts.rotten * is_vague) @ self.membership
        if not is_vague.any():
            return first_sights[None]
        odds = _odds_of_rotten(capture, persistence**counts.usual_gap, self._age_of_rotting)
        expected = self._sound_carcasses @ self.membership * odds
        shares = _shared(self._could_be[is_vague], expected[:, None] + 1e-300)
        return first_sights + counts.rotten[:, is_vague] @ shares

    @cached_property
    def _age_of_rotting(self) -> float:
        """The age, in gaps between surveys, that gives the season's number of rotten carcasses."""
        capture, persistence = self.usual_rates(self.centre[None])
        stays, sound = (
            persistence[0] ** self.counts.usual_gap,
            self._sound_carcasses @ self.membership,
        )
        rotten = self.counts.one_in @ self.counts.rotten.sum(axis=1)

        def excess(age: float) -> float:
            return float(sound @ _odds_of_rotten(capture[0], stays, age) - rotten)

        if excess(1 / _OLDEST) <= 0 or excess(_OLDEST) >= 0:
            return _OLDEST if excess(_OLDEST) >= 0 else 1 / _OLDEST
        return float(brentq(excess, 1 / _OLDEST, _OLDEST, xtol=1e-3))


def _odds_of_rotten(capture: Floats, stays: Floats, age: float) -> Floats:
    """With w = s·(1 − p), w^k·(1 − (1 − w)(1 − s^f)/(1 − s)) are first seen past age k + f."""
    surveys, part = divmod(age, 1)
    passes = stays * (1 - capture)
    older = passes**surveys * (1 - (1 - passes) * (1 - stays**part) / (1 - stays))
    return older / (1 - older)


def _outlast_a_flood(steady: Floats, stays: Floats, time: Floats | float) -> Floats:
    """1/g, where the loss beyond the steady one falls all at once, at this share of the gap."""
    after = steady ** (1 - time)
    return (stays / steady * (after - steady) + 1 - after) / -np.log(steady)


def _shared(could_be: NDArray[np.bool_], weights: Floats) -> Floats:
    chances = could_be * weights
    return chances / chances.sum(axis=-1, keepdims=True)
