"""Fish whose alleles are coded otherwise than those of the fish beside them, as on one plate.

A family or a stock also stands apart, but at all loci and in no one way. A miscoded plate is like
the rest at most loci, and like the rest at the others too once its labels are changed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from salmonrun.lab.dosages import Floats, Integers, Mask
from salmonrun.lab.recodings import Recodings

FEWEST_FISH = 4

_SUSPECT_EVIDENCE = 3.0
_SURE_EVIDENCE = 10.0
_COMPONENTS = 4
# λ − 1 for each gene copy. It is 0.25 between a full-sib family and other fish.
_MOST_EXCESS = 0.08
_MOST_CORRELATION = 0.3


class Plate(NamedTuple):
    """`chosen` indexes the recodings. `is_clear` is whether its fish can be told from the rest."""

    fish: Mask
    chosen: Integers
    is_clear: bool
    evidence: float


@dataclass(frozen=True)
class PlateSearch:
    """Among the fish of `dosages`. Each of `orders` is one in which a plate's fish may adjoin.

    `batches` are sets that may have been typed together, such as a file's fish. `outside` has
    counts, by collection, of other fish that should be coded as these are.
    """

    recodings: Recodings
    dosages: Floats
    orders: Sequence[Integers]
    batches: Sequence[Mask]
    outside: Floats

    def find(self) -> Plate | None:
        if len(self.dosages) < 4 * FEWEST_FISH or not self.recodings.listed:
            return None
        scores = self._standard_scores()
        found = [self._fixed(batch) for batch in self.batches]
        for order in self.orders:
            found += (self._run(start, order) for start in _odd_runs(scores, order))
        found += (self._scattered(start) for start in _odd_clusters(scores))
        plates = sorted(filter(None, found), key=lambda plate: -plate.evidence)
        return next(filter(None, map(self._faulty_side, plates)), None)

    def fish_evidence(self, plate: Mask, chosen: Integers, dosages: Floats) -> Floats:
        """By fish and locus, the log-likelihood ratio of being coded as the plate is."""
        alleles, targets = self.recodings.alleles, self.recodings.moves(chosen)
        counts = np.append(self.dosages[~plate].sum(axis=0), 0)
        np.add.at(counts, targets, self.dosages[plate].sum(axis=0))
        logs = np.log(alleles.frequencies(counts[:-1]))
        ratios = np.where(targets < 0, logs.min(), logs[targets]) - logs
        loci = self.recodings.locus[chosen]
        return dosages @ (ratios[:, None] * (alleles.locus[:, None] == loci)).astype(np.float32)

    def _standard_scores(self) -> Floats:
        alleles, counts = self.recodings.alleles, self.dosages.sum(axis=0)
        p = alleles.frequencies(counts).astype(np.float32)
        expected = alleles.by_locus(self.dosages)[:, alleles.locus] * p
        return ((self.dosages - expected) / np.sqrt(2 * p * (1 - p) + 0.01))[:, counts >= 4]

    def _suspects(self, plate: Mask) -> tuple[Integers, Floats]:
        """The recodings that some fish seem to need, and each one's evidence above chance."""
        if not FEWEST_FISH <= plate.sum() <= len(plate) - FEWEST_FISH:
            return np.array([], dtype=np.intp), np.array([])
        comparison = self.recodings.compare(~plate @ self.dosages, plate @ self.dosages)
        is_suspect = comparison.evidence > _SUSPECT_EVIDENCE
        surplus = comparison.evidence[is_suspect] - np.log(len(is_suspect))
        return comparison.best[is_suspect], surplus * (comparison.excess < _MOST_EXCESS)

    def _fixed(self, plate: Mask, doubt: float = 0.0) -> Plate | None:
        """`doubt` is the log of the number of other sets that might have been tried."""
        chosen, surplus = self._suspects(plate)
        evidence = float(surplus.clip(0).sum()) - doubt
        if evidence < _SURE_EVIDENCE or self._are_linked(chosen[surplus > 0]):
            return None
        return Plate(plate, chosen[surplus > 0], True, evidence)

    def _run(self, plate: Mask, order: Integers) -> Plate | None:
        for _ in range(3):
            if not len(chosen := self._suspects(plate)[0]):
                return None
            by_fish = self.fish_evidence(plate, chosen, self.dosages).sum(axis=1)
            sums = np.append(0, by_fish[order].cumsum())
            end = (sums - np.minimum.accumulate(sums)).argmax()
            plate = np.isin(np.arange(len(order)), order[sums[: end + 1].argmin() : end])
        return self._fixed(plate, np.log(len(order)))

    def _scattered(self, plate: Mask) -> Plate | None:
        """Fish picked for their genotypes differ anyway, so the other loci pick for each locus."""
        for _ in range(4):
            if len(chosen := self._suspects(plate)[0]) < 2:
                return None
            by_locus = self.fish_evidence(plate, chosen, self.dosages)
            odds = by_locus.sum(axis=1) + np.log(plate.sum() / (~plate).sum())
            plate = odds > 0
        surplus = np.zeros(len(chosen))
        for place, recoding in enumerate(chosen):
            again, evidence = self._suspects(odds - by_locus[:, place] > 0)
            surplus[place] = evidence[again == recoding].clip(0).sum()
        evidence = float(surplus.sum()) - np.log(len(plate))
        chosen = chosen[surplus > 0]
        if len(chosen) < 2 or evidence < _SURE_EVIDENCE or self._are_linked(chosen):
            return None
        misplaced = expit(-np.abs(odds)).sum()
        return Plate(plate, chosen, bool(misplaced < 0.05 * plate.sum()), evidence)

    def _are_linked(self, chosen: Integers) -> bool:
        """SNPs in one gene, such as that for run timing, part fish too, but are mixed together."""
        alleles, loci = self.recodings.alleles, self.recodings.locus[chosen]
        if len(loci) < 2 or np.bincount(alleles.locus)[loci].max() > 2:
            return False
        is_mixed = self.dosages[:, alleles.starts[loci]] == 1
        varies = is_mixed.any(axis=0) & ~is_mixed.all(axis=0)
        if varies.sum() < 2:
            return True
        correlations = np.corrcoef(is_mixed[:, varies].T)[np.triu_indices(varies.sum(), 1)]
        return bool(np.median(correlations) > _MOST_CORRELATION)

    def _faulty_side(self, plate: Plate) -> Plate | None:
        """The side whose recoding suits the fish outside, or without any the smaller side."""
        alleles = self.recodings.alleles
        other = plate._replace(fish=~plate.fish)
        reverse = self.recodings.compare(plate.fish @ self.dosages, other.fish @ self.dosages)
        other = other._replace(chosen=reverse.best[self.recodings.locus[plate.chosen]])
        if not alleles.by_locus(self.outside.sum(axis=0))[self.recodings.locus[plate.chosen]].any():
            return min(plate, other, key=lambda side: side.fish.sum())
        logs = np.log(alleles.frequencies(self.outside))
        gains = []
        for side in (plate, other):
            targets = self.recodings.moves(side.chosen)
            recoded = np.where(targets < 0, logs.min(), logs[:, targets])
            fits = [(self.dosages[side.fish] @ one.T).max(axis=1).mean() for one in (recoded, logs)]
            gains.append(fits[0] - fits[1])
        return (plate, other)[int(np.argmax(gains))] if max(gains) > 0 else None


def _odd_runs(scores: Floats, order: Integers) -> Iterator[Mask]:
    """The two stretches of fish, apart from each other, whose alleles stray most from the rest."""
    fish = len(order)
    sums = np.pad(scores[order].cumsum(axis=0), ((1, 0), (0, 0)))
    runs = []
    for length in np.unique(np.geomspace(FEWEST_FISH + 2, fish / 2, 10).astype(int)):
        starts = np.append(np.arange(0, fish - length, max(length // 3, 1)), fish - length)
        squares = (sums[starts + length] - sums[starts]) ** 2 / (length * (1 - length / fish))
        oddness = (squares - 9).clip(0).sum(axis=1)
        runs += [(-oddness[i], starts[i], starts[i] + length) for i in np.argsort(-oddness)[:8]]
    runs.sort()
    apart = [run for run in runs if run[2] <= runs[0][1] or run[1] >= runs[0][2]]
    for _, start, end in [runs[0], *apart[:1]]:
        yield np.isin(np.arange(fish), order[start:end])


def _odd_clusters(scores: Floats) -> Iterator[Mask]:
    """Each of the first principal components, cut in two where that explains the most."""
    # A fixed start makes the power iteration repeatable.
    axes = np.cos(np.outer(np.arange(len(scores)) + 1, np.arange(2 * _COMPONENTS) + 1) ** 1.5)
    axes = axes.astype(np.float32)
    for _ in range(6):
        axes = np.linalg.qr(scores @ (scores.T @ axes))[0]
    axes = axes @ np.linalg.svd(axes.T @ scores, full_matrices=False)[0]
    for values in axes.T[:_COMPONENTS]:
        ranked = np.sort(values - values.mean())
        below = np.arange(1, len(ranked))
        cut = (ranked.cumsum()[:-1] ** 2 / (below * (len(ranked) - below))).argmax()
        is_above = values - values.mean() > ranked[cut]
        yield is_above if 2 * is_above.sum() <= len(values) else ~is_above
