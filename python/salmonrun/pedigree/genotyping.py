"""Allele frequencies and error rates: handing them to the kernels, and learning them in turn.

A genotype loses one of its two alleles with chance `dropout`, and each allele is replaced by a
random one from the population with chance `mistyping`.
"""

from dataclasses import dataclass

import numpy as np

from salmonrun.pedigree.jit.state import (
    ADULT,
    CALLS,
    DROPOUTS,
    JUVENILE,
    MISTYPINGS,
    SLOTS_USED,
    Biallelic,
    Chain,
    Floats,
)
from salmonrun.pedigree.panel import MISSING, Panel
from salmonrun.pedigree.power import heterozygote_excess

# The calls at a locus with two alleles, in the order of their codes.
BIALLELIC_CALLS = ((0, 0), (1, 0), (1, 1), (0, MISSING), (1, MISSING), (MISSING, MISSING))
WHOLE_CALLS = 3

STARTING_DROPOUT, STARTING_MISTYPING = 0.01, 0.005
DROPOUT_LIMITS, MISTYPING_LIMITS = (1e-3, 0.5), (5e-4, 0.2)
# A locus's rate leans towards that of its kind of locus by this many imagined errors.
IMAGINED_ERRORS = 3.0
# Most errors cannot be seen, so plain EM creeps. Steps up to twice as long are still stable.
STEP_LENGTH = 1.8
IMAGINED_COPIES = 0.5
MIN_FREQUENCY = 1e-4
MAX_UNSEEN_SHARE = 0.5


@dataclass(frozen=True)
class Genotyping:
    """Loci are in the kernels' order: those with many alleles, then those with two."""

    multiallelic_frequency: Floats  # by allele, across loci
    biallelic_frequency: Floats  # of the second allele
    dropout: Floats  # JUVENILE or ADULT, locus
    mistyping: Floats  # by locus


def split_loci(panel: Panel) -> tuple[list[int], list[int]]:
    """The loci with many alleles, and those with two."""
    sizes = [len(counts) for counts in panel.allele_counts]
    return [k for k, n in enumerate(sizes) if n > 2], [k for k, n in enumerate(sizes) if n == 2]


def starting_genotyping(panel: Panel) -> Genotyping:
    many, two = split_loci(panel)
    shares = [counts / counts.sum() for counts in panel.allele_counts]
    # A first guess at the share of the population's alleles that a few parents would lack.
    seen = 1 - min(max(heterozygote_excess(panel), 0), MAX_UNSEEN_SHARE)
    return Genotyping(
        multiallelic_frequency=np.concatenate([np.empty(0), *(seen * shares[k] for k in many)]),
        biallelic_frequency=np.array([shares[k][1] for k in two]),
        dropout=np.full((2, len(shares)), STARTING_DROPOUT),
        mistyping=np.full(len(shares), STARTING_MISTYPING),
    )


def mean_error_rates(genotyping: Genotyping) -> tuple[float, float]:
    """The juveniles' dropout and the mistyping, averaged over loci."""
    if len(genotyping.mistyping) == 0:
        return np.nan, np.nan
    return genotyping.dropout[JUVENILE].mean(), genotyping.mistyping.mean()


def _biallelic_tables(genotyping: Genotyping) -> tuple[Floats, Floats]:
    """P(call | genotype), by group, call, genotype and locus; and the errors expected given both.

    The second has a first axis of DROPOUTS and MISTYPINGS.
    """
    second = genotyping.biallelic_frequency
    first_locus = len(genotyping.mistyping) - len(second)
    error, dropout = genotyping.mistyping[first_locus:], genotyping.dropout[:, None, first_locus:]
    misread = error * np.array([1 - second, second])
    read = (1 - error) * np.eye(2)[:, :, None] + misread[:, None]
    # By allele read, genotype and locus, for each of the genotype's two copies.
    u, v = read[:, [0, 0, 1]], read[:, [0, 1, 1]]
    chances = np.ones((2, len(BIALLELIC_CALLS), 3, len(second)))
    errors = np.zeros((2, *chances.shape))
    for code, (a, b) in enumerate(BIALLELIC_CALLS[:WHOLE_CALLS]):
        pair, lone = ((1 - dropout) / 2, dropout / 2) if a == b else (1 - dropout, 0 * dropout)
        dropped = lone * (u[a] + v[a])
        mistyped = misread[a] * (u[b] + v[b]) + misread[b] * (u[a] + v[a])
        chances[:, code] = pair * (u[a] * v[b] + u[b] * v[a]) + dropped
        errors[DROPOUTS, :, code] = dropped / chances[:, code]
        mistyped = pair * mistyped + 2 * lone * misread[a] + error * dropped
        errors[MISTYPINGS, :, code] = mistyped / chances[:, code]
    chances[:, WHOLE_CALLS : WHOLE_CALLS + 2] = (u + v) / 2
    return chances, errors


def load_genotyping(chain: Chain, genotyping: Genotyping) -> None:
    """Put these frequencies and rates into the chain's arrays, and clear its tallies."""
    many = chain.multiallelic
    many.frequency[:] = genotyping.multiallelic_frequency
    many.dropout[:] = genotyping.dropout[:, : len(many.mistyping)]
    many.mistyping[:] = genotyping.mistyping[: len(many.mistyping)]
    many.tally[:] = 0
    if len(genotyping.biallelic_frequency):
        _load_biallelic(chain.biallelic, chain.tree.adults, genotyping)


def _load_biallelic(loci: Biallelic, adults: int, genotyping: Genotyping) -> None:
    p, count = genotyping.biallelic_frequency, len(genotyping.biallelic_frequency)
    chances, _ = _biallelic_tables(genotyping)
    stranger = np.array([(1 - p) ** 2, 2 * p * (1 - p), p**2])
    sampled = stranger * chances[ADULT]
    sampled /= sampled.sum(axis=1, keepdims=True)
    places = loci.calls[:, :count].astype(np.int64) * count + np.arange(count)
    for g in range(3):
        loci.likelihood[:, g, :count] = chances[JUVENILE, :, g].take(places[adults:])
        loci.prior[:adults, g, :count] = sampled[:, g].take(places[:adults])
    loci.prior[-1, :, :count] = stranger
    loci.tally[:] = 0


def learn_genotyping(chain: Chain, genotyping: Genotyping) -> Genotyping:
    """One EM step: frequencies among the parents, and rates from the tallied errors."""
    errors, calls = tallied_errors(chain, genotyping)
    dropout, mistyping = genotyping.dropout.copy(), genotyping.mistyping.copy()
    many = len(chain.multiallelic.mistyping)
    for kind in (slice(many), slice(many, None)):
        seen, trials = errors[..., kind], calls[:, kind]
        for group in (JUVENILE, ADULT):
            dropout[group, kind] = _learn_rates(
                dropout[group, kind], seen[group, DROPOUTS], trials[group], STARTING_DROPOUT
            )
        mistyping[kind] = _learn_rates(
            mistyping[kind], seen[:, MISTYPINGS].sum(0), 2 * trials.sum(0), STARTING_MISTYPING
        )
    return Genotyping(
        *_parental_frequencies(chain, len(genotyping.biallelic_frequency)),
        np.clip(dropout, *DROPOUT_LIMITS),
        np.clip(mistyping, *MISTYPING_LIMITS),
    )


def tallied_errors(chain: Chain, genotyping: Genotyping) -> tuple[Floats, Floats]:
    """Expected errors by group, kind of error and locus, and whole calls by group and locus."""
    many = chain.multiallelic
    tally = chain.biallelic.tally[..., : len(genotyping.biallelic_frequency)]
    errors = np.einsum("kgctl,gctl->gkl", _biallelic_tables(genotyping)[1], tally)
    return (
        np.concatenate([many.tally[:, :CALLS], errors], axis=2),
        np.concatenate([many.tally[:, CALLS], tally[:, :WHOLE_CALLS].sum(axis=(1, 2))], axis=1),
    )


def _parental_frequencies(chain: Chain, biallelic_loci: int) -> tuple[Floats, Floats]:
    """Each adult counts once, so that a large family does not make its own alleles look common.

    Alleles that no fish has are left the share of those seen once (Good-Turing), which matters
    when there are few parents.
    """
    many, two = chain.multiallelic, chain.biallelic
    copies = 2 * (chain.tree.mates[: chain.tree.totals[SLOTS_USED]] > 0).astype(np.float32)
    copies[: chain.tree.adults] = 2
    alleles = (many.gametes[:, : len(copies)] @ copies).astype(float)
    locus_of = np.repeat(np.arange(len(many.mistyping)), np.diff(many.first_allele))
    unseen = np.minimum(
        np.bincount(locus_of, alleles.round() == 1) / copies.sum(), MAX_UNSEEN_SHARE
    )
    alleles += IMAGINED_COPIES
    alleles *= ((1 - unseen) / np.bincount(locus_of, alleles))[locus_of]
    second = (two.gametes[:biallelic_loci, : len(copies)] @ copies).astype(float) + IMAGINED_COPIES
    second /= copies.sum() + 2 * IMAGINED_COPIES
    return (
        np.maximum(alleles, MIN_FREQUENCY),
        np.clip(second, MIN_FREQUENCY, 1 - MIN_FREQUENCY),
    )


def _learn_rates(rates: Floats, errors: Floats, trials: Floats, starting_rate: float) -> Floats:
    """Each locus's rate leans towards the overall rate, and that towards the starting rate."""
    overall = (errors.sum() + IMAGINED_ERRORS) / (trials.sum() + IMAGINED_ERRORS / starting_rate)
    learned = (errors + IMAGINED_ERRORS) / (trials + IMAGINED_ERRORS / overall)
    return rates * (learned / rates) ** STEP_LENGTH
