"""One population's years on the scale of its soundest series."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from salmonrun.calibration.scales import LeftOut, Scale, place_series
from salmonrun.calibration.series import (
    ENOUGH_YEARS,
    FISH,
    INDEX,
    Fish,
    Series,
    bias_codes,
    fish_name,
    fish_of,
    main_fish,
    own_variance,
    sort_into_series,
    without_repeats,
)
from salmonrun.core.cautions import Cautions, caution, items_of
from salmonrun.core.estimate import Estimate
from salmonrun.verdicts.figure import Figure

# An index whose upper limit is more times its lower than this yields to a cautioned estimate.
_WIDEST_USEFUL = 9
_OTHER_ORIGIN = "It takes the hatchery share to be that of the years of overlap."
_ONE_YEAR = (
    "A calibration behind it rests on one year, which shows no scatter, so it has no limits."
)


class Year(NamedTuple):
    """A year's spawners on the common scale, and the figure that they come from."""

    value: Estimate
    figure: Figure
    scale: Scale


class Change(NamedTuple):
    """`is_certain` is false where the overlap, if any, does not tell whether the scale changes."""

    is_certain: bool
    message: str


@dataclass(frozen=True)
class History:
    fish: Fish
    scales: Mapping[Series, Scale]

    @classmethod
    def of(cls, figures: Iterable[tuple[int, Figure]], left_out: LeftOut = ()) -> "History":
        """From every number of spawners and every index, each with its year."""
        series = sort_into_series(figures)
        fish = main_fish(series)
        return cls(fish, place_series(without_repeats(series, fish), fish, left_out))

    @property
    def reference(self) -> Series | None:
        return next((it for it, scale in self.scales.items() if scale.role == "reference"), None)

    def years(self) -> dict[int, Year]:
        """Each year from one series: errors of two indices in one season may go together."""
        rivals: dict[int, list[tuple[tuple[object, ...], Year]]] = {}
        for series, scale in self.scales.items():
            for year, figure in series.figures.items():
                own = rivals.setdefault(year, [])
                if scale.is_measured or not any(rank[0] == 0 for rank, _ in own):
                    found = Year(self._scaled(figure, series, scale), figure, scale)
                    own.append((_rank(found, series), found))
        return {year: min(rivals[year], key=lambda it: it[0])[1] for year in sorted(rivals)}

    def changes(self, figures: Iterable[tuple[int, Figure]]) -> Iterator[tuple[int, Change]]:
        """The years in which `history` stands on another scale than in the rest."""
        preferred = [it for it in figures if it[1].is_preferred and it[1].subject.quantity != INDEX]
        preferred.sort(
            key=lambda it: (it[1].has_code("not_best_value"), FISH.index(fish_of(it[1])))
        )
        shown = dict(reversed(preferred))
        places = {
            (it.first.maker, it.fish): (it, scale)
            for it, scale in self.scales.items()
            if it.first.subject.quantity != INDEX
        }
        kinds = {(figure.maker, fish_of(figure)) for figure in shown.values()}
        has_several_fish = len({fish for _, fish in kinds}) > 1
        changes: dict[object, Change | None] = {}
        for maker, fish in kinds:
            place = places.get((maker, fish))
            change = self._change(*place) if place and len(kinds) > 1 else None
            # An index's scale says more than its jacks do.
            if (
                has_several_fish
                and fish != self.fish
                and not (change and place and place[0].is_index)
            ):
                message = f"It counts {fish_name(fish)}, and other years count other fish."
                change = Change(True, message)
            changes[maker, fish] = change
        for year, figure in shown.items():
            if change := changes.get((figure.maker, fish_of(figure))):
                yield year, change

    def _change(self, series: Series, scale: Scale) -> Change | None:
        if not self.reference:
            return None
        if scale.link and scale.differs is not False:
            share = 1 / scale.link.factor
            message = f"By the years of overlap, {series.name} gives {share:.2g} times as many fish"
            return Change(bool(scale.differs), f"{message} as {self.reference.name}.")
        if scale.role == "no_overlap":
            what = "is an uncalibrated index" if series.is_index else "may be on another scale"
            message = f"No overlap links {series.name} to {self.reference.name}, so it {what}."
            return Change(series.is_index, message)
        return None

    def _scaled(self, figure: Figure, series: Series, scale: Scale) -> Estimate:
        reference, given = self.reference, figure.value.estimate
        if scale.is_measured:
            return figure.value
        if reference is None:
            return Estimate.missing("There is only an index, and no estimate to give it a scale.")
        if scale.link is None:
            return Estimate.missing(
                f"No chain of overlapping years links {series.name} to {reference.name}."
            )
        if not given:
            return Estimate.missing("A ratio says nothing about a year in which none were found.")
        own_codes = bias_codes(figure) - series.standing_codes
        if "only_barrier_counts" in own_codes:
            return Estimate.missing("The year has only fish passed above barriers.")
        # An index's own interval is mostly that of its factors, which the calibration replaces.
        value = scale.link.apply(given, 0.0 if series.is_index else own_variance(figure))
        kept = own_codes | {"stated_by_user", "stated_by_agency", "provisional"}
        own = Cautions(item for item in items_of(figure.value.caution) if item.code in kept)
        if series.fish[0] != self.fish[0]:
            value = value.with_caution(
                caution("calibrated_on_doubtful_years", "may_be_biased", _OTHER_ORIGIN)
            )
        return value.with_caution(own, *_cautions(value, given, scale, reference))


def _cautions(value: Estimate, given: float, scale: Scale, reference: Series) -> Iterator[Cautions]:
    if value.se is None:
        yield caution("no_interval", "note", _ONE_YEAR)
    elif len(scale.pairs) < ENOUGH_YEARS:
        yield caution("weak_calibration", "note", "The calibration rests on only two years.")
    elif (value.cv or 0) > 1:
        yield caution("weak_calibration", "note", "The two series hardly follow each other.")
    if not reference.sound:
        flaw = "may be biased" if reference.has_limits else "has an unknown error of its own"
        flaw = "is itself an index" if reference.is_index else flaw
        message = f"It is on the scale of {reference.name}, which {flaw}."
        yield caution("calibrated_on_doubtful_years", "may_be_biased", message)
    figures = [pair.figure for pair in scale.pairs]
    least, most = min(figures), max(figures)
    if not least / 2 <= given <= most * 2:
        message = f"The figure is far outside those calibrated ({least:,.0f} to {most:,.0f})."
        yield caution("outside_calibration", "note", message)


def _rank(year: Year, series: Series) -> tuple[object, ...]:
    """A measured figure, a well calibrated one, a cautioned one, any other, and last no number."""
    value, figure, scale = year
    if value.estimate is None:
        return 4, figure.subject.quantity == INDEX, not figure.is_preferred
    doubts = bias_codes(figure)
    if scale.role != "same_scale":
        doubts -= series.standing_codes
    if scale.is_measured:
        return 2 if doubts else 0, not figure.is_preferred
    width = value.upper_95 / value.lower_95 if value.lower_95 and value.upper_95 else math.inf
    is_weak = doubts or len(scale.pairs) < ENOUGH_YEARS or width > _WIDEST_USEFUL
    # Picking by width alone would favour limits that are narrow by chance.
    return 3 if is_weak else 1, bool(doubts), width == math.inf, len(scale.chain), width
