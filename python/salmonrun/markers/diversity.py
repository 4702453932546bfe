"""Heterozygosity, F_IS and allelic richness at one locus in one collection."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln


@dataclass(frozen=True)
class Diversity:
    """With n fish, allele frequencies p and a share Ho of heterozygotes:

    expected heterozygosity  He = 2n/(2n − 1) · (1 − Σp²)          (Nei's unbiased form)
    gene diversity           Hs = n/(n − 1) · (1 − Σp² − Ho/(2n))  (as in FSTAT)
    """

    observed_heterozygosity: float
    expected_heterozygosity: float
    gene_diversity: float

    @classmethod
    def of(cls, genotypes: NDArray[np.int32]) -> Self:
        """`genotypes` holds two allele numbers for each of two or more fish."""
        fish = len(genotypes)
        observed = np.count_nonzero(genotypes[:, 0] != genotypes[:, 1]) / fish
        unlike = 1 - float(((np.bincount(genotypes.ravel()) / (2 * fish)) ** 2).sum())
        return cls(
            observed,
            unlike * 2 * fish / (2 * fish - 1),
            (unlike - observed / (2 * fish)) * fish / (fish - 1),
        )

    @property
    def fis(self) -> float:
        """Weir and Cockerham's f, which in one collection is 1 − Ho/Hs."""
        return 1 - self.observed_heterozygosity / self.gene_diversity

    @property
    def null_allele_frequency(self) -> float:
        """Brookfield's first estimator, (He − Ho)/(1 + He), or zero where there is no deficit."""
        deficit = self.expected_heterozygosity - self.observed_heterozygosity
        return max(deficit, 0.0) / (1 + self.expected_heterozygosity)


def expected_classes(counts: NDArray[np.int64], total: int, draws: int) -> float:
    """How many classes are expected among `draws` items taken without replacement from `total`.

    Σ 1 − C(total − count, draws) / C(total, draws)

    With alleles among genes it is allelic richness. With parents among juveniles it is the mean
    rarefaction curve.
    """
    others = total - counts[total - counts >= draws]
    log_missed = gammaln(others + 1) - gammaln(others - draws + 1)
    log_missed -= gammaln(total + 1) - gammaln(total - draws + 1)
    return float(len(counts) - np.exp(log_missed).sum())
