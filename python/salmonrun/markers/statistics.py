"""Every marker statistic of a set of collections: by locus, by pair of loci and in summary."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.progress import report_progress
from salmonrun.core.randomness import derive_seed
from salmonrun.core.threads import Steps, run_side_by_side
from salmonrun.markers.collection import MIN_FISH, Collection
from salmonrun.markers.diversity import Diversity
from salmonrun.markers.hardy_weinberg import (
    HardyWeinbergTest,
    hardy_weinberg_test,
    multilocus_p_values,
)
from salmonrun.markers.linkage import linkage_tests

FALSE_DISCOVERY_RATE = 0.05
# A null allele raises F_IS at its own locus; mixed stocks or inbreeding raise it at all of them.
NULL_ALLELE_EXCESS_FIS = 0.05
TESTS = ("hwe", "deficit", "excess")
MEANS = ["alleles", "observed_heterozygosity", "expected_heterozygosity", "gene_diversity"]
LOCUS_MEASURES = [
    *MEANS[1:],
    *(f"{test}_p_value" for test in TESTS),
    "hwe_p_value_se",
    "fis",
    "null_allele_frequency",
]
SUMMARY_TESTS = [
    *("fis", "deficit_p_value", "excess_p_value", "loci_out_of_equilibrium"),
    *("loci_with_null_allele", "pairs_linked_at_5_percent", "pairs_linked_at_1_percent"),
]


def marker_statistics(
    genotypes: pd.DataFrame,
    hardy_weinberg_permutations: int,
    linkage_permutations: int,
    max_linkage_pairs: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Frames of loci, pairs and collections, from collection, sample_id, locus and two alleles.

    Each locus keeps its `allele_counts`, because richness is rarefied across seasons afterwards.
    """
    collections = [
        ({"collection": name}, rows, derive_seed(seed, name))
        for name, rows in genotypes.groupby("collection")
    ]
    return _tables(
        collections, hardy_weinberg_permutations, linkage_permutations, max_linkage_pairs
    )


def baseline_statistics(
    genotypes: pd.DataFrame,
    hardy_weinberg_permutations: int,
    linkage_permutations: int,
    max_linkage_pairs: int,
    seeds: Mapping[str, int],
) -> dict[str, pd.DataFrame]:
    """As `marker_statistics` for each stock, which is the `population` and has its own seed."""
    collections = [
        ({"population": stock, "collection": name}, rows, derive_seed(seeds[str(stock)], name))
        for (stock, name), rows in genotypes.groupby(["population", "collection"])
    ]
    return _tables(
        collections, hardy_weinberg_permutations, linkage_permutations, max_linkage_pairs
    )


def _tables(
    collections: list[tuple[dict[str, Any], pd.DataFrame, int]],
    hardy_weinberg_permutations: int,
    linkage_permutations: int,
    max_linkage_pairs: int,
) -> dict[str, pd.DataFrame]:
    """From each collection's labels, rows and seed."""

    def describe(
        labels: dict[str, Any], rows: pd.DataFrame, seed: int
    ) -> Steps[tuple[pd.DataFrame, pd.DataFrame, dict[str, Any]]]:
        collection, rng = Collection.from_rows(rows), np.random.default_rng(seed)
        by_locus, tests = locus_statistics(collection, hardy_weinberg_permutations, rng)
        by_pair = linkage_tests(collection, linkage_permutations, max_linkage_pairs, rng)
        yield
        summary = _summary(collection, by_locus, tests, by_pair)
        return by_locus, by_pair, labels | summary

    done = count(1)
    results = run_side_by_side(
        [describe(*one) for one in collections],
        lambda: report_progress(next(done) / len(collections)),
    )
    loci, pairs, summaries = zip(*results, strict=True)
    labels = pd.DataFrame([own for own, _, _ in collections])

    def labelled(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
        owners = labels.take(np.repeat(labels.index, [len(frame) for frame in frames]))
        return pd.concat(frames, ignore_index=True).join(owners.reset_index(drop=True))

    return {
        "loci": labelled(loci),
        "pairs": labelled(pairs),
        "collections": pd.DataFrame(list(summaries)),
    }


def locus_statistics(
    collection: Collection, permutations: int, rng: np.random.Generator
) -> tuple[pd.DataFrame, list[HardyWeinbergTest]]:
    """One row per locus, and the tests of the loci that could be tested."""
    results = [
        _one_locus(collection.typed(i), permutations, rng) for i in range(len(collection.loci))
    ]
    loci: dict[str, Any] = {name: [row[name] for row, _ in results] for name in results[0][0]}
    loci |= {name: np.array(loci[name]) for name in LOCUS_MEASURES}
    loci |= {"caution": pd.array(loci["caution"], dtype="str"), "locus": collection.loci}
    loci |= {f"{test}_q_value": _q_values(loci[f"{test}_p_value"]) for test in TESTS}
    loci["has_likely_null_allele"] = _flag_null_alleles(loci["fis"], loci["deficit_q_value"])
    return pd.DataFrame(loci), [test for _, test in results if test]


def _one_locus(
    genotypes: NDArray[np.int32], permutations: int, rng: np.random.Generator
) -> tuple[dict[str, Any], HardyWeinbergTest | None]:
    counts = np.bincount(genotypes.ravel())
    row: dict[str, Any] = dict.fromkeys(LOCUS_MEASURES, np.nan)
    row |= {"fish": len(genotypes), "alleles": len(counts), "allele_counts": counts}
    if len(genotypes) < MIN_FISH:
        return row | {"caution": f"Fewer than {MIN_FISH} fish are typed at this locus."}, None
    diversity = Diversity.of(genotypes)
    row |= vars(diversity)
    if len(counts) == 1:
        return row | {"caution": "The locus is monomorphic, so it has no F_IS and no tests."}, None
    test = hardy_weinberg_test(genotypes, permutations, rng)
    return row | {
        "fis": diversity.fis,
        "null_allele_frequency": diversity.null_allele_frequency,
        "hwe_p_value": test.p_value,
        "hwe_p_value_se": test.se,
        "deficit_p_value": test.deficit_p_value,
        "excess_p_value": test.excess_p_value,
        "caution": None,
    }, test


def _q_values(p_values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Benjamini and Hochberg's adjustment, over the loci that were tested."""
    q_values = p_values.copy()
    # NaN sorts last.
    order = np.argsort(p_values)[: np.count_nonzero(~np.isnan(p_values))]
    scaled = p_values[order] * (len(order) / np.arange(1, len(order) + 1))
    q_values[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return q_values


def _flag_null_alleles(
    fis: NDArray[np.float64], deficit_q_values: NDArray[np.float64]
) -> pd.arrays.BooleanArray:
    """A deficit of heterozygotes that survives the adjustment, and that other loci lack."""
    is_untested = np.isnan(fis)
    # With under three loci the median would be mostly the suspect's own value.
    usual = max(float(np.median(fis[~is_untested])), 0.0) if (~is_untested).sum() >= 3 else 0.0
    is_short = deficit_q_values <= FALSE_DISCOVERY_RATE
    is_likely = is_short & (fis >= 2 * usual + NULL_ALLELE_EXCESS_FIS)
    return pd.arrays.BooleanArray(is_likely, is_untested)


def _summary(
    collection: Collection, loci: pd.DataFrame, tests: list[HardyWeinbergTest], pairs: pd.DataFrame
) -> dict[str, Any]:
    """Means over loci. F_IS over loci is 1 − ΣHo / ΣHs, as Weir and Cockerham combine them."""
    means = loci[MEANS].mean()
    row: dict[str, Any] = {"fish": collection.fish, "loci": len(loci), **means}
    row["mean_alleles"] = row.pop("alleles")
    row |= dict.fromkeys(SUMMARY_TESTS, np.nan)
    if tests:
        row["fis"] = 1 - means["observed_heterozygosity"] / means["gene_diversity"]
        row["deficit_p_value"], row["excess_p_value"] = multilocus_p_values(tests)
        row["loci_out_of_equilibrium"] = int((loci["hwe_q_value"] <= FALSE_DISCOVERY_RATE).sum())
        row["loci_with_null_allele"] = int(loci["has_likely_null_allele"].sum())
    row["pairs_tested"] = int(pairs["p_value"].count())
    if row["pairs_tested"]:
        row["pairs_linked_at_5_percent"] = int((pairs["p_value"] <= 0.05).sum())
        row["pairs_linked_at_1_percent"] = int((pairs["p_value"] <= 0.01).sum())
    return row | {"caution": _summary_caution(collection, len(tests), len(pairs))}


def _summary_caution(collection: Collection, loci_tested: int, pairs: int) -> str | None:
    if collection.fish < MIN_FISH:
        return f"The collection has fewer than {MIN_FISH} fish."
    loci = len(collection.loci)
    all_pairs = loci * (loci - 1) // 2
    cautions = []
    if loci_tested < loci:
        cautions.append(
            f"Of {loci:,} loci, {loci - loci_tested:,} could not be tested, being monomorphic or "
            f"typed in fewer than {MIN_FISH} fish."
        )
    if all_pairs and not pairs:
        cautions.append("Linkage was not tested.")
    elif pairs < all_pairs:
        cautions.append(f"Linkage was tested in a random {pairs:,} of {all_pairs:,} pairs of loci.")
    return " ".join(cautions) or None
