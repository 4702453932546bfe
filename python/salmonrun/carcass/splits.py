"""A season's rows of `estimates`: each total, its splits, the shares behind them, and eggs."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce

from salmonrun.carcass import hatchery
from salmonrun.carcass.ages import Shares, corrected_shares, shares_as_given, shares_as_read
from salmonrun.carcass.eggs import Spawning, eggs_laid, eggs_of_given_females
from salmonrun.carcass.open_model.selection import Level, Selection
from salmonrun.carcass.shares import complement, part_of, sampled_share
from salmonrun.core.cautions import Cautions, caution, cautions_in
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row
from salmonrun.settings.carcass import CarcassSettings

SAMPLE = "carcass_sample"
OPEN = "carcass_open"


@dataclass(frozen=True)
class Composition:
    """A season's shares. Where there are several methods, the best comes first."""

    ages: dict[str, Shares]
    hatchery: dict[str, Estimate]
    female: Estimate | None
    sexed_age: str  # adult, or all where jacks cannot be told apart
    spawning: Spawning | None
    selection: Selection = field(default_factory=Selection)  # the weights behind them, if any

    @property
    def best_ages(self) -> Shares:
        usable = (shares for shares in self.ages.values() if shares["jack"].estimate is not None)
        return next(usable, {})

    @property
    def best_hatchery(self) -> Estimate | None:
        return next((it for it in self.hatchery.values() if it.estimate is not None), None)


def season_rows(
    totals: list[Row],
    sample: Row,
    ages: list[Row],
    validation: list[Row],
    tags: list[Row],
    selection: Selection,
    settings: CarcassSettings,
) -> Iterator[Row]:
    composition = _composition(sample, ages, validation, tags, settings)
    yield from _share_rows(composition)
    yield from _given_egg_rows(sample, composition, settings)
    corrected = _corrected(sample, ages, validation, tags, selection, settings)
    yield from _corrected_share_rows(corrected)
    for total in totals:
        shares = corrected if total["method"] == OPEN else composition
        for part in _total_rows(Estimate.from_row(total), shares, sample, settings):
            yield part | {"method": total["method"]}


def _composition(
    sample: Row, ages: list[Row], validation: list[Row], tags: list[Row], settings: CarcassSettings
) -> Composition:
    sexed = (sample["females"] or 0) + (sample["males"] or 0)
    statuses = sample["fully_spawned"], sample["partly_spawned"], sample["unspawned"]
    return Composition(
        _age_shares(sample, ages, validation, settings.jack_max_age),
        _hatchery_shares(sample, tags),
        sampled_share(sample["females"] / sexed, sexed) if sexed else None,
        "adult" if sample["is_sex_of_adults"] else "all",
        Spawning(*statuses) if any(statuses) else None,
    )


def _corrected(
    sample: Row,
    ages: list[Row],
    validation: list[Row],
    tags: list[Row],
    selection: Selection,
    settings: CarcassSettings,
) -> Composition:
    """The same shares, from a sample that is weighted for selective recovery."""
    clips = selection.factor(("clip", "true"))
    ages = selection.weighted_ages(ages)
    tags = [hatchery.scaled_expansion(row, clips) for row in tags]
    weighted = _composition(selection.weighted_sample(sample), ages, validation, tags, settings)
    if "reported" in weighted.ages:
        selection = selection.without("size", "age", "age_group")
    if not (selection.counts("age") or selection.counts("size")):
        for shares in weighted.ages.values():
            shares.update({age: selection.as_sampled(share) for age, share in shares.items()})
    if not selection.counts("clip"):
        origins = {name: selection.as_sampled(share) for name, share in weighted.hatchery.items()}
        weighted = replace(weighted, hatchery=origins)
    if weighted.female and not selection.counts("sex"):
        weighted = replace(weighted, female=selection.as_sampled(weighted.female))
    return replace(weighted, selection=selection)


def _age_shares(
    sample: Row, ages: list[Row], validation: list[Row], jack_max_age: int
) -> dict[str, Shares]:
    methods = {}
    if any(row["count"] for row in ages):
        counts = {row["age"]: row["count"] for row in ages}
        if table := {(row["read_age"], row["known_age"]): row["count"] for row in validation}:
            methods["kimura_chikuni"] = corrected_shares(counts, table, jack_max_age)
        methods["scales_as_read"] = shares_as_read(counts, jack_max_age)
    elif any(row["share"] for row in ages):
        shares = {row["age"]: row["share"] for row in ages}
        methods["reported"] = shares_as_given(shares, sample["scales_read"], jack_max_age)
    if sample["measured"]:
        jacks = sampled_share(sample["jacks"] / sample["measured"], sample["measured"])
        methods["length_cutoff"] = {"jack": jacks, "adult": complement(jacks)}
    return methods


def _hatchery_shares(sample: Row, tags: list[Row]) -> dict[str, Estimate]:
    examined, clipped = sample["examined_for_clips"], sample["ad_clipped"]
    if not examined:
        return {}
    methods = {}
    if tags and tags[0]["hatchery_carcasses"] is None:
        methods["cwt_expansion"] = Estimate(None, caution=cautions_in(tags[0]["cautions"]))
    elif tags:
        share = hatchery.by_tag_expansion(
            examined, tags[0]["hatchery_carcasses"], tags[0]["variance"]
        )
        methods["cwt_expansion"] = share.with_caution(cautions_in(tags[0]["cautions"]))
    elif (stated := sample["expanded_hatchery_carcasses"]) is not None:
        methods["cwt_expansion"] = hatchery.by_stated_expansion(examined, stated, clipped)
    if clipped is not None and sample["hatchery_clip_rate"]:
        methods["clip_rate"] = hatchery.by_clip_rate(
            examined, clipped, sample["hatchery_clip_rate"]
        )
    return methods


def _share_rows(composition: Composition) -> Iterator[Row]:
    for method, shares in composition.ages.items():
        for age, share in shares.items():
            yield share.row(quantity="age_fraction", method=method, age=age)
    for method, share in composition.hatchery.items():
        yield share.row(quantity="hatchery_fraction", method=method)
    if composition.female:
        age = composition.sexed_age
        yield composition.female.row(quantity="female_fraction", method=SAMPLE, age=age)
    if spawning := composition.spawning:
        for quantity, count in (
            ("fully_spawned_fraction", spawning.fully),
            ("partly_spawned_fraction", spawning.partly),
            ("prespawn_mortality", spawning.unspawned),
        ):
            yield spawning.share(count).row(quantity=quantity, method=SAMPLE)


def _corrected_share_rows(composition: Composition) -> Iterator[Row]:
    """The best of each kind, so that the preferred shares are those of the preferred splits."""
    selection = composition.selection
    if selection.counts("age") or selection.counts("size"):
        for age, share in composition.best_ages.items():
            level = selection.level_of_age(age)
            share = selection.widened(share, level, is_scaled=age.isdigit() and level[0] == "size")
            yield share.row(quantity="age_fraction", method=OPEN, age=age)
    if selection.counts("clip") and (hatchery_share := composition.best_hatchery):
        share = selection.widened(hatchery_share, ("clip", "true"), is_scaled=True)
        yield share.row(quantity="hatchery_fraction", method=OPEN)
    if selection.counts("sex") and composition.female:
        share = selection.widened(composition.female, ("sex", "female"))
        yield share.row(quantity="female_fraction", method=OPEN, age=composition.sexed_age)


def _total_rows(
    total: Estimate, composition: Composition, sample: Row, settings: CarcassSettings
) -> Iterator[Row]:
    yield total.row(quantity="spawners")
    if total.estimate is None:
        return
    selection, ages = composition.selection, composition.best_ages

    def part(level: Level, *shares: Estimate, slope: float = 1) -> Estimate:
        return reduce(part_of, shares, selection.total_for(total, level, slope))

    for age, share in ages.items():
        yield part(selection.level_of_age(age), share).row(quantity="spawners", age=age)
    if origin := composition.best_hatchery:
        clipped, odds = ("clip", "true"), _odds(origin)
        yield part(clipped, origin).row(quantity="spawners", origin="hatchery")
        yield part(clipped, complement(origin), slope=-odds).row(
            quantity="spawners", origin="natural"
        )
    age = composition.sexed_age
    if not composition.female or (age != "all" and age not in ages):
        return
    sexed = [] if age == "all" else [ages[age]]
    females = part(("sex", "female"), *sexed, composition.female)
    males = part(("sex", "male"), *sexed, complement(composition.female))
    yield females.row(quantity="spawners", sex="female", age=age)
    yield males.row(quantity="spawners", sex="male", age=age)
    if spawning := composition.spawning:
        yield part_of(females, spawning.share(spawning.fully)).row(quantity="fully_spawned_females")
        yield part_of(females, spawning.share(spawning.partly)).row(
            quantity="partly_spawned_females"
        )
        fecundity, doubt = _fecundity(sample, settings)
        eggs = eggs_laid(females, spawning, fecundity, settings.partly_spawned_egg_share)
        yield eggs.with_caution(doubt).row(quantity="eggs")


def _odds(share: Estimate) -> float:
    value = share.estimate or 0.0
    return value / (1 - value) if value < 1 else 0.0


def _given_egg_rows(
    sample: Row, composition: Composition, settings: CarcassSettings
) -> Iterator[Row]:
    if sample["fully_spawned_females"] is None or composition.spawning:
        return
    females = sample["fully_spawned_females"], sample["partly_spawned_females"] or 0
    fecundity, doubt = _fecundity(sample, settings)
    eggs = eggs_of_given_females(*females, fecundity, settings.partly_spawned_egg_share)
    yield eggs.with_caution(doubt).row(quantity="eggs", method="carcass_petersen")


def _fecundity(sample: Row, settings: CarcassSettings) -> tuple[float, Cautions | None]:
    if sample["eggs_per_female"]:
        return sample["eggs_per_female"], None
    eggs = settings.eggs_per_female
    return (
        eggs,
        caution(
            "fecundity_assumed",
            "may_be_biased",
            f"The season has no fecundity of its own, so {eggs:,.0f} eggs a female are assumed.",
        ),
    )
