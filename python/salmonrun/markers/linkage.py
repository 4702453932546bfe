"""Linkage disequilibrium between pairs of loci, by permutation."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import gammaln

from salmonrun.markers.collection import MIN_FISH, Collection

TOO_FEW_FISH = f"Fewer than {MIN_FISH} fish are typed at both loci."
NO_VARIATION = "At one of the loci, all fish typed at both have the same genotype."


def linkage_tests(
    collection: Collection, permutations: int, max_pairs: int, rng: np.random.Generator
) -> pd.DataFrame:
    """Test each pair of loci, by shuffling one locus's genotypes among the fish typed at both.

    With x_a a fish's copies (0, 1 or 2) of allele a at one locus, and y_b of b at the other:

        r² = Σ_ab cov(x_a, y_b)² / (Σ_a var(x_a) · Σ_b var(y_b))

    This composite measure needs neither phase nor Hardy-Weinberg proportions. The p-value is the
    share of permutations with a larger r², ties counting half.
    """
    from salmonrun.markers.jit.linkage import ENOUGH_MATCHES, permute_pairs

    pairs = _choose_pairs(len(collection.loci), max_pairs, rng)
    log_factorial = gammaln(np.arange(collection.fish + 1) + 1.0)
    fish, r_squared, draws, matches = permute_pairs(
        collection.genotypes, collection.alleles, pairs, log_factorial, MIN_FISH, permutations, rng
    ).T
    # Where matches are rare the sample counts as one of them, so that no p-value is zero.
    own = matches < ENOUGH_MATCHES
    is_tested = draws > 0
    loci = pd.array(collection.loci, dtype="str")
    cautions = pd.array([TOO_FEW_FISH, NO_VARIATION, None], dtype="str")
    return pd.DataFrame(
        {
            "locus_1": loci.take(pairs[:, 0]),
            "locus_2": loci.take(pairs[:, 1]),
            "fish": fish.astype(int),
            "r_squared": np.where(is_tested, r_squared, np.nan),
            "permutations": draws.astype(int),
            "p_value": np.where(is_tested, (matches + own) / (draws + own), np.nan),
            "caution": cautions.take(np.where(is_tested, 2, fish >= MIN_FISH)),
        }
    )


def _choose_pairs(loci: int, max_pairs: int, rng: np.random.Generator) -> NDArray[np.int64]:
    """All pairs, or `max_pairs` of them at random, without ever listing them all."""
    total = loci * (loci - 1) // 2
    chosen = np.sort(rng.choice(total, min(total, max_pairs), replace=False))
    # Pairs are numbered (0, 1), (0, 2), (1, 2), (0, 3), ...
    starts = np.arange(loci) * (np.arange(loci) - 1) // 2
    second = np.searchsorted(starts, chosen, side="right") - 1
    return np.column_stack([chosen - starts[second], second]).astype(np.int64)
