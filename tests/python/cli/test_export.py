import openpyxl
import pandas as pd
import pytest

from harness import AWKWARD_NAME, invoke
from salmonrun.core.errors import UsageError
from salmonrun.warehouse import exporting


def export(warehouse, out, *options):
    return invoke("export", "--db", warehouse.path, "--out", out, *options)


def test_a_workbook_has_every_table_and_no_formula(simulated, tmp_path, monkeypatch):
    monkeypatch.setattr(exporting, "SHEET_ROWS", 200)
    export(simulated, tmp_path / "results.xlsx")
    book = openpyxl.load_workbook(tmp_path / "results.xlsx", read_only=True)
    # Excel reserves the name History.
    assert set(simulated.sql("show tables").name) - set(book.sheetnames) == {"history"}
    name = book["history_"]["A2"]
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
    assert "build_settings" not in result.stderr, "a negative number is no formula"
    export(simulated, tmp_path / "csv")


def test_parquet_is_exact(simulated, tmp_path):
    export(simulated, tmp_path, "--format", "parquet")
    assert {path.stem for path in tmp_path.glob("*.parquet")} == set(
        simulated.sql("show tables").name
    )
    found = simulated.sql("from read_parquet(?)", str(tmp_path / "estimates.parquet"))
    pd.testing.assert_frame_equal(found, simulated.sql("from estimates"), check_exact=True)


def test_the_users_own_workbook_is_not_overwritten(simulated, tmp_path):
    openpyxl.Workbook().save(tmp_path / "field data.xlsx")
    with pytest.raises(UsageError, match="not an earlier export"):
        export(simulated, tmp_path / "field data.xlsx")
    with pytest.raises(UsageError, match="warehouse itself"):
        export(simulated, simulated.path, "--format", "colony")


def test_the_users_own_files_and_edits_are_not_overwritten(published, tmp_path):
    (tmp_path / "estimates.csv").write_text("mine", encoding="utf-8")
    with pytest.raises(UsageError, match="not an earlier export"):
        export(published, tmp_path)
    with pytest.raises(UsageError, match="cannot be made a folder"):
        export(published, tmp_path / "estimates.csv" / "results")
    out = tmp_path / "results.xlsx"
    exporting._write_workbook(out, {})
    assert exporting._is_untouched_export(out)
    edited = openpyxl.load_workbook(out)
    edited.properties.created = edited.properties.created.replace(year=2001)
    edited.save(out)
    with pytest.raises(UsageError, match="has been edited"):
        export(published, out)
