"""Splits, eggs and spawned females that follow the preferred total."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from salmonrun.core.cautions import Cautions, caution, items_of
from salmonrun.core.estimate import Estimate
from salmonrun.core.glossary import is_share
from salmonrun.verdicts.figure import Figure, Subject

FEMALES = Subject("spawners", sex="female")
# Jacks are males, so these are the same fish.
ADULT_FEMALES = FEMALES._replace(age="adult")

_OF_FEMALES = ("eggs", "fully_spawned_females", "partly_spawned_females")
_PARTS_OF_SPAWNERS = ("spawners_above_trap", *_OF_FEMALES)
# Published parts are rounded.
_LARGEST_SUM_OF_PARTS = 1.02


@cache
def whole_of(subject: Subject) -> Subject | None:
    """What this is a part or a share of, or None for a total."""
    if is_share(subject.quantity):
        return Subject("spawners")
    if subject.quantity in _PARTS_OF_SPAWNERS:
        return subject._replace(quantity="spawners")
    if subject.origin != "all" and (subject.sex, subject.age) != ("all", "all"):
        return Subject(subject.quantity, subject.origin)
    return None if subject.is_unsplit else Subject(subject.quantity)


@cache
def lineage(subject: Subject) -> tuple[Subject, ...]:
    """Its wholes, from the nearest up to the total."""
    whole = whole_of(subject)
    return (whole, *lineage(whole)) if whole else ()


@cache
def rests_on_females(subject: Subject) -> bool:
    return subject == ADULT_FEMALES or (subject.quantity in _OF_FEMALES and subject.is_unsplit)


@cache
def way_of_splitting(subject: Subject) -> tuple[object, ...]:
    """Parts that are alike in this add up to their whole."""
    age = "years" if subject.age.isdigit() else subject.age.replace("jack", "adult")
    return subject.quantity, whole_of(subject), subject.origin == "all", subject.sex == "all", age


def caution_excess(parts: Sequence[Figure], whole: Figure) -> None:
    """Parts of one split that come from different surveys may overfill their whole."""
    total = sum(part.value.estimate or 0 for part in parts)
    if total > _LARGEST_SUM_OF_PARTS * (whole.value.estimate or 0):
        message = (
            f"It and the other parts add up to {total:,.0f}, more than the preferred total of "
            f"{whole.value.estimate:,.0f}."
        )
        for part in parts:
            part.caution(caution("parts_exceed_total", "may_be_biased", message))


def carried_over(part: Figure, its_whole: Figure, whole: Figure) -> Figure:
    """The share that `part` has of its own whole, applied to the preferred one.

    The share's squared CV is the part's less its whole's, and adds to that of `whole`. The
    distances to the limits combine in the same way, on the scale of logarithms.
    """
    own, base, new = part.value, its_whole.value, whole.value
    assert own.estimate is not None
    assert base.estimate
    assert new.estimate is not None
    value = own.estimate * new.estimate / base.estimate
    result = Estimate(value)
    if value and own.cv is not None and base.cv is not None and new.cv is not None:
        result = Estimate(value, value * _combined(own.cv, base.cv, new.cv))
        below, above = (_distances((own, base, new), side) for side in ("lower_95", "upper_95"))
        if above is not None:
            lower = 0.0 if below is None else value * math.exp(-below)
            limits = {"lower_95": lower, "upper_95": value * math.exp(above)}
            result = replace(result, **limits, interval_method="mover")  # type: ignore[arg-type]
    of_whole = items_of(base.caution)
    result = result.with_caution(
        new.caution,
        Cautions(item for item in items_of(own.caution) if item not in of_whole),
        caution(
            "share_carried_over",
            "note",
            f"It is the preferred total times the share that {part.name} gives these.",
        ),
    )
    return Figure(part.subject, *whole.maker, result)


def _combined(part: float, its_whole: float, whole: float) -> float:
    return math.sqrt(abs(part**2 - its_whole**2) + whole**2)


def _distances(estimates: Sequence[Estimate], side: str) -> float | None:
    ends = [(getattr(each, side), each.estimate) for each in estimates]
    if not all(limit and value for limit, value in ends):
        return None
    return _combined(*(abs(math.log(limit / value)) for limit, value in ends))
