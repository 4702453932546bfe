"""The compiled chain against the plain model, on cases small enough to sum in full."""

import itertools
from collections import Counter
from dataclasses import astuple, replace

import numpy as np
import pytest
from numba import njit

from pedigree import plain_pedigree as plain
from salmonrun.pedigree import prior as priors
from salmonrun.pedigree.chain import WRONG_SEX_RATE, current_parents, empty_chain
from salmonrun.pedigree.genotyping import Genotyping, load_genotyping, tallied_errors
from salmonrun.pedigree.jit import state, tree
from salmonrun.pedigree.jit.beliefs import SEX_CONTRAST
from salmonrun.pedigree.jit.sweep import sweep
from salmonrun.pedigree.panel import Panel

NOTHING = np.arange(0)
PRIOR = state.Prior(
    concentration=1.5,
    discount=0.3,
    evenness=0.8,
    broodstock_evenness=0.3,
    unsampled=5.0,
    sib_rate=0.0,
    sib_ratio_scale=1.0,
    marks=1,
)
MANY, TWO = np.array([0.1, 0.15, 0.2, 0.25, 0.3]), np.array([0.7, 0.3])

# Only another kernel can call these two.
link = njit(lambda lists, edge, parent: tree.link(lists, edge, parent))
add_member = njit(lambda lists, family, juvenile: tree.add_member(lists, family, juvenile))


def plain_locus(frequency, calls, adults):
    calls = -np.sort(-np.array(calls), axis=1)
    return plain.Locus(frequency, calls[:adults], calls[adults:], 0.08, 0.04, 0.03)


def chain_of(loci, sexes):
    """The loci with many alleles come first, as in the engine."""
    calls = np.stack([np.vstack([each.adult_calls, each.juvenile_calls]) for each in loci], axis=1)
    counts = [np.ones(len(each.frequency), int) for each in loci]
    chain = empty_chain(
        Panel(np.arange(len(calls)), 1, len(sexes), np.array(sexes), calls, counts, 0)
    )
    genotyping = Genotyping(
        np.concatenate([[], *(each.frequency for each in loci if len(each.frequency) > 2)]),
        np.array([each.frequency[1] for each in loci if len(each.frequency) == 2]),
        np.array([(each.juvenile_dropout, each.adult_dropout) for each in loci]).T,
        np.array([each.mistyping for each in loci]),
    )
    load_genotyping(chain, genotyping)
    return chain, genotyping


def impose(chain, pedigree):
    """Unsampled parents must be numbered as they appear, from one past the stranger."""
    families = {}
    for juvenile, pair in enumerate(pedigree):
        if pair not in families:
            families[pair] = len(families)
            for side, parent in enumerate(pair):
                is_new = parent > chain.tree.adults and not chain.tree.mates[parent]
                slot = chain.tree.adults if is_new else parent
                assert link(chain.tree, 2 * families[pair] + side, slot) == parent
        add_member(chain.tree, families[pair], juvenile)
    chain.multiallelic.messages[:] = chain.biallelic.messages[:] = 1
    for _ in range(len(families) + 1):
        sweep(chain, PRIOR, NOTHING, NOTHING, 1.0, False, 0)


# Without loops: a family of ten, and a parent of ten families, so that both get rescaled. Every
# family is tallied, as it has three members or a sampled parent.
BRANCHING = [(0, 3)] * 10 + [(3, 4)] * 3 + [(4, 1)] * 2 + [(1, k) for k in range(5, 14)]


@pytest.fixture(params=[1, 2])
def branching(request):
    """Calls are inherited, and then some are wrong, halved or missing."""
    rng, loci = np.random.default_rng(request.param), []
    for frequency in (MANY, MANY[::-1], TWO, TWO[::-1]):
        parents = rng.choice(len(frequency), (14, 2), p=frequency)
        young = parents[BRANCHING, rng.integers(2, size=(len(BRANCHING), 2))]
        calls = np.vstack([parents[:2], young])
        calls[rng.choice(len(calls), 3), 0] = rng.integers(len(frequency))
        calls[rng.choice(len(calls), 3), 1] = calls[rng.choice(len(calls), 2)] = plain.MISSING
        loci.append(plain_locus(frequency, calls, adults=2))
    chain, genotyping = chain_of(loci, [1, -1])
    impose(chain, BRANCHING)
    return loci, chain, genotyping


def test_beliefs_are_exact_in_a_pedigree_without_loops(branching):
    loci, chain, _ = branching
    for parent in (0, 1, 3, 4, 5, 13):
        exact = [locus.gametes(BRANCHING, parent) for locus in loci]
        many, two = chain.multiallelic.gametes[:, parent], chain.biallelic.gametes[:2, parent]
        assert many == pytest.approx(np.concatenate(exact[:2]), abs=1e-5)
        assert two == pytest.approx([each[1] for each in exact[2:]], abs=1e-5)


def test_beliefs_are_exact_where_a_parent_sees_more_alleles_than_there_are_lanes():
    pedigree = [(0, 2)] * 3 + [(2, 3), (2, 4), (2, 4), (2, 5), (0, 6), (0, 7), (0, 8)]
    calls = [(0, 1), (0, 2), (1, 3), (0, 3), (2, 4), (3, 5), (2, 6), (3, 7), (1, 8), (0, 9), (1, 5)]
    locus = plain_locus(np.arange(1, 11) / 55, calls, adults=1)
    chain, _ = chain_of([locus], [1])
    impose(chain, pedigree)
    for parent in (0, 2, 4, 7):
        exact = locus.gametes(pedigree, parent)
        assert chain.multiallelic.gametes[:, parent] == pytest.approx(exact, abs=1e-5)


@pytest.mark.parametrize("rate", ["juvenile_dropout", "adult_dropout", "mistyping"])
def test_tallied_errors_give_the_slope_of_the_exact_likelihood(branching, rate):
    """Fisher's identity: d log L / d rate = (errors − rate·trials) / (rate·(1 − rate))."""
    loci, chain, genotyping = branching
    load_genotyping(chain, genotyping)
    sweep(chain, PRIOR, NOTHING, NOTHING, 1.0, False, 0)
    errors, calls = tallied_errors(chain, genotyping)
    seen, trials = {
        "juvenile_dropout": (errors[state.JUVENILE, state.DROPOUTS], calls[state.JUVENILE]),
        "adult_dropout": (errors[state.ADULT, state.DROPOUTS], calls[state.ADULT]),
        "mistyping": (errors[:, state.MISTYPINGS].sum(axis=0), 2 * calls.sum(axis=0)),
    }[rate]
    for place, locus in enumerate(loci):
        value = getattr(locus, rate)
        nudged = replace(locus, **{rate: value + 1e-7})
        slope = np.log(nudged.summed(BRANCHING) / locus.summed(BRANCHING)) / 1e-7
        tallied = (seen[place] - value * trials[place]) / (value * (1 - value))
        if rate == "mistyping":
            tallied += half_call_slope(locus)
        assert tallied == pytest.approx(slope, abs=0.01)


def half_call_slope(locus):
    """Half calls are left out of the tallies, so their part of the slope is found apart."""

    class OnlyHalfCallsNudged(plain.Locus):
        def call_chance(self, call, genotype, dropout):
            rate = locus.mistyping + 1e-7 * (call[1] == plain.MISSING)
            return replace(locus, mistyping=rate).call_chance(call, genotype, dropout)

    nudged = OnlyHalfCallsNudged(*astuple(locus))
    return np.log(nudged.summed(BRANCHING) / locus.summed(BRANCHING)) / 1e-7


def visited(chain, prior, juveniles, edges, visits, sweeps=12_000):
    shapes = Counter()
    for seed in range(sweeps):
        sweep(chain, prior, juveniles, edges, visits, False, seed)
        shapes[plain.shape(current_parents(chain).tolist(), chain.tree.adults)] += 1 / sweeps
    return shapes


def distance(ours, exact):
    """Total variation: the most by which the chance of any event differs."""
    return sum(abs(ours.get(key, 0) - exact.get(key, 0)) for key in {*ours, *exact}) / 2


def without_loops(shapes):
    """Messages are only approximate round a loop: here three parents with two juveniles each."""
    kept = {key: chance for key, chance in shapes.items() if [*map(len, key)] != [3, 3, 3]}
    return {key: chance / sum(kept.values()) for key, chance in kept.items()}


def tiny_loci(juveniles):
    calls = (
        (MANY, [(0, 3), (1, 1), (0, 1), (0, 2), (1, 2), (2, -1)]),
        (MANY, [(4, 2), (0, 3), (2, 2), (2, 0), (0, 0), (0, 1)]),
        (TWO, [(1, 1), (0, 1), (0, 1), (1, -1), (0, 0), (-1, -1)]),
    )
    return [plain_locus(frequency, rows[: 2 + juveniles], 2) for frequency, rows in calls]


PAIRS = list(itertools.combinations(range(2 + int(PRIOR.unsampled)), 2))
FEMALE_CHANCES = [1 - WRONG_SEX_RATE, WRONG_SEX_RATE]


@pytest.fixture(scope="module")
def three_juveniles():
    pedigrees = itertools.product(PAIRS, repeat=3)
    return plain.posterior(pedigrees, tiny_loci(3), PRIOR, FEMALE_CHANCES, SEX_CONTRAST)


@pytest.mark.parametrize(("edges", "visits"), [(0, np.inf), (6, 1.0)])
def test_the_chain_visits_each_pedigree_as_often_as_the_exact_posterior_has_it(
    three_juveniles, edges, visits
):
    chain, _ = chain_of(tiny_loci(3), [1, -1])
    ours = visited(chain, PRIOR, np.tile(np.arange(3), 2), np.arange(edges), visits)
    assert max(three_juveniles.values()) < 0.3
    # So many shapes leave a distance of about 0.03 to chance alone.
    assert distance(without_loops(ours), without_loops(three_juveniles)) < 0.05
    assert distance(ours, three_juveniles) < 0.12


def test_bundle_moves_alone_give_the_exact_posterior_of_two_families():
    pedigrees = [(a, a, b, b) for a, b in itertools.permutations(PAIRS, 2)]
    exact = plain.posterior(pedigrees, tiny_loci(4), PRIOR, FEMALE_CHANCES, SEX_CONTRAST)
    chain, _ = chain_of(tiny_loci(4), [1, -1])
    impose(chain, [(3, 4), (3, 4), (5, 6), (5, 6)])
    assert distance(visited(chain, PRIOR, NOTHING, np.tile(np.arange(4), 2), 1.0), exact) < 0.03


def test_an_adult_is_discounted_by_the_chance_that_the_parent_is_its_sib():
    loci = [plain_locus(MANY, [(0, 3), (0, 1)], 1), plain_locus(TWO, [(1, 1), (1, 1)], 1)]
    pedigrees = [(pair,) for pair in itertools.combinations(range(6), 2)]
    unrelated = plain.posterior(pedigrees, loci, PRIOR, [0.5], SEX_CONTRAST)
    ratios = np.array([locus.summed([(0, 1)]) / locus.summed([(1, 2)]) for locus in loci])
    discount = 0.5 + 0.5 * np.prod(0.5 + ratios / 2)
    related = PRIOR._replace(sib_rate=0.5)
    ours = visited(chain_of(loci, [0])[0], related, np.arange(1), NOTHING, 1.0)
    assigned, unassigned = sorted(unrelated)
    odds = unrelated[assigned] / unrelated[unassigned] / discount
    assert discount > 2
    assert ours[assigned] / ours[unassigned] == pytest.approx(odds, rel=0.08)


def test_the_densities_of_the_hyperparameters_are_those_of_the_plain_prior(branching, monkeypatch):
    monkeypatch.setattr(priors, "LOG_SD", np.inf)
    monkeypatch.setattr(priors, "LOG_EVENNESS_SD", np.inf)
    chain, inferred, gaps = branching[1], 11, []
    for values in ((1.5, 0.3, 0.8, 0.3, 15.0), (7.0, 0.6, 2.5, 0.02, 40.0)):
        concentration, discount, evenness, broodstock, unsampled = values
        prior = state.Prior(*values, 0.0, 1.0, 1)
        labellings = plain.rising(unsampled - inferred + 1, inferred)
        jacobian = (unsampled - inferred) / unsampled
        exact = np.log(plain.prior_chance(BRANCHING, prior, 2) * labellings * jacobian)
        families = priors._family_density(chain.tree)
        parents = priors._parent_density(chain.tree, 1, inferred)
        ours = families(*np.log([concentration, discount / (1 - discount)]))
        gaps.append(exact - ours - parents(*np.log([unsampled - inferred, evenness, broodstock])))
    assert gaps[0] == pytest.approx(gaps[1])
