"""The adjustment of Bernard et al. (2014) for fish of one stock that pass for another's."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from salmonrun.mixed_stock.baseline import Floats

# Beyond this the stocks cannot be told apart, and the solution is only noise.
_WORST_CONDITION = 1e3


def misclassification_factors(
    proportions: pd.Series, confusion: pd.DataFrame, confused_with: Mapping[str, Collection[str]]
) -> pd.Series:
    """β = P / P̂ by stock, where P solves P̂ = φᵀ·P. It is NaN where φ has no stable inverse.

    φ holds the mean leave-one-out probabilities, a row for each true stock. A stock in
    `confused_with` is solved for among itself and those stocks; any other, among all. Where the
    plain inverse would give a negative share, P is the nearest solution that has none.
    """
    rates = confusion.pivot(index="stock", columns="assigned_stock", values="mean_probability")
    adjusted = _adjust(proportions, rates)
    if adjusted.sum() > 0:
        adjusted *= proportions.sum() / adjusted.sum()
    for stock in proportions.index.intersection(list(confused_with)):
        group = proportions[proportions.index.isin([stock, *confused_with[stock]])]
        adjusted[stock] = _adjust(group, rates)[stock] if len(group) > 1 else proportions[stock]
    factors = adjusted.clip(upper=1) / proportions
    return factors.where(proportions > 0, 1.0)


def _adjust(proportions: pd.Series, rates: pd.DataFrame) -> pd.Series:
    from scipy.optimize import nnls

    stocks = proportions.index
    phi: Floats = rates.reindex(index=stocks, columns=stocks).to_numpy(float)
    if np.isnan(phi).any() or np.linalg.cond(phi) > _WORST_CONDITION:
        return pd.Series(np.nan, stocks)
    return pd.Series(nnls(phi.T, proportions.to_numpy(float))[0], stocks)
