"""Genotypes as a matrix, with a row for each fish and a column for each allele."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.calls import distinct, places_in

Floats = NDArray[np.floating]
Integers = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Alleles:
    """The alleles of all loci, numbered in one run, locus by locus."""

    index: pd.MultiIndex
    loci: pd.Index
    locus: Integers
    starts: Integers

    @classmethod
    def of(cls, calls: pd.DataFrame, counts: pd.DataFrame) -> Self:
        """Those in allele_1 and allele_2 of `calls`, and in `counts`."""
        seen = [
            distinct(calls, ["locus", name])[0].set_axis(["locus", "allele"], axis=1)
            for name in ("allele_1", "allele_2")
        ]
        rows = (
            pd.concat([*seen, counts[["locus", "allele"]]])
            .astype("str")
            .dropna()
            .drop_duplicates()
            .sort_values(["locus", "allele"])
        )
        locus, loci = pd.factorize(rows["locus"])
        starts = np.flatnonzero(np.diff(locus, prepend=-1))
        return cls(pd.MultiIndex.from_frame(rows), loci, locus, starts)

    def places(self, rows: pd.DataFrame, column: str) -> Integers:
        """The number of each row's allele, or -1."""
        return places_in(self.index, rows, ["locus", column])

    def dosages(self, sample_ids: pd.Index, calls: pd.DataFrame) -> Floats:
        """Each fish's copies of each allele."""
        matrix = np.zeros((len(sample_ids), len(self.index)), dtype=np.float32)
        fish = sample_ids.get_indexer(calls["sample_id"])
        for column in ("allele_1", "allele_2"):
            allele = self.places(calls, column)
            is_known = (fish >= 0) & (allele >= 0)
            matrix[fish[is_known], allele[is_known]] += 1
        return matrix

    def by_locus(self, by_allele: Floats) -> Floats:
        """Add up the last axis, from alleles to loci."""
        return np.add.reduceat(by_allele, self.starts, axis=-1)

    def frequencies(self, counts: Floats) -> Floats:
        """With one gene copy spread over each locus's alleles, so that none is impossible."""
        padded = counts + 1 / np.bincount(self.locus)[self.locus]
        return padded / self.by_locus(padded)[..., self.locus]
