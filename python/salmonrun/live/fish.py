"""The fish of a two-event study, as arrays that can be narrowed and resampled by their weights."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from salmonrun.core.rows import Floats, Row

TRAITS = ("size", "sex", "time", "place")
SEXES = ("female", "male")
# Lengths are put on the first event's scale only by a line that rests on this many recaptures,
_PAIRS_FOR_A_LINE = 7
# and that fits this well.
_LEAST_CORRELATION = 0.9
# A trait that fewer than this share of a sample has cannot stand for the rest.
_LEAST_SHARE_KNOWN = 0.5


class Tally(NamedTuple):
    """M, C and R at each of a trait's values, in order."""

    values: Floats
    marked: Floats
    examined: Floats
    recaptured: Floats


@dataclass(frozen=True)
class Trait:
    """Each row's place among the sorted `values`. An unknown has the place after the last."""

    values: Floats
    places: NDArray[np.intp]

    @classmethod
    def of(cls, cells: Floats) -> Self:
        values = np.unique(cells[np.isfinite(cells)])
        return cls(values, np.searchsorted(values, cells))

    def sums(self, weights: Floats) -> Floats | None:
        """Fish at each value, with the unknown ones shared out in proportion."""
        sums = np.bincount(self.places, weights, len(self.values) + 1).astype(float)
        known, every = sums[:-1].sum(), sums.sum()
        if known < _LEAST_SHARE_KNOWN * every:
            return None
        return sums[:-1] * (every / known) if known else sums[:-1]


@dataclass(frozen=True)
class Fish:
    """A row for each fish, or batch of like fish. One that was linked by its tag has one row.

    A recapture with no known number has a row of its own, beside that of its marking. `share` is
    how much of the row belongs to the class of fish in hand.
    """

    count: Floats
    share: Floats
    is_marked: NDArray[np.bool_]
    is_examined: NDArray[np.bool_]
    is_recaptured: NDArray[np.bool_]
    first: dict[str, Trait]  # size and sex are the same in both
    second: dict[str, Trait]

    @classmethod
    def from_rows(cls, rows: Sequence[Row]) -> Self:
        """From one season's rows of live_tagging_fish."""
        kept = [
            row
            for row in rows
            if row["status"] not in ("removed", "seen_again") and not row["is_recaptured"]
        ]
        status = np.array([row["status"] for row in kept], str)
        is_mark, is_linked = status == "marked", status == "recaptured"

        def column(name: str, code: dict[object, int] | None = None) -> Floats:
            cells = (row[name] for row in kept)
            return np.array(list(map(code.get, cells) if code is not None else cells), float)

        def at_marking(own: Floats, linked: Floats) -> Trait:
            return Trait.of(np.where(is_mark, own, linked))

        sexes: dict[object, int] = {sex: code for code, sex in enumerate(SEXES)}
        reaches = sorted({row["reach"] for row in rows} - {None})
        places = {reach: code for code, reach in enumerate(reaches)}
        days = {day: day.toordinal() for day in {row["captured_on"] for row in rows} - {None}}
        lengths = _on_one_scale(column("fork_length_mm"), column("length_at_marking_mm"), is_mark)
        first_sex = column("sex_at_marking", sexes)
        both = {
            "size": Trait.of(lengths),
            "sex": Trait.of(np.where(np.isnan(first_sex), column("sex", sexes), first_sex)),
        }
        day, place = column("captured_on", days), column("reach", places)
        first = {
            "time": at_marking(day, column("marked_on", days)),
            "place": at_marking(place, column("reach_at_marking", places)),
        }
        second = {
            "time": Trait.of(np.where(is_mark, np.nan, day)),
            "place": Trait.of(np.where(is_mark, np.nan, place)),
        }
        is_recaptured = ~is_mark & (status != "unmarked")
        events = is_mark | is_linked, ~is_mark, is_recaptured
        return cls(column("count"), np.ones(len(kept)), *events, both | first, both | second)

    @property
    def weights(self) -> Floats:
        return self.count * self.share

    def totals(self) -> tuple[float, float, float]:
        """M, C and R. A recapture is a marked fish, whatever size it was taken for at marking."""
        weights = self.weights
        recaptured = float(weights @ self.is_recaptured)
        marked = max(float(weights @ self.is_marked), recaptured)
        return marked, float(weights @ self.is_examined), recaptured

    def tally(self, name: str) -> Tally | None:
        """By size or sex. None where too few fish have it."""
        trait, weights = self.first[name], self.weights
        is_unmarked = self.is_examined & ~self.is_recaptured
        marked, unmarked, recaptured = (
            trait.sums(weights * rows) for rows in (self.is_marked, is_unmarked, self.is_recaptured)
        )
        if marked is None or unmarked is None or recaptured is None or not len(trait.values):
            return None
        return Tally(trait.values, marked, unmarked + recaptured, recaptured)

    def within(self, name: str, least: float, below: float) -> Self:
        """Those whose size or sex is in a range. Fish without it count for their sample's share."""
        trait, weights = self.first[name], self.weights
        is_in = np.append((trait.values >= least) & (trait.values < below), False)[trait.places]
        is_unknown = trait.places == len(trait.values)
        share = is_in.astype(float)
        if is_unknown.any():
            for rows in (
                self.is_marked,
                self.is_examined & ~self.is_recaptured,
                self.is_recaptured,
            ):
                known = weights @ (rows & ~is_unknown)
                share[rows & is_unknown] = weights @ (rows & is_in) / known if known else 0
        return replace(self, share=self.share * share)

    def resampled(self, abundance: float, rng: np.random.Generator) -> Self:
        """A run of this size drawn from the rows and the fish never seen (Buckland's bootstrap).

        A recapture with no number is one fish on two rows. So such fish are taken out of the marks
        before the draw, and those drawn are put back in proportion.
        """
        counts = self.count * (self.share > 0)
        is_unlinked = self.is_recaptured & ~self.is_marked
        is_mark_only = self.is_marked & ~self.is_recaptured
        marks = max(float(counts @ is_mark_only), 1)
        counts[is_mark_only] *= max(1 - float(counts @ is_unlinked) / marks, 0)
        chances = np.append(counts, max(abundance - float(counts @ self.share), 0))
        drawn = rng.multinomial(round(chances.sum()), chances / chances.sum())[:-1].astype(float)
        drawn[is_mark_only] *= 1 + drawn @ is_unlinked / max(drawn @ is_mark_only, 1)
        return replace(self, count=drawn)


def _on_one_scale(measured: Floats, at_marking: Floats, is_mark: NDArray[np.bool_]) -> Floats:
    """Fish grow, and carcasses measure differently, so lengths are put on event 1's scale.

    The line is the regression of first on second length among the recaptures, which themselves keep
    their first length.
    """
    is_pair = np.isfinite(measured + at_marking)
    first, second = at_marking[is_pair], measured[is_pair]
    converted = measured
    has_line = len(first) >= _PAIRS_FOR_A_LINE and min(np.ptp(first), np.ptp(second)) > 0
    if has_line and np.corrcoef(first, second)[0, 1] >= _LEAST_CORRELATION and any(first != second):
        converted = np.where(is_mark, measured, np.polyval(np.polyfit(second, first, 1), measured))
    return np.where(np.isfinite(at_marking), at_marking, converted)
