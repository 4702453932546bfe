"""Valid files in the layouts that labs really send, through the command line."""

import pytest

from formats.genetics import made_up_files as made_up
from formats.genetics.made_up_files import rows_of, saved
from formats.genetics.test_import_commands import SEASON, Folder
from salmonrun.core.errors import DataError, UsageError
from salmonrun.formats.genetics.cervus import read_cervus
from salmonrun.formats.genetics.franz import read_franz
from salmonrun.formats.genetics.genepop import read_genepop
from salmonrun.formats.genetics.gtseq import read_gtseq
from salmonrun.formats.genetics.rubias import read_rubias

SPAWNERS = [*SEASON, "--role", "spawner"]
CALLS = ("sample_id", "locus", "allele_1", "allele_2")
CERVUS_PAIRS = """\
Offspring ID,Candidate mother ID,Pair confidence,Candidate father ID,Pair confidence,Trio confidence
J1,A1,*,A2,*,*
J1,A4,,A2,*,
J2,A3,,A2,*,
J3,A1,+,A5,-,+
J4,A1,,A2,+,*
J5,,,,,
"""


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.mark.parametrize("pop", ["Pop2", "POP_B", "pop2 Bear Creek", "Population"])
@pytest.mark.parametrize("loci", ["Pop1\nL2", "Pop1\tL2", "Pop1 L2"])
def test_genepop_with_named_pops_and_loci_parted_by_white_space(tmp_path, pop, loci):
    file = read_genepop(
        saved(tmp_path, f"title\n{loci}\n{pop}\na, 0101 0102\n{pop}\nb,\t0202\t0102")
    )
    assert rows_of(file.samples, "sample_id", "group") == [("a", 1), ("b", 2)]
    assert rows_of(file.genotypes)[2:] == [("b", "Pop1", "2", "2"), ("b", "L2", "1", "2")]


@pytest.mark.parametrize(
    ("marks", "parent"), [((",<", ""), "A1"), (("", ""), "A1"), (("", ",<"), "A2")]
)
def test_franz_with_a_row_for_each_possible_parentage(tmp_path, marks, parent):
    rows = [f"J1,A{n},,0.{9 - 4 * n}{mark}" for n, mark in enumerate(marks, start=1)]
    text = "\n".join(["Offspring,Parent 1,Parent 2,Posterior", *rows, "J2,,,1.0"])
    links = read_franz(saved(tmp_path, text))
    assert rows_of(links, "offspring_id", "parent_1_id") == [("J1", parent), ("J2", None)]


def test_gtseq_with_numbers_for_calls(tmp_path):
    text = "Sample,IFI,Plate,s1,s2,SexY\nf1,0.1,11,11,12,XY,\nf2,0.1,12,22,00,XX,"
    file = read_gtseq(saved(tmp_path, text))
    assert rows_of(file.genotypes) == [
        ("f1", "s1", "1", "1"),
        ("f1", "s2", "1", "2"),
        ("f2", "s1", "2", "2"),
    ]
    assert file.samples.sex.tolist() == ["male", "female"]


def test_gtseq_with_columns_about_the_fish(folder):
    text = "Sample,Site,Sex,IFI,Sa,Sb,Note\nf1,Upper Oak,F,0.2,AG,CC,\nf2,Upper Oak,M,0.4,AA,CT,old"
    assert "no locus: Site, Note" in folder.run("gtseq", folder.file(text), *SPAWNERS)
    assert folder.table("genetic_samples").sex.tolist() == ["female", "male"]
    assert folder.table("genotypes").locus.tolist() == ["Sa", "Sb"] * 2


def test_a_sex_marker_is_kept_for_the_build_where_the_samples_do_not_say_the_same(folder):
    folder.path.mkdir()
    listed = "sample_id,population,year,role,sex\nf1,Test River,2020,spawner,F\n"
    saved(folder.path, listed + "f2,Test River,2020,spawner,", "genetic_samples.csv")
    path = folder.file("Sample,Sa,Mark\nf1,AG,XY\nf2,AA,XX\nf3,GG,XY")
    folder.run("gtseq", path, *SPAWNERS)
    assert folder.run("gtseq", path, *SPAWNERS).count("no new rows") == 2
    assert folder.table("genotypes").query("locus == 'Mark'").sample_id.tolist() == ["f1", "f2"]
    sexes = set(rows_of(folder.table("genetic_samples"), "sample_id", "sex"))
    assert sexes == {("f1", "female"), ("f2", None), ("f3", "male")}


def test_snps_that_are_all_called_as_x_and_y_are_no_sex_markers(tmp_path):
    file = read_gtseq(saved(tmp_path, "Sample,a,b,c,d,e\nf1,XX,XY,YY,XY,XX"))
    assert (len(file.genotypes), "sex" in file.samples) == (5, False)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Pedigree\tIndividual Name\tGender\tSa-A1\tSa-A2\nP\tf1\tF\tA\tG\nP\tf2\tM\tA\tA", {}),
        ("Vial,Site,Sa,Sa\nf1,Oak,A,G\nf2,Oak,A,A", {}),
        ("Vial,Tag,Sa,Sa\nv1,f1,A,G\nv2,f2,A,A", {"id_column": "tag"}),
        ("indiv,Sa,Sa,Clip_1,Clip_2\nf1,A,G,1,2\nf2,A,A,3,4", {"ignored": ["clip*"]}),
        ("indiv Sa Sa.1\n1 f1 A G\n2 f2 A A", {}),
        ("Sa_1 Sa_2\nf1 A G\nf2 A A", {}),
        ('"","Sa","Sa.1"\n"f1","A","G"\n"f2","A","A"', {}),
    ],
)
def test_the_ids_are_found_under_other_headers(tmp_path, text, options):
    file = read_rubias(saved(tmp_path, text), **options)
    assert rows_of(file.genotypes) == [("f1", "Sa", "A", "G"), ("f2", "Sa", "A", "A")]


def test_one_column_a_snp(folder):
    text = "indiv,Tag7_1,Tag7_2,Tag9_1,Tag9_2\nf1,AG,CC,TT,GT\nf2,AA,CT,AT,GG\nf3,GG,CT,AA,GT"
    folder.run("rubias", folder.file(text), *SPAWNERS)
    assert rows_of(folder.table("genotypes"), *CALLS)[:2] == [
        ("f1", "Tag7_1", "A", "G"),
        ("f1", "Tag7_2", "C", "C"),
    ]


def test_columns_that_no_pairing_explains_are_refused(tmp_path):
    text = "indiv,Ots-1,Ots-1_1,Ots-2,Ots-3,Ots-3_1\nf1,180,184,170,190,192"
    with pytest.raises(DataError, match=r"line 1: .* hold alleles but have no partner"):
        read_rubias(saved(tmp_path, text))


def test_an_allele_zero_and_a_river_called_nan_survive_the_import(folder):
    header = "sample_type,repunit,collection,indiv,s1,s1.1,s2,s2.1\n"
    rows = ["f1,0,0,0,1", "f2,0,1,1,1", "f3,1,1,NA,NA"]
    text = header + "\n".join(f"reference,East,NAN,{row}" for row in rows)
    assert "0 is read as an allele" in folder.run("rubias", folder.file(text))
    assert rows_of(folder.table("genotypes"), *CALLS)[:2] == [
        ("f1", "s1", "0", "0"),
        ("f1", "s2", "0", "1"),
    ]
    assert set(folder.table("baseline_samples").collection) == {"NAN"}


def test_a_setting_can_overrule_what_an_import_made_of_a_code(folder):
    text = made_up.RUBIAS.replace("0,0", "999,999")
    assert '"999" is read as no call' in folder.run("rubias", folder.file(text), "--year", 2020)
    assert "999" not in set(folder.table("genotypes").allele_1)
    saved(folder.path, "[input]\nallele_codes = [999]", "salmonrun.toml")
    assert "999" in set(folder.table("genotypes").allele_1)


@pytest.mark.parametrize(
    ("options", "second", "third"),
    [
        ([], (None, "A2"), (None, None)),
        (["--confidence", "relaxed"], (None, "A2"), ("A1", "A5")),
        (["--confidence", "any"], ("A3", "A2"), ("A1", "A5")),
    ],
)
def test_cervus_keeps_only_confident_parents(folder, options, second, third):
    folder.run("cervus", folder.file(CERVUS_PAIRS), *options)
    parents = rows_of(folder.table("parentage"), "parent_1_id", "parent_2_id")
    assert parents == [("A1", "A2"), second, third, ("A1", "A2"), (None, None)]


def test_cervus_takes_mothers_and_fathers_from_two_files_but_not_from_one(tmp_path):
    header = "Offspring.ID,Candidate.{}.ID,Pair.confidence\n"
    mothers = saved(tmp_path, header.format("mother") + "J1,A1,*\nJ2,A1,-", "m.csv")
    fathers = saved(tmp_path, header.format("father") + "J2,A2,*\nJ1,A1,*", "f.csv")
    links, notes = read_cervus([mothers, fathers])
    assert rows_of(links, "parent_1_id", "parent_2_id") == [("A1", None), (None, "A2")]
    assert "confidence: 1. " in notes[0]
    with pytest.raises(UsageError, match="half of the recaptures"):
        read_cervus([mothers])


def test_cervus_judges_by_the_trio_where_the_mother_is_known(tmp_path):
    header = "Offspring ID,Mother ID,Candidate father ID,Pair confidence,Trio confidence\n"
    links, _ = read_cervus([saved(tmp_path, header + "J1,M,A,*,\nJ2,M,A,,*\nJ3,,A,*,")])
    assert rows_of(links, "parent_1_id", "parent_2_id") == [("M", None), ("M", "A"), (None, "A")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("A5,-", "A5,7.7", 'line 5: "7.7" is not a confidence mark'),
        ("J5", "Total", "line 7: the row is no offspring"),
        ("J5", "J1", 'line 7: the offspring "J1" is already on line 2'),
        ("confidence", "LOD", "line 1: no confidence column"),
        ("Candidate", "Likely", "line 1: there is no column"),
    ],
)
def test_damage_to_a_cervus_file_is_named(tmp_path, old, new, message):
    with pytest.raises(DataError, match=message):
        read_cervus([saved(tmp_path, CERVUS_PAIRS.replace(old, new))])
