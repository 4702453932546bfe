"""A baseline's allele counts, and genotypes, as arrays that number the alleles alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.calls import ALLELES, places_in, tally

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

MISSING = -1
COUNT_COLUMNS = ["collection", "stock", "locus", "allele", "count"]


def gene_copies(genotypes: pd.DataFrame, keys: Sequence[str] = ()) -> pd.DataFrame:
    """The `count` of gene copies by `keys`, locus and allele."""
    fish = tally(genotypes, [*keys, "locus", *ALLELES])
    copies = pd.concat([fish.assign(allele=fish[name].astype("str")) for name in ALLELES])
    return copies.groupby([*keys, "locus", "allele"])["fish"].sum().rename("count").reset_index()


def count_alleles(samples: pd.DataFrame, genotypes: pd.DataFrame) -> pd.DataFrame:
    """The rows of `baseline_allele_counts` that these baseline fish add up to."""
    keys = ["collection", "stock"]
    fish = pd.Index(samples["sample_id"]).get_indexer(genotypes["sample_id"])
    homes = {key: samples[key].astype("category").array.take(fish, allow_fill=True) for key in keys}
    return gene_copies(genotypes.assign(**homes), keys)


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
            in_mixture = gene_copies(mixture)[["locus", "allele"]]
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
        fish = sample_ids.get_indexer(genotypes["sample_id"])
        encoded = np.full((len(sample_ids), len(self.loci), 2), MISSING, dtype=np.int64)
        for copy, column in enumerate(ALLELES):
            allele = _positions(self.alleles, genotypes, column)
            is_known = (fish != MISSING) & (allele != MISSING)
            encoded[fish[is_known], self.locus_of_allele[allele[is_known]], copy] = allele[is_known]
        return called_copy_first(encoded)

    def sum_by_locus(self, by_allele: Floats) -> Floats:
        """Add up the first axis, from alleles to loci."""
        return np.add.reduceat(by_allele, _first_of_each(self.locus_of_allele), axis=0)

    def sum_by_stock(self, by_collection: Floats) -> Floats:
        """Add up the last axis, from collections to stocks."""
        return np.add.reduceat(by_collection, _first_of_each(self.stock_of_collection), axis=-1)


def called_copy_first(fish: Integers) -> Integers:
    first, second = fish[..., 0], fish[..., 1]
    return np.stack([np.maximum(first, second), np.minimum(first, second)], axis=-1)


def _positions(alleles: pd.MultiIndex, rows: pd.DataFrame, column: str = "allele") -> Integers:
    return places_in(alleles, rows, ["locus", column])


def _first_of_each(sorted_groups: Integers) -> NDArray[np.intp]:
    return np.flatnonzero(np.diff(sorted_groups, prepend=-1))
