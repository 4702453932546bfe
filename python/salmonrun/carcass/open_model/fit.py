"""`carcass_open` for one season: spawners by class, with draws for every interval."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from salmonrun.carcass.open_model.abundance import Expansion
from salmonrun.carcass.open_model.averaging import Average
from salmonrun.carcass.open_model.classes import ClassCounts
from salmonrun.carcass.open_model.likelihood import Design, Likelihood
from salmonrun.carcass.open_model.tags import TagLoss
from salmonrun.carcass.weekly import Floats
from salmonrun.core.estimate import Z_95, Estimate

# Cells of [draw, week, class] that are held at once.
BATCH_CELLS = 50_000


@dataclass(frozen=True)
class OpenFit:
    average: Average
    expansion: Expansion
    spawners: Floats  # [class]
    parameter_draws: Floats  # [draw, parameter]
    spawner_draws: Floats  # [draw, class], which vary with the rates alone
    total_draws: Floats  # which also vary with the carcasses that happened to be found

    @classmethod
    def of(cls, counts: ClassCounts, loss: TagLoss, draws: int, rng: np.random.Generator) -> Self:
        """For binned counts with at least one resighting."""
        likelihood = Likelihood(counts, Design.of(counts, is_full=True), loss.rate)
        average, expansion, spawners = _best(likelihood)
        parameters, flood_times = average.draw(draws, rng), rng.random(draws)
        batches = np.array_split(np.arange(draws), -(-draws * counts.captured.size // BATCH_CELLS))
        parts = [expansion.spawners(parameters[it], flood_times[it]) for it in batches if it.size]
        by_class, variances = map(np.concatenate, zip(*parts, strict=True))
        if loss.rate and loss.se:
            # The tags' histories say little about loss, so its error is carried through by a refit.
            step = min(loss.se, (1 - loss.rate) / 2)
            moved = _best(replace(likelihood, tag_loss=loss.rate + step))[2]
            slope = np.log(moved.sum() / spawners.sum()) / step
            by_class *= np.exp(slope * (loss.draw(draws, rng) - loss.rate))[:, None]
        totals = by_class.sum(axis=1)
        totals *= np.exp(rng.standard_normal(draws) * np.sqrt(variances.clip(0)) / totals)
        return cls(average, expansion, spawners, parameters, by_class, totals)

    @property
    def counts(self) -> ClassCounts:
        return self.expansion.counts

    def usual_rates(self) -> tuple[float, float]:
        """p* and φ for an average tagged carcass, in a week with no effect of its own."""
        design = self.expansion.likelihood.design.usual().of_mean_carcass()
        capture, persistence = design.rates(self.expansion.centre)
        return capture.item(), persistence.item()

    def total(self) -> Estimate:
        """The limits are percentiles of the draws, once their median is moved to the estimate.

        Sparse tags give a few huge draws, so the standard error comes from the limits too. The
        lower limit is at least the carcasses counted.
        """
        total = float(self.spawners.sum())
        lower, middle, upper = np.quantile(self.total_draws, [0.025, 0.5, 0.975])
        lower, upper = float(total * lower / middle), float(total * upper / middle)
        # A carcass that dropped its tag may have been counted twice.
        twice = self.counts.tagged.sum() if self.expansion.likelihood.tag_loss else 0
        counted = min(float(self.counts.captured.sum() - twice), total)
        return Estimate(
            total, (upper - lower) / (2 * Z_95), max(lower, counted), upper, "simulation"
        )


def _best(likelihood: Likelihood) -> tuple[Average, Expansion, Floats]:
    average = Average.fit(likelihood)
    expansion = Expansion(likelihood, average.mean())
    return average, expansion, expansion.spawners(expansion.centre[None])[0][0]
