"""The quick ways through long tables of calls, against pandas' plain ones."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from salmonrun.core.calls import (
    ALLELES,
    allele_codes,
    places_in,
    tally,
    with_categories,
    with_columns_of,
    with_texts,
)

COLUMNS = ["sample_id", "locus", *ALLELES]
ALLELE = st.sampled_from(["98", "102", "A", None])
CALLS = st.lists(
    st.tuples(st.sampled_from(["F2", "F10", "é"]), st.sampled_from("LMN"), ALLELE, ALLELE)
).map(lambda rows: pd.DataFrame(rows, columns=COLUMNS, dtype="str"))


@given(CALLS, st.sampled_from([["locus"], ["locus", *ALLELES], COLUMNS]))
def test_a_tally_is_pandas_own(calls, keys):
    expected = calls[1:].groupby(keys, dropna=False).size().rename("fish").reset_index()
    for form in (calls, with_categories(calls)):
        pd.testing.assert_frame_equal(tally(form[1:], keys), expected)


@given(CALLS)
def test_some_rows_of_categories_have_the_codes_of_their_texts(calls):
    codes, labels = allele_codes(with_categories(calls)[2:])
    plain_codes, plain_labels = allele_codes(calls[2:])
    assert labels.tolist() == plain_labels.tolist()
    np.testing.assert_array_equal(codes, plain_codes)


@given(CALLS)
def test_each_row_finds_its_place(calls):
    known = [("L", "98"), ("N", "A"), ("L", "102")]
    pairs = zip(calls.locus, calls.allele_2, strict=True)
    places = places_in(pd.MultiIndex.from_tuples(known), calls, ["locus", "allele_2"])
    assert places.tolist() == [known.index(it) if it in known else -1 for it in pairs]


@given(CALLS)
def test_each_call_gets_its_fishs_columns(calls):
    fish = pd.DataFrame(
        {"sample_id": ["é", "F2", "F10"], "stock": ["Elk", None, "A"], "year": [None, 2020, 2021]}
    )
    joined = with_texts(with_columns_of(fish, calls))
    pd.testing.assert_frame_equal(joined, calls.merge(fish, how="left"))
