"""One Markov chain over pedigrees, from its empty arrays to its draws."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from salmonrun.core.threads import Steps
from salmonrun.pedigree.genotyping import (
    BIALLELIC_CALLS,
    learn_genotyping,
    load_genotyping,
    mean_error_rates,
    split_loci,
    starting_genotyping,
)
from salmonrun.pedigree.jit import state
from salmonrun.pedigree.jit.state import (
    CLASSES,
    INFERRED_PARENTS,
    LANES,
    NONE,
    Chain,
    Ints,
    Prior,
)
from salmonrun.pedigree.jit.sweep import sweep
from salmonrun.pedigree.panel import MISSING, Panel
from salmonrun.pedigree.prior import (
    learn_prior,
    learn_sib_rate,
    sib_ratio_scale,
    starting_prior,
)

WRONG_SEX_RATE = 0.05
MAX_KEPT_DRAWS = 50
# Members of a large family that are visited in each of the first sweeps, and in the later ones.
EARLY_SWEEPS, EARLY_VISITS, LATER_VISITS = 4, 6.0, 1.0
# The share of edges that seed a bundle move in a sweep.
BUNDLE_RATE = 0.5
ADULTS_PER_PARENT_FOUND = 3.0
CACHE_LINE = 64
LEARNED = ("dropout_rate", "mistyping_rate", "sib_rate")


@dataclass(frozen=True)
class ChainResult:
    # Draw × juvenile × 2 slots. Those below `panel.adults` are sampled adults.
    parents: Ints
    # Posterior means, under the names that the diagnostics give them.
    learned: dict[str, float]


def run_chain(
    panel: Panel, sweeps: int, scatter: float, rng: np.random.Generator
) -> Steps[ChainResult]:
    """Place the juveniles one by one, burn in for half of the sweeps, and keep the rest."""
    chain, genotyping = empty_chain(panel), starting_genotyping(panel)
    load_genotyping(chain, genotyping)
    prior = _place_juveniles(chain, starting_prior(panel.marks, panel.juveniles), scatter, rng)
    yield
    burn_in = sweeps // 2
    kept = set(np.linspace(burn_in, sweeps - 1, MAX_KEPT_DRAWS).round().tolist())
    free_alleles = sum(len(counts) - 1 for counts in panel.allele_counts)
    draws, learned = [], []
    for number in range(1, sweeps):
        prior = learn_prior(prior, chain.tree, rng)
        prior = prior._replace(sib_ratio_scale=sib_ratio_scale(chain.tree, free_alleles))
        load_genotyping(chain, genotyping)
        chain.sib_tally[:] = 0
        edges = np.flatnonzero(rng.random(2 * panel.juveniles) < BUNDLE_RATE)
        visits = EARLY_VISITS if number < EARLY_SWEEPS else LATER_VISITS
        order, seed = rng.permutation(panel.juveniles), int(rng.integers(2**32))
        sweep(_in_use(chain), prior, order, edges, visits, number < 0.75 * burn_in, seed)
        prior = learn_sib_rate(prior, chain.sib_tally)
        genotyping = learn_genotyping(chain, genotyping)
        if number in kept:
            draws.append(current_parents(chain))
            learned.append((*mean_error_rates(genotyping), prior.sib_rate))
        yield
    means = np.mean(learned, axis=0).tolist()
    return ChainResult(np.array(draws), dict(zip(LEARNED, means, strict=True)))


def _place_juveniles(chain: Chain, prior: Prior, scatter: float, rng: np.random.Generator) -> Prior:
    """Add the juveniles in growing batches, supposing a few adults for each parent found so far.

    A guess from the number of juveniles would keep a few large families from ever forming.
    """
    waiting, placed = rng.permutation(len(chain.tree.family_of)), 0
    while placed < len(waiting):
        batch = waiting[placed : placed + 1 + placed // 3]
        found = int(chain.tree.totals[INFERRED_PARENTS])
        prior = prior._replace(unsampled=scatter * ADULTS_PER_PARENT_FOUND * (found + 2))
        sweep(_in_use(chain), prior, batch, batch[:0], np.inf, False, int(rng.integers(2**32)))
        placed += len(batch)
    return prior


def _in_use(chain: Chain) -> Chain:
    """The chain with None for a kind of locus that it lacks, so as not to compile its kernels."""
    lacking: dict[str, Any] = {}
    if len(chain.biallelic.gametes) == 0:
        lacking["biallelic"] = None
    elif len(chain.multiallelic.gametes) == 0:
        lacking["multiallelic"] = None
    return chain._replace(**lacking)


def current_parents(chain: Chain) -> Ints:
    return chain.tree.parent_of.reshape(-1, 2)[chain.tree.family_of]


def empty_chain(panel: Panel) -> Chain:
    """A chain in which no juvenile has a family yet."""
    origins, families = panel.adults + 1, panel.juveniles + 1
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
        sib_tally=np.zeros(2),
        weights=_aligned((slots,)),
        sib_ratios=_aligned((slots,)),
        trials=np.zeros(families),
        lists=np.zeros((5, 2 * families + 8), np.int64),
    )


def _aligned(shape: tuple[int, ...], dtype: type = np.float64) -> NDArray[Any]:
    """Zeros that start on a cache line, so that no vector instruction reads across two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    room = np.zeros(size + CACHE_LINE, np.uint8)
    start = -room.ctypes.data % CACHE_LINE
    return room[start : start + size].view(dtype).reshape(shape)


def _empty_tree(panel: Panel, families: int, slots: int) -> state.Tree:
    return state.Tree(
        adults=panel.adults,
        totals=np.array([0, 0, panel.adults + 1]),
        family_of=np.full(panel.juveniles, NONE),
        next_member=np.full(panel.juveniles, NONE),
        first_member=np.full(families, NONE),
        family_size=np.zeros(families, np.int64),
        has_changed=np.zeros(families, bool),
        parent_of=np.full(2 * families, NONE),
        next_edge=np.full(2 * families, NONE),
        first_edge=np.full(slots, NONE),
        mates=np.zeros(slots, np.int64),
        is_stale=np.ones(2 * families, bool),
    )


def _empty_multiallelic(
    panel: Panel, loci: list[int], families: int, slots: int
) -> state.Multiallelic:
    first_allele = np.cumsum([0, *(len(panel.allele_counts[locus]) for locus in loci)])
    alleles = int(first_allele[-1])
    calls = panel.calls[:, loci]
    calls = np.where(calls == MISSING, NONE, calls + first_allele[:-1, None])
    # Place 0 pools the unplaced alleles. The filler has the last place, beyond all that is read.
    places = LANES * (int(np.diff(first_allele).max(initial=0)) // LANES + 2)
    genotypes = LANES * (state.CLASS_GENOTYPES // LANES + 2)
    place_of = np.zeros(alleles + 1, np.uint32)
    place_of[-1] = places - 1
    return state.Multiallelic(
        adult_calls=np.array(calls[: panel.adults], np.int32, order="C"),
        juvenile_calls=np.array(calls[panel.adults :], np.int32, order="C"),
        first_allele=first_allele,
        frequency=np.zeros(alleles),
        dropout=np.zeros((2, len(loci))),
        mistyping=np.zeros(len(loci)),
        tally=np.zeros((2, 3, len(loci))),
        gametes=_aligned((alleles, slots), np.float32),
        family_alleles=np.zeros((families, len(loci), CLASSES), np.uint32),
        most_alleles=np.zeros(families, np.uint32),
        messages=_aligned((2 * families, len(loci), CLASSES, LANES), np.float32),
        place_of=place_of,
        sizes=np.zeros(len(loci), np.uint32),
        placed=np.zeros((len(loci) + 1, places), np.uint32),
        called_places=np.zeros((len(loci), 2), np.uint32),
        class_at=np.zeros((families + 1, len(loci) * places), np.uint8),
        mass=_aligned((len(loci), places)),
        margins=_aligned((len(loci), places)),
        totals=np.zeros(len(loci)),
        reads=_aligned((2, places)),
        belief=_aligned((places, places)),
        pooled=_aligned((2, len(loci), CLASSES, LANES)),
        sent=_aligned((genotypes,)),
        factor=_aligned((genotypes, genotypes)),
        term_alleles=np.zeros((state.MULTIALLELIC_BLOCK, 2), np.uint32),
        terms=np.zeros((state.MULTIALLELIC_BLOCK, 3), np.float32),
    )


def _empty_biallelic(panel: Panel, loci: list[int], families: int, slots: int) -> state.Biallelic:
    """Loci that no fish has a call at fill up the last block."""
    width = len(loci) + -len(loci) % state.BIALLELIC_BLOCK
    calls = panel.calls[:, loci]
    codes = np.full((len(calls), width), len(BIALLELIC_CALLS) - 1, np.uint8)
    for code, (a, b) in enumerate(BIALLELIC_CALLS):
        codes[:, : len(loci)][(calls[:, :, 0] == a) & (calls[:, :, 1] == b)] = code
    prior = np.zeros((panel.adults + 1, 3, width), np.float32)
    prior[:] = [[0.25], [0.5], [0.25]]
    return state.Biallelic(
        calls=codes,
        likelihood=np.ones((panel.juveniles, 3, width), np.float32),
        prior=prior,
        tally=np.zeros((2, len(BIALLELIC_CALLS), 3, width)),
        gametes=_aligned((width, slots), np.float32),
        messages=np.zeros((2 * families, 3, width), np.float32),
        beliefs=np.zeros((2, 3, width)),
        factor=np.zeros((6, width)),
        vectors=np.zeros((5, width)),
        terms=np.zeros((3, width), np.float32),
    )
