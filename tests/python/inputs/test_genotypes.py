"""Genotypes come long or wide, and alleles are text."""

import csv

import pytest

from harness import real_path
from salmonrun.inputs.wide import pair_loci

LONG = "sample_id,locus,allele_1,allele_2\n01,A,T,T\n01,B,-,086\n02,A,0,NA\n02,B,000,202\n"
EXPECTED = [
    ["01", "A", "T", "T"],
    ["01", "B", "-", "086"],
    ["02", "A", None, None],
    ["02", "B", None, "202"],
]


def calls(result):
    return [list(row.values()) for row in result.rows("genotypes")]


def test_long(read):
    result = read({"genotypes.csv": LONG.replace("T,T", "T,TRUE").replace("202", "202.0")})
    assert (result.findings, calls(result)) == ([], EXPECTED)


@pytest.mark.parametrize(
    "loci",
    [
        "A,A,B,B",
        "A,A.1,B,B.1",
        "A,,B,",
        "A,X,B,X.1",
        "A...3,A...4,B...5,B...6",
        "A_a1,A_a2,B_a1,B_a2",
        "A_1,A_2,B_1,B_2",
        "A.1,A.2,B.1,B.2",
        "A,A_2,B,B_2",
        "A a,A b,B allele 1,B allele 2",
    ],
)
def test_wide(read, loci):
    text = f"Sample ID,sex,{loci}\n01,F,T,T,-,086\n02,M,00,,0,202\n"
    result = read({"genotypes.csv": text})
    assert (result.problems, calls(result)) == ([], EXPECTED)
    assert result.column("input_line", "genotypes") == [2, 2, 3, 3]


@pytest.mark.parametrize(
    ("headers", "pairs", "unpaired"),
    [
        ("A,B,B.1,A.1", [("A", 0, 3), ("B", 1, 2)], []),
        ("Ots_1,Ots_1.1,Ots_2,Ots_2.1", [("Ots_1", 0, 1), ("Ots_2", 2, 3)], []),
        ("Ots_1,,Ots_2,", [("Ots_1", 0, 1), ("Ots_2", 2, 3)], []),
        ("Ots.1,Ots.1.1,Ots.2,Ots.2.1", [("Ots.1", 0, 1), ("Ots.2", 2, 3)], []),
        ("floy1,floy2,Comments,comments,A_1,A_2,", [("A", 4, 5)], [0, 1, 2, 3, 6]),
    ],
)
def test_columns_pair_by_name(headers, pairs, unpaired):
    assert pair_loci(headers.split(",")) == (pairs, unpaired)


def test_half_a_locus_is_not_lost_in_silence(read):
    result = read({"genotypes.csv": "sample_id,Ots2_1,Ost2_2,B_1,B_2,C_1,D_2\n1,1,2,3,4,5,6\n"})
    assert "Ots2_1, Ost2_2, C_1 and D_2" in result.only("unpaired_column").message


def test_another_programs_code_for_no_call_gets_a_warning(read):
    files = {"genotypes.csv": "sample_id,A,A,Remarks\n1,-9,-,x\n"}
    assert read(files).problems == [("odd_allele", 2)]
    result = read(files, '[input.tables.genotypes]\ncodes.allele_1 = { "-9" = "" }')
    assert (result.problems, calls(result)) == ([], [["1", "A", None, "-"]])


def test_a_header_that_lacks_its_last_blank_is_not_taken_for_row_names(read):
    assert read({"genotypes.csv": "sample_id,A,,B\n1,3,4,5,6\n"}).problems == [
        ("too_many_cells", 2)
    ]


def test_a_pair_that_is_no_locus_can_be_ignored(read):
    files = {"genotypes.csv": "sample_id,floy_1,floy_2,A,A\n1,8,9,3,4\n"}
    result = read(files, '[input.tables.genotypes]\nignore_columns = ["floy*"]')
    assert (result.findings, calls(result)) == ([], [["1", "A", "3", "4"]])


@pytest.mark.parametrize(
    "header", ["marker,allele_1,allele_2", "marker,allele_a,allele_b", "A,B,C"]
)
def test_a_table_that_is_neither_long_nor_wide_is_refused(read, header):
    result = read({"genotypes.csv": f"sample_id,{header}\n1,A,3,4\n"})
    assert result.only("missing_column").column_name == "locus"


def test_a_real_lab_sheet(read):
    path = real_path("genotype_layouts") / "mckenzie_a1_a2_head41.tsv"
    with path.open(encoding="utf-8") as stream:
        fish = list(csv.DictReader(stream, delimiter="\t"))
    rows = read({"genotypes.tsv": path.read_bytes()}).rows("genotypes")
    assert len(rows) == len(fish) * 11
    by_id = {row["sample_id"]: row for row in fish}
    for row in rows:
        printed = by_id[row["sample_id"]][f"{row['locus']}_a2"]
        assert row["allele_2"] == (None if printed in ("0", "NA", "") else printed)
