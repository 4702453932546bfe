"""The effective number of breeders, from linkage disequilibrium among their offspring.

For each pair of loci, take the S fish typed at both, and the alleles with frequencies from 0.02 to
0.98. r² is the mean over pairs of alleles of (correlation of dosages × S/(S − 1))². A locus counts
its kept alleles, less one if it has no others, and n is the product for the pair. With r′ the mean
of r² − 1/S − 3.19/S², weighted by nS²,

    N_b = (1/3 + √(1/9 − 2.76·r′)) / (2·r′)

as in Waples (2006) and NeEstimator, for random mating and S of 30 or more.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate
from salmonrun.lab.dosages import Alleles, Floats, Integers

MIN_JUVENILES = 30
RAREST_ALLELE = 0.02
JACKKNIFE_GROUPS = 40

NO_UPPER_LIMIT = caution(
    "no_upper_limit",
    "note",
    "Sampling alone might explain the linkage, so there is no upper limit.",
)


@dataclass(frozen=True)
class _Sums:
    """By pair of alleles, over the fish typed at both loci. Rows are the allele that is summed."""

    fish: Floats
    dosages: Floats
    squares: Floats
    products: Floats

    @classmethod
    def of(cls, dosages: Floats, is_typed: Floats) -> Self:
        return cls(
            is_typed.T @ is_typed,
            dosages.T @ is_typed,
            dosages.T**2 @ is_typed,
            dosages.T @ dosages,
        )

    def less(self, other: Self) -> Self:
        return type(self)(*map(np.subtract, vars(self).values(), vars(other).values()))

    def excess(self, weights: Floats) -> float:
        """r′, the r² that sampling does not explain."""
        fish = np.maximum(self.fish, 2)
        spread = self.squares * fish - self.dosages**2
        covariance = self.products * fish - self.dosages * self.dosages.T
        r_squared = covariance**2 / np.maximum(spread * spread.T, 1) * (fish / (fish - 1)) ** 2
        return float(np.average(r_squared - 1 / fish - 3.19 / fish**2, weights=weights))


def linkage_breeders(genotypes: pd.DataFrame) -> Estimate:
    """From whole calls. The limits are a jackknife over groups of fish, on the scale of r′."""
    sample_ids = pd.Index(genotypes["sample_id"].unique()).sort_values()
    alleles = Alleles.of(genotypes, pd.DataFrame(columns=["locus", "allele"]))
    dosages = alleles.dosages(sample_ids, genotypes).astype(float)
    is_typed = alleles.by_locus(dosages)[:, alleles.locus] / 2
    # The two alleles of a SNP give the same r², so one stands for both.
    kinds = np.bincount(alleles.locus)[alleles.locus]
    is_used = (kinds > 2) | ((kinds == 2) & np.isin(np.arange(len(kinds)), alleles.starts))
    dosages, is_typed = dosages[:, is_used], is_typed[:, is_used]
    sums = _Sums.of(dosages, is_typed)
    weights = _weights(sums, alleles.locus[is_used])
    if not weights.any():
        return Estimate.missing(f"It takes {MIN_JUVENILES} juveniles typed at two loci that vary.")
    if (excess := sums.excess(weights)) <= 0:
        return Estimate.missing("Sampling explains all the linkage: the breeders are too many.")
    groups = min(JACKKNIFE_GROUPS, len(sample_ids))
    without_each = [
        sums.less(_Sums.of(dosages[start::groups], is_typed[start::groups])).excess(weights)
        for start in range(groups)
    ]
    se = math.sqrt((groups - 1) * np.var(without_each))
    margin = float(stdtrit(groups - 1, 0.975)) * se
    size, lower = _breeders(excess), _breeders(excess + margin)
    upper = _breeders(excess - margin) if excess > margin else None
    estimate = Estimate(size, size * se / excess, lower, upper, "jackknife")
    return estimate if upper else estimate.with_caution(NO_UPPER_LIMIT)


def _breeders(excess: float) -> float:
    return (1 / 3 + math.sqrt(max(1 / 9 - 2.76 * excess, 0))) / (2 * excess)


def _weights(sums: _Sums, locus: Integers) -> Floats:
    """Each pair of alleles' part of nS²."""
    frequencies = sums.dosages / np.maximum(2 * sums.fish, 1)
    is_kept = (frequencies >= RAREST_ALLELE) & (frequencies <= 1 - RAREST_ALLELE)
    same_locus = locus[:, None] == locus
    kept, seen = (1.0 * same_locus @ chosen for chosen in (is_kept, frequencies > 0))
    independent = np.maximum(kept - (kept == seen), 1)
    parts = is_kept * independent / np.maximum(kept, 1)
    return parts * parts.T * sums.fish**2 * (sums.fish >= MIN_JUVENILES) * ~same_locus
