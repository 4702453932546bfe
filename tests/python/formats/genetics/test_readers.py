"""Each reader on a made-up file with its format's traps, on damaged ones, and on real ones."""

import pandas as pd
import pytest

from formats.genetics import made_up_files as made_up
from formats.genetics.made_up_files import rows_of, saved
from harness import real_path
from salmonrun.core.errors import DataError
from salmonrun.formats.genetics.colony_input import read_colony_input
from salmonrun.formats.genetics.colony_output import (
    is_inferred,
    read_colony_output,
    read_colony_outputs,
)
from salmonrun.formats.genetics.franz import read_franz
from salmonrun.formats.genetics.genepop import read_genepop
from salmonrun.formats.genetics.gtseq import read_gtseq
from salmonrun.formats.genetics.rubias import read_rubias

READERS = {
    "GENEPOP": read_genepop,
    "GTSEQ": read_gtseq,
    "RUBIAS": read_rubias,
    "COLONY_INPUT": read_colony_input,
    "BEST_CONFIG": read_colony_output,
    "PATERNITY": read_colony_output,
    "PARENT_PAIR": read_colony_output,
    "FRANZ": read_franz,
}


def sampled_parents(links):
    parents = links[["parent_1_id", "parent_2_id"]].stack().dropna()
    return [parent for parent in parents if not is_inferred(parent)]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_genepop(tmp_path, line_end):
    file = read_genepop(saved(tmp_path, made_up.GENEPOP.replace("\n", line_end)))
    assert rows_of(file.samples, "sample_id", "line", "group") == [
        ("fish 1", 5, 1),
        ("fish 2", 6, 1),
        ("fish 3", 9, 2),
    ]
    assert rows_of(file.genotypes) == [
        ("fish 1", "Ots1", "98", "102"),
        ("fish 1", "Ots2", "1", "3"),
        ("fish 1", "Mito", "2", None),
        ("fish 2", "Ots1", "102", None),
        ("fish 2", "Mito", "1", None),
        ("fish 3", "Ots1", "102", "102"),
        ("fish 3", "Ots2", "3", "3"),
    ]


def test_genepop_names_fish_whose_ids_are_blank_or_repeated(tmp_path):
    file = read_genepop(saved(tmp_path, "\nL\nPop\n, 0101\nx, 0102\nx, 0202\ny, 0101", "a.gen"))
    assert file.samples.sample_id.tolist() == ["a_1", "a_2", "a_3", "y"]
    assert "3 fish" in file.notes[0]


def test_gtseq(tmp_path):
    file = read_gtseq(saved(tmp_path, made_up.GTSEQ))
    assert rows_of(file.samples) == [("Renegade_1", 2, "male"), ("Renegade_2", 4, "female")]
    assert rows_of(file.genotypes) == [
        ("Renegade_1", "Ots1", "A", "G"),
        ("Renegade_1", "Ots2", "A", "-"),
        ("Renegade_2", "Ots2", "-", "-"),
    ]
    assert "NTC_1 is called at 1 of 3 loci" in " ".join(file.notes)


@pytest.mark.parametrize("second", ["{}.1", "{}", "{}_a2", "{}_2", ""])
def test_rubias(tmp_path, second):
    text = made_up.RUBIAS
    for locus in ("Ots1", "Ots2", "Mito"):
        text = text.replace(f"{locus}.1", second.format(locus))
    file = read_rubias(saved(tmp_path, text))
    assert rows_of(file.samples, "repunit", "age") == [
        ("North", None),
        ("South", None),
        (None, "4"),
    ]
    assert rows_of(file.genotypes) == [
        ("b1", "Ots1", "T", "T"),
        ("b1", "Ots2", "100", "104"),
        ("b1", "Mito", "A", None),
        ("b2", "Ots1", "T", "-"),
        ("b2", "Mito", "G", None),
        ("m1", "Ots2", "104", "108"),
        ("m1", "Mito", "A", None),
    ]


def test_a_locus_whose_columns_are_apart_is_paired_by_name(tmp_path):
    file = read_rubias(saved(tmp_path, "indiv,A,B,B.1,A.1,notes\nx,1,2,3,4,fine\n"))
    assert rows_of(file.genotypes) == [("x", "A", "1", "4"), ("x", "B", "2", "3")]
    assert "notes" in file.notes[0]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("0 ! clones\n1 ! scaling\n", ""),
        ("0 ! known frequencies\n", "1\n3 2\n100 104 108\n.4 .4 .2\n1 2\n.5 .5\n"),
        ("Ots1 Ots2", "Ots@"),
    ],
)
def test_colony_input(tmp_path, old, new):
    file = read_colony_input(saved(tmp_path, made_up.COLONY_INPUT.replace(old, new)))
    assert rows_of(file.samples, "sample_id", "role", "sex") == [
        ("j1", "juvenile", None),
        ("j2", "juvenile", None),
        ("male", "spawner", "male"),
        ("unsexed", "spawner", None),
        ("female", "spawner", "female"),
    ]
    assert rows_of(file.genotypes)[:3] == [
        ("j1", "Ots1", "100", "104"),
        ("j1", "Ots2", "1", "2"),
        ("j2", "Ots2", "2", "2"),
    ]


def test_a_parents_probability_adds_up_over_its_pairs(tmp_path):
    assert rows_of(read_colony_output(saved(tmp_path, made_up.PARENT_PAIR))) == [
        ("j1", "male", None, pytest.approx(0.6), None, 2),
        ("j2", None, None, None, None, 5),
    ]


def test_an_unsexed_parents_probability_adds_up_over_both_files(tmp_path):
    paths = [saved(tmp_path, made_up.PATERNITY, "a"), saved(tmp_path, made_up.MATERNITY, "b")]
    assert rows_of(read_colony_outputs(paths)) == [
        ("j1", "male", None, 0.9, None, 2),
        ("j2", None, "unsexed", None, pytest.approx(0.7), 3),
    ]


def test_a_best_configuration_takes_probabilities_from_the_other_files(tmp_path):
    paths = [saved(tmp_path, made_up.PATERNITY, "a"), saved(tmp_path, made_up.BEST_CONFIG, "b")]
    first, second = rows_of(read_colony_outputs(paths))
    assert (first[1], first[2][-3:], first[3]) == ("male", ":#1", 0.9)
    assert (second[1][-3:], second[2], second[4]) == (":*1", "female", None)


@pytest.mark.parametrize("name", ["BEST_CONFIG", "PATERNITY", "PARENT_PAIR"])
def test_a_result_saved_again_by_a_european_spreadsheet(tmp_path, name):
    text = getattr(made_up, name)
    rows = [";".join(line.replace(",", " ").split()) + ";;" for line in text.splitlines()]
    resaved = "\r\n".join(["\ufeffRun 3;;", *rows]).replace(".", ",")
    expected = read_colony_output(saved(tmp_path, text))
    found = read_colony_output(saved(tmp_path, resaved))
    assert rows_of(found) == rows_of(expected.assign(line=expected.line + 1))


def test_franz(tmp_path):
    assert rows_of(read_franz(saved(tmp_path, made_up.FRANZ))) == [
        ("j1", "male", None, 0.5945, None, 2),
        ("j2", None, None, None, None, 3),
    ]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("GENEPOP", "0303 00", "0303", 'line 9: "fish 3" has 2 genotypes, but 3 loci'),
        ("GENEPOP", "102102", "10210", 'line 9: "10210" at Ots1 is not 4 or 6 digits'),
        ("GENEPOP", "102102", "1010", 'line 9: "1010" at Ots1 should have 6 digits'),
        ("GENEPOP", "fish 2,", "fish 2", "line 6: a fish's id must be followed by a comma"),
        ("GENEPOP", "Mito", "Ots1", 'line 3: the locus "Ots1" is already on line 2'),
        ("GTSEQ", "AG", "AGT", 'line 2: "AGT" at Ots1 is not a genotype'),
        ("GTSEQ", "--,XX,", "--", "line 4: the row has 8 fields, but the header has 9"),
        ("GTSEQ", "Renegade_2", "Renegade_1", "line 4: the sample .* is already on line 2"),
        ("GTSEQ", "Renegade", "negative", "every sample is a negative control"),
        ("GTSEQ", "00,--,XX", ",,", "line 4: the row has no calls"),
        ("FRANZ", "j2,1", "Total" + "," * 16 + "\nj2,1", 'line 3: "" is not a probability'),
        ("RUBIAS", "collection,indiv", "site,fish", "line 1: .* Name it with --id-column"),
        ("RUBIAS", "m1", "", "line 4: the id is empty"),
        ("RUBIAS", "108,A", "108,112,A", "line 4: the row has 12 fields"),
        ("RUBIAS", ".1", " other", "line 1: no two columns make a locus"),
        ("COLONY_INPUT", "2 ! offspring", "3", "line 30: offspring 3 of 3 should have an id"),
        ("COLONY_INPUT", "2 ! offspring", "1", "line 28: there are more offspring than the 1"),
        ("COLONY_INPUT", "\n2 2\n", "\n2 1\n", "line 36: there are more candidates than the 3"),
        ("COLONY_INPUT", "2 ! loci", "3", "line 23: 2 loci are named, but the file begins with 3"),
        ("COLONY_INPUT", "Ots2\n0 0", "Ots2\n0 1", "line 24: only codominant"),
        ("COLONY_INPUT", "j2 0 0", "j2 A G", 'line 28: the allele "A" is not a whole number'),
        ("COLONY_INPUT", "2 2\nfemale", "1 2\nfemale", "line 35: .* another genotype on line 33"),
        ("COLONY_INPUT", "female 104", "j1 104", 'line 36: the id "j1" is already on line 27'),
        ("BEST_CONFIG", "j2", "j1", 'line 3: the offspring "j1" is already on line 2'),
        ("BEST_CONFIG", "female             2", "", "line 3: the row needs an offspring, a father"),
        ("BEST_CONFIG", "FatherID", "Marker", "line 1: this result is not a BestConfig"),
        ("PATERNITY", ",0.05", "", "line 2: each parent must be followed by its probability"),
        ("PARENT_PAIR", "0.35", "35", 'line 3: "35" is not a probability'),
        ("FRANZ", "Parent 2,Loci", "Loci", 'line 1: there is no column "Parent 2"'),
        ("FRANZ", ",,,1.0000,1.0000,<", "", "line 3: the row has 12 fields"),
    ],
)
def test_damage_is_named_with_its_file_and_line(tmp_path, name, old, new, message):
    with pytest.raises(DataError, match=f"file.txt.*{message}"):
        READERS[name](saved(tmp_path, getattr(made_up, name).replace(old, new)))


@pytest.mark.parametrize("name", READERS)
def test_a_cut_or_foreign_file_is_read_or_refused_but_never_crashes(tmp_path, name):
    text = getattr(made_up, name)
    others = [getattr(made_up, other) for other in READERS if other != name]
    refused = 0
    for damaged in [*(text[:end] for end in range(0, len(text), 7)), *others]:
        try:
            READERS[name](saved(tmp_path, damaged))
        except DataError:
            refused += 1
    assert refused >= 7


def test_real_genotype_files():
    layouts = real_path("genotype_layouts")
    cats = read_genepop(layouts / "nancycats_2digit.gen")
    assert (len(cats.samples), cats.samples.group.max()) == (237, 17)
    assert rows_of(cats.genotypes)[0] == ("nancycats_2digit_1", "fca23", "4", "9")
    gtseq = read_gtseq(layouts / "Ots356_run018_head41.csv")
    assert len(gtseq.samples) == 38
    assert {*gtseq.genotypes.allele_1, *gtseq.genotypes.allele_2} == set("ACGT-")
    wide = read_rubias(layouts / "mckenzie_a1_a2_head41.tsv")
    assert (len(wide.samples), wide.genotypes.locus.nunique()) == (40, 11)
    assert rows_of(wide.genotypes)[0] == ("OtsAC10SFMK_1001", "Ot201", "198", "234")
    chilkat = read_rubias(real_path("chilkat") / "genotypes.csv")
    assert (len(chilkat.samples), chilkat.genotypes.locus.nunique()) == (1265, 259)


def test_the_real_mckenzie_colony_run():
    folder = real_path("mckenzie")
    samples = read_colony_input(folder / "Colony2.Dat").samples
    assert samples.sex.fillna(samples.role).value_counts().to_dict() == {
        "juvenile": 401,
        "male": 1012,
        "female": 606,
    }
    links = read_colony_outputs(sorted(folder.glob("MCKR_2011.*")))
    parents = sampled_parents(links)
    assert (len(links), len(parents), len(set(parents))) == (401, 227, 169)
    assert set(parents) <= set(samples.sample_id)


def test_the_real_chilkat_pedigrees():
    folder = real_path("chilkat")
    best = read_colony_output(folder / "colony.BestConfig")
    parents = sampled_parents(best)
    assert (len(parents), len(set(parents))) == (237, 148)
    assert pd.concat([best.parent_1_id, best.parent_2_id]).nunique() == 745
    pairs = read_colony_output(folder / "colony_ParentPair.csv")
    assert 237 <= len(sampled_parents(pairs)) <= 245
    assert len(sampled_parents(read_franz(folder / "franz_parentage.csv"))) == 244
