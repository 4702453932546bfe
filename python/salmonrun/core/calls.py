"""Long tables of genotypes, in which few distinct texts fill very many rows."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Places = NDArray[np.intp]

ALLELES = ["allele_1", "allele_2"]


def with_categories(calls: pd.DataFrame) -> pd.DataFrame:
    """Texts as categories, which are quick to filter and group, and which sort as the texts do."""
    columns = {}
    for name in calls.columns.difference(ALLELES):
        if isinstance(calls[name].dtype, pd.StringDtype):
            columns[name] = pd.Categorical.from_codes(*sorted_codes(calls[name]), validate=False)
    codes, labels = allele_codes(calls)
    for name, own in zip(ALLELES, codes, strict=True):
        columns[name] = pd.Categorical.from_codes(own, labels.astype("str"), validate=False)
    return calls.assign(**columns)


def with_columns_of(fish: pd.DataFrame, calls: pd.DataFrame) -> pd.DataFrame:
    """The calls, as categories, with the other columns of each one's row of `fish`.

    A join in SQL would copy each fish's texts for every locus.
    """
    calls = with_categories(calls)
    codes, ids = sorted_codes(calls["sample_id"])
    rows = pd.Index(fish["sample_id"]).get_indexer(ids)[codes]
    for name, column in fish.drop(columns="sample_id").items():
        is_text = isinstance(column.dtype, pd.StringDtype)
        calls[name] = (column.astype("category") if is_text else column).array.take(rows)
    return calls


def with_texts(rows: pd.DataFrame) -> pd.DataFrame:
    """Undo `with_categories`, once the rows are few."""
    texts = {}
    for name in rows.select_dtypes("category"):
        coded = rows[name].array
        texts[name] = coded.categories.astype("str").array.take(coded.codes, allow_fill=True)
    return rows.assign(**texts)


def sorted_codes(cells: pd.Series) -> tuple[Places, pd.Index]:
    """Each cell's place among the sorted values that occur, or -1 for null; and those values."""
    if not isinstance(cells.dtype, pd.CategoricalDtype):
        return pd.factorize(cells, sort=True)
    return _without_gaps(cells.array.codes, cells.array.categories)


def _without_gaps(codes: Places, labels: pd.Index) -> tuple[Places, pd.Index]:
    is_used = np.zeros(len(labels) + 1, dtype=bool)
    is_used[codes] = True
    places = np.append(is_used[:-1].cumsum() - 1, -1)
    return places[codes], labels[is_used[:-1]]


def allele_codes(calls: pd.DataFrame) -> tuple[Places, pd.Index]:
    """By copy and row, the allele's place in the sorted labels, or -1; and those labels."""
    first, second = (calls[name].array for name in ALLELES)
    if first.dtype == second.dtype == "category" and first.categories.equals(second.categories):
        return _without_gaps(np.stack([first.codes, second.codes]), first.categories)
    codes, labels = pd.factorize(pd.concat([calls[name] for name in ALLELES]), sort=True)
    return codes.reshape(2, -1), labels


def distinct(calls: pd.DataFrame, keys: list[str]) -> tuple[pd.DataFrame, Places]:
    """The combinations of keys that occur, in order with null last, and which one each row has."""
    ids, kinds = np.zeros(len(calls), dtype=np.intp), 1
    for name in keys:
        codes, labels = sorted_codes(calls[name])
        ids, kinds = ids * (len(labels) + 1) + codes % (len(labels) + 1), kinds * (len(labels) + 1)
        if kinds > len(calls):
            ids, used = pd.factorize(ids, sort=True)
            kinds = len(used)
    a_row = np.full(kinds, -1)
    a_row[ids] = np.arange(len(ids))
    rows = calls[keys].iloc[a_row[a_row >= 0]].reset_index(drop=True)
    return with_texts(rows), ((a_row >= 0).cumsum() - 1)[ids]


def places_in(index: pd.MultiIndex, calls: pd.DataFrame, keys: list[str]) -> Places:
    """Where the index has each row's keys, or -1."""
    rows, which = distinct(calls, keys)
    return index.get_indexer(pd.MultiIndex.from_frame(rows))[which]


def tally(calls: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The number of `fish` with each combination of keys that occurs. Null is a key too."""
    rows, which = distinct(calls, keys)
    return rows.assign(fish=np.bincount(which, minlength=len(rows)))
