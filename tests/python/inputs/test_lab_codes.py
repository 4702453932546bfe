"""A lab's own codes and layouts, in simulated genotypes whose true calls are known."""

import numpy as np
import pandas as pd
import pytest

from harness import real_path
from salmonrun.formats.genetics.rubias import read_rubias
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.delimited import read_delimited
from salmonrun.inputs.source import read_source
from salmonrun.inputs.wide import pair_loci
from salmonrun.settings.input import InputSettings

SIZES = [str(size) for size in range(100, 140, 4)]


def drawn(labels, fish=60, loci=8, failed=0.1):
    """Fish × locus × 2 labels, with "" for a failed call."""
    rng = np.random.default_rng(1)
    calls = np.array(labels, dtype=object)[rng.integers(len(labels), size=(fish, loci, 2))]
    calls[rng.random((fish, loci)) < failed] = ""
    return calls


def wide(calls, no_call="", joiner=None, names=None):
    cells = np.where(calls == "", no_call, calls)
    if joiner is None:
        names = names or [f"L{locus}_{side}" for locus in range(calls.shape[1]) for side in (1, 2)]
        rows = cells.reshape(len(calls), -1)
    else:
        names = names or [f"L{locus}" for locus in range(calls.shape[1])]
        rows = cells[..., 0] + joiner + cells[..., 1]
    lines = [["sample_id", *names], *([f"f{n}", *row] for n, row in enumerate(rows))]
    return "\n".join(map(",".join, lines))


def read(text, **settings):
    """The alleles by row, and the findings by check."""
    grid = read_delimited(text, "genotypes.csv", ["sample_id", "locus"])
    source, found = read_source(declared_tables()["genotypes"], grid, InputSettings(**settings))
    rows = source.to_arrow().to_pandas()
    return rows[["allele_1", "allele_2"]].fillna("").to_numpy(), {f.check_name: f for f in found}


def assert_read_as(text, calls, checks=(), **settings):
    alleles, findings = read(text, **settings)
    assert alleles.tolist() == calls.reshape(-1, 2).tolist()
    assert set(findings) == set(checks)


@pytest.mark.parametrize("code", ["-", "999", "-9", "?", "99", "X", "No Call"])
@pytest.mark.parametrize("labels", [SIZES, ["A", "G"], ["1", "2"]])
def test_a_code_for_no_call_is_found_and_can_be_confirmed(labels, code):
    calls = drawn(labels)
    assert_read_as(wide(calls, code), calls, ["no_call_code"])
    assert_read_as(wide(calls, code), calls, no_call_codes=[code])
    assert (read(wide(calls, code), allele_codes=[code])[0] == code).sum() == (calls == "").sum()


@pytest.mark.parametrize("labels", [SIZES, ["A", "G"]])
def test_a_dash_for_half_a_call_is_no_allele(labels):
    calls = drawn(labels, failed=0)
    calls[::7, :, 1] = ""
    assert_read_as(wide(calls, "-"), calls, ["no_call_code"])


@pytest.mark.parametrize("no_call", ["", "-"])
def test_a_dash_stays_an_allele_at_an_indel(no_call):
    calls = np.hstack([drawn(["A", "G"]), drawn(["T", "-"], loci=2, failed=0)])
    assert_read_as(wide(calls, no_call), calls, ["no_call_code"] * bool(no_call))
    assert_read_as(wide(calls, no_call), calls, no_call_codes=["-"])


@pytest.mark.parametrize(
    ("labels", "failed"), [("01", 0.1), ("01", 0), ("0123", 0), ("0123456789", 0.1)]
)
def test_zero_is_an_allele_where_it_pairs_as_one(labels, failed):
    calls = drawn(list(labels), failed=failed)
    assert_read_as(wide(calls, "NA"), calls, ["zero_is_an_allele"])
    assert_read_as(wide(calls, "NA"), calls, allele_codes=["0"])
    assert_read_as(wide(calls, "NA"), np.where(calls == "0", "", calls), no_call_codes=[0])


@pytest.mark.parametrize("labels", [SIZES, ["A", "G"], ["1", "2"]])
@pytest.mark.parametrize("lone", [np.s_[:0], np.s_[::9, :, 1], np.s_[:, :3, 1]])
def test_zero_is_no_call_in_failed_half_and_haploid_calls(labels, lone):
    calls = drawn(labels)
    calls[lone] = ""
    assert_read_as(wide(calls, "0"), calls)


@pytest.mark.parametrize(
    ("labels", "joiner", "no_call"),
    [
        (["A", "G"], "", "0"),
        (["A", "-"], "", "0"),
        (["C", "T"], ":", "0"),
        (SIZES, "/", ""),
        (SIZES, "", "000"),
        (["1", "2"], "", "0"),
        (["10", "12", "21"], "", "00"),
        (["ACT", "ACC", "GCT"], "/", ""),
    ],
)
def test_one_column_a_locus(labels, joiner, no_call):
    calls = drawn(labels)
    assert_read_as(wide(calls, no_call, joiner), calls)


def test_a_long_table_with_whole_genotypes():
    text = "sample_id,locus,genotype\nf1,L1,180/184\nf1,L2,\nf2,L1,184/184"
    assert_read_as(text, np.array([["180", "184"], ["", ""], ["184", "184"]]))


def test_snps_of_one_tag_are_not_taken_for_the_halves_of_a_locus():
    calls = np.hstack([drawn(list(pair), loci=1) for pair in ("AG", "CT", "AT", "GT")])
    names = ["Tag7_1", "Tag7_2", "Tag9_1", "Tag9_2"]
    assert_read_as(wide(calls, "0", "", names), calls)
    refusal = read(wide(drawn(["A", "G"], loci=4), "0", "", names))[1]["unpaired_column"]
    assert (refusal.severity, "may each be a SNP" in refusal.message) == ("error", True)


def test_haplotypes_of_two_letters_stay_alleles():
    calls = drawn(["AC", "AT", "GC"])
    assert_read_as(wide(calls), calls)


def test_a_cell_that_is_no_genotype_is_refused_on_its_line():
    finding = read("sample_id,Tag7_1,Tag7_2\nf1,AG,CC\nf2,AA,CT\nf3,AGT,TT")[1]["not_a_genotype"]
    assert (finding.severity, finding.line, finding.value) == ("error", 4, "AGT")


@pytest.mark.parametrize("suffix", ["_1", ".1", "_2", "-1", "_b"])
@pytest.mark.parametrize("loci", ["Ots-1 Ots-2 Ots-3", "Ots_1 Ots_2", "Ots3a Ots3b", "Ots Ots_2"])
def test_the_pairing_that_explains_every_column_is_taken(loci, suffix):
    headers = [name + end for name in loci.split() for end in ("", suffix)]
    pairs = [(name, 2 * place, 2 * place + 1) for place, name in enumerate(loci.split())]
    assert pair_loci(headers) == (pairs, [])


def test_columns_that_share_no_allele_are_no_locus_and_are_refused():
    calls = drawn(SIZES, loci=2)
    calls[:, 1, 1] = [label and str(int(label) + 100) for label in calls[:, 1, 1]]
    finding = read(wide(calls))[1]["unpaired_column"]
    assert (finding.severity, "L1_1 and L1_2" in finding.message) == ("error", True)


def test_sizes_under_headers_that_do_not_pair_are_not_split_in_two():
    text = wide(drawn(["198", "202", "206"], loci=2), names=["one", "two", "three", "four"])
    assert read(text)[1]["missing_column"].column_name == "locus"


def test_rs_unquoted_table():
    calls = drawn(["A", "G"])
    assert_read_as(wide(calls, "NA").replace(",", " "), calls)


@pytest.mark.parametrize(
    "name", ["chilkat/genotypes.csv", "gsi_bayes/mixture.csv", "gsi_alewife/alewife_baseline.csv"]
)
def test_real_files_keep_every_label(name):
    file = read_rubias(real_path(name))
    cells = pd.read_csv(real_path(name), dtype=str).iloc[:, 4:]
    assert file.notes == ()
    assert file.genotypes[["allele_1", "allele_2"]].count().sum() == cells.count().sum()
