"""Allele frequencies and error rates: handing them to the kernels, and learning them in turn.

A genotype loses one of its two alleles with chance `dropout`, and each allele is replaced by a
random one from the population with chance `mistyping`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from salmonrun.genetics.pedigree.jit.state import (
    ADULT,
    DROPOUTS,
    JUVENILE,
    MISTYPINGS,
    NONE,
    Biallelic,
    Chain,
    Floats,
)
from salmonrun.genetics.pedigree.panel import MISSING, Panel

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
    return Genotyping(
        multiallelic_frequency=np.concatenate([np.empty(0), *(shares[k] for k in many)]),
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
        errors[MISTYPINGS, :, code] = (pair * mistyped + 2 * lone * misread[a]) / chances[:, code]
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
    shared = sampled[:, 1] / 2 + sampled[:, 2]
    one_shared = [(1 - shared) * (1 - p), shared * (1 - p) + (1 - shared) * p, shared * p]
    sib = stranger / 4 + np.stack(one_shared, axis=1) / 2 + sampled / 4
    places = loci.calls[:, :count].astype(np.int64) * count + np.arange(count)
    for g in range(3):
        loci.likelihood[:, g, :count] = chances[JUVENILE, :, g].take(places[adults:])
        loci.prior[:adults, g, :count] = sampled[:, g].take(places[:adults])
        loci.prior[adults:-1, g, :count] = sib[:, g].take(places[:adults])
    loci.prior[-1, :, :count] = stranger
    loci.tally[:] = 0


def learn_genotyping(chain: Chain, genotyping: Genotyping) -> Genotyping:
    """One EM step: frequencies among the parents, and rates from the tallied errors."""
    many, two, adults = chain.multiallelic, chain.biallelic, chain.tree.adults
    count = len(genotyping.biallelic_frequency)
    is_fish = chain.tree.origin != NONE
    is_fish[adults : 2 * adults + 1] = False
    copies = 2 * is_fish.astype(np.float32)
    alleles = (many.gametes[: len(many.frequency)] @ copies).astype(float) + IMAGINED_COPIES
    locus_of = np.repeat(np.arange(len(many.mistyping)), np.diff(many.first_allele))
    second = (two.gametes[:count] @ copies).astype(float) + IMAGINED_COPIES
    second /= copies.sum() + 2 * IMAGINED_COPIES
    tally = two.tally[..., :count]
    errors = np.einsum("kgctl,gctl->gkl", _biallelic_tables(genotyping)[1], tally)
    typed = [
        (calls[:, :, 1] != NONE).sum(axis=0) for calls in (many.juvenile_calls, many.adult_calls)
    ]
    kinds = (
        (slice(len(many.mistyping)), many.tally, np.array(typed)),
        (slice(len(many.mistyping), None), errors, tally[:, :WHOLE_CALLS].sum(axis=(1, 2))),
    )
    dropout, mistyping = genotyping.dropout.copy(), genotyping.mistyping.copy()
    for loci, seen, trials in kinds:
        for group in (JUVENILE, ADULT):
            rates = dropout[group, loci]
            rates[:] = _learn_rates(rates, seen[group, DROPOUTS], trials[group], STARTING_DROPOUT)
        mistyping[loci] = _learn_rates(
            mistyping[loci], seen[:, MISTYPINGS].sum(0), 2 * trials.sum(0), STARTING_MISTYPING
        )
    return Genotyping(
        np.maximum(alleles / np.bincount(locus_of, alleles)[locus_of], MIN_FREQUENCY),
        np.clip(second, MIN_FREQUENCY, 1 - MIN_FREQUENCY),
        np.clip(dropout, *DROPOUT_LIMITS),
        np.clip(mistyping, *MISTYPING_LIMITS),
    )


def _learn_rates(
    rates: Floats, errors: Floats, trials: NDArray[np.number], starting_rate: float
) -> Floats:
    """Each locus's rate as the panel's rate × a factor of its own, both shrunk."""
    if len(rates) == 0:
        return rates
    overall = (errors.sum() + IMAGINED_ERRORS) / (trials.sum() + IMAGINED_ERRORS / starting_rate)
    learned = (errors + IMAGINED_ERRORS) / (trials + IMAGINED_ERRORS / overall)
    return rates * (learned / rates) ** STEP_LENGTH
