"""Terminal runs by age and their totals, each with what its reader must know."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from salmonrun.core.cautions import Cautions, caution, cautions_in, items_of, joined
from salmonrun.core.estimate import LOWER_LIMIT_HELD, Estimate
from salmonrun.core.randomness import derive_seed
from salmonrun.tags.by_age import ByAge, Floats
from salmonrun.tags.driver_stock import (
    draw_runs,
    run_by_fishery,
    run_with_shared_ratio,
    tag_ratios,
    with_escapement_error,
)
from salmonrun.tags.season import DriverSeason

REPORT_METHOD, SHARED_RATIO_METHOD = "driver_stock", "driver_stock_shared_ratio"
ESTIMATORS = {REPORT_METHOD: run_by_fishery, SHARED_RATIO_METHOD: run_with_shared_ratio}

# A ratio over r tags runs high by about 1/r.
FEW_TAGS = 5
# Beyond this share of tags without an expansion, an age has no estimate.
MAX_UNEXPANDED_SHARE = 0.05
MINOR_SHARE = 0.05
PLACES = {"fishery": "the fisheries", "terminal": "the terminal area"}

IMPOSSIBLE_SPLIT = (
    "The sampled fish{at} are marked more often than the hatchery releases were, which would make "
    "the natural run negative, so only the combined run is estimated."
)


@dataclass(frozen=True)
class TerminalRun:
    """One origin's run by one method. `gaps` says why each age that `by_age` lacks is missing.

    Limits are percentiles of `draws`, by age, where the method has them, and else normal.
    """

    by_age: ByAge
    gaps: dict[int, str]
    draws: dict[int, Floats]


def terminal_run(season: DriverSeason, origin: str, method: str) -> TerminalRun:
    """The run at each age that can be estimated. The season must have a fishery in use."""
    catch = season.samples, season.fractions[origin]
    tags = season.expanded_tags("fishery"), season.expanded_tags("terminal")
    run = ESTIMATORS[method](*catch, tag_ratios(*tags))
    draws = {}
    if method == SHARED_RATIO_METHOD:
        rng = np.random.default_rng(derive_seed(season.seed, "limits"))
        drawn = draw_runs(*catch, *tags, rng)
        run, drawn = with_escapement_error(run, drawn, season.escapement_cvs, rng)
        draws = dict(zip(season.ages, drawn.T, strict=True))
    gaps = _tag_gaps(season) if origin == "all" else _split_gaps(season) | _tag_gaps(season)
    return TerminalRun(run.only(age for age in run.ages if age not in gaps), gaps, draws)


def terminal_run_estimates(
    season: DriverSeason, fully_recruited_age: int
) -> Iterator[tuple[str, str, str, Estimate]]:
    """Method, origin, age label and estimate. Origins are split where there are mark rates."""
    if season.used_fisheries.empty:
        reason = "No fishery has a harvest, a stock proportion, aged fish and sampling for tags."
        missing = Estimate.missing(reason).with_caution(*_exclusion_cautions(season))
        yield from ((method, "all", "all", missing) for method in ESTIMATORS)
        return
    origins = ("all", "hatchery", "natural") if season.tags["mark_rate"].count() else ("all",)
    groups = _age_groups(season, fully_recruited_age)
    cautions = _season_cautions(season)
    for method in ESTIMATORS:
        runs = {origin: terminal_run(season, origin, method) for origin in origins}
        for origin, run in runs.items():
            natural = None if origin == "all" else runs["natural"].by_age
            for label, ages in groups.items():
                estimate = _group_estimate(season, run, natural, ages)
                if estimate.estimate is not None:
                    estimate = estimate.with_caution(*cautions, _variance_caution(season, method))
                yield method, origin, label, estimate


def _age_groups(season: DriverSeason, fully_recruited_age: int) -> dict[str, Sequence[int]]:
    """Each age, the span from the youngest caught, the fully recruited span, and all ages."""
    groups: dict[str, Sequence[int]] = {str(age): [age] for age in season.ages}
    caught = season.samples.aged.sum(axis=(0, 2)) + season.by_age("fishery_tags") > 0
    youngest, oldest = season.ages[int(caught.argmax())], season.ages[-1]
    for first in (youngest, max(youngest, fully_recruited_age)):
        if first < oldest:
            groups[f"{first}-{oldest}"] = [age for age in season.ages if age >= first]
    return groups | {"all": season.ages}


def _group_estimate(
    season: DriverSeason, run: TerminalRun, natural: ByAge | None, ages: Sequence[int]
) -> Estimate:
    """The sum over `ages`. `natural` is the natural run, where the run is split by origin."""
    included = [age for age in ages if age not in run.gaps]
    if not included:
        return Estimate.missing(" ".join(run.gaps[age] for age in ages))
    if natural is not None and _is_negative(natural):
        return Estimate.missing(IMPOSSIBLE_SPLIT.format(at=""))
    if natural is not None and _is_negative(natural.only(included)):
        return Estimate.missing(IMPOSSIBLE_SPLIT.format(at=f" of {_name_ages(included)}"))
    estimate = _with_limits(run, included)
    doubts = {
        age: joined(
            *_age_cautions(season, run, natural, age, _is_minor(season, run, age, included))
        )
        for age in included
    }
    lacking = _lacking_caution(season, [age for age in ages if age in run.gaps])
    estimate = estimate.with_caution(lacking, *doubts.values())
    if len(ages) > 1 and _has_effect(estimate.caution):
        sound = [age for age in included if _stands_alone(season, run, natural, age)]
        estimate = estimate.with_caution(_ages_to_publish(sound))
    return estimate


def _has_effect(cautions: Cautions | None) -> bool:
    return any(item.effect != "note" for item in items_of(cautions))


def _stands_alone(season: DriverSeason, run: TerminalRun, natural: ByAge | None, age: int) -> bool:
    return not _has_effect(joined(*_age_cautions(season, run, natural, age, is_minor=False)))


def _ages_to_publish(ages: Sequence[int]) -> Cautions:
    advice = "No single age has enough tags to be published apart either."
    if ages:
        advice = f"The tags are enough to publish {_name_ages(ages)} apart: see the rows by age."
    return caution("ages_to_publish", "note", advice)


def _is_minor(season: DriverSeason, run: TerminalRun, age: int, ages: Sequence[int]) -> bool:
    """Whether an age is too small a part of a total to move it, by the run and by the tags."""
    return all(
        abs(by_age.only([age]).total) < MINOR_SHARE * by_age.only(ages).total
        for by_age in (run.by_age, season.expanded_tags("terminal"))
    )


def _is_negative(run: ByAge) -> bool:
    # A run that is all hatchery fish can come out a rounding error below zero.
    return run.total < -1e-6


def _with_limits(run: TerminalRun, ages: Sequence[int]) -> Estimate:
    part = run.by_age.only(ages)
    total, variance = part.total, part.total_variance
    if total < 1e-6:
        return Estimate(0.0, 0.0 if variance == 0 else None)
    if math.isnan(variance):
        return Estimate(total).with_caution(
            caution(
                "no_interval",
                "note",
                "There is no standard error, because a fishery lacks its tag sampling fraction or "
                "a usable sd for the stock's proportion.",
            )
        )
    if variance <= 0:
        return Estimate(
            total,
            caution=caution(
                "no_interval", "note", "There are too few fish and tags for a standard error."
            ),
        )
    if not run.draws:
        return Estimate.normal(total, variance)
    lower, upper = np.quantile(sum(run.draws[age] for age in ages), [0.025, 0.975])
    limits = min(max(lower, 0), total), max(upper, total)
    estimate = Estimate(total, math.sqrt(variance), *limits, "simulation")
    return estimate.with_caution(LOWER_LIMIT_HELD if lower < -1e-6 else None)


def _tag_gaps(season: DriverSeason) -> dict[int, str]:
    gaps: dict[int, str] = {}
    for place, name in PLACES.items():
        tags, recovered, unexpanded = (
            season.by_age(f"{place}_tags{kind}") for kind in ("", "_recovered", "_unexpanded")
        )
        for at, age in enumerate(season.ages):
            if unexpanded[at] > MAX_UNEXPANDED_SHARE * np.nan_to_num(recovered[at]):
                reason = f"{unexpanded[at]:,.0f} of its tags from {name} could not be expanded"
            elif tags[at] == 0:
                reason = f"no indicator tag of that age was recovered in {name}"
            else:
                continue
            gaps.setdefault(age, f"Age {age} cannot be estimated: {reason}.")
    return gaps


def _split_gaps(season: DriverSeason) -> dict[int, str]:
    has_rate = season.by_age("mark_rate") > 0
    lacks_split = np.isnan(season.fractions["hatchery"].observed.sum(axis=0))
    return {
        age: f"Age {age} cannot be split by origin: "
        + ("no sampled fish has a known mark." if rate else "its brood has no marked releases.")
        for age, rate, lacks in zip(season.ages, has_rate, lacks_split, strict=True)
        if lacks
    }


def _lacking_caution(season: DriverSeason, lacking: Sequence[int]) -> Cautions | None:
    if not lacking:
        return None
    terminal = season.expanded_tags("terminal")
    share = terminal.only(lacking).total / terminal.total
    return caution(
        "ages_left_out",
        "note" if share < MINOR_SHARE else "may_run_low",
        f"This total lacks {_name_ages(lacking)}, which could not be estimated "
        f"({share:.0%} of the indicator's expanded terminal tags).",
    )


def _age_cautions(
    season: DriverSeason, run: TerminalRun, natural: ByAge | None, age: int, is_minor: bool
) -> Iterator[Cautions]:
    at = season.ages.index(age)
    for place, name in PLACES.items():
        recovered = season.by_age(f"{place}_tags_recovered")[at]
        if recovered < FEW_TAGS:
            tags = "one tag" if recovered <= 1 else f"{recovered:.0f} tags"
            yield caution(
                "few_tags",
                "note" if is_minor else "may_be_biased",
                f"Age {age} rests on {tags} from {name}.",
            )
        if unexpanded := season.by_age(f"{place}_tags_unexpanded")[at]:
            yield caution(
                "tags_unexpanded",
                "note",
                f"Age {age} leaves out {unexpanded:,.0f} of its tags from {name}, unexpanded.",
            )
    if abs(run.by_age.only([age]).total) < 1e-6:
        yield caution(
            "none_sampled",
            "may_run_low",
            f"Age {age} comes to zero only because the samples hold no such fish.",
        )
    if natural is not None and _is_negative(natural.only([age])):
        yield caution(
            "natural_run_negative",
            "may_be_biased",
            f"The natural run of age {age} comes out below zero and is summed as it stands.",
        )


def _season_cautions(season: DriverSeason) -> list[Cautions]:
    return [
        *_exclusion_cautions(season),
        *filter(None, map(cautions_in, season.used_fisheries["cautions"])),
    ]


def _exclusion_cautions(season: DriverSeason) -> list[Cautions]:
    excluded = season.fisheries.dropna(subset="exclusion_reason").sort_values("fishery")
    return [
        caution(
            "fishery_left_out",
            "note",
            f"The {row.fishery} fishery is left out: {row.exclusion_reason}.",
        )
        for row in excluded.itertuples()
    ]


def _variance_caution(season: DriverSeason, method: str) -> Cautions | None:
    if method != REPORT_METHOD or len(season.used_fisheries) == 1:
        return None
    return caution(
        "tag_ratio_shared",
        "interval_too_narrow",
        "The standard error is too small, as it ignores that the fisheries share one tag ratio.",
    )


def _name_ages(ages: Sequence[int]) -> str:
    *others, last = ages
    return f"ages {', '.join(map(str, others))} and {last}" if others else f"age {last}"
