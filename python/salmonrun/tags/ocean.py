"""A simulated year of one driver stock: where its fish end up, and what the samplers see."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from salmonrun.core.errors import UsageError

Counts = NDArray[np.int64]

AGES = (3, 4, 5)
AGE_SHARES = np.array([0.25, 0.5, 0.25])
# Older fish are caught more for each one that returns.
RELATIVE_CATCH = np.array([0.4, 1.1, 1.4])
NATURAL, UNMARKED, CLIPPED, TAGGED = range(4)


@dataclass(frozen=True)
class Place:
    """A fishery or terminal area, its share of the stock's fish there, and its RMIS codes."""

    name: str
    share: float
    tag_sampling_fraction: float
    rmis_fishery: int
    rmis_location: str
    month: int


FISHERIES = (
    Place("Simulated July Troll", 0.5, 0.3, 10, "1M1SIM", 7),
    Place("Simulated August Troll", 0.3, 0.4, 10, "1M1SIM", 8),
    Place("Simulated Sport", 0.2, 0.25, 40, "1M1SIM", 6),
)
TERMINAL_AREAS = (
    Place("Simulated Hatchery", 0.3, 1.0, 50, "3F2SIM  HATCHERY", 10),
    Place("Simulated Spawning Ground", 0.7, 0.15, 54, "3F2SIM  RIVER", 11),
)
PLACES = FISHERIES + TERMINAL_AREAS


@dataclass(frozen=True)
class OceanDesign:
    """The stock and the sampling. `terminal_run` is the mean; a year's truth varies around it.

    `indicator_catch_factor` is how much more often the tagged fish are caught than the rest of the
    stock. The driver-stock method assumes that it is 1.
    """

    population: str = "Simulated River"
    year: int = 2024
    terminal_run: int = 60_000
    hatchery_fraction: float = 0.4
    mark_rate: float = 0.8
    tag_rate: float = 0.1
    catch_per_return: float = 0.2
    stock_proportion: float = 0.3
    genetic_sample_size: int = 400
    unread_tag_rate: float = 0.05
    indicator_catch_factor: float = 1.0

    def __post_init__(self) -> None:
        if not 0 < self.tag_rate <= self.mark_rate <= 1:
            raise UsageError("The tag rate must be above 0, and at most the mark rate and 1.")
        if not (0 < self.hatchery_fraction <= 1 and 0 < self.stock_proportion <= 1):
            raise UsageError("The hatchery fraction and stock proportion must be in (0, 1].")
        if not 0 <= self.unread_tag_rate < 1:
            raise UsageError("The share of tags not read must be at least 0 and below 1.")
        sizes = (self.terminal_run, self.genetic_sample_size, self.catch_per_return)
        if min(*sizes, self.indicator_catch_factor) <= 0:
            raise UsageError("The run, the sample size and the catch rates must be above 0.")


@dataclass(frozen=True)
class Ocean:
    """What happened, and what was seen of it. Places are the fisheries, then the terminal areas."""

    fish: Counts  # place × age × (natural, unmarked hatchery, clipped only, tagged)
    totals: Counts  # by place, with other stocks' fish in the fisheries
    examined: Counts  # by place, for tags
    tags_read: Counts  # place × age
    tags_unread: Counts  # by place
    genotyped: Counts  # fishery × age × group, of the driver stock
    genotyped_others: Counts  # by fishery

    @property
    def terminal_run(self) -> Counts:
        """Age × group."""
        return self.fish[len(FISHERIES) :].sum(axis=0)

    @property
    def expansions(self) -> NDArray[np.float64]:
        """By place: caught / examined × tags / tags read."""
        read = self.tags_read.sum(axis=1)
        sampling = self.totals / np.maximum(self.examined, 1)
        return sampling * (read + self.tags_unread) / np.maximum(read, 1)


def draw_ocean(design: OceanDesign, rng: np.random.Generator) -> Ocean:
    """Poisson numbers of fish in each place, sampled without replacement."""
    expected = _expected_fish(design)
    fish = rng.poisson(expected)
    others = rng.poisson(expected.sum(axis=(1, 2)) * (1 / design.stock_proportion - 1))
    others[len(FISHERIES) :] = 0
    totals = fish.sum(axis=(1, 2)) + others
    fractions = np.array([place.tag_sampling_fraction for place in PLACES])
    examined = np.ceil(totals * fractions).astype(np.int64)
    tags = _sample(fish, others, examined, rng)[..., TAGGED]
    tags_read = rng.binomial(tags, 1 - design.unread_tag_rate)
    sizes = np.minimum(totals, design.genetic_sample_size)[: len(FISHERIES)]
    genotyped = _sample(fish[: len(FISHERIES)], others[: len(FISHERIES)], sizes, rng)
    return Ocean(
        fish=fish,
        totals=totals,
        examined=examined,
        tags_read=tags_read,
        tags_unread=(tags - tags_read).sum(axis=1),
        genotyped=genotyped,
        genotyped_others=sizes - genotyped.sum(axis=(1, 2)),
    )


def _expected_fish(design: OceanDesign) -> NDArray[np.float64]:
    of_hatchery = np.array(
        [1 - design.mark_rate, design.mark_rate - design.tag_rate, design.tag_rate]
    )
    groups = np.append(1 - design.hatchery_fraction, design.hatchery_fraction * of_hatchery)
    returning = design.terminal_run * np.outer(AGE_SHARES, groups)
    caught = returning * design.catch_per_return * RELATIVE_CATCH[:, None]
    caught[:, TAGGED] *= design.indicator_catch_factor
    return np.stack(
        [place.share * caught for place in FISHERIES]
        + [place.share * returning for place in TERMINAL_AREAS]
    )


def _sample(fish: Counts, others: Counts, sizes: Counts, rng: np.random.Generator) -> Counts:
    drawn = [
        rng.multivariate_hypergeometric(np.append(ours, theirs), size)[:-1]
        for ours, theirs, size in zip(fish, others, sizes, strict=True)
    ]
    return np.reshape(drawn, fish.shape)
