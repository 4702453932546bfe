"""Which files are tables, files that cannot be read, and the limits."""

import gzip
import io
import os
import subprocess
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from salmonrun.core.errors import UsageError
from salmonrun.inputs import limits
from salmonrun.inputs.files import input_files
from salmonrun.inputs.folder import read_folder
from salmonrun.runtime.project import SEEDS_DIR

HEADER = "population,year,surveyed_on,tag_id\n"
NOT_INPUTS = [
    *("warehouse.duckdb", "warehouse.duckdb.wal", "report.html", "_carcass.yml", "README.md"),
    *("~$season.xlsx", ".hidden.csv", ".cache/carcasses.csv", "a.duckdb.work/carcasses.csv"),
    *("notes.txt", "analysis.R", "photos/1.jpg", "results/totals.csv", "carcasses/README.txt"),
]


def carcasses(year=2012, tags="a"):
    return HEADER + "".join(f"Elk,{year},{year}-10-25,{tag}\n" for tag in tags)


def sheet(year=2012, tags="a"):
    return [line.split(",") for line in carcasses(year, tags).splitlines()]


def test_the_published_studies_read_without_a_problem():
    findings = read_folder(SEEDS_DIR).findings
    assert [finding for finding in findings if finding.severity != "note"] == []


def test_other_files_are_no_inputs_and_raise_no_finding(make_folder):
    inputs = {
        "carcasses.csv": carcasses(),
        "carcasses/13.csv": carcasses(2013),
        "salmonrun.toml": "",
    }
    folder = make_folder(inputs | dict.fromkeys(NOT_INPUTS, "x"))
    assert input_files(folder) == sorted(folder / name for name in inputs)
    assert read_folder(folder).findings == []


def test_listing_the_inputs_needs_no_heavy_library():
    code = "import sys, salmonrun.inputs.files, salmonrun.cli.importing, salmonrun.cli.init; "
    code += "print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert not {b"pandas", b"pyarrow", b"great_expectations"} & set(output.split())


def test_reading_changes_nothing_in_the_folder(make_folder, workbook):
    folder = make_folder({"a.xlsx": workbook({"carcasses": sheet()}), "redds.csv": "x\n1"})

    def state():
        return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in folder.iterdir()}

    before = state()
    assert read_folder(folder).tables
    assert state() == before


@pytest.mark.parametrize(
    ("name", "suggestion"),
    [
        ("carcases.csv", "carcasses"),
        ("carcasses 2012.txt", "carcasses"),
        ("carcases/2012.csv", "carcasses/"),
        ("2012/carcasses.csv", "carcasses/"),
        ("carcasses/old/2012.csv", "carcasses/"),
        ("salmon_run.toml", "salmonrun.toml"),
    ],
)
def test_a_misnamed_file_gets_a_suggestion(read, name, suggestion):
    finding = read({name: carcasses(), "redds.csv": HEADER}).only("unknown_file")
    assert (finding.severity, finding.file) == ("warning", name)
    assert f'Did you mean "{suggestion}"?' in finding.message


def test_an_unknown_file_is_recognised_by_its_columns(read):
    result = read({"export.csv": "population,year,tagged,captured,recovered\nElk,2012,5,9,2"})
    assert 'Did you mean "carcass_tallies"?' in result.only("unknown_file").message
    assert result.only("no_tables").severity == "error"


def test_a_database_named_after_a_table_is_not_ignored_in_silence(read):
    assert "Save it as CSV" in read({"carcasses.accdb": "x"}).only("unsupported_file").message


def test_other_sheets_are_noted_and_near_misses_warned_of(read, workbook):
    sheets = {"carcasses": sheet(), "Lookups": [["a"]], "carcas_tallies": [["a"]]}
    findings = read({"a.xlsx": workbook(sheets)}).findings
    assert [(f.severity, f.file) for f in findings] == [
        ("note", "a.xlsx/Lookups"),
        ("warning", "a.xlsx/carcas_tallies"),
    ]


def test_a_workbook_named_after_a_table_gives_the_one_sheet_that_fits(read, workbook):
    one = {"carcasses.xlsx": workbook({"About": [["By the crew"]], "Data": sheet()})}
    assert read(one).column("tag_id") == ["a"]
    two = {"carcasses.xlsx": workbook({"2012": sheet(), "2013": sheet(2013)})}
    assert read(two).only("ambiguous_sheet").severity == "error"
    result = read(two, '[input.tables.carcasses]\nfiles = ["carcasses.xlsx/20*"]')
    assert (result.problems, result.column("year")) == ([], [2012, 2013])


def test_a_table_given_twice_is_refused(read, workbook):
    for files in (
        {"carcasses.csv": carcasses(), "carcasses.xlsx": workbook({"Sheet1": sheet(2013)})},
        {"carcasses.csv": carcasses(), "season.xlsx": workbook({"carcasses": sheet(tags="b")})},
        {"carcasses/12.csv": carcasses(), "carcasses/12 - Copy.csv": carcasses()},
        {"carcasses/a.csv": carcasses(tags="abcdef"), "carcasses/b.csv": carcasses(tags="abcdeg")},
    ):
        assert read(files).problems == [("table_given_twice", None)]


def test_a_file_with_another_tables_name_and_columns_is_that_table(read):
    names = ("carcasses/2012.csv", "carcasses/carcass_recoveries.csv")
    result = read(dict.fromkeys(names, carcasses()))
    assert (result.problems, len(result.rows()), len(result.rows("carcass_recoveries"))) == (
        [],
        1,
        1,
    )


def test_a_table_may_be_split_by_season_or_crew(read, workbook):
    books = {f"{year}.xlsx": workbook({"carcasses": sheet(year)}) for year in (2012, 2013)}
    crews = {"carcasses/a.csv": carcasses(2014, "ab"), "carcasses/b.csv": carcasses(2014, "bc")}
    result = read(books | crews | {"carcasses.csv": HEADER})
    assert (result.problems, len(result.rows())) == ([], 6)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("carcasses.csv", bytes(range(256)), "is not text"),
        ("carcasses.csv", b"population\n\x81\xe9", "neither UTF-8 nor"),
        ("carcasses.csv.gz", gzip.compress(HEADER.encode())[:-9], "cut short"),
        ("carcasses.xlsx", b"PK\x03\x04 and no more", "damaged"),
        ("carcasses.xls", b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("carcasses.parquet", b"PAR1 PAR1", "damaged"),
    ],
    ids=["binary", "encoding", "gzip", "xlsx", "xls", "parquet"],
)
def test_a_damaged_file_is_an_error_and_the_rest_are_still_read(read, name, content, cause):
    result = read({name: content, "redds.csv": HEADER})
    (finding,) = result.findings
    assert (finding.severity, finding.file) == ("error", name)
    assert cause in finding.message
    assert "redds" in result.checked.tables


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege on Windows")
def test_a_file_that_cannot_be_opened(tmp_path):
    (tmp_path / "carcasses.csv").symlink_to(tmp_path / "gone")
    assert "cannot be opened" in read_folder(tmp_path).findings[0].message


def test_a_wrong_folder_is_a_wrong_call(make_folder):
    folder = make_folder({"carcasses.csv": HEADER})
    for path, cause in [(folder / "none", "no folder"), (folder / "carcasses.csv", "is a file")]:
        with pytest.raises(UsageError, match=cause):
            read_folder(path)


def test_files_past_the_limits_are_refused(read, workbook, monkeypatch):
    big, stream = carcasses(tags="a" * 2000), io.BytesIO()
    pq.write_table(pa.table({"year": [2012] * 2000}), stream)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 40_000)
    monkeypatch.setattr(limits, "MAX_COLUMNS", 100)
    monkeypatch.setattr(limits, "MAX_CELLS", 1000)
    for name, content, what in [
        ("carcasses.csv", big, "40,000 bytes,"),
        ("carcasses.csv.gz", gzip.compress(big.encode()), "bytes when unpacked"),
        ("carcasses.xlsx", workbook({"a": sheet(tags="a" * 500)}), "bytes when unpacked"),
        ("carcasses.csv", "year" + ",x" * 100, "100 columns"),
        ("carcasses.parquet", stream.getvalue(), "1,000 cells"),
    ]:
        assert what in read({name: content}).only("file_too_large").message


def test_a_stray_cell_at_the_end_of_a_sheet_does_not_fill_the_memory(read, workbook):
    rows = [["x"], *[[]] * 1_000_000, [None] * 16_000 + ["x"]]
    assert read({"a.xlsx": workbook({"a": rows})}).only("file_too_large").file == "a.xlsx/a"


def test_checking_writes_sends_and_prints_nothing(make_folder):
    code = """
import os, pathlib, sys

def watch(event, arguments):
    is_write = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
    if is_write or event in ("os.mkdir", "socket.connect", "socket.getaddrinfo"):
        print(event, arguments)

from salmonrun.inputs.folder import read_folder
sys.addaudithook(watch)
print(*(finding.check_name for finding in read_folder(pathlib.Path(sys.argv[1])).findings))
"""
    command = [sys.executable, "-B", "-c", code, make_folder({"carcasses.csv": carcasses(1812)})]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert (sorted(done.stdout.split()), done.stderr) == (["not_a_date", "out_of_range"], "")
