"""The whole engine, on simulated seasons whose pedigree is known."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from salmonrun.core.progress import listen_to_progress
from salmonrun.core.threads import allow_threads
from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.pedigree.columns import FRAME_COLUMNS
from salmonrun.pedigree.reconstruct import reconstruct_pedigree
from salmonrun.settings.pedigree import PedigreeSettings

PARENTS = ["parent_1_id", "parent_2_id"]


def season(**options):
    design = GeneticDesign(**{"spawners": 300, "marks": 80, "juveniles": 250} | options)
    return simulate(design, np.random.default_rng(7))


def run(tables, seed=1, reserved_ids=(), **settings):
    settings = PedigreeSettings(**{"chains": 2, "sweeps": 12} | settings)
    samples, genotypes = tables["genetic_samples"], tables["genotypes"]
    return reconstruct_pedigree(samples, genotypes, settings, seed, reserved_ids)


def sampled_links(pedigree, tables):
    links = pedigree.melt("offspring_id", PARENTS)
    links = links[links.value.isin(tables["genetic_samples"].sample_id)]
    return set(zip(links.offspring_id, links.value, strict=True))


def parent_count(pedigree):
    return pedigree[PARENTS].stack().nunique()


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"microsatellites": 0, "snps": 200},
        {"microsatellites": 5, "snps": 99, "unknown_sex": 0.5, "wrong_sex": 0.2},
    ],
)
def test_the_true_pedigree_is_found_among_related_spawners(options):
    tables = season(**options)
    found = run(tables)
    ours, true = (sampled_links(each, tables) for each in (found["pedigree"], tables["parentage"]))
    assert len(ours & true) > 0.93 * max(len(ours), len(true))
    parents = parent_count(tables["parentage"])
    assert parent_count(found["pedigree"]) == pytest.approx(parents, rel=0.06)
    assert found["draw_counts"].unique_parents.mean() == pytest.approx(parents, rel=0.06)
    diagnostics = found["diagnostics"].iloc[0]
    assert diagnostics.has_converged
    assert pd.isna(diagnostics.caution)
    assert 0.005 < diagnostics.sib_rate < 0.04


def test_high_error_rates_are_learned_and_only_the_strict_rule_loses_links_to_them():
    tables = season(dropout=0.08, mistyping=0.03, related_spawners=False)
    true = sampled_links(tables["parentage"], tables)
    adaptive, strict = run(tables), run(tables, mismatch_rule="own")
    assert adaptive["diagnostics"].dropout_rate.item() == pytest.approx(0.08, abs=0.025)
    assert adaptive["diagnostics"].sib_rate.item() < 0.005
    assert len(sampled_links(adaptive["pedigree"], tables) & true) > 0.9 * len(true)
    assert len(sampled_links(strict["pedigree"], tables)) < 0.9 * len(true)
    assert strict["pedigree"].filter(like="mismatches").max().max() == 1
    assert "mismatch rule rejected" in strict["diagnostics"].caution.item()


@pytest.mark.parametrize("spawners", [12, 150])
def test_juveniles_without_sampled_adults_get_their_sibships(spawners):
    tables = season(spawners=spawners, marks=0, related_spawners=False)
    pedigree, truth = run(tables)["pedigree"], tables["parentage"]
    assert parent_count(pedigree) == pytest.approx(parent_count(truth), rel=0.1, abs=1)
    ours, true = (each.groupby(PARENTS).ngroup().to_numpy() for each in (pedigree, truth))
    ours, true = ours[:, None] == ours, true[:, None] == true
    assert (ours & true).sum() > 0.95 * (ours | true).sum()
    assert pedigree.parent_1_loci_compared.isna().all()


def test_the_offspring_of_broodstock_are_counted_apart():
    found = run(season(broodstock=20, hatchery_juveniles=15, juveniles=100))
    counts = found["draw_counts"].median()
    assert counts.juveniles + counts.hatchery_juveniles == 115
    assert (counts.marks, counts.juveniles, counts.hatchery_juveniles) == pytest.approx(
        (80, 100, 15), abs=1
    )


def test_a_weak_panel_and_chains_that_disagree_are_both_reported():
    found = run(season(microsatellites=0, snps=12), sweeps=4, chains=4)
    diagnostics = found["diagnostics"].iloc[0]
    assert diagnostics.is_panel_weak
    assert not diagnostics.has_converged
    for words in ("to assign parents", "to tell half sibs", "has not converged"):
        assert words in diagnostics.caution


def test_the_offspring_of_a_single_pair_get_a_caution():
    found = run(season(spawners=2, marks=0, juveniles=40), sweeps=4)
    assert "from a few parents" in found["diagnostics"].caution.item()


def test_the_seed_alone_fixes_the_answer_and_progress_reaches_the_end():
    tables, shares = season(juveniles=60, microsatellites=6, snps=9), []
    with listen_to_progress(shares.append):
        first = run(tables)
    with allow_threads(2):
        shuffled = run({name: rows.sample(frac=1, random_state=1) for name, rows in tables.items()})
    for name, frame in first.items():
        assert list(frame) == list(FRAME_COLUMNS[name])
        pd.testing.assert_frame_equal(frame, shuffled[name])
    assert not first["draws"].equals(run(tables, seed=2)["draws"])
    assert shares == pytest.approx(np.arange(1, 25) / 24)


def test_an_inferred_parent_never_takes_the_id_of_a_sample():
    tables = season(juveniles=5, marks=0)
    first = tables["genetic_samples"].sample_id[0]
    tables = {name: table.replace(first, "#1") for name, table in tables.items()}
    assert run(tables)["pedigree"].parent_1_id[0] == "##1"
    assert run(tables, reserved_ids=["##1"])["pedigree"].parent_1_id[0] == "###1"


@pytest.mark.parametrize(("juveniles", "rows"), [(0, 100), (1, 100), (3, 0), (3, 20)])
def test_next_to_no_data_still_gives_a_row_for_each_juvenile(juveniles, rows):
    tables = season(juveniles=juveniles, marks=2)
    tables["genotypes"] = tables["genotypes"].head(rows)
    pedigree = run(tables)["pedigree"]
    assert len(pedigree) == juveniles
    assert (pedigree.parent_1_id != pedigree.parent_2_id).all()
    assert pedigree.filter(like="probability").stack().between(0, 1).all()


def test_thousands_of_loci_and_a_huge_family_do_not_overflow():
    for options in ({"snps": 4000, "microsatellites": 150, "juveniles": 30}, {"juveniles": 700}):
        tables = season(spawners=16, marks=8, related_spawners=False, **options)
        pedigree = run(tables, sweeps=8)["pedigree"]
        ours, true = sampled_links(pedigree, tables), sampled_links(tables["parentage"], tables)
        assert len(ours ^ true) <= 0.02 * len(true)


def test_importing_the_engine_does_not_import_numba():
    code = "import sys, salmonrun.pedigree.reconstruct; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
