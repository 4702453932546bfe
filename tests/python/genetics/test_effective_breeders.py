"""The effective number of breeders, against COLONY, NeEstimator and plain counts of pairs."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from harness import real_path
from salmonrun.formats.genetics.colony_output import read_colony_output
from salmonrun.formats.genetics.genepop import read_genepop
from salmonrun.genetics import simulated_markers as markers
from salmonrun.genetics.breeders.linkage_size import linkage_breeders
from salmonrun.genetics.breeders.sibship_size import sibship_breeders

PARENTS = ["parent_1_id", "parent_2_id"]


def test_sibling_pairs_are_counted_whichever_slot_a_parent_is_in():
    rng = np.random.default_rng(1)
    parents = rng.integers(15, size=(60, 2)) + np.array([0, 15])
    shared = [len(set(one) & set(other)) for one, other in combinations(parents, 2)]
    found = sibship_breeders(pd.DataFrame(rng.permuted(parents, axis=1), columns=PARENTS))
    assert found.estimate == pytest.approx(4 / np.mean(shared))
    assert found.lower_95 < 30 < found.upper_95


@pytest.mark.parametrize(
    ("mothers", "reason"), [(range(20, 40), "No two juveniles"), ([None] * 20, "both parents")]
)
def test_no_sibling_pairs_give_no_number(mothers, reason):
    found = sibship_breeders(pd.DataFrame(zip(range(20), mothers, strict=True), columns=PARENTS))
    assert (found.estimate, reason in found.caution) == (None, True)


def simulated_calls(breeders, juveniles):
    rng = np.random.default_rng(1)
    panel = markers.draw_panel(6, 40, rng)
    genes = markers.draw_founders(panel, breeders, rng)
    for size in (*[breeders] * 4, juveniles):
        parents = rng.integers(breeders // 2, size=(size, 2)) + np.array([0, breeders // 2])
        genes = markers.inherit(genes, parents, rng)
    return markers.genotype_table(np.arange(juveniles).astype(str), genes, panel)


def test_linkage_finds_the_size_of_a_simulated_ideal_population():
    found = linkage_breeders(simulated_calls(100, 200))
    assert found.lower_95 < 100 < found.upper_95 < 150


def test_linkage_says_when_the_juveniles_are_too_few():
    assert "30 juveniles" in linkage_breeders(simulated_calls(100, 29)).caution
    assert linkage_breeders(simulated_calls(4000, 40)).upper_95 is None


def test_mckenzie_against_colony():
    folder = real_path("mckenzie")
    found = sibship_breeders(read_colony_output(folder / "MCKR_2011.BestConfig"))
    assert round(found.estimate) == pd.read_csv(folder / "ref_colony_ne.csv")["ne"].item()


@pytest.mark.parametrize("year", [2009, 2010, 2012, 2015])
def test_mckenzie_against_neestimator(year):
    folder = real_path("mckenzie")
    peer = pd.read_csv(folder / "ref_neestimator.csv").set_index("brood_year").loc[year]
    found = linkage_breeders(read_genepop(folder / f"genepop_{year}.txt").genotypes.dropna())
    expected = peer.loc[peer["lowest_allele_frequency"] == "0.020", "ne"].item()
    assert found.estimate == pytest.approx(expected, rel=0.01)
