"""The genotypes of one collection, as arrays."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# Below this many fish, frequencies mean little and no test can reach 5%.
MIN_FISH = 5


@dataclass(frozen=True)
class Collection:
    """`genotypes` is loci × fish × 2: alleles numbered from 0 at each locus, −1 for no call."""

    loci: list[str]
    genotypes: NDArray[np.int32]

    @classmethod
    def from_rows(cls, rows: pd.DataFrame) -> Self:
        """From one row per sample_id and locus, each with both allele_1 and allele_2."""
        fish, sample_ids = pd.factorize(rows["sample_id"], sort=True)
        locus, loci = pd.factorize(rows["locus"], sort=True)
        labels, _ = pd.factorize(pd.concat([rows["allele_1"], rows["allele_2"]]), sort=True)
        genotypes = np.full((len(loci), len(sample_ids), 2), -1, np.int32)
        genotypes[locus, fish] = labels.reshape(2, -1).T
        for calls in genotypes:
            is_called = calls >= 0
            calls[is_called] = np.unique(calls[is_called], return_inverse=True)[1]
        return cls(list(loci), genotypes)

    @property
    def fish(self) -> int:
        return self.genotypes.shape[1]

    @property
    def alleles(self) -> NDArray[np.int64]:
        """The number of alleles at each locus."""
        return self.genotypes.max(axis=(1, 2)).astype(np.int64) + 1

    def typed(self, locus: int) -> NDArray[np.int32]:
        """Fish × 2, for the fish that have a call at this locus."""
        calls = self.genotypes[locus]
        return calls[calls[:, 0] >= 0]
