import duckdb
import pandas as pd
import pytest

from salmonrun.settings import Settings
from salmonrun.warehouse.models import SEASON, fit_rows, typed, typed_lists
from salmonrun.warehouse.record import setting_values, settings_from


@pytest.mark.parametrize("rows", [[{"a": 1, "b": 2}, {"a": 1}], pd.DataFrame({"a": [1]})])
def test_a_column_that_a_row_lacks_is_an_error(rows):
    with pytest.raises(ValueError, match="lacks the column b"):
        typed(duckdb.connect(), rows, {"a": "integer", "b": "integer"})


def test_tables_come_back_from_their_lists_with_their_types():
    weeks = [{"population": "Elk", "year": year, "week": 1} for year in (2020, 2020, None)]
    columns = {"weeks": {"week": "integer"}, "trials": {"rate": "double"}}
    session = duckdb.connect()
    fits = typed_lists(session, {"weeks": weeks, "trials": pd.DataFrame()}, SEASON, columns)
    assert len(fits) == 2
    assert fit_rows(fits, "weeks").fetchall() == [tuple(row.values()) for row in weeks]
    assert fit_rows(fits, "trials").fetchall() == []
    assert fit_rows(fits, "trials").types == ["VARCHAR", "INTEGER", "DOUBLE"]


def test_settings_come_back_from_their_table():
    changed = Settings(
        redd={"calibrate_on": "[1]", "spawners_per_redd": 2.1},
        mixed_stock={"methods": ["gsi_full"]},
        tags={"diagnostic_ages": [3, 4]},
        genetics={"infer_pedigree": False},
    )
    for settings in (Settings(), changed):
        assert settings_from(setting_values(settings).items()) == settings


def test_lists_keep_their_rows_order_under_keys_in_order():
    keys = [("Sixes", 2020), (None, 2019), ("Elk", None), ("Elk", 2021), ("Sixes", 2020)]
    rows = [{"population": p, "year": y, "week": -week} for week, (p, y) in enumerate(keys)]
    columns = {name: {"week": "double"} for name in ("weeks", "last")}
    tables = {"weeks": pd.DataFrame(rows), "last": rows[-2:-1]}
    assert typed_lists(duckdb.connect(), tables, SEASON, columns).fetchall() == [
        ("Elk", 2021, [{"week": -3}], [{"week": -3}]),
        ("Elk", None, [{"week": -2}], []),
        ("Sixes", 2020, [{"week": 0}, {"week": -4}], []),
        (None, 2019, [{"week": -1}], []),
    ]
