"""The mark-recapture counts of each posterior draw, and whether the chains agree on them."""

import numpy as np
import pandas as pd

from salmonrun.core.mark_recapture import chapman
from salmonrun.pedigree.mismatches import Ints


def count_draw(parents: Ints, marks: int, adults: int) -> dict[str, int]:
    """Counts for juvenile × 2 parents, less the juveniles that have a broodstock parent."""
    is_hatchery = ((parents >= marks) & (parents < adults)).any(axis=1)
    wild = parents[~is_hatchery]
    distinct = np.unique(wild)
    return {
        "marks": marks,
        "juveniles": len(wild),
        "recaptures": int((wild < marks).sum()),
        "unique_parents": len(distinct),
        "unique_recaptures": int((distinct < marks).sum()),
        "hatchery_juveniles": int(is_hatchery.sum()),
        "hatchery_parents": len(np.unique(parents)) - len(distinct),
    }


def between_chain_cv(draw_counts: pd.DataFrame) -> float:
    """The CV among chains of the hypergeometric estimate, each from its chain's mean counts.

    With no recaptures that estimate is in proportion to the count of parents plus one.
    """
    chains = draw_counts.groupby("chain").mean()
    estimates, _ = chapman(chains.marks, chains.unique_parents, chains.unique_recaptures)
    mean = np.mean(estimates)
    return float(np.std(estimates, ddof=1) / mean) if mean else 0.0
