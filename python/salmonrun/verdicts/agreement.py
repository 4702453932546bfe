"""Whether independent estimates of one thing differ by more than chance."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.glossary import is_share
from salmonrun.verdicts.choice import Choices, best_of_each_survey
from salmonrun.verdicts.figure import Figure

# The chance that a sound estimate is found to disagree with any of its sound rivals.
FALSE_ALARMS = 0.05
ODDS_TO_OUTVOTE = 20
# Even two complete counts of one run differ by a few fish.
SMALLEST_ERROR = 0.01


@dataclass(frozen=True)
class Pair:
    """z = ln(N₁/N₂) / √(s₁² + s₂²), where s is each one's `log_error` toward the other."""

    first: Figure
    second: Figure
    z: float | None
    level: float
    is_of_best: bool

    @property
    def p_value(self) -> float | None:
        return None if self.z is None else math.erfc(abs(self.z) / math.sqrt(2))

    @property
    def agrees(self) -> bool | None:
        return None if self.p_value is None else self.p_value >= self.level

    def other(self, figure: Figure) -> Figure:
        return self.second if figure is self.first else self.first


def independent_pairs(figures: Sequence[Figure], best: Sequence[Figure]) -> list[Pair]:
    """Every pair of numbers from different surveys. `best` has each survey's own best."""
    known = sorted((it for it in figures if it.value.estimate is not None), key=lambda it: it.maker)
    level = FALSE_ALARMS / max(sum(it in known and not it.is_sparse for it in best) - 1, 1)
    return [
        Pair(first, second, _z(first, second), level, first in best and second in best)
        for first, second in combinations(known, 2)
        if first.survey != second.survey
    ]


def _z(first: Figure, second: Figure) -> float | None:
    one, other = first.value.estimate or 0.0, second.value.estimate or 0.0
    smaller, larger = (first, second) if one < other else (second, first)
    # A count of the larger fish alone, or of one branch of the river, is meant to be the smaller.
    if smaller.has_code("small_fish_left_out", "part_of_population"):
        return None
    if larger.has_code("several_populations"):
        return None
    if is_share(first.subject.quantity):
        if not (one and other and first.has_interval and second.has_interval):
            return None
    else:
        # None at all is taken for half a fish.
        one, other = max(one, 0.5), max(other, 0.5)
    error = math.hypot(first.log_error(toward=other), second.log_error(toward=one))
    return math.log(one / other) / max(error, SMALLEST_ERROR)


def outvoted(pairs: Sequence[Pair]) -> set[Figure]:
    """Each survey's best that is far likelier to be off than either of two others."""
    voting = [p for p in pairs if p.is_of_best and not (p.first.is_sparse or p.second.is_sparse)]
    at_odds = {frozenset((p.first, p.second)): (p.z or 0) ** 2 for p in voting if p.agrees is False}
    return {
        figure
        for figure in frozenset().union(*at_odds)
        for pair in voting
        if figure.kind != "census"
        and all(
            at_odds.get(frozenset((figure, ally)), 0) - (pair.z or 0) ** 2
            > 2 * math.log(ODDS_TO_OUTVOTE)
            for ally in (pair.first, pair.second)
        )
    }


def is_contradicted(figure: Figure, rivals: Sequence[Figure], tests: int) -> bool:
    """Whether another survey's best is at odds with it, allowing for so many seasons' tests."""
    # Ranking explains rows, so it is given copies.
    others = [
        replace(it)
        for it in rivals
        if it.survey != figure.survey and it.kind not in ("index", "calibrated")
    ]
    best = [it for it in best_of_each_survey(others, Choices()) if not it.is_sparse]
    pairs = independent_pairs([figure, *best], [figure, *best])
    return any(
        figure in (p.first, p.second) and p.p_value is not None and p.p_value < p.level / tests
        for p in pairs
    )


def is_too_sparse_to_doubt(figure: Figure, rival: Figure) -> bool:
    """A rival with few recaptures puts only an uncalibrated index in doubt."""
    return rival.is_sparse and figure.kind != "index"


def disagreement(figure: Figure, rival: Figure) -> Cautions:
    is_harmless = is_too_sparse_to_doubt(figure, rival) or (
        figure.kind == "census" and rival.kind == "index"
    )
    form = ".1%" if is_share(rival.subject.quantity) else ",.0f"
    return caution(
        "methods_disagree",
        "note" if is_harmless else "may_be_biased",
        f"It disagrees with the independent {rival.name} estimate of "
        f"{rival.value.estimate:{form}}"
        + (", which is the weaker." if is_harmless else ", so at least one of the two is off."),
    )
