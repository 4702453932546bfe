"""Spawners by origin, sex and age, from the make-up of the marks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate
from salmonrun.genetics.splits.shares import Share, part_of

ORIGINS = ("hatchery", "natural")
SEXES = ("female", "male")
FEW_KNOWN = 10


class Split(NamedTuple):
    origin: str = "all"
    sex: str = "all"
    age: str = "all"


@dataclass(frozen=True)
class MarkTally:
    """Marks that are alike. A trait that was not recorded is None."""

    origin: str | None
    sex: str | None
    age: str | None
    marks: int


def recorded_classes(tallies: Sequence[MarkTally]) -> dict[str, Sequence[str]]:
    """The classes of each trait that any mark has. Both origins and both sexes always count."""
    seen = {
        trait: {getattr(tally, trait) for tally in tallies if tally.marks} - {None}
        for trait in Split._fields
    }
    classes = {"origin": ORIGINS, "sex": SEXES, "age": sorted(seen["age"], key=int)}
    return {trait: classes[trait] for trait in Split._fields if seen[trait]}


def split_estimate(
    total: Estimate, tallies: Sequence[MarkTally], classes: dict[str, Sequence[str]]
) -> dict[Split, Estimate]:
    """The total by each trait in `classes`, and each origin again by sex and by age."""
    parts = {
        Split(**{trait: name}): part
        for trait, names in classes.items()
        for name, part in _by_trait(total, tallies, trait, names, "marks").items()
    }
    for origin in classes.get("origin", ()):
        of_origin = [tally for tally in tallies if tally.origin == origin]
        subtotal, group = parts[Split(origin)], f"{origin} marks"
        for trait in (trait for trait in classes if trait != "origin"):
            for name, part in _by_trait(subtotal, of_origin, trait, classes[trait], group).items():
                parts[Split(origin, **{trait: name})] = part
    return parts


def hatchery_fraction(tallies: Sequence[MarkTally]) -> Estimate:
    """Equations 5 and 6 of Small et al. (2014), for marks of which some have a known origin."""
    counts, unknown = _count(tallies, "origin")
    share = Share(counts["hatchery"], counts.total())
    return share.estimate().with_caution(*_cautions(counts, unknown, "origin", "marks"))


def _by_trait(
    total: Estimate, tallies: Sequence[MarkTally], trait: str, names: Sequence[str], group: str
) -> dict[str, Estimate]:
    if not total.estimate:
        # Nothing to split: each part has the total's reason, or its zero and its upper limit.
        return dict.fromkeys(names, total)
    counts, unknown = _count(tallies, trait)
    if not counts.total():
        return dict.fromkeys(names, Estimate.missing(f"None of the {group} has a known {trait}."))
    cautions = _cautions(counts, unknown, trait, group)
    return {
        name: part_of(total, Share(counts[name], counts.total())).with_caution(*cautions)
        for name in names
    }


def _count(tallies: Sequence[MarkTally], trait: str) -> tuple[Counter[str], int]:
    """Marks by class, and marks of unknown class."""
    counts: Counter[str] = Counter()
    for tally in tallies:
        if (name := getattr(tally, trait)) is not None:
            counts[name] += tally.marks
    return +counts, sum(tally.marks for tally in tallies) - counts.total()


def _cautions(counts: Counter[str], unknown: int, trait: str, group: str) -> list[Cautions]:
    known = counts.total()
    cautions = []
    if unknown:
        cautions.append(
            caution(
                "trait_partly_unknown",
                "note",
                f"The {trait} of {unknown:,} of {known + unknown:,} {group} is unknown, and they "
                "are taken to be like the rest.",
            )
        )
    if known < FEW_KNOWN:
        cautions.append(
            caution(
                "small_sample",
                "note",
                f"The split by {trait} rests on only {known} of the {group}.",
            )
        )
    elif len(counts) == 1:
        cautions.append(
            caution(
                "sample_all_alike",
                "may_be_biased",
                f"All {group} of known {trait} are alike in it, so the split is wrong if only such "
                "fish were sampled.",
            )
        )
    return cautions
