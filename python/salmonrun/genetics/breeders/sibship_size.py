"""The effective number of breeders, from how often two juveniles share a parent, as in COLONY."""

from dataclasses import replace

import numpy as np
import pandas as pd

from salmonrun.core.estimate import Estimate
from salmonrun.genetics.breeders.rarefaction import why_not_estimable


def sibship_breeders(juveniles: pd.DataFrame) -> Estimate:
    """N_b = 4/(Q_f + Q_m), from parent_1_id and parent_2_id.

    Q is the share of all pairs of juveniles that have the same father, or mother. The sum needs
    no sexes. The limits are a jackknife over juveniles, on the log scale.
    """
    named = juveniles[["parent_1_id", "parent_2_id"]].dropna()
    if reason := why_not_estimable(len(juveniles), len(named), "Counting siblings"):
        return Estimate.missing(reason)
    count = len(named)
    parents = pd.factorize(named.to_numpy().ravel())[0].reshape(-1, 2)
    siblings = (np.bincount(parents.ravel()) - 1)[parents].sum(axis=1)
    if not siblings.any():
        return Estimate.missing("No two juveniles share a parent, so there is no upper limit.")
    pairs = count * (count - 1)
    sharing = siblings.sum() / pairs
    without_each = (siblings.sum() - 2 * siblings) / ((count - 1) * (count - 2))
    families = np.unique(np.sort(parents, axis=1), axis=0, return_counts=True)[1]
    # The jackknife counts the luck of each pair twice, so once comes off.
    of_pairs = 2 * (siblings.sum() + 2 * (families * (families - 1)).sum()) / pairs**2
    of_pairs -= 2 * sharing**2 / pairs
    variance = max((count - 1) * without_each.var() - of_pairs, of_pairs)
    size = float(4 / sharing)
    estimate = Estimate.lognormal(size, float(size**2 * max(variance, 0) / sharing**2))
    return replace(estimate, interval_method="jackknife")
