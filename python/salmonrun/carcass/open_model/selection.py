"""The sampled carcasses, each weighted by the spawners that its class stands for.

A trait is something seen on a carcass, such as its age, and a level is one of its values. A class
with N_c spawners and n_c carcasses fit to sample gives each of them the weight N_c/n_c.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd

from salmonrun.carcass.open_model.classes import class_keys, labels_of
from salmonrun.carcass.open_model.fit import OpenFit
from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Z_95, Estimate
from salmonrun.core.rows import Row

Level = tuple[str, str]  # a trait and its level
# The chance of an effect that counts as sure, as in int_carcass_result_findings.
EVIDENT = 0.99
NOT_CORRECTED = caution(
    "share_not_corrected",
    "may_be_biased",
    "Recovery depends on size or sex, but this share is not tied to each carcass's size and sex, "
    "so it is not corrected for that.",
)


def weighted_levels(fit: OpenFit, traits: pd.DataFrame, known_share: float = 1) -> Iterator[Row]:
    """A row for each level in one season's rows of `int_carcass_traits`.

    `weighted` adds up, within a trait, to Kish's effective sample size (Σw)²/Σw². The variances are
    what the weights add to a binomial share of that size. D is the log of the level's part of the
    run less the log of the run.
    """
    counts, membership = fit.counts, fit.expansion.membership
    sampled = (counts.captured - counts.rotten).sum(axis=0) @ membership
    spawners = np.vstack([fit.spawners, fit.spawner_draws])
    weights = (spawners / np.where(sampled > 0, sampled, np.inf)) @ membership.T + 1e-12
    log_totals = np.log(fit.spawner_draws.sum(axis=1))
    keys = class_keys(counts.labels)
    order = keys.argsort()
    classes = order[np.searchsorted(keys[order], class_keys(labels_of(traits)))]
    fish = traits["count"].to_numpy(float)
    for trait, rows in traits.reset_index(drop=True).groupby("trait"):
        in_trait = np.bincount(classes[rows.index], fish[rows.index], len(keys))
        whole, squares = weights @ in_trait, weights[0] ** 2
        size = whole[0] ** 2 / (squares @ in_trait)
        for level, index in rows.groupby("level").groups.items():
            in_level = np.bincount(classes[index], fish[index], len(keys))
            part = weights @ in_level
            share = part[0] / whole[0]
            residuals = in_level * (1 - share) ** 2 + (in_trait - in_level) * share**2
            uneven = max(squares @ residuals / whole[0] ** 2 - share * (1 - share) / size, 0)
            spread = np.cov(np.log(part[1:]) - log_totals, log_totals) / known_share
            yield {
                "trait": trait,
                "level": level,
                "raw_share": in_level.sum() / in_trait.sum(),
                "share": share,
                "weighted": share * size,
                "share_variance": (part / whole)[1:].var() / known_share + uneven,
                "d_variance": spread[0, 0] + uneven / share**2,
                "d_covariance": spread[0, 1],
            }


@dataclass(frozen=True)
class Selection:
    """One season's weighted levels. With none, it changes nothing."""

    levels: dict[Level, Row] = field(default_factory=dict)
    jack_max_age: int = 2
    is_evident: bool = False  # whether the tags leave no doubt that recovery is selective

    @classmethod
    def from_rows(cls, rows: list[Row], fits: list[Row], jack_max_age: int) -> Self:
        """From a season's weighted levels, and its row of `carcass_open_fits` if it has one."""
        chances = [fit[f"{name}_effect_chance"] or 0 for fit in fits for name in ("size", "sex")]
        return cls(
            {(row["trait"], row["level"]): row for row in rows},
            jack_max_age,
            max(chances, default=0) > EVIDENT,
        )

    def counts(self, trait: str) -> dict[str, float]:
        return {level: row["weighted"] for (of, level), row in self.levels.items() if of == trait}

    def without(self, *traits: str) -> Self:
        return replace(
            self, levels={k: row for k, row in self.levels.items() if k[0] not in traits}
        )

    def factor(self, level: Level) -> float:
        """The weighted share over the share as sampled."""
        row = self.levels.get(level)
        return row["share"] / row["raw_share"] if row else 1.0

    def level_of_age(self, age: str) -> Level:
        """Where the ages are not tied to fish, the nearest size class stands in."""
        trait = "age" if age.isdigit() else "age_group"
        if self.counts(trait):
            return trait, age
        is_jack = int(age) <= self.jack_max_age if age.isdigit() else age == "jack"
        return "size", "jack" if is_jack else "adult"

    def weighted_sample(self, sample: Row) -> Row:
        """A row of `int_carcass_samples`, with the weighted counts in place of its own."""
        weighted = dict(sample)
        if sizes := self.counts("size"):
            weighted |= {"jacks": sizes.get("jack", 0), "measured": sum(sizes.values())}
        if sexes := self.counts("sex"):
            weighted |= {"females": sexes.get("female", 0), "males": sexes.get("male", 0)}
        # Tag expansions are counts among the carcasses examined, so that number stays.
        for name in ("ad_clipped", "expanded_hatchery_carcasses"):
            if sample[name]:
                weighted[name] = sample[name] * self.factor(("clip", "true"))
        return weighted

    def weighted_ages(self, ages: list[Row]) -> list[Row]:
        """Rows of `int_carcass_scale_ages`. Finished shares are not corrected again."""
        if counts := self.counts("age"):
            return [row | {"count": counts[str(row["age"])]} for row in ages]
        if not any(row["count"] for row in ages):
            return ages
        read = np.array([row["count"] for row in ages])
        weights = np.array([self.factor(self.level_of_age(str(row["age"]))) for row in ages])
        effective = read * weights * (read @ weights) / (read @ weights**2)
        return [row | {"count": float(count)} for row, count in zip(ages, effective, strict=True)]

    def as_sampled(self, share: Estimate) -> Estimate:
        """A share that could not be weighted."""
        is_doubted = self.is_evident and share.estimate is not None
        return share.with_caution(NOT_CORRECTED) if is_doubted else share

    def widened(self, share: Estimate, level: Level, is_scaled: bool = False) -> Estimate:
        """A share with the weights' error. `is_scaled` where it is a multiple of the level's."""
        row, value = self.levels.get(level), share.estimate
        if not row or value is None or share.se is None:
            return share
        assert share.lower_95 is not None
        assert share.upper_95 is not None
        extra = np.sqrt(row["share_variance"]) * (value / row["share"] if is_scaled else 1)
        return replace(
            share,
            se=float(np.hypot(share.se, extra)),
            lower_95=max(value - float(np.hypot(value - share.lower_95, Z_95 * extra)), 0.0),
            upper_95=min(value + float(np.hypot(share.upper_95 - value, Z_95 * extra)), 1.0),
        )

    def total_for(self, total: Estimate, level: Level, slope: float = 1) -> Estimate:
        """The total, with the error that the rates give a part whose log moves by slope·D.

        Its cv² grows by slope²·var(D) + 2·slope·cov(D, ln N). Jacks are less sure than the run, as
        the rate that expands them is low, and adults are surer.
        """
        row, value = self.levels.get(level), total.estimate
        if not (row and value and total.se and total.lower_95 and total.upper_95):
            return total
        extra = slope**2 * row["d_variance"] + 2 * slope * row["d_covariance"]
        # To first order the sum is a variance. The floor is for draws too skewed for that.
        stretch = max(1 + extra / (total.se / value) ** 2, 0.25) ** 0.5
        return total.stretched(stretch)
