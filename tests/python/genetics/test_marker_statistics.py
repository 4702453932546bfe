from collections import Counter
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from numba import njit
from scipy import stats
from scipy.special import gammaln

from harness import real_path
from salmonrun.formats.genetics.genepop import read_genepop
from salmonrun.markers.collection import Collection
from salmonrun.markers.hardy_weinberg import hardy_weinberg_test, multilocus_p_values
from salmonrun.markers.jit.linkage import empty_slots, hypergeometric, kept_hypergeometric
from salmonrun.markers.linkage import linkage_tests
from salmonrun.markers.richness import with_richness
from salmonrun.markers.statistics import locus_statistics, marker_statistics


def random_genes(rng, loci, fish, alleles):
    frequencies = rng.dirichlet(np.full(alleles, 4.0), loci)
    return np.array([rng.choice(alleles, (fish, 2), p=p) for p in frequencies])


def as_rows(genes):
    locus, fish = np.nonzero(genes[:, :, 0] >= 0)
    return pd.DataFrame(
        {
            "collection": "all",
            "sample_id": fish,
            "locus": [f"L{number:03}" for number in locus],
            "allele_1": genes[locus, fish, 0].astype(str),
            "allele_2": genes[locus, fish, 1].astype(str),
        }
    )


def as_collection(genes):
    return Collection.from_rows(as_rows(genes))


@pytest.fixture(scope="module")
def mckenzie():
    folder = real_path("mckenzie")
    genotypes = pd.concat(
        read_genepop(folder / f"genepop_{year}.txt").genotypes.assign(collection=f"BY{year}")
        for year in (2009, 2010, 2012, 2015)
    )
    ours = with_richness(marker_statistics(genotypes.dropna(), 10_000, 200, 0, seed=1)["loci"])
    genepop = pd.read_csv(folder / "ref_genepop_locus_stats.csv")
    hierfstat = pd.read_csv(folder / "ref_hierfstat_allelic_richness.csv")
    reference = genepop.merge(hierfstat, on=["collection", "locus"])
    joined = ours.merge(reference, on=["collection", "locus"], suffixes=("", "_hierfstat"))
    assert len(joined) == 44
    return joined


@pytest.mark.parametrize(
    ("ours", "theirs", "step"),
    [
        ("fish", "n", 0),
        ("alleles", "n_alleles", 0),
        ("observed_heterozygosity", "ho", 1e-6),
        # The reference divides a count that Genepop rounds to 4 places.
        ("expected_heterozygosity", "he", 3e-6),
        ("fis", "fis_wc", 1e-4),
        ("allelic_richness", "allelic_richness_hierfstat", 1e-6),
    ],
)
def test_diversity_equals_genepop_and_hierfstat(mckenzie, ours, theirs, step):
    assert (mckenzie[ours] - mckenzie[theirs]).abs().max() <= step / 2


def test_expected_heterozygotes_equal_genepops_count(mckenzie):
    counts = mckenzie.expected_heterozygosity * mckenzie.fish
    assert (counts - mckenzie.exp_het_count).abs().max() <= 0.00005


# Genepop's Markov chain gives 0.004 at these two sparse tables, where plain shuffling gives 0.03.
UNMIXED = [("BY2009", "L3"), ("BY2010", "L3")]


def test_hardy_weinberg_agrees_with_genepop_within_monte_carlo_error(mckenzie):
    loci = mckenzie.set_index(["collection", "locus"]).drop(UNMIXED)
    z = (loci.hwe_p_value - loci.hwe_p) / np.hypot(loci.hwe_p_value_se, loci.hwe_se)
    assert z.abs().max() < 3.5
    assert z.std() < 1.5


@pytest.mark.parametrize(("collection", "locus"), UNMIXED)
def test_where_genepop_differs_plain_shuffling_agrees_with_ours(mckenzie, collection, locus):
    def log_probability(genes):
        pairs = np.sort(genes.reshape(-1, 2))
        counts = np.bincount(pairs @ [100, 1])
        return (
            np.sum(pairs[:, 0] != pairs[:, 1]) * np.log(2) - gammaln(counts[counts > 1] + 1).sum()
        )

    calls = read_genepop(real_path("mckenzie") / f"genepop_{collection[2:]}.txt").genotypes
    genes, _ = pd.factorize(
        calls[calls.locus == locus][["allele_1", "allele_2"]].to_numpy().ravel()
    )
    rng = np.random.default_rng(1)
    shuffled = np.array([log_probability(rng.permutation(genes)) for _ in range(10_000)])
    ours = mckenzie.set_index(["collection", "locus"]).hwe_p_value[collection, locus]
    assert ours == pytest.approx(np.mean(shuffled <= log_probability(genes) + 1e-9), abs=0.01)


def enumerate_pairings(genotypes):
    """The three p-values from every order of the genes."""
    genes = genotypes.ravel().tolist()

    def table(order):
        return tuple(sorted(tuple(sorted(order[i : i + 2])) for i in range(0, len(order), 2)))

    def score(pairs):
        return round(sum(1 / genes.count(a) for a, b in pairs if a == b), 9)

    ways = Counter(table(order) for order in permutations(genes))
    seen = table(genes)
    tails = [
        sum(n for n in ways.values() if n <= ways[seen]),
        sum(n for pairs, n in ways.items() if score(pairs) >= score(seen)),
        sum(n for pairs, n in ways.items() if score(pairs) <= score(seen)),
    ]
    return np.array(tails) / ways.total()


@pytest.mark.parametrize(
    ("genotypes", "tolerance"),
    [
        ([[0, 0], [0, 0], [1, 1], [1, 1]], 1e-9),
        ([[0, 1], [0, 1], [0, 1], [0, 0]], 1e-9),
        ([[0, 0], [1, 1], [2, 2], [0, 1]], 0.2),
        ([[0, 0], [0, 1], [1, 2], [0, 2]], 0.2),
    ],
)
def test_hardy_weinberg_equals_a_count_of_all_pairings(genotypes, tolerance):
    genotypes = np.array(genotypes, np.int32)
    test = hardy_weinberg_test(genotypes, 10_000, np.random.default_rng(1))
    found = [test.p_value, test.deficit_p_value, test.excess_p_value]
    assert found == pytest.approx(enumerate_pairings(genotypes), rel=tolerance)


def test_the_test_over_loci_multiplies_independent_chances():
    all_homozygous = np.array([[0, 0], [0, 0], [1, 1], [1, 1]], np.int32)
    test = hardy_weinberg_test(all_homozygous, 1_000, np.random.default_rng(1))
    assert multilocus_p_values([test, test]) == pytest.approx((test.deficit_p_value**2, 1))


def test_a_null_allele_is_flagged_at_its_locus_alone():
    rng = np.random.default_rng(2)
    genes = random_genes(rng, 10, 300, 8)
    is_null = rng.random((300, 2)) < 0.15
    genes[0] = np.where(is_null, genes[0][:, ::-1], genes[0])
    genes[0][is_null.all(axis=1)] = -1
    loci, _ = locus_statistics(as_collection(genes), 2_000, rng)
    assert loci.has_likely_null_allele.tolist() == [True] + [False] * 9
    assert loci.null_allele_frequency[0] == pytest.approx(0.15, abs=0.05)
    assert (loci.hwe_q_value >= loci.hwe_p_value).all()


def test_inbreeding_at_all_loci_is_not_taken_for_null_alleles():
    genes = random_genes(np.random.default_rng(3), 10, 300, 8)
    genes[:, :60, 1] = genes[:, :60, 0]
    summary = marker_statistics(as_rows(genes), 1_000, 200, 0, seed=1)["collections"].iloc[0]
    assert summary.fis == pytest.approx(0.2, abs=0.03)
    assert (summary.deficit_p_value, summary.loci_with_null_allele) == (1e-4, 0)


@pytest.mark.parametrize("alleles", [2, 12])
def test_linkage_is_uniform_on_unlinked_loci_and_small_on_linked_ones(alleles):
    rng = np.random.default_rng(4)
    genes = random_genes(rng, 46, 200, alleles)
    genes[1, :, 0] = genes[0, :, 0]
    # Poor samples fail at many loci together, which must not look like linkage.
    genes[rng.random((46, 200)) < np.where(np.arange(200) < 40, 0.5, 0.01)] = -1
    pairs = linkage_tests(as_collection(genes), 1_000, 50_000, rng)
    assert pairs.p_value[0] == 1 / 1001
    assert stats.kstest(pairs.p_value[1:], "uniform").pvalue > 0.01
    assert (pairs.p_value[1:] <= 0.05).mean() == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize("alleles", [2, 4])
def test_r_squared_equals_its_formula(alleles):
    genes = random_genes(np.random.default_rng(5), 2, 50, alleles)
    x, y = (np.eye(alleles)[locus].sum(axis=1) for locus in genes)
    cov = np.cov(x.T, y.T)
    expected = (
        (cov[:alleles, alleles:] ** 2).sum() / x.var(0, ddof=1).sum() / y.var(0, ddof=1).sum()
    )
    pairs = linkage_tests(as_collection(genes), 200, 1, np.random.default_rng(1))
    assert pairs.r_squared[0] == pytest.approx(expected)


# Only another kernel can call it.
draw_hypergeometric = njit(lambda *arguments: hypergeometric(*arguments))


@pytest.mark.parametrize(("good", "bad", "taken"), [(5, 9, 6), (9, 2, 10), (0, 4, 2), (90, 10, 3)])
def test_the_hypergeometric_draw_has_scipys_distribution(good, bad, taken):
    log_factorial = gammaln(np.arange(101) + 1.0)
    chances = (np.arange(2_000) + 0.5) / 2_000
    draws = [draw_hypergeometric(good, bad, taken, log_factorial, chance) for chance in chances]
    expected = stats.hypergeom.pmf(np.arange(taken + 1), good + bad, good, taken)
    assert np.bincount(draws, minlength=taken + 1) / 2_000 == pytest.approx(expected, abs=1e-3)


def test_a_kept_distribution_gives_the_draw_that_the_search_gives():
    draw_kept = njit(lambda *arguments: kept_hypergeometric(*arguments))
    rng, log_factorial, slots = (
        np.random.default_rng(0),
        gammaln(np.arange(401) + 1.0),
        empty_slots(),
    )
    for most in [3, 20, 200] * 2_000:
        good, bad = rng.integers(most, size=2)
        sizes = good, bad, rng.integers(good + bad + 1), log_factorial
        for chance in rng.random(3):
            assert draw_kept(*sizes, chance, *slots) == draw_hypergeometric(*sizes, chance)


@pytest.mark.parametrize("most", [37, 333])
def test_a_pair_of_snps_stops_at_its_twentieth_match_or_at_the_limit(most):
    rng = np.random.default_rng(4)
    collection = Collection.from_rows(as_rows(random_genes(rng, 40, 60, 2)))
    pairs = linkage_tests(collection, most, 1_000, rng)
    assert (pairs.permutations.min(), pairs.permutations.max()) == (min(most, 100), most)
    early = pairs[pairs.permutations.between(101, most - 1)]
    # A tie counts half.
    matches = set((early.p_value * early.permutations).round(6))
    assert matches == ({20, 20.5} if most > 100 else set())


def test_q_values_are_scipys_over_the_loci_that_were_tested():
    genes = random_genes(np.random.default_rng(3), 30, 40, 2)
    genes[4] = 0
    loci = marker_statistics(as_rows(genes), 1_000, 200, 0, seed=1)["loci"]
    tested = loci.dropna(subset="hwe_p_value")
    assert len(tested) == loci.hwe_q_value.count() == 29
    assert tested.hwe_q_value.to_numpy() == pytest.approx(
        stats.false_discovery_control(tested.hwe_p_value)
    )


def test_a_large_panel_has_a_stated_sample_of_its_pairs_tested():
    rows = as_rows(random_genes(np.random.default_rng(6), 30, 40, 2))
    result = marker_statistics(rows, 1_000, 200, 100, seed=1)
    pairs = result["pairs"]
    assert len(pairs.drop_duplicates(["locus_1", "locus_2"])) == 100
    assert (pairs.locus_1 < pairs.locus_2).all()
    assert "a random 100 of 435 pairs" in result["collections"].caution[0]


def test_a_monomorphic_locus_and_two_fish_give_nulls_with_reasons():
    genes = random_genes(np.random.default_rng(7), 2, 20, 3)
    genes[0] = 0
    rows = pd.concat([as_rows(genes), as_rows(genes[:, :2]).assign(collection="pair")])
    result = marker_statistics(rows, 1_000, 200, 10, seed=1)
    loci = with_richness(result["loci"])
    assert loci.fis.isna().tolist() == loci.caution.notna().tolist() == [True, False, True, True]
    assert "monomorphic" in loci.caution[0]
    assert loci.allelic_richness[:2].tolist() == [1, 3]
    assert result["pairs"].p_value.isna().all()
    assert result["pairs"].caution.nunique() == 2
