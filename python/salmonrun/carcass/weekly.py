"""One season's survey as counts by week: what the stratified and open models are fitted to."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
UNSEEN, LEFT, CHOPPED = 0, 1, 2


@dataclass(frozen=True)
class WeeklySurvey:
    """Counts for each surveyed week, in order. A missed week is a gap in `weeks`."""

    weeks: NDArray[np.int64]
    captured: Floats  # carcasses at first sight
    tagged: Floats  # of those, the ones tagged and left
    released: Floats  # tagged carcasses, new or seen again, that the week's crew left in the river
    recovered: Floats  # [week tagged, week first seen again]
    resighted: Floats  # [week last released, next week seen]
    known_share: float = 1.0  # of the recoveries, those whose week of tagging is known

    @classmethod
    def from_tallies(cls, weeks: pd.DataFrame, recoveries: pd.DataFrame) -> Self:
        """From one season's rows of `carcass_weeks` and `carcass_recovery_matrix`."""
        weeks = weeks.sort_values("week")
        labels = weeks["week"].to_numpy(np.int64)
        captured, tagged, released = (
            weeks[name].to_numpy(float) for name in ("captured", "tagged", "released")
        )
        recovered = _matrix(labels, recoveries, "recovered", tagged, min_lag=0)
        resighted = _matrix(labels, recoveries, "resighted", released, min_lag=1)
        counts = recoveries["recovered"]
        guessed = counts[recoveries["tag_week"].isna()].sum() / max(counts.sum(), 1)
        return cls(labels, captured, tagged, released, recovered, resighted, float(1 - guessed))

    @classmethod
    def from_histories(cls, weeks: NDArray[np.int64], histories: NDArray[Any]) -> Self:
        """From a row per carcass and a column per week: 0 unseen, 1 left with a tag, 2 chopped."""
        size = len(weeks)
        captured, tagged, released = np.zeros((3, size))
        recovered, resighted = np.zeros((2, size, size))
        last_seen = np.full(len(histories), -1)
        sightings = np.zeros(len(histories), int)
        is_chopped = np.zeros(len(histories), bool)
        for week, codes in enumerate(histories.T):
            is_seen = (codes != UNSEEN) & ~is_chopped
            is_new, is_left = is_seen & (sightings == 0), is_seen & (codes == LEFT)
            captured[week], tagged[week] = is_new.sum(), (is_new & is_left).sum()
            released[week] = is_left.sum()
            recovered[:, week] = np.bincount(last_seen[is_seen & (sightings == 1)], minlength=size)
            resighted[:, week] = np.bincount(last_seen[is_seen & ~is_new], minlength=size)
            last_seen[is_seen] = week
            sightings += is_seen
            is_chopped |= codes == CHOPPED
        return cls(weeks, captured, tagged, released, recovered, resighted)


def _matrix(
    weeks: NDArray[np.int64], cells: pd.DataFrame, count: str, at_large: Floats, min_lag: int
) -> Floats:
    """A square matrix of counts, with those whose tag week is unknown shared among the rows."""
    tag_weeks = cells["tag_week"].to_numpy(float, na_value=np.nan)
    columns = np.searchsorted(weeks, cells["recovery_week"].to_numpy(np.int64))
    counts = cells[count].to_numpy(float)
    is_known = ~np.isnan(tag_weeks)
    matrix = np.zeros((len(weeks), len(weeks)))
    rows = np.searchsorted(weeks, tag_weeks[is_known])
    np.add.at(matrix, (rows, columns[is_known]), counts[is_known])
    for column, unmatched in sorted(zip(columns[~is_known], counts[~is_known], strict=True)):
        spare = at_large - matrix.sum(axis=1)
        spare[column + 1 - min_lag :] = 0
        matrix[:, column] += _share_out(unmatched, matrix[:, column], spare, column)
    return matrix


def _share_out(unmatched: float, readable: Floats, spare: Floats, week: int) -> Floats:
    """Share a week's unreadable tags as its readable ones fall, up to each row's tags at large.

    What remains goes to the latest earlier weeks that still have tags out, and last to its own.
    """
    spare = np.maximum(spare, 0)
    shared = np.minimum(unmatched * readable / max(readable.sum(), 1), spare)
    for row in [*reversed(range(week)), week]:
        shared[row] += np.clip(unmatched - shared.sum(), 0, spare[row] - shared[row])
    return shared
