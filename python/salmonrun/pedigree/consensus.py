"""One pedigree to stand for all the posterior draws, and the probability of each of its links.

Parents are numbers, in arrays of draw × juvenile × 2. Those below `adults` are sampled adults; the
others mean nothing from one draw to the next.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.pedigree.mismatches import Ints, with_stand_ins

Floats = NDArray[np.float64]

CANDIDATE_DRAWS = 8


def best_pedigree(draws: Ints, adults: int) -> tuple[Ints, Floats]:
    """Sampled parents that most draws agree on, with the inferred parents of a typical draw.

    The likeliest link for each fish on its own would leave most weak sibships out and overcount
    parents. So of the draws whose count of parents is nearest the mean, the best supported is used.
    """
    majority = _majority_parents(draws, adults)
    patched = [_impose(draw, majority, adults) for draw in draws]
    mean_count = np.mean([len(np.unique(draw)) for draw in draws])
    patched.sort(key=lambda draw: abs(len(np.unique(draw)) - mean_count))
    scored = [(draw, link_probabilities(draw, draws, adults)) for draw in patched[:CANDIDATE_DRAWS]]
    return max(scored, key=lambda pair: pair[1].sum())


def _majority_parents(draws: Ints, adults: int) -> Ints:
    """By juvenile, up to two sampled adults that most draws make its parent; else −1."""
    juveniles = draws.shape[1]
    links = (np.arange(juveniles)[:, None] * adults + draws)[draws < adults]
    distinct, votes = np.unique(links, return_counts=True)
    majority = np.full((juveniles, 2), -1)
    for place in np.argsort(-votes, kind="stable")[: (2 * votes > len(draws)).sum()]:
        juvenile, adult = divmod(distinct[place], adults)
        if majority[juvenile, 1] < 0:
            majority[juvenile, int(majority[juvenile, 0] >= 0)] = adult
    return majority


def _impose(draw: Ints, majority: Ints, adults: int) -> Ints:
    """The draw, changed as little as will give it the majority's sampled parents and no others."""
    is_agreed = (draw[:, :, None] == majority[:, None, :]).any(axis=2)
    parents = with_stand_ins(draw, (draw < adults) & ~is_agreed)
    is_absent = (majority >= 0) & ~(majority[:, :, None] == draw[:, None, :]).any(axis=2)
    for juvenile, column in np.argwhere(is_absent):
        adult = majority[juvenile, column]
        is_its_offspring = (majority == adult).any(axis=1)
        # The adult takes the place of the inferred parent whose offspring are most nearly its own.
        overlaps = [
            is_its_offspring[(draw == drawn).any(axis=1)].mean() if now >= adults else -1.0
            for drawn, now in zip(draw[juvenile], parents[juvenile], strict=True)
        ]
        parents[juvenile, np.argmax(overlaps)] = adult
    return parents


def link_probabilities(parents: Ints, draws: Ints, adults: int) -> Floats:
    """The share of draws that have each link.

    An inferred parent is taken to be in a draw if an unsampled parent of that juvenile there has
    mostly the same offspring: over half of those that either has.
    """
    support = np.zeros(parents.shape)
    sizes = np.bincount(parents.ravel())[parents][:, :, None]
    for draw in draws:
        ours, theirs = parents[:, :, None], draw[:, None, :]
        pairs = ours * (draw.max() + 1) + theirs
        place, _ = pd.factorize(pairs.ravel())
        shared = np.bincount(place)[place].reshape(pairs.shape)
        either = sizes + np.bincount(draw.ravel())[theirs] - shared
        is_same = np.where(
            ours < adults, ours == theirs, (theirs >= adults) & (2 * shared > either)
        )
        straight, crossed = is_same[:, [0, 1], [0, 1]], is_same[:, [0, 1], [1, 0]]
        straight_count, crossed_count = straight.sum(1)[:, None], crossed.sum(1)[:, None]
        # One drawn parent cannot vouch for both of ours: where it could be either, each gets half.
        is_either = (straight_count == 1) & (crossed_count == 1)
        better = np.where(straight_count >= crossed_count, straight, crossed)
        support += np.where(is_either, 0.5 * straight + 0.5 * crossed, better)
    return support / len(draws)


def mothers_first(parents: Ints, probabilities: Floats, sexes: Ints) -> tuple[Ints, Floats]:
    """Order each pair as mother, father: by recorded sex, then through mates, surest first."""
    female = int(parents.max()) + len(sexes) + 1
    groups = _OppositeSexes(female + 1)
    for adult in np.flatnonzero(sexes).tolist():
        groups.join(adult, female, bool(sexes[adult] < 0))
    for first, second in parents[np.argsort(-probabilities.min(axis=1), kind="stable")].tolist():
        groups.join(first, second, True)
    is_unlike_root = np.array([groups.find(parent)[1] for parent in range(female + 1)])
    femaleness = np.where(is_unlike_root[:-1] == is_unlike_root[-1], 1, -1)
    femaleness[: len(sexes)] += sexes
    is_swapped = (femaleness[parents[:, 0]] < femaleness[parents[:, 1]])[:, None]
    return (
        np.where(is_swapped, parents[:, ::-1], parents),
        np.where(is_swapped, probabilities[:, ::-1], probabilities),
    )


class _OppositeSexes:
    """Groups of parents whose sexes are known relative to each other (union-find with parity)."""

    def __init__(self, count: int) -> None:
        self.above = list(range(count))
        self.is_unlike_above = [False] * count
        self.sizes = [1] * count

    def find(self, parent: int) -> tuple[int, bool]:
        """The root of the parent's group, and whether the two differ in sex."""
        is_unlike = False
        while self.above[parent] != parent:
            is_unlike ^= self.is_unlike_above[parent]
            parent = self.above[parent]
        return parent, is_unlike

    def join(self, first: int, second: int, are_unlike: bool) -> None:
        """Record the relation, unless earlier ones have settled it."""
        (root, first_unlike), (other, second_unlike) = self.find(first), self.find(second)
        if root != other:
            small, large = sorted((root, other), key=self.sizes.__getitem__)
            self.above[small] = large
            self.is_unlike_above[small] = first_unlike ^ second_unlike ^ are_unlike
            self.sizes[large] += self.sizes[small]
