"""A population's figures of spawners, sorted into series that each keep one scale."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median

from salmonrun.calibration.pairs import why_unsound
from salmonrun.core.cautions import BIASES, items_of
from salmonrun.core.glossary import METHODS
from salmonrun.verdicts.figure import Figure

INDEX = "spawner_index"
ENOUGH_YEARS = 3
# The origin and age of a run, from the broadest. `history` takes the first that a year has.
FISH = (("all", "all"), ("all", "adult"), ("natural", "all"), ("natural", "adult"))
Fish = tuple[str, str]


def fish_of(figure: Figure) -> Fish:
    return figure.subject.origin, figure.subject.age


def fish_name(fish: Fish) -> str:
    origin, age = fish
    return f"{'natural-origin' if origin == 'natural' else 'all'} " + (
        "adults, without jacks" if age == "adult" else "spawners, with jacks"
    )


def bias_codes(figure: Figure) -> set[str]:
    """That a rival disagrees may be no more than a difference of scale."""
    items = items_of(figure.value.caution)
    return {item.code for item in items if item.effect in BIASES} - {"methods_disagree"}


def own_variance(figure: Figure) -> float:
    """Of the logarithm, or zero where the figure does not tell it."""
    return figure.log_error() ** 2 if figure.is_error_known else 0.0


@dataclass(eq=False)
class Series:
    """One method and source's numbers for the same fish, by year."""

    figures: dict[int, Figure] = field(default_factory=dict)

    @cached_property
    def first(self) -> Figure:
        return next(iter(self.figures.values()))

    @property
    def fish(self) -> Fish:
        return fish_of(self.first)

    @property
    def name(self) -> str:
        return self.first.source if self.first.method == "reported" else self.first.name

    @cached_property
    def is_index(self) -> bool:
        if self.first.subject.quantity == INDEX or METHODS[self.first.named_method].kind == "index":
            return True
        return all(figure.kind == "index" for figure in self.figures.values())

    @cached_property
    def remoteness(self) -> tuple[bool, bool]:
        """A count of only one creek is further from the population's run than an index of it."""
        return all(figure.is_of_other_fish for figure in self.figures.values()), self.is_index

    @cached_property
    def sound(self) -> dict[int, Figure]:
        """The years that count the whole run, with an interval and no caution of a bias."""
        if self.is_index:
            return {}
        return {year: it for year, it in self.figures.items() if not why_unsound(it)}

    @property
    def has_limits(self) -> bool:
        return not self.is_index and all(it.has_interval for it in self.figures.values())

    @cached_property
    def standing_codes(self) -> set[str]:
        """A bias that every year has is part of the series' scale."""
        return set.intersection(*map(bias_codes, self.figures.values()))

    @cached_property
    def usual(self) -> dict[int, Figure]:
        """The years with no doubt of their own, or all of them if none is so."""
        plain = {y: it for y, it in self.figures.items() if bias_codes(it) <= self.standing_codes}
        return plain or self.figures

    @property
    def evidence(self) -> dict[int, Figure]:
        """The years on which other series may be calibrated."""
        return self.sound or self.usual


def sort_into_series(figures: Iterable[tuple[int, Figure]]) -> list[Series]:
    """Of numbers by year. One that is itself calibrated is no evidence, and is left out."""
    found: dict[tuple[object, ...], Series] = {}
    for year, figure in sorted(figures, key=lambda it: (it[1].subject, it[1].maker, it[0])):
        is_calibrated = "calibrated" in (figure.kind, METHODS[figure.named_method].kind)
        if figure.subject.quantity == INDEX or not is_calibrated:
            found.setdefault((figure.subject, figure.maker), Series()).figures[year] = figure
    return list(found.values())


def main_fish(series: Sequence[Series]) -> Fish:
    """The broadest origin and age, unless a narrower one has over twice the years.

    An index of all fish has no say against some years' estimates of adults, nor a part against
    the whole.
    """
    runs = [it for it in series if it.first.subject.quantity != INDEX]
    long_enough = (it.remoteness for it in runs if len(it.figures) >= ENOUGH_YEARS)
    nearest = min(long_enough, default=(True, True))
    years: dict[Fish, set[int]] = {fish: set() for fish in FISH}
    for each in runs:
        if each.remoteness <= nearest:
            years[each.fish] |= each.figures.keys()
    most = max(map(len, years.values()))
    return next(fish for fish in FISH if 2 * len(years[fish]) >= most)


def without_repeats(series: Sequence[Series], fish: Fish) -> list[Series]:
    """Less each part or total of other fish that adds no year to its own method's series."""
    kept: list[Series] = []
    covered: dict[tuple[object, ...], set[int]] = {}
    for each in sorted(series, key=lambda it: (it.fish != fish, FISH.index(it.fish))):
        years = covered.setdefault((each.first.subject.quantity, each.first.maker), set())
        if not each.figures.keys() <= years:
            kept.append(each)
            years.update(each.figures)
    return kept


def soundest_first(series: Collection[Series]) -> list[Series]:
    """Sound ones, those that are preferred where they have a rival, the precise, the latest."""

    def rank(each: Series) -> tuple[object, ...]:
        rivalled = [
            figure.is_preferred
            for year, figure in each.evidence.items()
            if any(year in other.figures for other in series if other is not each)
        ]
        is_passed_over = 2 * sum(rivalled) < len(rivalled)
        error = median(it.log_error() for it in each.sound.values()) if each.sound else 0.0
        is_brief = len(each.figures) < ENOUGH_YEARS
        recency = is_brief, -max(each.figures), -len(each.figures)
        return not each.sound, each.remoteness, is_passed_over, error, recency

    return sorted(series, key=rank)
