"""From tables to numbers, and from posterior draws to one pedigree. Nothing here is compiled."""

import itertools

import numpy as np
import pandas as pd
import pytest

from salmonrun.core.errors import DataError
from salmonrun.pedigree.consensus import best_pedigree, link_probabilities, mothers_first
from salmonrun.pedigree.counts import between_chain_cv, count_draw
from salmonrun.pedigree.mismatches import compare_links, rejected_links
from salmonrun.pedigree.panel import Panel, code_panel
from salmonrun.pedigree.power import locus_power
from salmonrun.settings.pedigree import PedigreeSettings

COLUMNS = ["sample_id", "locus", "allele_1", "allele_2"]


def juveniles(count):
    return pd.DataFrame({"sample_id": [f"j{k:02}" for k in range(count)], "role": "juvenile"})


def test_monomorphic_and_haploid_loci_are_left_out_and_half_calls_are_kept():
    rows = []
    for k, fish in enumerate(juveniles(40).sample_id):
        either = "AG"[k % 2]
        rows += [(fish, "fixed", "A", "A"), (fish, "mito", either, either)]
        rows += [(fish, "once", either, None), (fish, "good", "G" if k else None, either)]
    panel = code_panel(juveniles(40), pd.DataFrame(rows, columns=COLUMNS))
    assert panel.loci_ignored == 3
    assert panel.calls[:3, 0].tolist() == [[0, -1], [1, 1], [1, 0]]


@pytest.mark.parametrize(
    ("samples", "fish", "message"),
    [
        (juveniles(1), ["nobody"], "nobody has a genotype"),
        (juveniles(1), ["j00", "j00"], "j00 has two genotypes at x"),
        (pd.concat([juveniles(1)] * 2), ["j00"], "j00 is listed twice"),
        (juveniles(1).assign(role="parr"), ["j00"], "'parr' is not one of"),
    ],
)
def test_unscreened_tables_are_refused(samples, fish, message):
    with pytest.raises(DataError, match=message):
        code_panel(samples, pd.DataFrame([(each, "x", "1", "2") for each in fish], columns=COLUMNS))


def with_mismatches(counts, loci):
    """One adult, and a juvenile of it for each count. The last locus is a half call."""
    calls = np.zeros((len(counts) + 1, loci + 1, 2), np.int16)
    calls[:, -1] = [1, -1]
    for juvenile, count in enumerate(counts, 1):
        calls[juvenile, :count] = 1
    panel = Panel(np.arange(len(calls)), 1, 1, np.zeros(1), calls, [], 0)
    return panel, np.tile([0, 5], (len(counts), 1))


@pytest.mark.parametrize(
    ("rule", "loci", "counts", "rejected"),
    [
        ("own", 14, [0, 1, 2], [2]),
        ("all", 10, [0, 1, 2], [2]),
        ("own", 200, [2, 14, 15], [15]),
        ("none", 14, [9], []),
        ("adaptive", 14, [0] * 60 + [1, 2], [2]),
        ("adaptive", 14, [0] * 20 + [1] * 10 + [2, 2, 7], [7]),
    ],
)
def test_the_mismatch_rule(rule, loci, counts, rejected):
    panel, parents = with_mismatches(counts, loci)
    compared, mismatches = compare_links(panel, parents)
    assert (set(compared[:, 0]), mismatches[:, 0].tolist()) == ({loci}, counts)
    is_rejected = rejected_links(panel, parents, PedigreeSettings(mismatch_rule=rule))
    assert mismatches[is_rejected].tolist() == rejected


def test_the_best_pedigree_has_the_majority_links_though_no_draw_has_them_all():
    draws = np.array(
        [
            [[0, 10], [1, 11], [12, 13]],
            [[0, 10], [14, 11], [2, 13]],
            [[15, 10], [1, 11], [2, 3]],
        ]
    )
    parents, probabilities = best_pedigree(draws, adults=4)
    assert sorted(parents[parents < 4]) == [0, 1, 2]
    assert probabilities[parents < 4] == pytest.approx(2 / 3)
    assert len(np.unique(parents)) == 6


def test_an_inferred_parent_is_known_by_its_offspring_whatever_its_number():
    half_sibs = np.array([[5, 6], [5, 7]])
    draws = np.array([[[9, 1], [2, 9]], [[3, 4], [3, 8]], [[1, 2], [3, 4]], [[1, 2], [3, 4]]])
    assert link_probabilities(half_sibs, draws, adults=0).tolist() == [[0.5, 1.0]] * 2


def test_mothers_come_first_through_a_chain_of_mates():
    parents = np.array([[0, 5], [5, 6], [7, 6], [8, 1]])
    chances = np.array([[1.0, 0.9], [0.8, 0.7], [0.6, 0.5], [0.4, 0.3]])
    ordered, moved = mothers_first(parents, chances, sexes=np.array([-1, 1]))
    assert ordered.tolist() == [[5, 0], [5, 6], [7, 6], [1, 8]]
    assert moved[:, 0].tolist() == [0.9, 0.8, 0.6, 0.3]


def test_counts_leave_out_the_juveniles_of_broodstock():
    counts = count_draw(np.array([[0, 5], [0, 6], [1, 5], [2, 7], [2, 5]]), marks=2, adults=3)
    assert list(counts.values()) == [2, 3, 3, 4, 2, 2, 2]


def test_chains_are_compared_by_their_chapman_estimates():
    counts = {
        "chain": [1, 1, 2],
        "marks": 9,
        "unique_parents": [18, 20, 29],
        "unique_recaptures": 1,
    }
    assert between_chain_cv(pd.DataFrame(counts)) == pytest.approx(np.std([99, 149], ddof=1) / 124)


def test_the_power_of_a_locus_is_that_of_a_sum_over_all_pairs_of_genotypes():
    p, sharing, information = np.array([0.5, 0.3, 0.15, 0.05]), 0.0, 0.0
    for a, b, c, d in itertools.product(range(4), repeat=4):
        chance = p[[a, b, c, d]].prod()
        half_sib_ratio = 0.5 + sum((x == y) / p[x] for x in (a, b) for y in (c, d)) / 8
        sharing += chance * bool({a, b} & {c, d})
        information += chance * half_sib_ratio * np.log(half_sib_ratio)
    assert locus_power(p) == pytest.approx((sharing, information))
