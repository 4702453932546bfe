"""A baseline's allele counts, and genotypes, as arrays that number the alleles alike."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

MISSING = -1
COUNT_COLUMNS = ["collection", "stock", "locus", "allele", "count"]


def gene_copies(genotypes: pd.DataFrame) -> pd.DataFrame:
    """One row per called allele: sample_id, locus, allele, and which copy it is (0 or 1)."""
    copies = [
        genotypes[["sample_id", "locus"]].assign(allele=genotypes[column].astype("str"), copy=copy)
        for copy, column in enumerate(("allele_1", "allele_2"))
    ]
    return pd.concat(copies, ignore_index=True).dropna(subset="allele")


def count_alleles(samples: pd.DataFrame, genotypes: pd.DataFrame) -> pd.DataFrame:
    """The rows of `baseline_allele_counts` that these baseline fish add up to."""
    copies = gene_copies(genotypes).merge(samples[["sample_id", "collection", "stock"]])
    return copies.groupby(COUNT_COLUMNS[:4]).size().rename("count").reset_index()


@dataclass(frozen=True)
class Baseline:
    """Gene copies by allele and collection. The alleles of all loci are numbered in one run."""

    stocks: pd.Index
    collections: pd.Index
    loci: pd.Index
    alleles: pd.MultiIndex
    stock_of_collection: Integers
    locus_of_allele: Integers
    counts: Floats

    @classmethod
    def from_counts(
        cls,
        counts: pd.DataFrame,
        mixture: pd.DataFrame | None = None,
        other_alleles: pd.DataFrame | None = None,
    ) -> Self:
        """With a mixture's genotypes: at the loci that both have, and with its new alleles.

        `other_alleles` (locus, allele) are those of other mixtures that are analysed with it.
        """
        counts = counts[counts["count"] > 0]
        members = counts[["stock", "collection"]].drop_duplicates()
        members = members.sort_values(["stock", "collection"])
        seen = counts[["locus", "allele"]]
        if mixture is not None:
            in_mixture = gene_copies(mixture)[["locus", "allele"]].drop_duplicates()
            counts = counts[counts["locus"].isin(in_mixture["locus"])]
            seen = pd.concat([counts[["locus", "allele"]], in_mixture, other_alleles])
            seen = seen[seen["locus"].isin(counts["locus"])]
        seen = seen.drop_duplicates().sort_values(["locus", "allele"])
        stock_of_collection, stocks = pd.factorize(members["stock"])
        locus_of_allele, loci = pd.factorize(seen["locus"])
        alleles, collections = pd.MultiIndex.from_frame(seen), pd.Index(members["collection"])
        table = np.zeros((len(alleles), len(collections)))
        cells = (_positions(alleles, counts), collections.get_indexer(counts["collection"]))
        np.add.at(table, cells, counts["count"].to_numpy(float))
        return cls(stocks, collections, loci, alleles, stock_of_collection, locus_of_allele, table)

    def encode(self, sample_ids: pd.Index, genotypes: pd.DataFrame) -> Integers:
        """Allele numbers by fish, locus and copy. A haploid or half call has only a first copy."""
        copies = gene_copies(genotypes)
        fish, allele = sample_ids.get_indexer(copies["sample_id"]), _positions(self.alleles, copies)
        is_known = (fish != MISSING) & (allele != MISSING)
        fish, allele, copy = fish[is_known], allele[is_known], copies["copy"].to_numpy()[is_known]
        encoded = np.full((len(sample_ids), len(self.loci), 2), MISSING, dtype=np.int64)
        encoded[fish, self.locus_of_allele[allele], copy] = allele
        return called_copy_first(encoded)

    def sum_by_locus(self, by_allele: Floats) -> Floats:
        """Add up the first axis, from alleles to loci."""
        return np.add.reduceat(by_allele, _first_of_each(self.locus_of_allele), axis=0)

    def sum_by_stock(self, by_collection: Floats) -> Floats:
        """Add up the last axis, from collections to stocks."""
        return np.add.reduceat(by_collection, _first_of_each(self.stock_of_collection), axis=-1)


def called_copy_first(fish: Integers) -> Integers:
    return np.stack([fish.max(axis=-1), fish.min(axis=-1)], axis=-1)


def _positions(alleles: pd.MultiIndex, rows: pd.DataFrame) -> Integers:
    return alleles.get_indexer(pd.MultiIndex.from_frame(rows[["locus", "allele"]]))


def _first_of_each(sorted_groups: Integers) -> NDArray[np.intp]:
    return np.flatnonzero(np.diff(sorted_groups, prepend=-1))
