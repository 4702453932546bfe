"""A season's counts by week and by class of carcass: what the open model is fitted to."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.carcass.weekly import Floats, WeeklySurvey
from salmonrun.core.rows import floats

LABELS = ["sex", "size_class", "fork_length_mm"]
COUNTS = [
    *("captured", "rotten", "tagged", "double_tagged", "released", "resighted", "seen_later"),
    *("seen_next", "released_again", "again_seen_later"),
]
BIN_MM = 50
# Where only the size class is known, a jack stands this far below an adult.
JACK_SHORTFALL_MM = 250
# A sex or a size can bear on the rates if this many tagged carcasses differ from the rest in it.
FEWEST_TO_COMPARE = 5


@dataclass(frozen=True)
class ClassCounts:
    """The counts are [week, class], for the surveyed weeks in order."""

    weeks: NDArray[np.int64]
    one_in: Floats  # k, in a week when one carcass in k was handled
    labels: Floats  # [class, (is female, is a jack, fork length)], with NaN for unknown
    captured: Floats  # carcasses at first sight
    rotten: Floats  # of those, the rotten ones
    tagged: Floats  # of those at first sight, the ones tagged and left
    double_tagged: Floats  # of the tagged, those with two tags
    released: Floats  # left in the river with a tag, new or seen before
    resighted: Floats  # found with a tag from an earlier week
    seen_later: Floats  # of the released, those found in a later week
    seen_next: Floats  # of those, the ones found at the very next survey
    released_again: Floats  # of the released, those that had been seen before
    again_seen_later: Floats  # of those, the ones found in a later week

    @classmethod
    def from_rows(
        cls, rows: pd.DataFrame, weeks: NDArray[np.int64], one_in: Floats | None = None
    ) -> Self:
        """From one season's rows of `int_carcass_classes`, with a class for each length."""
        labels = labels_of(rows)
        _, first, classes = np.unique(class_keys(labels, None), True, True)
        cells = np.searchsorted(weeks, rows["week"].to_numpy(np.int64)) * len(first) + classes
        shape = len(weeks), len(first)
        counts: dict[str, Any] = {
            name: np.bincount(cells, rows[name].to_numpy(float), np.prod(shape)).reshape(shape)
            for name in COUNTS
        }
        return cls(
            weeks, np.ones(len(weeks)) if one_in is None else one_in, labels[first], **counts
        )

    def binned(self) -> Self:
        """Lengths in classes of BIN_MM, each at the mean length of its carcasses."""
        _, classes = np.unique(class_keys(self.labels), return_inverse=True)
        joins = np.eye(classes.max(initial=0) + 1)[classes]
        fish = self.captured.sum(axis=0) + 1e-9
        labels = np.array(
            [np.bincount(classes, fish * label, joins.shape[1]) for label in self.labels.T]
        )
        counts = {name: getattr(self, name) @ joins for name in COUNTS}
        return replace(self, labels=(labels / (fish @ joins + 1e-300)).T.round(6), **counts)

    def with_unreadable(self, survey: WeeklySurvey) -> Self:
        """Add the recoveries that have no tag to name their class, from the survey's matrix.

        The survey has already given them weeks of tagging. Each week's are shared among the classes
        as its readable ones fall, up to a class's tags at large, and the rest as those tags fall.
        """
        added = np.maximum(survey.resighted.sum(axis=1) - self.seen_later.sum(axis=1), 0)
        if added.sum() < 1e-6:
            return self
        left_again = np.maximum(survey.released - self.released.sum(axis=1), 0)
        released = self.released + left_again[:, None] * _shares(self.seen_later.sum(axis=0))
        spare = np.maximum(released - self.seen_later, 0)
        shared = np.minimum(added[:, None] * _shares(self.seen_later), spare)
        shared += (added - shared.sum(axis=1))[:, None] * _shares(spare - shared)
        resighted = self.resighted.copy()
        # Each is found in a week that has such recoveries, the earliest released first.
        waiting = np.zeros(len(self.labels))
        for week, unmatched in enumerate(survey.resighted.sum(axis=0) - resighted.sum(axis=1)):
            found = np.minimum(max(unmatched, 0) * _shares(waiting), waiting)
            resighted[week] += found
            waiting += shared[week] - found
        return replace(
            self, released=released, resighted=resighted, seen_later=self.seen_later + shared
        )

    @cached_property
    def missed(self) -> Floats:
        """Tagged earlier, not found this week, and found later: Jolly and Seber's z."""
        passed = self.seen_later.cumsum(axis=0) - self.seen_later - self.resighted.cumsum(axis=0)
        return np.maximum(passed, 0)

    @cached_property
    def usual_gap(self) -> float:
        return float(np.quantile(np.diff(self.weeks), 0.5, method="lower"))

    @cached_property
    def has_missed_survey(self) -> NDArray[np.bool_]:
        """For each gap between surveys."""
        return np.diff(self.weeks) >= 2 * self.usual_gap

    @cached_property
    def recorded(self) -> dict[str, Floats]:
        """Each class's size (in 100 mm) and sex, for those of the two that the tags can compare."""
        is_female, is_jack, length = self.labels.T
        tags = self.released.sum(axis=0)
        size = length if _can_compare(length, tags) else -JACK_SHORTFALL_MM * is_jack
        both = {"size": size / 100, "sex": is_female}
        return {name: values for name, values in both.items() if _can_compare(values, tags)}

    @cached_property
    def covariates(self) -> dict[str, Floats]:
        """The same about the mean of the tagged, at which a class that lacks one is put."""
        tags = self.released.sum(axis=0)
        return {
            name: np.nan_to_num(values - np.nansum(values * tags) / tags[~np.isnan(values)].sum())
            for name, values in self.recorded.items()
        }


def labels_of(rows: pd.DataFrame) -> Floats:
    def is_first_of(column: str, first: str, second: str) -> Floats:
        values = rows[column].astype(object)
        return np.select([values.isin([first]), values.isin([second])], [1.0, 0.0], np.nan)

    sex, size = is_first_of("sex", "female", "male"), is_first_of("size_class", "jack", "adult")
    return np.column_stack([sex, size, floats(rows["fork_length_mm"])])


def binned_labels(labels: Floats) -> Floats:
    return np.column_stack([labels[:, :2], labels[:, 2] // BIN_MM])


def class_keys(labels: Floats, bin_mm: int | None = BIN_MM) -> Floats:
    """One number for each class, which sorts by sex, size class and length."""
    return np.nan_to_num(binned_labels(labels) if bin_mm else labels, nan=-1) @ [1e6, 1e4, 1]


def _can_compare(values: Floats, tags: Floats) -> bool:
    """It must be known for half of the tagged, and vary among them."""
    is_known = ~np.isnan(values)
    _, groups = np.unique(values[is_known], return_inverse=True)
    alike = np.bincount(groups, tags[is_known], minlength=1)
    return bool(2 * alike.sum() >= tags.sum() and alike.sum() - alike.max() >= FEWEST_TO_COMPARE)


def _shares(counts: Floats) -> Floats:
    return counts / np.maximum(counts.sum(axis=-1, keepdims=True), 1e-12)
