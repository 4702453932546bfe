"""One driver stock in one year: its tallies as arrays, ready for the estimators."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from salmonrun.core.rows import floats
from salmonrun.tags.by_age import ByAge, Floats
from salmonrun.tags.catch_at_age import (
    CatchFractions,
    FisherySamples,
    origin_fractions,
    stock_fractions,
)


@dataclass(frozen=True)
class DriverSeason:
    """The rows of one stock and year.

    `fisheries` has the columns of `driver_stock_fisheries`, `tags` those of `tag_ratios`, and
    `aged` has fishery, age, marked, unmarked and mark_unknown. `areas` holds the rows of
    `indicator_tags` that were expanded by an estimated escapement.
    """

    fisheries: pd.DataFrame
    aged: pd.DataFrame
    tags: pd.DataFrame
    areas: pd.DataFrame
    draws: int
    seed: int

    @cached_property
    def ages(self) -> tuple[int, ...]:
        return tuple(sorted({int(age) for age in (*self.aged["age"], *self.tags["age"])}))

    @cached_property
    def used_fisheries(self) -> pd.DataFrame:
        return self.fisheries[self.fisheries["exclusion_reason"].isna()].sort_values("fishery")

    @cached_property
    def _tags_by_age(self) -> dict[int, dict[str, Any]]:
        return {row["age"]: row for row in self.tags.to_dict("records")}

    def by_age(self, column: str, absent: float = 0) -> Floats:
        """A column of `tags`, with NaN for null and `absent` for an age that has no row."""
        values = (self._tags_by_age.get(age, {}).get(column, absent) for age in self.ages)
        return np.array([np.nan if pd.isna(value) else value for value in values], dtype=float)

    def expanded_tags(self, place: str) -> ByAge:
        """The indicator's tags in the `fishery` or `terminal` areas. Ages are independent."""
        variances = self.by_age(f"{place}_tags_variance")
        return ByAge(self.ages, self.by_age(f"{place}_tags"), np.diag(variances))

    @cached_property
    def escapement_cvs(self) -> Floats:
        """Area × age: the CV that each area's escapement gives to the terminal tags of each age."""
        if self.areas.empty:
            return np.zeros((0, len(self.ages)))
        errors = self.areas.pivot_table("se_from_escapement", "terminal_area", "age", "sum")
        errors = floats(errors.reindex(columns=self.ages).fillna(0))
        return errors / np.where(errors > 0, self.by_age("terminal_tags"), 1)

    @cached_property
    def samples(self) -> FisherySamples:
        used = self.used_fisheries
        cells = pd.MultiIndex.from_product([used["fishery"], self.ages])
        counts = self.aged.set_index(["fishery", "age"])[["marked", "unmarked", "mark_unknown"]]
        return FisherySamples(
            ages=self.ages,
            harvest=floats(used["harvest"]),
            harvest_variance=floats(used["harvest_variance"]),
            proportion=floats(used["proportion"]),
            proportion_sd=floats(used["sd"]),
            misclassification_factor=floats(used["misclassification_factor"]),
            sample_size=floats(used["sample_size"]),
            aged=floats(counts.reindex(cells, fill_value=0)).reshape(len(used), -1, 3),
        )

    @cached_property
    def whole_and_marked(self) -> tuple[CatchFractions, CatchFractions]:
        return stock_fractions(self.samples, self.draws, np.random.default_rng(self.seed))

    @cached_property
    def fractions(self) -> dict[str, CatchFractions]:
        """p_fa for each origin, corrected for misclassification."""
        factor = self.samples.misclassification_factor[:, None]
        whole, marked = (part.scaled(factor) for part in self.whole_and_marked)
        return origin_fractions(whole, marked, self.by_age("mark_rate", np.nan))
