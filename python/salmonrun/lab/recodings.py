"""Whether two sets of allele counts agree much better once one set's labels are changed.

At each locus, G is the likelihood-ratio chi-square of the two sets, with d degrees of freedom.
Families and stocks raise G at every locus by some factor λ, which the whole panel shows. The
evidence for the best of a locus's H recodings, in units of log-likelihood, is

    (ν + d)/2 · ln((νλ + G as given)/(νλ + G recoded)) − ln H

as for a t distribution with ν degrees of freedom, whose tails allow for loci that differ more.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import NamedTuple, Self

import numpy as np
from scipy.special import chdtri, expit, xlogy

from salmonrun.lab.dosages import Alleles, Floats, Integers, Mask

TAIL_DEGREES = 30
# The chance that a sound panel has some locus with enough evidence is at most this.
FALSE_ALARM = 0.005

_LARGEST_SHIFT_BP = 60
_MOST_ALLELES_TO_PERMUTE = 4
_COMMONEST_TO_EXCHANGE = 6
# A recoding must account for most of the difference.
_MOST_LEFT_OVER = 0.6


class Recoding(NamedTuple):
    """`targets` gives each allele of the locus another's place in it, or -1 for a new allele."""

    locus: int
    targets: tuple[int, ...]
    shift_bp: float | None = None


@dataclass(frozen=True)
class Comparison:
    """By locus. `best` indexes the recodings, and `excess` is (λ − 1) for each gene copy."""

    evidence: Floats
    best: Integers
    excess: float


@dataclass(frozen=True)
class Recodings:
    """Every way to recode a locus that is tried, and each one's moves from allele to allele."""

    alleles: Alleles
    listed: list[Recoding]
    locus: Integers
    owner: Integers
    source: Integers
    target: Integers

    @classmethod
    def of(cls, alleles: Alleles, counts: Floats) -> Self:
        labels = alleles.index.get_level_values("allele").tolist()
        ends = [*alleles.starts[1:], len(labels)]
        listed = [
            recoding
            for locus, (start, end) in enumerate(zip(alleles.starts, ends, strict=True))
            for recoding in _recodings(locus, labels[start:end], counts[start:end])
        ]
        locus = np.array([one.locus for one in listed], dtype=np.intp)
        sizes = np.array([len(one.targets) for one in listed], dtype=np.intp)
        owner = np.repeat(np.arange(len(listed)), sizes)
        places = np.array([place for one in listed for place in one.targets], dtype=np.intp)
        first = alleles.starts[locus[owner]]
        source = first + np.arange(len(owner)) - (np.cumsum(sizes) - sizes)[owner]
        return cls(alleles, listed, locus, owner, source, np.where(places < 0, -1, first + places))

    def compare(self, reference: Floats, batch: Floats) -> Comparison:
        """Counts by allele, or by stratum and allele, in which case the strata's G add up."""
        reference, batch = (np.atleast_2d(counts).astype(float) for counts in (reference, batch))
        by_locus = self.alleles.by_locus
        totals = by_locus(reference), by_locus(batch)
        shared = by_locus(_overlap(reference, batch)).sum(axis=0)
        as_given = np.maximum(2 * (_overlap(*totals).sum(axis=0) - shared), 0)
        padded = np.pad(reference, ((0, 0), (0, 1)))
        moved = _overlap(padded[:, self.target], batch[:, self.source]).sum(axis=0)
        gains = 2 * (np.bincount(self.owner, moved, len(self.listed)) - shared[self.locus])
        # The last of each locus in this order has the greatest gain.
        order = np.lexsort((-np.arange(len(gains)), gains.round(6), self.locus))
        best, gain = np.full(len(shared), -1), np.zeros(len(shared))
        best[self.locus[order]], gain[self.locus[order]] = order, gains[order]
        recoded = np.maximum(as_given - gain, 0)
        copies = totals[0] * totals[1] / np.maximum(totals[0] + totals[1], 1e-9)
        kinds = np.maximum(by_locus(1.0 * (reference >= 0.5)), by_locus(1.0 * (batch >= 0.5)))
        degrees = (np.maximum(kinds - 1, 0) * (copies > 0.5)).sum(axis=0)
        choices = np.log(np.maximum(np.bincount(self.locus, minlength=len(best)), 1))
        evidence, inflation = _evidence(as_given, recoded, degrees, choices)
        return Comparison(evidence, best, (inflation - 1) / max(np.median(copies.sum(axis=0)), 1))

    def moves(self, chosen: Integers) -> Integers:
        """Each allele's target under some recodings, and its own number at the other loci."""
        targets = np.arange(len(self.alleles.index))
        is_chosen = np.isin(self.owner, chosen)
        targets[self.source[is_chosen]] = self.target[is_chosen]
        return targets


def recoded_loci(evidence: Floats) -> Mask:
    """The loci that are likely to be recoded.

    One locus must be beyond doubt. A lab that recoded some loci may well have recoded others, so
    the rest then need only be three times as likely recoded as not.
    """
    is_sure = evidence > np.log(len(evidence) / FALSE_ALARM)
    if not is_sure.any():
        return is_sure
    return chances_recoded(evidence, float(is_sure.mean())) > 0.75


def chances_recoded(evidence: Floats, share: float) -> Floats:
    """By locus, with the share of recoded loci fitted by EM from a first guess."""
    for _ in range(10):
        share = min(max(share, 0.5 / len(evidence)), 0.9)
        chances = expit(evidence + np.log(share / (1 - share)))
        share = chances.mean()
    return chances


def _overlap(one: Floats, other: Floats) -> Floats:
    return xlogy(one + other, one + other) - xlogy(one, one) - xlogy(other, other)


def _evidence(
    as_given: Floats, recoded: Floats, degrees: Floats, choices: Floats
) -> tuple[Floats, float]:
    """And λ, for which a locus that looks recoded counts as recoded, or all might hide."""
    is_telling = (degrees > 0) & (as_given > 0)
    degrees = np.maximum(degrees, 1)
    usual = chdtri(degrees, 0.5)
    evidence = np.full(len(degrees), np.inf)
    for _ in range(3):
        fitted = np.where(evidence > 2, np.minimum(as_given, recoded), as_given)
        inflation = float(np.median((fitted / usual)[is_telling])) if is_telling.any() else 1.0
        spread = TAIL_DEGREES * (inflation := max(inflation, 1.0))
        ratio = (spread + as_given) / (spread + recoded)
        evidence = (TAIL_DEGREES + degrees) / 2 * np.log(ratio) - choices
        evidence = np.where(recoded > _MOST_LEFT_OVER * as_given, np.minimum(evidence, 0), evidence)
    return evidence, inflation


def _recodings(locus: int, labels: list[str], counts: Floats) -> Iterator[Recoding]:
    own = tuple(range(len(labels)))
    found = dict(_shifts(labels)) if len(labels) > 2 else {}
    if len(labels) <= _MOST_ALLELES_TO_PERMUTE:
        others = list(permutations(own))[1:]
    else:
        commonest = np.argsort(-counts, kind="stable")[:_COMMONEST_TO_EXCHANGE].tolist()
        others = [
            tuple({one: other, other: one}.get(place, place) for place in own)
            for one, other in combinations(commonest, 2)
        ]
    yield from (Recoding(locus, targets, shift) for targets, shift in found.items())
    yield from (Recoding(locus, targets) for targets in others)


def _shifts(labels: list[str]) -> Iterator[tuple[tuple[int, ...], float]]:
    """Each way to take the same number of base pairs off every size."""
    places = {
        round(10 * float(label)): place
        for place, label in enumerate(labels)
        if label.replace(".", "", 1).isdecimal()
    }
    if len(places) < len(labels):
        return
    for tenths in sorted({one - other for one in places for other in places} - {0}, key=abs):
        if abs(tenths) <= 10 * _LARGEST_SHIFT_BP:
            yield tuple(places.get(size - tenths, -1) for size in places), tenths / 10
