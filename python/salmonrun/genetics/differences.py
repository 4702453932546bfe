"""Whether two abundance estimates differ by more than chance."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

SERIES = ["population", "method", "source"]


def seber_test(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """Seber's (1982) z = (N₁ − N₂) / √(v₁ + v₂), two-sided, for frames with estimate and se."""
    difference = first["estimate"] - second["estimate"]
    se = np.hypot(first["se"], second["se"])
    z = difference / se.where(se > 0)
    return pd.DataFrame(
        {"difference": difference, "difference_se": se, "z": z, "p_value": 2 * ndtr(-z.abs())}
    )


def compare_estimates(estimates: pd.DataFrame) -> pd.DataFrame:
    """Test each pair of a season's estimates, and each estimate against its series' last one."""
    known = estimates.dropna(subset=["estimate", "se"]).sort_values([*SERIES, "year"])
    known = known[[*SERIES, "year", "estimate", "se"]].reset_index(drop=True)
    numbered = known.reset_index()
    within = numbered.merge(numbered, on=["population", "year"]).query("index_x < index_y")
    later = known.index[known.duplicated(SERIES)]
    first = known.loc[[*within["index_x"], *later]].reset_index(drop=True)
    second = known.loc[[*within["index_y"], *(later - 1)]].reset_index(drop=True)
    other = second.drop(columns="population").add_prefix("other_")
    pairs = pd.concat([first, other, seber_test(first, second)], axis="columns")
    return pairs.assign(is_same_season=first["year"] == second["year"])
