"""Importers and simulators add to a folder without losing or doubling anything."""

from datetime import date

import pandas as pd
import pytest

from salmonrun.core.errors import DataError, UsageError
from salmonrun.inputs.folder import read_folder
from salmonrun.inputs.templates import start_folder
from salmonrun.inputs.writing import add_to_folder

SAMPLES = "sample_id,population,year,role,sex\n007,Elk,2012,spawner,F\n"
SEASON = {"population": "Elk", "year": 2012}


def samples(ids, **columns):
    return pd.DataFrame({"sample_id": ids, **SEASON, "role": "spawner", **columns})


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def column(folder, table, name):
    checked = read_folder(folder)
    assert [finding for finding in checked.findings if finding.severity != "note"] == []
    return checked.tables[table][name].to_pylist()


def test_a_new_folder_reads_back_with_ids_as_text(tmp_path):
    folder, ids = tmp_path / "new" / "river", ["007", "63E123", 'a,"b"', "Río", 1210.0]
    frame = samples(ids, age=[3, None, 4, 5, 5], sampled_on=pd.Timestamp("2012-10-05"))
    (added,) = add_to_folder(folder, {"genetic_samples": frame})
    assert str(added) == f"genetic_samples: 5 rows written to {folder / 'genetic_samples.csv'}."
    assert column(folder, "genetic_samples", "sample_id") == [*ids[:4], "1210"]
    assert column(folder, "genetic_samples", "age") == [3, None, 4, 5, 5]
    assert set(column(folder, "genetic_samples", "sampled_on")) == {date(2012, 10, 5)}


def test_only_new_rows_are_added_and_the_users_files_are_not_touched(make_folder):
    folder = make_folder(
        {"genetic_samples.csv": SAMPLES, "genetic_samples/run_1.txt": SAMPLES[:35]}
    )
    before = contents(folder)
    tables = {"genetic_samples": samples(["007", "008"], population="ELK", age=4)}
    (added,) = add_to_folder(folder, tables, label="run 1")
    assert (added.file.name, added.rows_added, added.rows_present) == ("run_1-2.csv", 1, 1)
    assert "age stayed empty" in str(added)
    after = contents(folder)
    assert after.items() > before.items()
    assert add_to_folder(folder, tables)[0].file is None
    assert contents(folder) == after
    assert sorted(column(folder, "genetic_samples", "sample_id")) == ["007", "008"]


def test_equal_rows_of_a_table_without_a_key_are_all_kept_but_once(tmp_path):
    frame = pd.DataFrame([SEASON | {"surveyed_on": date(2012, 10, 25)}] * 3)
    for _ in range(2):
        add_to_folder(tmp_path, {"carcasses": frame})
    assert column(tmp_path, "carcasses", "count") == [1, 1, 1]


def test_long_genotypes_are_recognised_in_a_wide_sheet(make_folder, workbook):
    sheet = [["sample_id", "A_1", "A_2"], [7, 186, 202]]
    folder = make_folder({"lab.xlsx": workbook({"genotypes": sheet})})
    frame = pd.DataFrame(
        {"sample_id": ["7", "8"], "locus": "A", "allele_1": "186", "allele_2": 202}
    )
    assert add_to_folder(folder, {"genotypes": frame})[0].rows_present == 1
    assert sorted(column(folder, "genotypes", "sample_id")) == ["7", "8"]


def test_an_empty_template_is_filled(tmp_path):
    start_folder(tmp_path, ["genetics"])
    (added,) = add_to_folder(tmp_path, {"genetic_samples": samples(["1"])})
    assert added.file == tmp_path / "genetic_samples.csv"


@pytest.mark.parametrize(
    ("files", "frame", "cause"),
    [
        ({"genetic_samples.csv": SAMPLES}, samples(["007"], sex="male"), "contradict"),
        ({}, samples(["1", "1"], sex=["male", "female"]), "contradict"),
        ({}, samples(["1"], age=2.6), "do not fit"),
        ({"genetic_samples.csv": b"\0\1\2\0\0"}, samples(["1"]), "cannot be read"),
        (
            {"salmonrun.toml": '[input.tables.genetic_samples]\nunits.fork_length_mm = "cm"'},
            samples(["1"], fork_length_mm=800),
            "would change fork_length_mm",
        ),
    ],
)
def test_nothing_is_written_where_any_row_cannot_be(make_folder, files, frame, cause):
    folder = make_folder(files)
    before = contents(folder)
    tables = {"loci": pd.DataFrame({"locus": ["A"]}), "genetic_samples": frame}
    with pytest.raises(DataError, match=cause):
        add_to_folder(folder, tables)
    assert contents(folder) == before


def test_the_users_locale_and_mapping_leave_new_rows_as_they_are(make_folder):
    settings = """
    [input]
    decimal_mark = ","
    [input.tables.genetic_samples]
    columns.fork_length_mm = "FL"
    units.fork_length_mm = "cm"
    """
    folder = make_folder({"salmonrun.toml": settings})
    add_to_folder(folder, {"genetic_samples": samples(["1"], fork_length_mm=812.125)})
    assert column(folder, "genetic_samples", "fork_length_mm") == [812.125]


def test_rows_are_not_written_where_no_build_would_read_them(make_folder):
    folder = make_folder({"salmonrun.toml": '[input]\nignore = "genetic*"'})
    with pytest.raises(UsageError, match="would hide"):
        add_to_folder(folder, {"genetic_samples": samples(["1"])})
