"""The genotypes of one collection, as arrays."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.calls import allele_codes, sorted_codes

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
        fish, sample_ids = sorted_codes(rows["sample_id"])
        locus, loci = sorted_codes(rows["locus"])
        codes, labels = allele_codes(rows)
        is_seen = np.zeros((len(loci), len(labels)), dtype=bool)
        is_seen[locus, codes] = True
        genotypes = np.full((len(loci), len(sample_ids), 2), -1, np.int32)
        genotypes[locus, fish] = (is_seen.cumsum(axis=1)[locus, codes] - 1).T
        return cls(loci.tolist(), genotypes)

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
