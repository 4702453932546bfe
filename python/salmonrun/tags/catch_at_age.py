"""A driver stock's share of each fishery's catch, by age and origin.

Equation numbers are those of Bernard et al. (2014).
"""

from dataclasses import dataclass

import numpy as np

from salmonrun.tags.by_age import ByAge, Floats

MARKED, UNMARKED, MARK_UNKNOWN = range(3)


@dataclass(frozen=True)
class FisherySamples:
    """What is known of one stock in the fisheries of one year. Arrays are by fishery.

    `aged` is fishery × age × (marked, unmarked, mark unknown), with at least one fish from each
    fishery. A `proportion_sd` or `sample_size` that is not known is NaN.
    """

    ages: tuple[int, ...]
    harvest: Floats
    harvest_variance: Floats
    proportion: Floats
    proportion_sd: Floats
    misclassification_factor: Floats
    sample_size: Floats
    aged: Floats

    @property
    def aged_fish(self) -> Floats:
        return self.aged.sum(axis=(1, 2))


@dataclass(frozen=True)
class CatchFractions:
    """Fractions of the harvest as observed (fishery × age) and simulated (draw × fishery × age)."""

    observed: Floats
    simulated: Floats

    def scaled(self, factor: Floats) -> "CatchFractions":
        return CatchFractions(self.observed * factor, self.simulated * factor)

    def __sub__(self, other: "CatchFractions") -> "CatchFractions":
        return CatchFractions(self.observed - other.observed, self.simulated - other.simulated)


def stock_fractions(
    samples: FisherySamples, draws: int, rng: np.random.Generator
) -> tuple[CatchFractions, CatchFractions]:
    """The stock's fish, and its marked fish, as fractions of the harvest: P·S_a / ΣS.

    These are equations 7 and 3 before the misclassification factor. Fish of unknown mark are
    marked as often as the others of their age; where there are none, the marked fraction is NaN.
    """
    proportions = _draw_proportions(samples, draws, rng)
    aged = _draw_aged_samples(samples, draws, rng)
    observed_share = _marked_share(samples.aged, np.nan)
    simulated_share = _marked_share(aged, observed_share)
    whole, marked = _fractions(samples.proportion, samples.aged, observed_share)
    whole_draws, marked_draws = _fractions(proportions, aged, simulated_share)
    return CatchFractions(whole, whole_draws), CatchFractions(marked, marked_draws)


def origin_fractions(
    whole: CatchFractions, marked: CatchFractions, mark_rates: Floats
) -> dict[str, CatchFractions]:
    """Hatchery fish are marked / λ (equation 6), and natural fish are the rest (equation 5)."""
    hatchery = marked.scaled(1 / np.where(mark_rates > 0, mark_rates, np.nan))
    return {"all": whole, "hatchery": hatchery, "natural": whole - hatchery}


def catch_at_age(samples: FisherySamples, fractions: CatchFractions) -> ByAge:
    """Z_a = Σ_f H_f·p_fa, with the simulated covariance plus Goodman's term for each harvest."""
    catches = np.einsum("f,dfa->da", samples.harvest, fractions.simulated)
    covariance = _covariance(catches)
    for fishery in np.flatnonzero(samples.harvest_variance):
        observed = fractions.observed[fishery]
        squares = np.outer(observed, observed) - _covariance(fractions.simulated[:, fishery])
        covariance += samples.harvest_variance[fishery] * squares
    return ByAge(samples.ages, samples.harvest @ fractions.observed, covariance)


def _covariance(draws: Floats) -> Floats:
    return np.atleast_2d(np.cov(draws, rowvar=False))


def _fractions(proportion: Floats, aged: Floats, marked_share: Floats) -> tuple[Floats, Floats]:
    per_fish = (proportion / aged.sum(axis=(-2, -1)))[..., None]
    unknown = aged[..., MARK_UNKNOWN]
    marked = aged[..., MARKED] + np.where(unknown > 0, unknown * marked_share, 0)
    return per_fish * aged.sum(axis=-1), per_fish * marked


def _marked_share(aged: Floats, fallback: Floats | float) -> Floats:
    """The marked share at each age, over all fisheries, of the fish whose mark is known."""
    pooled = aged.sum(axis=-3, keepdims=True)
    known = pooled[..., MARKED] + pooled[..., UNMARKED]
    return np.where(known > 0, pooled[..., MARKED] / np.maximum(known, 1), fallback)


def _draw_proportions(samples: FisherySamples, draws: int, rng: np.random.Generator) -> Floats:
    """Step 1 of Appendix C: a beta distribution with the posterior's mean and sd.

    Without an sd, the binomial one stands in. Without a sample size too, the draws are NaN.
    """
    columns = []
    for mean, sd, size in zip(
        samples.proportion, samples.proportion_sd, samples.sample_size, strict=True
    ):
        spread = mean * (1 - mean)
        variance = spread / max(size, 2) if np.isnan(sd) else sd**2
        if spread == 0 or variance == 0:
            columns.append(np.full(draws, mean))
        elif variance < spread:
            weight = spread / variance - 1
            columns.append(rng.beta(mean * weight, (1 - mean) * weight, draws))
        else:
            columns.append(np.full(draws, np.nan))
    return np.stack(columns, axis=1)


def _draw_aged_samples(samples: FisherySamples, draws: int, rng: np.random.Generator) -> Floats:
    """Step 2 of Appendix C: a binomial number of the stock's fish, then their ages and marks."""
    simulated = np.empty((draws, *samples.aged.shape))
    for fishery, (aged, size) in enumerate(zip(samples.aged, samples.sample_size, strict=True)):
        fish = int(aged.sum())
        trials = int(size) if size > fish else fish
        sizes = np.zeros(draws, dtype=np.int64)
        # A sample with none of the stock's fish has no ages, so it is drawn again.
        while (empty := sizes == 0).any():
            sizes[empty] = rng.binomial(trials, fish / trials, empty.sum())
        simulated[:, fishery] = rng.multinomial(sizes, aged.ravel() / fish).reshape(-1, *aged.shape)
    return simulated
