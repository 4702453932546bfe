"""Allelic richness, rarefied to one sample size so that collections can be compared."""

from functools import cache

import numpy as np
import pandas as pd

from salmonrun.markers.collection import MIN_FISH
from salmonrun.markers.diversity import expected_classes

# One tiny collection must not set the size for all the others.
MIN_FISH_TO_SET_SIZE = 10


def with_richness(loci: pd.DataFrame, richness_fish: int = 0) -> pd.DataFrame:
    """Replace the `allele_counts` of comparable rows with `allelic_richness` and `richness_fish`.

    Without a size, that of the smallest sample at any locus is used, as in hierfstat.
    """
    size = richness_fish or _smallest_sample(loci["fish"])

    @cache
    def alleles_expected(fish: int, *counts: int) -> float:
        return expected_classes(np.array(counts), 2 * fish, 2 * size)

    richness = [
        alleles_expected(fish, *counts) if fish >= max(size, MIN_FISH) else np.nan
        for fish, counts in zip(loci["fish"], loci["allele_counts"], strict=True)
    ]
    reason = f"Allelic richness needs {size:,} fish typed at the locus."
    is_short = loci["fish"].between(MIN_FISH, size - 1)
    caution = loci["caution"].mask(
        is_short, (loci["caution"].fillna("") + " " + reason).str.strip()
    )
    return loci.drop(columns="allele_counts").assign(
        allelic_richness=richness, richness_fish=size, caution=caution
    )


def _smallest_sample(fish: pd.Series) -> int:
    large_enough = fish[fish >= MIN_FISH_TO_SET_SIZE]
    return int(large_enough.min()) if len(large_enough) else MIN_FISH
