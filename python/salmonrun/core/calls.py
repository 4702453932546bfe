"""Long tables of genotypes, in which few distinct texts fill very many rows."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

ALLELES = ["allele_1", "allele_2"]


def with_categories(calls: pd.DataFrame) -> pd.DataFrame:
    """Texts as categories, which are quick to filter and group, and which sort as the texts do."""
    columns = {}
    for name in calls.columns.difference(ALLELES):
        if isinstance(calls[name].dtype, pd.StringDtype):
            columns[name] = pd.Categorical.from_codes(*pd.factorize(calls[name], sort=True))
    codes, labels = allele_codes(calls)
    for name, own in zip(ALLELES, codes, strict=True):
        columns[name] = pd.Categorical.from_codes(own, labels.astype("str"))
    return calls.assign(**columns)


def with_texts(rows: pd.DataFrame) -> pd.DataFrame:
    """Undo `with_categories`, once the rows are few."""
    texts = {}
    for name in rows.select_dtypes("category"):
        coded = rows[name].array
        texts[name] = coded.categories.astype("str").array.take(coded.codes, allow_fill=True)
    return rows.assign(**texts)


def allele_codes(calls: pd.DataFrame) -> tuple[NDArray[np.intp], pd.Index]:
    """By copy and row, the allele's place in the sorted labels, or -1; and those labels."""
    codes, labels = pd.factorize(pd.concat([calls[name] for name in ALLELES]), sort=True)
    return codes.reshape(2, -1), labels


def tally(calls: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The number of `fish` with each combination of keys that occurs. Null is a key too."""
    return with_texts(calls.groupby(keys, dropna=False).size().rename("fish").reset_index())
