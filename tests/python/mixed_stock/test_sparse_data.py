"""Any tiny baseline and mixture gives sound numbers or none, never a crash."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from mixed_stock.plain import run_here
from salmonrun.mixed_stock.tables import analyse_fisheries
from salmonrun.settings.mixed_stock import MixedStockSettings

SETTINGS = MixedStockSettings(methods=("gsi_conditional", "gsi_full"), max_sweeps=100)
CALLS = {"sample_id": "varchar", "collection": "varchar", "stock": "varchar"}
CALLS |= {"fishery": "varchar", "year": "integer"}
CALLS |= {"locus": "varchar", "allele_1": "varchar", "allele_2": "varchar"}
COUNTS = dict.fromkeys(["collection", "stock", "locus", "allele"], "varchar") | {"count": "integer"}


def as_a_model_gets_it(rows, columns):
    with duckdb.connect() as connection:
        connection.execute(f"create table t ({', '.join(map(' '.join, columns.items()))})")
        for row in rows:
            connection.execute(f"insert into t values ({', '.join('?' * len(row))})", row)
        return connection.table("t").df()


def baseline_fish(name, stock, *call):
    return (name, f"{stock} river", stock, None, None, *call)


def caught(name, *call):
    return (name, None, None, "Troll", 2020, *call)


ONE_BASELINE_FISH = [baseline_fish("b", "A", "L", "1", "1")]
ONE_CAUGHT = [caught("m", "L", "1", "2")]
ONE_COPY_EACH = [("a", "A", "L", "1", 1), ("b", "B", "L", "2", 1)]


@pytest.mark.parametrize(
    ("calls", "counts", "stocks"),
    [
        (ONE_BASELINE_FISH, [], 0),
        ([], ONE_COPY_EACH, 0),
        (ONE_CAUGHT, [], 0),
        ([*ONE_BASELINE_FISH, caught("m", "Other", "1", "1")], [], 0),
        (ONE_BASELINE_FISH + ONE_CAUGHT, [], 1),
        ([*ONE_BASELINE_FISH, caught("m", "L", "8", "9")], [], 1),
        (ONE_CAUGHT, ONE_COPY_EACH, 2),
        ([caught("m", "L", "1", None)], ONE_COPY_EACH, 2),
        ([*ONE_BASELINE_FISH, baseline_fish("c", "B", "Other", "1", "2"), *ONE_CAUGHT], [], 2),
        (ONE_CAUGHT, [("a", "A", "L", "1", 2_000_000_000), ("b", "B", "L", "2", 10)], 2),
    ],
)
@pytest.mark.filterwarnings("error")
def test_sparse_data(calls, counts, stocks):
    calls, counts = as_a_model_gets_it(calls, CALLS), as_a_model_gets_it(counts, COUNTS)
    no_rows = pd.DataFrame(columns=["fishery", "year", "stock", "confused_with"])
    fish = calls.drop_duplicates("sample_id")
    result = analyse_fisheries(fish, calls, counts, no_rows, no_rows, SETTINGS, 1, run_here)
    assert result["composition"].empty == (stocks == 0)
    if stocks:
        found = result["composition"]
        assert len(found) == 2 * stocks
        assert found.proportion.sum() == pytest.approx(2)
        assert np.isfinite(found[["sd", "lower_90", "upper_90", "rhat"]]).all(axis=None)
        assert found.misclassification_factor.dropna().between(0, 100).all()
