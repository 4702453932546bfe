"""Egg deposition: eggs a female × (fully spawned females + a share of the partly spawned)."""

from dataclasses import dataclass, replace

from salmonrun.carcass.shares import part_of, sampled_share, scaled
from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate


@dataclass(frozen=True)
class Spawning:
    """Female carcasses by how far they had spawned."""

    fully: float
    partly: float
    unspawned: float

    @property
    def size(self) -> float:
        return self.fully + self.partly + self.unspawned

    def share(self, count: float) -> Estimate:
        return sampled_share(count / self.size, self.size)


def eggs_laid(
    females: Estimate, spawning: Spawning, eggs_per_female: float, partly_laid: float
) -> Estimate:
    """A female lays all, the share `partly_laid` or none of her eggs, whose number is known."""
    laid = spawning.share(spawning.fully + partly_laid * spawning.partly)
    mean = laid.estimate or 0.0
    variance = max((spawning.fully + partly_laid**2 * spawning.partly) / spawning.size - mean**2, 0)
    # Where all the females are alike, the share keeps its own standard error, which is not zero.
    if variance > 1e-12:
        laid = replace(laid, se=(variance / spawning.size) ** 0.5)
    return scaled(part_of(females, laid, fish_variance=variance), eggs_per_female)


def eggs_of_given_females(
    fully: float, partly: float, eggs_per_female: float, partly_laid: float
) -> Estimate:
    doubt = caution(
        "females_taken_as_given",
        "note",
        "The spawned females are taken as given, so this has no standard error.",
    )
    return Estimate(eggs_per_female * (fully + partly_laid * partly), caution=doubt)
