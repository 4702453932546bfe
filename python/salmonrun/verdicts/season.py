"""One season's estimates, from their findings to the preferred ones and their verdicts."""

from collections.abc import Mapping, Sequence

from salmonrun.core.cautions import Cautions, items_of
from salmonrun.core.estimate import CV_STANDARD, Estimate
from salmonrun.core.glossary import is_share
from salmonrun.verdicts.agreement import Pair, disagreement, independent_pairs, outvoted
from salmonrun.verdicts.choice import Choices, best_of_each_survey, prefer
from salmonrun.verdicts.figure import UNLIKE_BY_SOURCE, Figure, Subject
from salmonrun.verdicts.parts import (
    ADULT_FEMALES,
    FEMALES,
    carried_over,
    caution_excess,
    lineage,
    rests_on_females,
    way_of_splitting,
    whole_of,
)

Rivals = dict[Subject, list[Figure]]


def judge(figures: Sequence[Figure], choices: Choices) -> tuple[list[Figure], list[Pair]]:
    """The figures, with any parts that the preferred totals lacked, and the pairs compared."""
    rivals: Rivals = {}
    for figure in sorted(figures, key=_wholes_first):
        rivals.setdefault(figure.subject, []).append(figure)
    own_splits = {
        (figure.maker, way_of_splitting(figure.subject))
        for figure in figures
        if figure.value.estimate is not None
    }
    preferred: dict[Subject, Figure] = {}
    pairs = []
    splits: dict[tuple[object, Figure], list[Figure]] = {}
    for subject, group in rivals.items():
        if subject.quantity in UNLIKE_BY_SOURCE:
            prefer(group, choices)
            continue
        compared = _compare(subject, rivals, choices) if len(group) > 1 else []
        pairs += compared
        whole = _nearest_whole(subject, preferred)
        if whole and _stands_apart(group, whole):
            whole = None
        if whole and not is_share(subject.quantity):
            is_split_so = (whole.maker, way_of_splitting(subject)) in own_splits
            females = preferred.get(FEMALES)
            if rests_on_females(subject) and females and _is_own_part(females, whole):
                whole = females
            _add_part(group, whole, rivals, choices, is_split_so)
        preferred[subject] = prefer(group, choices, outvoted(compared) if compared else (), whole)
        if whole and whole.subject.quantity == subject.quantity:
            splits.setdefault((way_of_splitting(subject), whole), []).append(preferred[subject])
    for (_, whole), parts in splits.items():
        caution_excess(parts, whole)
    return [figure for group in rivals.values() for figure in group], pairs


def _wholes_first(figure: Figure) -> tuple[object, ...]:
    subject = figure.subject
    return len(lineage(subject)), rests_on_females(subject), subject, figure.maker


def _is_own_part(part: Figure, whole: Figure) -> bool:
    is_own = part.maker == whole.maker and not part.has_code("share_carried_over")
    return is_own and part.value.estimate is not None


def _nearest_whole(subject: Subject, preferred: Mapping[Subject, Figure]) -> Figure | None:
    wholes = (preferred[whole] for whole in lineage(subject) if whole in preferred)
    return next((whole for whole in wholes if whole.value.estimate is not None), None)


def _stands_apart(parts: Sequence[Figure], whole: Figure) -> bool:
    """An agency's best figure of adults is not recut to fit another of its series with jacks."""
    if not whole.is_ranked or any(part.maker == whole.maker for part in parts):
        return False
    return all(part.survey == whole.survey for part in parts) or whole.is_of_other_fish


def _compare(subject: Subject, rivals: Rivals, choices: Choices) -> list[Pair]:
    """Test each estimate against the other surveys' best, and caution it and its parts."""
    group = rivals[subject]
    if len({figure.survey for figure in group}) < 2:
        return []
    best = best_of_each_survey(group, choices)
    pairs = independent_pairs(group, best)
    if whole_of(subject):
        # Surveys share the carcasses that give their splits, and a part repeats its total's test.
        with_totals = {figure.maker for figure in rivals.get(lineage(subject)[-1], [])}
        pairs = [p for p in pairs if _has_lone_reported_part(p, with_totals)]
    for pair in pairs:
        for figure in (pair.first, pair.second):
            if pair.agrees is False and (rival := pair.other(figure)) in best:
                _caution_with_parts(figure, disagreement(figure, rival), rivals)
    return pairs


def _has_lone_reported_part(pair: Pair, with_totals: set[tuple[str, str]]) -> bool:
    return any(
        it.method == "reported" and (is_share(it.subject.quantity) or it.maker not in with_totals)
        for it in (pair.first, pair.second)
    )


def _caution_with_parts(whole: Figure, doubt: Cautions, rivals: Rivals) -> None:
    whole.caution(doubt)
    for subject, group in rivals.items():
        if whole.subject in lineage(subject) and not is_share(subject.quantity):
            for part in group:
                if part.maker == whole.maker:
                    part.caution(doubt)


def _add_part(
    group: list[Figure], whole: Figure, rivals: Rivals, choices: Choices, is_split_so: bool
) -> None:
    """Give the preferred total this part, where only other methods have it."""
    known = [part for part in group if part.value.estimate is not None]
    if not known or any(part.maker == whole.maker for part in known):
        return
    subject = group[0].subject
    alike = rivals.get(ADULT_FEMALES, []) if whole.subject == FEMALES else []
    wholes = {it.maker: it for it in (*alike, *rivals[whole.subject]) if it.value.estimate}
    lenders = [part for part in known if part.maker in wholes and _fits(part, wholes[part.maker])]
    if is_split_so and subject.age.isdigit() and whole.method != "reported":
        reason = "The sample behind the preferred total has no such fish."
    elif lenders:
        # Ranking marks and explains rows, so it is given copies.
        copies = [Figure(it.subject, *it.maker, it.value) for it in lenders]
        lender = prefer(copies, choices, total=whole)
        _put(group, carried_over(lender, wholes[lender.maker], whole))
        return
    elif all(_fits(part, whole) for part in known):
        return
    else:
        reason = "The figure that was reported for these fish exceeds the preferred total."
    _put(group, Figure(subject, *whole.maker, Estimate.missing(reason), bars_others=True))


def _put(group: list[Figure], part: Figure) -> None:
    """It takes the place of any null of the same method."""
    group[:] = [*(other for other in group if other.maker != part.maker), part]


def _fits(part: Figure, whole: Figure) -> bool:
    limit = (whole.value.estimate or 0) * (1 + 1e-9)
    return part.subject.quantity == "eggs" or (part.value.estimate or 0) <= limit


def cv_verdict(value: Estimate) -> tuple[str, str | None]:
    """met, not_met, or cannot_judge with the reason."""
    if value.estimate is None:
        return "cannot_judge", "There is no estimate."
    if value.cv is None:
        return "cannot_judge", "The estimate has no CV."
    doubts = [item for item in items_of(value.caution) if item.effect != "note"]
    disagreements = [item.message for item in doubts if item.code == "methods_disagree"]
    if disagreements:
        return "cannot_judge", " ".join(disagreements)
    if value.cv > CV_STANDARD:
        return "not_met", None
    if doubts:
        return "cannot_judge", " ".join(item.message for item in doubts)
    return "met", None
