import pytest

from harness import invoke, write_folder
from salmonrun.core.errors import UsageError

SMALL = ("--spawners", 200, "--marks", 30, "--juveniles", 40)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_seed_gives_one_labelled_folder(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        invoke("simulate", tmp_path / name, "--seed", seed, *SMALL)
    first, again, other = (contents(tmp_path / name) for name in "abc")
    assert first == again
    assert first["genotypes.csv"] != other["genotypes.csv"]
    assert b"No fish in them is real" in first["SIMULATED.md"]
    assert {"carcasses.csv", "trap_catches.csv", "redds.csv", "simulated_truth.csv"} <= set(first)


def test_the_ocean_has_tags_and_genotypes(tmp_path):
    invoke("simulate", tmp_path, "--subject", "tags", "--terminal-run", 5000)
    assert {"rmis_recoveries.csv", "baseline_samples.csv"} <= set(contents(tmp_path))


def test_simulated_fish_are_kept_out_of_real_data(tmp_path):
    write_folder(tmp_path, carcass_tallies="population,year,tagged,captured,recovered")
    with pytest.raises(UsageError, match="holds other data"):
        invoke("simulate", tmp_path, *SMALL)


def test_a_built_simulation_lies_near_its_truth(simulated):
    rows = simulated.sql("""
        select method, estimate, se, value
        from estimates
        join raw.simulated_truth using (population, year, quantity, origin, sex, age)
        where origin = 'all' and sex = 'all' and age = 'all'
            and method in ('gmr_binomial_family', 'carcass_cjs', 'trap_smoothed', 'redd_count')
    """)
    assert rows.method.nunique() == 4
    assert ((rows.estimate - rows.value).abs() < 3.5 * rows.se).all()
