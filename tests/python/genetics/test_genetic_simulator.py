"""Each option of the simulator has the effect that it names."""

import numpy as np
import pandas as pd
import pytest

from salmonrun.core.errors import UsageError
from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.genetics.simulated_markers import GAPS_DIVERSITY

PARENTS = ["parent_1_id", "parent_2_id"]
FLAWLESS = {"dropout": 0, "mistyping": 0, "missing_loci": 0}


def season(**options):
    return simulate(GeneticDesign(**options), np.random.default_rng(5))


def mismatch_share(tables):
    links = tables["parentage"].melt("offspring_id", PARENTS)
    calls = tables["genotypes"]
    both = links.merge(calls, left_on="offspring_id", right_on="sample_id").merge(
        calls, left_on=["value", "locus"], right_on=["sample_id", "locus"]
    )
    shared = [both[f"allele_{i}_x"] == both[f"allele_{j}_y"] for i in (1, 2) for j in (1, 2)]
    return 1 - np.any(shared, axis=0).mean()


def heterozygosity(tables):
    calls = tables["genotypes"]
    return (calls.allele_1 != calls.allele_2).groupby(calls.locus).mean()


def test_the_tables_agree_with_each_other_and_with_the_design():
    tables = season(broodstock=10, hatchery_juveniles=7, yearlings=4, snps=3, unknown_sex=0)
    fish, pedigree = tables["genetic_samples"].set_index("sample_id"), tables["parentage"]
    truth = tables["simulated_truth"].set_index(["quantity", "origin", "sex", "age"]).value
    assert fish.role.value_counts().to_dict() == {
        "juvenile": 1120,
        "spawner": 164,
        "broodstock": 10,
    }
    assert set(pedigree.offspring_id) == set(fish.index[fish.role == "juvenile"])
    assert set(tables["genotypes"].sample_id) == set(fish.index)
    assert set(pedigree.parent_1_id.map(fish.sex).dropna()) == {"female"}
    assert (pedigree.parent_1_id.map(fish.role) == "broodstock").sum() == 7
    assert truth["spawners"].sum() == 4 * 1750
    assert truth["unique_parents"].item() < truth["breeders"].item() < 1750


def test_offspring_mismatch_their_parents_only_through_errors():
    assert mismatch_share(season(snps=20, **FLAWLESS)) == 0
    assert 0.05 < mismatch_share(season(**FLAWLESS | {"mistyping": 0.1})) < 0.1


def test_microsatellites_are_as_diverse_as_the_gaps_panel_until_alleles_drop_out():
    expected = np.array([each for _, each in GAPS_DIVERSITY])
    flawless = season(spawners=50_000, **FLAWLESS)
    assert heterozygosity(flawless).to_numpy() == pytest.approx(expected, abs=0.05)
    degraded = season(dropout=0.3, missing_loci=0.2)
    assert heterozygosity(degraded).mean() == pytest.approx(0.7 * expected.mean(), abs=0.02)
    assert len(degraded["genotypes"]) == pytest.approx(0.8 * 14 * 1273, rel=0.02)


def test_a_pedigree_without_genotypes_is_the_same_pedigree():
    bare = season(microsatellites=0)
    assert "genotypes" not in bare
    pd.testing.assert_frame_equal(bare["parentage"], season()["parentage"])


@pytest.mark.parametrize("spread", [0, 1.2])
def test_mothers_have_negative_binomial_families(spread):
    pedigree = season(spawners=8000, juveniles=8000, microsatellites=0, fertility_cv=spread)
    sizes = pedigree["parentage"].parent_1_id.value_counts()
    assert (sizes**2).sum() / 4000 - 2**2 == pytest.approx(2 + (2 * spread) ** 2, rel=0.12)


def test_spawners_from_one_earlier_pair_have_at_most_four_alleles():
    calls = season(earlier_brood=2, **FLAWLESS)["genotypes"].melt("locus", ["allele_1", "allele_2"])
    assert calls.groupby("locus").value.nunique().max() == 4


def test_size_bias_recovers_long_fish_and_with_a_size_effect_the_fertile_ones():
    fair, biased = (season(microsatellites=0, size_bias=b, size_effect=0.7) for b in (0, 1.5))
    lengths, recaptures = [], []
    for tables in (fair, biased):
        marks = tables["genetic_samples"].query("role == 'spawner'")
        lengths.append(marks.fork_length_mm.mean())
        recaptures.append(tables["parentage"][PARENTS].stack().isin(marks.sample_id).sum())
    assert lengths[1] > lengths[0] + 60
    assert recaptures[1] > 1.4 * recaptures[0]


def test_sex_can_be_unknown_or_wrong():
    tables = season(marks=1750, microsatellites=0, unknown_sex=0.3, wrong_sex=0.2)
    sexes = tables["genetic_samples"].set_index("sample_id").sex
    mothers = sexes[tables["parentage"].parent_1_id.unique()]
    assert mothers.isna().mean() == pytest.approx(0.3, abs=0.07)
    assert (mothers.dropna() == "male").mean() == pytest.approx(0.2, abs=0.07)


@pytest.mark.parametrize(
    "options",
    [
        {"marks": 2000},
        {"dropout": 1.5},
        {"dropout": float("nan")},
        {"juveniles": -1},
        {"hatchery_juveniles": 3},
        {"earlier_brood": 1},
    ],
)
def test_an_impossible_design_is_refused_by_name(options):
    with pytest.raises(UsageError, match=next(iter(options))):
        GeneticDesign(**options)
