"""The rule for which of several estimates of one thing is preferred.

Each survey first puts up its own best, and those are then compared. In both rounds the first gate
that separates two estimates decides.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from salmonrun.core.glossary import METHODS, is_share
from salmonrun.core.rows import Row
from salmonrun.verdicts.figure import Figure

# Failed checks that another method of the same survey allows for.
ALLOWED_FOR = ("recovery_favours_one_sex", "pooling_not_justified")
# Picking the tightest of like intervals would make it cover less, so only a clear gap counts.
CLEARLY_LESS_PRECISE = 1.25
# Beyond this CV, a mark-recapture estimate yields even to an index that has an interval.
ROUGH_CV = 0.2

_RANKS = {name: rank for rank, name in enumerate(METHODS)}
_SOURCES = ("salmonrun", "colony", "franz")


class Gate(NamedTuple):
    """The smaller `key` wins. `reason` says why, of the winner and against the loser."""

    key: Callable[[Figure], Any]
    reason: str


@dataclass(frozen=True)
class Choices:
    """A season's rows of preferred_methods, the most specific first."""

    rows: Sequence[Row] = ()

    def rank(self, figure: Figure) -> int:
        if not self.rows:
            return 0
        cells = {"quantity": figure.subject.quantity, "method": figure.method}
        cells["source"] = figure.source.lower()
        fitting = (
            rank
            for rank, row in enumerate(self.rows)
            if all((row[name] or cell).lower() == cell for name, cell in cells.items())
        )
        return next(fitting, len(self.rows))

    def for_parts_of(self, total: Figure) -> "Choices":
        """The row that chose a total overrules, for its parts too, the broader rows after it."""
        last = self.rank(total)
        return Choices([r for rank, r in enumerate(self.rows) if rank <= last or r["quantity"]])

    def gates(self) -> list[Gate]:
        return [
            Gate(lambda it: it.value.estimate is None and not it.bars_others, "has a number"),
            Gate(self.rank, "is your choice in preferred_methods"),
        ]


def _source_rank(figure: Figure) -> int:
    source = figure.source.lower()
    return _SOURCES.index(source) if source in _SOURCES else len(_SOURCES)


_BY_ORDER = [
    Gate(
        lambda it: (_RANKS[it.method], _RANKS[it.named_method]),
        "comes first in the glossary's order of methods",
    ),
    Gate(_source_rank, "comes first in the order of pedigrees: salmonrun, COLONY, FRANz"),
    Gate(lambda it: it.log_error(), "has the smaller CV"),
    Gate(lambda it: it.source, "comes first by name alone; choose one in preferred_methods"),
]
_IS_OF_THE_POPULATION = Gate(lambda it: it.is_of_other_fish, "is of just this population")
_AMONG_REPORTED = [
    Gate(lambda it: it.is_best_value is False, "is not set aside by the agency"),
    # In the exchange, a part of a population has a best value of its own.
    _IS_OF_THE_POPULATION,
    Gate(lambda it: not it.is_best_value, "is the agency's best value"),
]
_WITHIN_A_SURVEY = [
    _IS_OF_THE_POPULATION,
    Gate(lambda it: it.kind == "index", "is no uncalibrated index"),
    Gate(lambda it: not it.has_interval, "has an interval"),
    Gate(lambda it: it.method == "reported", "is computed from your data"),
    Gate(lambda it: it.has_code(*ALLOWED_FOR), "allows for a check that failed"),
    *_BY_ORDER,
]


def best_of_each_survey(figures: Sequence[Figure], choices: Choices) -> list[Figure]:
    by_survey: dict[str, list[Figure]] = {}
    for figure in figures:
        by_survey.setdefault(figure.survey, []).append(figure)
    gates = [*choices.gates(), *_WITHIN_A_SURVEY]
    return [_winner(_agencys_choice(rivals, choices), gates) for rivals in by_survey.values()]


def _agencys_choice(figures: Sequence[Figure], choices: Choices) -> Sequence[Figure]:
    """The figures, less the reported ones that yield to another on the agency's word."""
    if len(figures) == 1 or all(figure.is_best_value is None for figure in figures):
        return figures
    gates = [*choices.gates(), *_AMONG_REPORTED]
    keys = {it: _keys(it, gates) for it in figures if it.method == "reported"}
    best = min(keys, key=lambda it: (keys[it], it.source))
    # An agency names the best of its own series, and has not seen those that the user typed.
    spares_typed = best.is_best_value and best.agency
    losers = [it for it in keys if keys[it] != keys[best] and (it.is_ranked or not spares_typed)]
    _winner([best, *losers], gates)
    return [it for it in figures if it not in losers]


def prefer(
    figures: Sequence[Figure],
    choices: Choices,
    outvoted: Collection[Figure] = (),
    total: Figure | None = None,
) -> Figure:
    """Mark the preferred one of some estimates of one thing, and give each its reason.

    `total` is the preferred estimate of what they are a part or a share of.
    """
    figures = _agencys_choice(figures, choices)
    if len(figures) == 1:
        return _marked(figures[0])
    is_part = not is_share(figures[0].subject.quantity)
    first = (choices.for_parts_of(total) if total and is_part else choices).gates()
    if total:
        first += [
            Gate(lambda it: it.maker != total.maker, "follows the preferred total"),
            Gate(lambda it: it.survey != total.survey, "is from the preferred total's survey"),
        ]
    surveys = {figure.survey for figure in figures}
    best = [
        _winner([it for it in figures if it.survey == survey], [*first, *_WITHIN_A_SURVEY])
        for survey in sorted(surveys)
    ]
    if len(best) == 1:
        return _marked(best[0])
    is_reported = any(it.named_method == "reported" and it.value.estimate for it in best)
    gates = [
        *first,
        _IS_OF_THE_POPULATION,
        Gate(lambda it: it.is_sparse, "has enough recaptures"),
        Gate(lambda it: it in outvoted, "is not the odd one out of three surveys"),
        Gate(lambda it: is_reported and it.kind == "index", "is no uncalibrated index"),
        Gate(
            lambda it: not it.has_interval and it.kind != "calibrated",
            "has an interval",
        ),
        Gate(
            lambda it: it.kind != "index" and it.log_error() > ROUGH_CV,
            f"has a CV under {ROUGH_CV:.0%}",
        ),
        Gate(lambda it: it.kind == "index", "is no uncalibrated index"),
        Gate(lambda it: not it.has_interval, "has an interval"),
        Gate(lambda it: it.may_be_biased, "has no caution of a bias"),
    ]
    leading = min(_keys(figure, gates) for figure in best)
    tightest = min(it.log_error() for it in best if _keys(it, gates) == leading)
    gates.append(
        Gate(lambda it: it.log_error() > CLEARLY_LESS_PRECISE * tightest, "is clearly more precise")
    )
    own_reasons = {figure: figure.reason for figure in best}
    winner = _winner(best, [*gates, *_BY_ORDER])
    winner.reason = f"{winner.reason} {own_reasons[winner]}".rstrip()
    return _marked(winner)


def _marked(winner: Figure) -> Figure:
    winner.reason = winner.reason or "It is the only estimate."
    winner.is_preferred = True
    return winner


def _keys(figure: Figure, gates: Sequence[Gate]) -> list[Any]:
    return [gate.key(figure) for gate in gates]


def _winner(rivals: Sequence[Figure], gates: Sequence[Gate]) -> Figure:
    if len(rivals) == 1:
        return rivals[0]
    keys: dict[Figure, tuple[Any, ...]] = dict.fromkeys(rivals, ())
    telling = []
    for gate in gates:
        marks = list(map(gate.key, rivals))
        if marks.count(marks[0]) == len(marks):
            continue
        telling.append(gate)
        keys = {figure: (*keys[figure], mark) for figure, mark in zip(rivals, marks, strict=True)}
        if len(set(keys.values())) == len(keys):
            break  # Later gates could change neither the order nor a reason.
    winner, *losers = sorted(rivals, key=keys.__getitem__)
    beaten: dict[str, list[str]] = {}
    for loser in losers:
        deciding = zip(telling, keys[winner], keys[loser], strict=True)
        reason = next((gate.reason for gate, a, b in deciding if a != b), gates[-1].reason)
        loser.reason = f"Passed over for {winner.name}, which {reason}."
        beaten.setdefault(reason, []).append(loser.name)
    winner.reason = " ".join(
        f"Against {', '.join(names)}: it {reason}." for reason, names in beaten.items()
    )
    return winner
