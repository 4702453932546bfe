"""The COLONY input file of a built season, read back."""

import pandas as pd
import pytest

from formats.genetics.made_up_files import rows_of
from harness import build_folder, write_folder
from salmonrun.cli.export_colony import export_colony
from salmonrun.core.errors import UsageError
from salmonrun.formats.genetics.colony_input import read_colony_input

SAMPLES = """
    sample_id,population,year,role,sex
    mother,North,2020,spawner,female
    unsexed,North,2020,spawner,
    failed,North,2020,spawner,male
    parr,North,2020,juvenile,
    a name that is too long for COLONY,South,2020,juvenile,
"""
GENOTYPES = """
    sample_id,locus,allele_1,allele_2
    mother,Ots1,100,104
    mother,Snp,A,G
    unsexed,Ots1,100,108
    unsexed,Snp,G,G
    parr,Ots1,100,100
    parr,Snp,-,A
    failed,Snp,A,A
    a name that is too long for COLONY,Other locus,100,104
"""


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "folder"
    write_folder(folder, genetic_samples=SAMPLES, genotypes=GENOTYPES)
    return build_folder(folder, ["+int_genetics_screened_genotypes", "build_info"]).path


def test_the_screened_fish_are_written_with_numbered_alleles(db, tmp_path):
    export_colony(db, tmp_path / "Colony2.dat", "north")
    file = read_colony_input(tmp_path / "Colony2.dat")
    assert rows_of(file.samples, "sample_id", "role", "sex") == [
        ("parr", "juvenile", None),
        ("unsexed", "spawner", None),
        ("mother", "spawner", "female"),
    ]
    calls = file.genotypes.allele_1 + "/" + file.genotypes.allele_2
    assert calls.tolist() == ["100/100", "1/2", "100/108", "3/3", "100/104", "2/3"]
    assert not list(tmp_path.glob("*.csv"))


@pytest.mark.parametrize("mine", ["south.dat", "south_ids.csv"])
def test_only_an_earlier_export_is_replaced(db, tmp_path, mine):
    (tmp_path / mine).write_text("mine")
    with pytest.raises(UsageError, match="not an earlier export"):
        export_colony(db, tmp_path / "south.dat", "South")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(mine, "mine")]
    export_colony(db, tmp_path / "run.dat", "South")
    export_colony(db, tmp_path / "run.dat", "North")
    assert len(read_colony_input(tmp_path / "run.dat").samples) == 3


def test_ids_that_colony_cannot_read_are_replaced_and_listed(db, tmp_path):
    export_colony(db, tmp_path / "south.dat", "South", 2020)
    file = read_colony_input(tmp_path / "south.dat")
    assert rows_of(file.genotypes) == [("fish1", "locus1", "100", "104")]
    ids = pd.read_csv(tmp_path / "south_ids.csv")
    assert rows_of(ids) == [("fish1", "a name that is too long for COLONY")]


@pytest.mark.parametrize("season", [(None, None), ("North", 2019)])
def test_one_season_must_be_chosen(db, tmp_path, season):
    with pytest.raises(UsageError, match="North 2020, South 2020"):
        export_colony(db, tmp_path / "Colony2.dat", *season)
