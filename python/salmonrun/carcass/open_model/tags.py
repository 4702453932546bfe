"""What tags do to the estimate: they drop off, and they may catch a crew's eye."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit, logit, ndtr

from salmonrun.carcass.open_model.classes import ClassCounts
from salmonrun.carcass.weekly import Floats
from salmonrun.core.rows import Row

# The test needs this much variance for its normal approximation.
LEAST_VARIANCE = 3.0
ENOUGH_DOUBLE_TAGS = 50


@dataclass(frozen=True)
class TagLoss:
    """The chance that one tag is lost before its carcass is found again."""

    rate: float = 0.0
    se: float = 0.0

    @classmethod
    def from_double_tags(cls, with_both: float, with_one: float) -> Self:
        """If two tags drop independently, the odds of losing one are n₁/(2·n₂).

        n₁ and n₂ are the recoveries that still had one and both. Half a carcass is added to each
        for the variance, 1/n₁ + 1/n₂ on the logit scale, and to n₂ throughout.
        """
        odds = max(with_one, 0.5) / (2 * with_both + 1)
        rate = odds / (1 + odds)
        return cls(
            rate, rate * (1 - rate) * math.sqrt(1 / (with_one + 0.5) + 1 / (with_both + 0.5))
        )

    @classmethod
    def from_row(cls, row: Row) -> Self:
        """From `int_carcass_tag_loss`. A few double tags replace no rate, and invent none."""
        with_both, with_one = row["with_both"] or 0, row["with_one"] or 0
        is_stated = row["tag_loss_rate"] is not None
        if with_both + with_one >= ENOUGH_DOUBLE_TAGS or (with_one and not is_stated):
            return cls.from_double_tags(with_both, with_one)
        return cls(row["tag_loss_rate"] or 0.0, row["tag_loss_se"] or 0.0)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        spread = self.se / (self.rate * (1 - self.rate))
        return expit(rng.normal(logit(self.rate), spread, size))


def easy_tags_p_value(counts: ClassCounts) -> float | None:
    """One-sided, that finding a carcass makes it likelier to be found again. It needs re-release.

    Two comparisons are made within each week and class, and pooled as Mantel and Haenszel do:

    - of those left tagged, are the ones seen before found later more often than the new ones?
    - of those found later, are the ones just handled found at the next survey more often than the
      ones just missed?
    """
    if not counts.released_again.any():
        return None
    by_history = _excess(
        counts.again_seen_later, counts.released_again, counts.seen_later, counts.released
    )
    by_handling = _excess(
        counts.seen_next[:-1],
        counts.seen_later[:-1],
        counts.resighted[1:],
        (counts.seen_later + counts.missed)[:-1],
    )
    excess, variance = by_history + by_handling
    return float(ndtr(-excess / math.sqrt(variance))) if variance >= LEAST_VARIANCE else None


def _excess(group_hits: Floats, group: Floats, hits: Floats, size: Floats) -> Floats:
    """A group's hits beyond its share, and their hypergeometric variance, over all the tables."""
    is_used = size > 1
    group_hits, group, hits, size = (it[is_used] for it in (group_hits, group, hits, size))
    variance = group * (size - group) * hits * (size - hits) / (size**2 * (size - 1))
    return np.array([(group_hits - group * hits / size).sum(), variance.sum()])
