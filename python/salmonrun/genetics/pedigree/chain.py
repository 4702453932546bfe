"""One Markov chain over pedigrees, from its empty arrays to its draws."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from salmonrun.genetics.pedigree.genotyping import (
    BIALLELIC_CALLS,
    learn_genotyping,
    load_genotyping,
    mean_error_rates,
    split_loci,
    starting_genotyping,
)
from salmonrun.genetics.pedigree.jit import state
from salmonrun.genetics.pedigree.jit.state import CLASSES, NONE, Chain, Ints
from salmonrun.genetics.pedigree.jit.sweep import sweep
from salmonrun.genetics.pedigree.panel import MISSING, Panel
from salmonrun.genetics.pedigree.prior import learn_prior, starting_prior

WRONG_SEX_RATE = 0.05
MAX_KEPT_DRAWS = 50
# Members of a large family that are visited in each of the first sweeps, and in the later ones.
EARLY_SWEEPS, EARLY_VISITS, LATER_VISITS = 4, 12.0, 3.0
# The share of edges that seed a bundle move in a sweep.
BUNDLE_RATE = 0.5
LEARNED = ("dropout_rate", "mistyping_rate", "related_share")


@dataclass(frozen=True)
class ChainResult:
    # Draw × juvenile × 2 slots. Those below `panel.adults` are sampled adults.
    parents: Ints
    # Posterior means, under the names that the diagnostics give them.
    learned: dict[str, float]


def run_chain(
    panel: Panel, sweeps: int, scatter: float, rng: np.random.Generator, tick: Callable[[], None]
) -> ChainResult:
    """Place the juveniles one by one, burn in for half of the sweeps, and keep the rest."""
    chain, genotyping = empty_chain(panel), starting_genotyping(panel)
    prior = starting_prior(panel.marks, panel.adults, panel.juveniles, scatter)
    burn_in = sweeps // 2
    kept = set(np.linspace(burn_in, sweeps - 1, MAX_KEPT_DRAWS).round().tolist())
    draws, learned = [], []
    for number in range(sweeps):
        load_genotyping(chain, genotyping)
        edges = np.flatnonzero(rng.random(2 * panel.juveniles) < BUNDLE_RATE)
        visits = EARLY_VISITS if number < EARLY_SWEEPS else LATER_VISITS
        order, seed = rng.permutation(panel.juveniles), int(rng.integers(2**32))
        sweep(chain, prior, order, edges, visits, number < 0.75 * burn_in, seed)
        prior = learn_prior(prior, chain.tree, rng)
        if number > 0:  # The first sweep had no pedigree to tally errors in.
            genotyping = learn_genotyping(chain, genotyping)
        if number in kept:
            draws.append(current_parents(chain))
            learned.append((*mean_error_rates(genotyping), prior.related_share))
        tick()
    means = np.mean(learned, axis=0).tolist()
    return ChainResult(np.array(draws), dict(zip(LEARNED, means, strict=True)))


def current_parents(chain: Chain) -> Ints:
    return chain.tree.parent_of.reshape(-1, 2)[chain.tree.family_of]


def empty_chain(panel: Panel) -> Chain:
    """A chain in which no juvenile has a family yet."""
    origins, families = 2 * panel.adults + 1, panel.juveniles + 1
    # An odd number of cache lines to a row keeps a column from crowding into one cache set.
    slots = 16 * ((origins + 2 * families) // 16 + 1 | 1)
    recorded = np.zeros(origins)
    recorded[: panel.adults] = (1 - 2 * WRONG_SEX_RATE) * panel.sexes
    many, two = split_loci(panel)
    return Chain(
        tree=_empty_tree(panel, families, slots),
        sexes=state.Sexes(recorded, np.zeros(2 * families), np.zeros(slots)),
        multiallelic=_empty_multiallelic(panel, many, families, slots),
        biallelic=_empty_biallelic(panel, two, families, slots),
        evidence=np.zeros(slots),
        weights=np.zeros(slots),
        lists=np.zeros((5, 2 * families + 8), np.int64),
    )


def _empty_tree(panel: Panel, families: int, slots: int) -> state.Tree:
    origins = 2 * panel.adults + 1
    return state.Tree(
        adults=panel.adults,
        totals=np.array([0, 0, origins]),
        family_of=np.full(panel.juveniles, NONE),
        next_member=np.full(panel.juveniles, NONE),
        first_member=np.full(families, NONE),
        family_size=np.zeros(families, np.int64),
        parent_of=np.full(2 * families, NONE),
        next_edge=np.full(2 * families, NONE),
        first_edge=np.full(slots, NONE),
        mates=np.zeros(slots, np.int64),
        origin=np.append(np.arange(origins), np.full(slots - origins, NONE)),
    )


def _empty_multiallelic(
    panel: Panel, loci: list[int], families: int, slots: int
) -> state.Multiallelic:
    first_allele = np.cumsum([0, *(len(panel.allele_counts[locus]) for locus in loci)])
    alleles = int(first_allele[-1])
    calls = panel.calls[:, loci]
    calls = np.where(calls == MISSING, NONE, calls + first_allele[:-1, None])
    widest = max(int(np.diff(first_allele).max(initial=0)) + 1, state.CLASS_GENOTYPES)
    return state.Multiallelic(
        adult_calls=np.array(calls[: panel.adults], order="C"),
        juvenile_calls=np.array(calls[panel.adults :], order="C"),
        first_allele=first_allele,
        frequency=np.zeros(alleles),
        dropout=np.zeros((2, len(loci))),
        mistyping=np.zeros(len(loci)),
        tally=np.zeros((2, 2, len(loci))),
        gametes=np.zeros((alleles, slots), np.float32),
        family_alleles=np.zeros((families, len(loci), CLASSES), np.int64),
        class_of=np.zeros((families, alleles), np.uint8),
        messages=np.zeros((2 * families, len(loci), CLASSES, CLASSES), np.float32),
        indices=np.zeros((4, alleles + widest), np.int64),
        belief=np.zeros((widest, widest)),
        vectors=np.zeros((7, widest)),
        factor=np.zeros((state.CLASS_GENOTYPES, state.CLASS_GENOTYPES)),
        terms=np.zeros((state.MULTIALLELIC_BLOCK, 3), np.float32),
    )


def _empty_biallelic(panel: Panel, loci: list[int], families: int, slots: int) -> state.Biallelic:
    """Loci that no fish has a call at fill up the last block."""
    width = len(loci) + -len(loci) % state.BIALLELIC_BLOCK
    calls = panel.calls[:, loci]
    codes = np.full((len(calls), width), len(BIALLELIC_CALLS) - 1, np.uint8)
    for code, (a, b) in enumerate(BIALLELIC_CALLS):
        codes[:, : len(loci)][(calls[:, :, 0] == a) & (calls[:, :, 1] == b)] = code
    prior = np.zeros((2 * panel.adults + 1, 3, width), np.float32)
    prior[:] = [[0.25], [0.5], [0.25]]
    return state.Biallelic(
        calls=codes,
        likelihood=np.ones((panel.juveniles, 3, width), np.float32),
        prior=prior,
        tally=np.zeros((2, len(BIALLELIC_CALLS), 3, width)),
        gametes=np.zeros((width, slots), np.float32),
        messages=np.zeros((2 * families, 3, width), np.float32),
        beliefs=np.zeros((2, 3, width)),
        factor=np.zeros((6, width)),
        vectors=np.zeros((5, width)),
        terms=np.zeros((3, width), np.float32),
    )
