"""The importers, through the command line and into a folder as a build reads it."""

import pytest
from typer.testing import CliRunner

from formats.genetics import made_up_files as made_up
from formats.genetics.made_up_files import rows_of, saved
from harness import real_path
from salmonrun.cli.importing import app
from salmonrun.core.errors import DataError, UsageError
from salmonrun.inputs.folder import read_folder

SEASON = ["--population", "Test River", "--year", "2020"]


class Folder:
    def __init__(self, root):
        self.root, self.path = root, root / "folder"

    def run(self, *arguments):
        arguments = [*map(str, arguments), "--into", str(self.path)]
        result = CliRunner().invoke(app, arguments, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.output

    def file(self, text, name="lab.txt"):
        return saved(self.root, text, name)

    def table(self, name):
        checked = read_folder(self.path)
        assert [finding for finding in checked.findings if finding.severity == "error"] == []
        return checked.tables[name].to_pandas()


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def test_a_season_takes_a_role_for_each_pop_and_is_not_doubled(folder):
    arguments = [folder.file(made_up.GENEPOP), *SEASON, "--role", "juvenile", "--role", "2=spawner"]
    folder.run("genepop", *arguments)
    assert folder.run("genepop", *arguments).count("no new rows") == 2
    assert rows_of(folder.table("genetic_samples"), "sample_id", "population", "year", "role") == [
        ("fish 1", "Test River", 2020, "juvenile"),
        ("fish 2", "Test River", 2020, "juvenile"),
        ("fish 3", "Test River", 2020, "spawner"),
    ]
    assert len(folder.table("genotypes")) == 7


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--baseline", [("Nass", "Nass"), ("lab_2", "lab_2")]),
        ("--stock North", [("Nass", "North"), ("lab_2", "North")]),
        ("--collection 2=Eel --stock Nass=BC --stock 2=CA", [("Nass", "BC"), ("Eel", "CA")]),
    ],
)
def test_a_genepop_baseline_gets_collections_and_stocks(folder, options, expected):
    text = made_up.GENEPOP.replace("fish 1", "Nass").replace("fish 2", "Nass")
    folder.run("genepop", folder.file(text), *options.split())
    assert rows_of(folder.table("baseline_samples"), "collection", "stock")[1:] == expected


def test_gtseq_as_a_fishery(folder):
    output = folder.run("gtseq", folder.file(made_up.GTSEQ), "--fishery", "Troll", "--year", 2020)
    assert "Left out 1 negative control" in output
    assert rows_of(folder.table("fishery_samples"), "fishery", "year") == [("Troll", 2020)] * 2
    assert folder.table("genotypes").allele_2.tolist() == ["G", "-", "-"]


def test_genotypes_alone_say_what_is_still_needed(folder):
    assert "Only genotypes" in folder.run("gtseq", folder.file(made_up.GTSEQ))
    assert [path.name for path in folder.path.iterdir()] == ["genotypes.csv"]


def test_rubias_splits_into_baseline_and_fisheries(folder):
    folder.run("rubias", folder.file(made_up.RUBIAS), "--year", 2020)
    baseline = rows_of(folder.table("baseline_samples"), "sample_id", "collection", "stock")
    assert baseline == [("b1", "Upper", "North"), ("b2", "Lower", "South")]
    assert rows_of(folder.table("fishery_samples"), "fishery", "year", "age") == [
        ("Troll", 2020, 4)
    ]


def test_a_bad_field_is_reported_at_its_own_line(folder):
    with pytest.raises(DataError) as raised:
        folder.run("rubias", folder.file(made_up.RUBIAS.replace("m1,4", "m1,1.3")), "--year", 2020)
    (finding,) = raised.value.findings
    assert (finding.file, finding.line, finding.value) == (str(folder.root / "lab.txt"), 4, "1.3")
    assert not folder.path.exists()


def test_a_reference_fish_needs_its_stock(folder):
    with pytest.raises(DataError, match="line 3: a reference fish needs a repunit"):
        folder.run("rubias", folder.file(made_up.RUBIAS.replace("South", "NA")), "--year", 2020)


def test_colony_tells_its_input_from_its_results(folder):
    files = [folder.file(made_up.BEST_CONFIG, "a"), folder.file(made_up.COLONY_INPUT, "b")]
    assert "2 links to 2 sampled adults" in folder.run("colony", *files, *SEASON)
    assert len(folder.table("genetic_samples")) == 5
    assert folder.table("parentage").source.tolist() == ["COLONY"] * 2


def test_inferred_parents_of_two_seasons_stay_apart(folder):
    first = folder.file(made_up.BEST_CONFIG, "2020.BestConfig")
    folder.run("colony", first)
    folder.run("colony", folder.file(made_up.BEST_CONFIG.replace("j", "k"), "2021.BestConfig"))
    assert "no new rows" in folder.run("colony", first)
    parents = folder.table("parentage")[["parent_1_id", "parent_2_id"]].stack()
    assert parents.nunique() == 2 + 2 * 2


def test_franz_ids_are_translated_or_refused(folder):
    result = folder.file(made_up.FRANZ)
    with pytest.raises(DataError, match='lacks "male"'):
        folder.run("franz", result, "--ids", folder.file("j1,Parr 1\nj2,Parr 2", "ids.csv"))
    ids = folder.file("id,sample\nj1,Parr 1\nj2,Parr 2\nmale,Carcass 1", "ids.csv")
    folder.run("franz", result, "--ids", ids, *SEASON)
    assert rows_of(folder.table("parentage"), "offspring_id", "source", "parent_1_id") == [
        ("Parr 1", "FRANz", "Carcass 1"),
        ("Parr 2", "FRANz", None),
    ]
    assert folder.table("genetic_samples").role.tolist() == ["juvenile"] * 2


@pytest.mark.parametrize(
    ("command", "text", "options", "message"),
    [
        ("genepop", made_up.GENEPOP, "--population X --year 2020", "line 5: no role"),
        ("genepop", made_up.GENEPOP, "--population X --role spawner", "Give --year"),
        ("genepop", made_up.GENEPOP, "--population X --year 2020 --role adult", "--role must be"),
        ("genepop", made_up.GENEPOP, "--role spawner", "needs --population"),
        ("genepop", made_up.GENEPOP, "--year 2020", "needs --population or --fishery"),
        ("genepop", made_up.GENEPOP, "--stock 3=North", "for each of lab_1, lab_2, 1, 2"),
        ("genepop", made_up.GENEPOP, "--stock 1=North", "line 9: no stock"),
        ("genepop", made_up.GENEPOP, "--fishery Troll --baseline", "only one of"),
        ("rubias", made_up.RUBIAS, "", "Give --year"),
        ("colony", made_up.PATERNITY, "", "would double the estimate"),
        ("franz", made_up.FRANZ, "--year 2020", "together"),
    ],
    ids=lambda value: value[:20],
)
def test_a_wrong_call_writes_nothing(folder, command, text, options, message):
    with pytest.raises(UsageError, match=message):
        folder.run(command, folder.file(text), *options.split())
    assert not folder.path.exists()


def test_the_real_chilkat_files_join_up(folder):
    real = real_path("chilkat")
    roles = ["--role", "adults=spawner", "--role", "parr=juvenile"]
    folder.run("rubias", real / "genotypes.csv", *SEASON, *roles)
    folder.run("franz", real / "franz_parentage.csv", "--ids", real / "franz_ids.csv")
    role = folder.table("genetic_samples").set_index("sample_id").role
    links = folder.table("parentage")
    assert role.value_counts().to_dict() == {"juvenile": 682, "spawner": 583}
    assert set(role[links.offspring_id]) == {"juvenile"}
    assert set(role[links.parent_1_id.dropna()]) == {"spawner"}
