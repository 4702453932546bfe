"""The ways to stratify a two-event study, and the rule that chooses among them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from salmonrun.carcass.petersen import FEW_RECOVERIES
from salmonrun.carcass.strata import TEST_LEVEL, Strata
from salmonrun.carcass.stratified import MAX_CV, exact_solution, fit_stratified
from salmonrun.core.mark_recapture import chapman
from salmonrun.core.rows import Floats
from salmonrun.live.fish import SEXES, Fish
from salmonrun.live.selectivity import evidence

# With few recaptures the tests pass for lack of power, and strata of size or sex cost little.
LENIENT_LEVEL = 0.25
_MOST_SIZE_STRATA = 16
_MOST_TIME_STRATA = 6
_RECAPTURES_A_TIME_STRATUM = 10


@dataclass(frozen=True)
class Stratum:
    """It holds lengths, or days of marking, from `least` up to but not including `below`."""

    marked: float
    examined: float | None
    recaptured: float
    fish: float
    sex: str | None = None
    least: float | None = None
    below: float | None = None

    @classmethod
    def of(cls, marked: float, examined: float, recaptured: float) -> "Stratum":
        marked = max(marked, recaptured)
        return cls(marked, examined, recaptured, chapman(marked, examined, recaptured)[0])


def abundance(strata: Sequence[Stratum]) -> float:
    return sum(stratum.fish for stratum in strata)


def pooled(fish: Fish) -> list[Stratum]:
    return [Stratum.of(*fish.totals())]


def by_size(fish: Fish, split: float | None = None) -> list[Stratum] | None:
    """At a stated length, or else into strata with equal numbers of recaptures.

    A split at the widest gap between the distributions of lengths would seek out chance
    differences, and run high.
    """
    tally = fish.tally("size")
    if tally is None:
        return None
    if split is None:
        parts = min(int(tally.recaptured.sum() // FEW_RECOVERIES), _MOST_SIZE_STRATA)
        starts = _equal_starts(tally.values, tally.recaptured, parts)
        bounds = tally.values[starts[1:]].tolist()
    else:
        starts, bounds = [0, int(np.searchsorted(tally.values, split))], [split]
    if len(starts) < 2 or not 0 < starts[1] < len(tally.values):
        return None
    counts = np.add.reduceat([tally.marked, tally.examined, tally.recaptured], starts, axis=1)
    return [
        replace(Stratum.of(*cells), least=least, below=below)
        for cells, (least, below) in zip(
            counts.T.tolist(), pairwise([None, *bounds, None]), strict=True
        )
    ]


def by_sex(fish: Fish, and_size: bool = False) -> list[Stratum] | None:
    tally = fish.tally("sex")
    if tally is None or len(tally.values) < 2 or tally.recaptured.min() < FEW_RECOVERIES:
        return None
    strata = []
    for code, sex in enumerate(SEXES):
        own = fish.within("sex", code, code + 1)
        strata += [replace(each, sex=sex) for each in (and_size and by_size(own)) or pooled(own)]
    return strata


def by_time(fish: Fish) -> list[Stratum] | None:
    """Darroch's estimate on up to six spells of each event.

    Spells have equal numbers of recaptures. They are made fewer until the estimate fits the counts
    exactly, with no marked share above 1. Unlike carcasses, no early fish are added as counted.
    """
    weights, first, second = fish.weights, fish.first["time"], fish.second["time"]
    is_dated = (first.places < len(first.values)) & (second.places < len(second.values))
    linked = weights * (fish.is_marked & fish.is_recaptured & is_dated)
    marked = first.sums(weights * fish.is_marked)
    unmarked = second.sums(weights * (fish.is_examined & ~fish.is_recaptured))
    recaptured = second.sums(weights * fish.is_recaptured)
    if marked is None or unmarked is None or recaptured is None:
        return None
    cells = np.zeros((len(marked), len(unmarked)))
    np.add.at(cells, (first.places[is_dated], second.places[is_dated]), linked[is_dated])
    days = [[(day, day) for day in trait.values.astype(int).tolist()] for trait in (first, second)]
    daily = Strata(cells, marked, unmarked, days[0], days[1])
    most = min(int(linked.sum() // _RECAPTURES_A_TIME_STRATUM), _MOST_TIME_STRATA)
    for parts in range(most, 1, -1):
        rows = _equal_starts(first.values, cells.sum(axis=1), parts)
        columns = _equal_starts(second.values, cells.sum(axis=0), parts)
        if len(rows) != len(columns) or len(rows) < 2:
            continue
        spells = daily.merged(rows, columns)
        # A recapture that lost its number is shared among the spells of marking like the others.
        scale = np.add.reduceat(recaptured, columns) / spells.recovered.sum(axis=0)
        if strata := _darroch(replace(spells, recovered=spells.recovered * scale)):
            return strata
    return None


def _darroch(spells: Strata) -> list[Stratum] | None:
    if exact_solution(spells) is None:
        return None
    # The exact solution draws no random numbers.
    fit = fit_stratified(spells, np.random.default_rng(0))
    if fit.carcasses is None or fit.estimate.cv is None or fit.estimate.cv > MAX_CV:
        return None
    cells = spells.tagged, spells.recovered.sum(axis=1), fit.carcasses
    return [
        Stratum(marked, None, recaptured, fish, least=start, below=end + 1)
        for (marked, recaptured, fish), (start, end) in zip(
            np.transpose(cells).tolist(), spells.tag_spans, strict=True
        )
    ]


def _equal_starts(values: Floats, recaptures: Floats, parts: int) -> list[int]:
    """Where runs of about equal recaptures start: each midway between two recaptures' values.

    Ties may leave fewer runs, as each must have seven recaptures.
    """
    found = np.flatnonzero(recaptures)
    passed = np.cumsum(recaptures[found])
    starts, before = [0], 0.0
    for part in range(1, parts):
        wanted = max(np.floor(passed[-1] * part / parts), before + FEW_RECOVERIES)
        last = int(np.searchsorted(passed, wanted - 1e-9))
        if last < len(found) and passed[-1] - passed[last] >= FEW_RECOVERIES:
            middle = (values[found[last]] + values[found[last + 1]]) / 2
            starts.append(int(np.searchsorted(values, middle, "right")))
            before = passed[last]
    return starts


def chosen(fish: Fish) -> tuple[str, list[Stratum]]:
    """The way to stratify, and its strata.

    A trait calls for strata where both of its tests so much as lean that way. Size comes first, as
    its strata cost least. Sex is crossed with it only where both tests of sex fail, and time takes
    its place only where both tests of time fail, more clearly than the others.
    """
    size, sex, time = (evidence(fish, trait) for trait in ("size", "sex", "time"))
    if time < min(size, sex, TEST_LEVEL) and (strata := by_time(fish)):
        return "time", strata
    wants_size = size < LENIENT_LEVEL
    if sex < (TEST_LEVEL if wants_size else LENIENT_LEVEL) and (strata := by_sex(fish, wants_size)):
        if len(strata) > len(SEXES):
            return "sex_and_size", strata
        if sex <= size:
            return "sex", strata
    if wants_size and (strata := by_size(fish)):
        return "size", strata
    if time < LENIENT_LEVEL and (strata := by_time(fish)):
        return "time", strata
    return "none", pooled(fish)
