"""The binomial estimate stratified by sex, for seasons in which carcass recovery favours one."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate
from salmonrun.genetics import abundance
from salmonrun.genetics.expansion import NO_REDD_COUNT, expand_below_trap
from salmonrun.genetics.hatchery_correction import UnmarkedHatchery
from salmonrun.genetics.splits.composition import (
    MarkTally,
    Split,
    recorded_classes,
    split_estimate,
)
from salmonrun.genetics.splits.shares import numbers, sum_of


def binomial_of_sex(
    sex: str,
    marks: int,
    juveniles: int,
    recaptures: float,
    hatchery: UnmarkedHatchery = abundance.NO_HATCHERY_FISH,
) -> Estimate:
    """N_s = M_s(J + 1)/(R_s + 1). A juvenile has one parent of each sex, so C is J, not 2J."""
    if reason := _why_not_estimable(sex, marks, juveniles, recaptures):
        return Estimate.missing(reason)
    return abundance.binomial(marks, juveniles / 2, recaptures, _halved(hatchery))


def binomial_family_of_sex(
    sex: str,
    offspring_per_mark: Sequence[int],
    juveniles: int,
    recaptures: float,
    hatchery: UnmarkedHatchery = abundance.NO_HATCHERY_FISH,
) -> Estimate:
    """The same N_s, with the interval that takes the marked adult as the sampling unit."""
    if reason := _why_not_estimable(sex, len(offspring_per_mark), juveniles, recaptures):
        return Estimate.missing(reason)
    return abundance.binomial_family(
        offspring_per_mark, juveniles / 2, _halved(hatchery), recapture_draws=[recaptures]
    )


def combine_sexes(
    by_sex: Mapping[str, Estimate], tallies: Sequence[MarkTally]
) -> dict[Split, Estimate]:
    """The total and its splits. Each sex is split by its own marks, and the sexes are added."""
    unknown = sum(tally.marks for tally in tallies if tally.sex is None)
    doubt = (
        caution(
            "marks_of_unknown_sex",
            "note",
            f"Marks of unknown sex ({unknown:,}) count as unmarked fish.",
        )
        if unknown
        else None
    )
    classes = recorded_classes([tally for tally in tallies if tally.sex is not None])
    classes.pop("sex", None)
    if any(estimate.estimate is None for estimate in by_sex.values()):
        classes = {}
    strata = {
        sex: {Split(): estimate}
        | split_estimate(estimate, [tally for tally in tallies if tally.sex == sex], classes)
        for sex, estimate in by_sex.items()
    }
    parts = {}
    for split in next(iter(strata.values())):
        parts[split] = sum_of([stratum[split] for stratum in strata.values()])
        if split.age == "all":
            parts |= {split._replace(sex=sex): stratum[split] for sex, stratum in strata.items()}
    return {split: part.with_caution(doubt) for split, part in parts.items()}


def expand_part(above: Estimate, share: float, redds: float | None) -> Estimate:
    """Add spawning below the trap. Skewed limits keep their skew, and widen as the se does."""
    expanded = expand_below_trap(above, share, redds)
    if above.interval_method != "mover" or expanded is above or expanded.estimate is None:
        return expanded
    value, variance, lower, upper = numbers(above)
    stretch = math.sqrt(numbers(expanded)[1] / variance) if variance else 1 / share
    return replace(
        expanded,
        lower_95=max(expanded.estimate - stretch * (value - lower), 0.0),
        upper_95=expanded.estimate + stretch * (upper - value),
        interval_method="mover",
        caution=above.caution,
    ).with_caution(None if redds else NO_REDD_COUNT)


def _halved(hatchery: UnmarkedHatchery) -> UnmarkedHatchery:
    return UnmarkedHatchery(hatchery.juveniles / 2, hatchery.variance / 4)


def _why_not_estimable(sex: str, marks: int, juveniles: int, recaptures: float) -> str | None:
    if not marks:
        return f"No mark is known to be {sex}."
    if not recaptures:
        return f"No juvenile was assigned to a marked {sex}, so the counts set no upper limit."
    if recaptures > juveniles:
        return f"Marked {sex}s have more offspring than there are juveniles: some sexes are wrong."
    return None
