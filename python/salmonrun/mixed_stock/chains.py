"""Runs several chains from dispersed starts, for as long as it takes them to agree."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from salmonrun.core.progress import report_progress
from salmonrun.mixed_stock.baseline import Floats, Integers
from salmonrun.mixed_stock.convergence import gelman_rubin, monte_carlo_error
from salmonrun.mixed_stock.samplers import Origins, Sampler
from salmonrun.settings.mixed_stock import MixedStockSettings

_LEAST_SWEEPS = 2000
_SWEEPS_PER_CALL = 125
_FAVOURED_SHARE_AT_START = 0.9


@dataclass(frozen=True)
class Posterior:
    """The second halves of the chains. `sweeps` is the whole length of each."""

    draws: Floats  # stock proportions, by chain, sweep and stock
    origin_probabilities: Floats  # by fish and stock
    sweeps: int
    rhat: Floats
    monte_carlo_error: Floats

    def is_converged(self, settings: MixedStockSettings) -> NDArray[np.bool_]:
        is_precise = self.monte_carlo_error < settings.max_monte_carlo_error
        return (self.rhat < settings.max_rhat) & is_precise


def run_chains(
    sampler: Sampler,
    settings: MixedStockSettings,
    rng: np.random.Generator,
    on_progress: Callable[[float], None] = report_progress,
) -> Posterior:
    """Double the chains until every stock has converged or `max_sweeps` is reached."""
    states = [
        dispersed_start(sampler, chain, settings.chains, rng) for chain in range(settings.chains)
    ]
    done = 0
    for stage, length in enumerate(_lengths(settings.max_sweeps)):
        stretches = []
        for chain, origins in enumerate(states):
            stretches.append(run_sweeps(sampler, origins, length - done, rng))
            # How long the run will be is not known, so each stage fills half of what is left.
            on_progress(1 - 0.5**stage * (1 - (chain + 1) / (2 * len(states))))
        done = length
        posterior = _posterior(stretches, length)
        if stage > 0 and posterior.is_converged(settings).all():
            break
    return posterior


def dispersed_start(sampler: Sampler, chain: int, chains: int, rng: np.random.Generator) -> Origins:
    """Origins drawn as if one part of the baseline, another for each chain, were 90% of it."""
    collections = len(sampler.prior)
    favoured = np.array_split(np.arange(collections), min(chains, collections))[chain % collections]
    proportions = np.full(collections, (1 - _FAVOURED_SHARE_AT_START) / collections)
    proportions[favoured] += _FAVOURED_SHARE_AT_START / len(favoured)
    cumulative = (sampler.likelihoods * proportions).cumsum(axis=1)
    drawn = rng.random((len(cumulative), 1)) * cumulative[:, -1:]
    return (cumulative < drawn).sum(axis=1).astype(np.int32)


def run_sweeps(
    sampler: Sampler, origins: Origins, sweeps: int, rng: np.random.Generator
) -> tuple[Floats, Integers]:
    """Stock proportions by sweep, and the number of sweeps that each fish spent in each stock.

    Given the origins, the proportions are Dirichlet: each stock's fish plus its prior.
    """
    from salmonrun.mixed_stock.jit.tally import count_stocks

    baseline = sampler.baseline
    stocks = len(baseline.stocks)
    visits = np.zeros((len(origins), stocks), dtype=np.int64)
    members = np.zeros((sweeps, stocks), dtype=np.int64)
    for start in range(0, sweeps, _SWEEPS_PER_CALL):
        uniforms = rng.random((min(_SWEEPS_PER_CALL, sweeps - start), len(origins)))
        history = sampler.sweep(origins, uniforms)
        count_stocks(history, baseline.stock_of_collection, members[start:], visits)
    gammas = rng.standard_gamma(members + baseline.sum_by_stock(sampler.prior))
    return gammas / gammas.sum(axis=1, keepdims=True), visits


def _lengths(max_sweeps: int) -> list[int]:
    """Chain lengths that double up to the limit. The first is only ever a burn-in."""
    lengths = [max_sweeps // 2, max_sweeps]
    while lengths[0] >= _LEAST_SWEEPS:
        lengths.insert(0, lengths[0] // 2)
    return lengths


def _posterior(stretches: list[tuple[Floats, Integers]], sweeps: int) -> Posterior:
    draws = np.stack([proportions for proportions, _ in stretches])
    visits = np.sum([visits for _, visits in stretches], axis=0)
    probabilities = visits / visits.sum(axis=1, keepdims=True)
    return Posterior(draws, probabilities, sweeps, gelman_rubin(draws), monte_carlo_error(draws))
