import openpyxl
import pandas as pd
import pytest

from harness import AWKWARD_NAME, invoke
from salmonrun.errors import UsageError
from salmonrun.warehouse import exporting


def export(warehouse, out, *options):
    return invoke("export", "--db", warehouse.path, "--out", out, *options)


def test_a_workbook_has_every_table_and_no_formula(simulated, tmp_path, monkeypatch):
    monkeypatch.setattr(exporting, "SHEET_ROWS", 200)
    export(simulated, tmp_path / "results.xlsx")
    book = openpyxl.load_workbook(tmp_path / "results.xlsx", read_only=True)
    assert set(simulated.sql("show tables").name) <= set(book.sheetnames)
    name = book["history"]["A2"]
    assert (name.value, name.data_type) == (AWKWARD_NAME, "s")
    sheets = [sheet for sheet in book if sheet.title.split(" (")[0] == "estimates"]
    assert len(sheets) > 1
    found = [row[8] for sheet in sheets for row in sheet.iter_rows(min_row=2, values_only=True)]
    book.close()
    expected = simulated.sql("from estimates").estimate
    assert pd.Series(found, dtype=float).tolist() == pytest.approx(expected.tolist(), nan_ok=True)


def test_csv_text_that_excel_would_run_is_disarmed_and_said_so(simulated, tmp_path):
    result = export(simulated, tmp_path / "csv")
    history = pd.read_csv(tmp_path / "csv" / "history.csv")
    assert set(history.population) == {"'" + AWKWARD_NAME}
    assert history.estimate.tolist() == pytest.approx(
        simulated.sql("from history").estimate.tolist()
    )
    assert "In history.csv, text in" in result.stderr


def test_parquet_is_exact(simulated, tmp_path):
    export(simulated, tmp_path, "--format", "parquet")
    assert {path.stem for path in tmp_path.iterdir()} == set(simulated.sql("show tables").name)
    found = simulated.sql("from read_parquet(?)", str(tmp_path / "estimates.parquet"))
    pd.testing.assert_frame_equal(found, simulated.sql("from estimates"), check_exact=True)


def test_the_users_own_workbook_is_not_overwritten(simulated, tmp_path):
    openpyxl.Workbook().save(tmp_path / "field data.xlsx")
    with pytest.raises(UsageError, match="not an earlier export"):
        export(simulated, tmp_path / "field data.xlsx")
    with pytest.raises(UsageError, match="warehouse itself"):
        export(simulated, simulated.path, "--format", "colony")
