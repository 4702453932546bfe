"""Simulated marker panels, inheritance and laboratory errors."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# Fish × locus × 2 allele numbers. MISSING is a failed call.
Genes = NDArray[np.int16]
MISSING = -1

# Allele count and expected heterozygosity of the 14 GAPS microsatellites: the counts of the
# Stillaguamish study, and the mean of the Skykomish and Snoqualmie (Seamons et al. 2013).
GAPS_DIVERSITY = (
    (37, 0.950),
    (30, 0.950),
    (20, 0.905),
    (15, 0.765),
    (39, 0.945),
    (14, 0.785),
    (37, 0.955),
    (11, 0.700),
    (41, 0.955),
    (12, 0.765),
    (27, 0.910),
    (6, 0.475),
    (32, 0.950),
    (27, 0.940),
)
SNP_MINOR_FREQUENCIES = (0.05, 0.5)
SMALLEST_ALLELE_BP = 100
REPEAT_BP = 4


@dataclass(frozen=True)
class Locus:
    name: str
    alleles: tuple[str, ...]
    frequencies: NDArray[np.float64]


def draw_panel(microsatellites: int, snps: int, rng: np.random.Generator) -> list[Locus]:
    """Microsatellites as diverse as the GAPS loci, taken in turn, and then SNPs."""
    panel = []
    for number in range(microsatellites):
        count, heterozygosity = GAPS_DIVERSITY[number % len(GAPS_DIVERSITY)]
        sizes = tuple(str(SMALLEST_ALLELE_BP + REPEAT_BP * step) for step in range(count))
        frequencies = _frequencies(count, heterozygosity, rng)
        panel.append(Locus(f"Msat{number + 1:02}", sizes, frequencies))
    for number, minor in enumerate(rng.uniform(*SNP_MINOR_FREQUENCIES, snps)):
        panel.append(Locus(f"Snp{number + 1:03}", ("A", "G"), np.array([1 - minor, minor])))
    return panel


def _frequencies(
    count: int, heterozygosity: float, rng: np.random.Generator
) -> NDArray[np.float64]:
    """Random frequencies, raised to the power that gives this expected heterozygosity."""
    powers = np.geomspace(0.01, 50, 2000)[:, None]
    candidates = rng.dirichlet(np.ones(count)) ** powers
    candidates /= candidates.sum(axis=1, keepdims=True)
    return candidates[np.abs(1 - (candidates**2).sum(axis=1) - heterozygosity).argmin()]


def draw_founders(panel: list[Locus], fish: int, rng: np.random.Generator) -> Genes:
    """Unrelated fish in Hardy-Weinberg proportions."""
    genes = np.empty((fish, len(panel), 2), np.int16)
    for index, locus in enumerate(panel):
        genes[:, index] = rng.choice(len(locus.alleles), (fish, 2), p=locus.frequencies)
    return genes


def inherit(adults: Genes, parents: NDArray[np.int64], rng: np.random.Generator) -> Genes:
    """One offspring for each row of (mother, father), with unlinked loci."""
    loci = adults.shape[1]
    copies = rng.integers(2, size=(len(parents), loci, 2))
    return adults[parents[:, None, :], np.arange(loci)[None, :, None], copies]


def mistype(genes: Genes, panel: list[Locus], rate: float, rng: np.random.Generator) -> Genes:
    """Misread one allele in this share of genotypes: half as a neighbour, half as any other."""
    fish, locus = np.nonzero(rng.random(genes.shape[:2]) < rate)
    counts = np.array([len(each.alleles) for each in panel], np.int64)[locus]
    is_stutter = rng.random(len(fish)) < 0.5
    shift = np.where(is_stutter, rng.choice([-1, 1], len(fish)), rng.integers(1, counts))
    copy = rng.integers(2, size=len(fish))
    called = genes.copy()
    called[fish, locus, copy] = (genes[fish, locus, copy] + shift) % counts
    return called


def drop_out(genes: Genes, rate: float, rng: np.random.Generator) -> Genes:
    """Lose one allele in this share of genotypes, so that a heterozygote reads as a homozygote."""
    fish, locus = np.nonzero(rng.random(genes.shape[:2]) < rate)
    lost = rng.integers(2, size=len(fish))
    called = genes.copy()
    called[fish, locus, lost] = genes[fish, locus, 1 - lost]
    return called


def genotype_table(sample_ids: NDArray[np.str_], genes: Genes, panel: list[Locus]) -> pd.DataFrame:
    """The long `genotypes` table. Alleles are sorted, so their order tells nothing of the phase."""
    fish, locus = np.nonzero(genes[:, :, 0] != MISSING)
    labels = pd.array([allele for each in panel for allele in each.alleles], dtype="str")
    first_label = np.cumsum([0, *(len(each.alleles) for each in panel)])
    pairs = np.sort(genes[fish, locus], axis=1) + first_label[locus, None]
    return pd.DataFrame(
        {
            "sample_id": pd.array(sample_ids, dtype="str").take(fish),
            "locus": pd.array([each.name for each in panel], dtype="str").take(locus),
            "allele_1": labels.take(pairs[:, 0]),
            "allele_2": labels.take(pairs[:, 1]),
        }
    )
