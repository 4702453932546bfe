"""One season's tagging study, as rows: large fish and jacks apart, and then their spawners."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
from scipy.special import pdtr

from salmonrun.carcass.petersen import FEW_RECOVERIES
from salmonrun.core.cautions import Cautions, caution, items_of
from salmonrun.core.estimate import Estimate
from salmonrun.core.randomness import derive_seed
from salmonrun.core.rows import Row
from salmonrun.live.fish import TRAITS, Fish
from salmonrun.live.removals import less_removals
from salmonrun.live.selectivity import event_tests
from salmonrun.live.strata import Stratum, by_sex, by_size, by_time, pooled
from salmonrun.live.tagging import Fit, fit_pooled, fit_stratified
from salmonrun.settings.live import LiveSettings

Rows = Iterator[tuple[str, Row]]  # each with its table's name

METHODS = ("live_petersen", "live_stratified")
# A doubt about a class with no more than this share of the fish is only a note on the total.
_MINOR_SHARE = 0.25
# A class with no recaptures may be several times its estimate, so its share must be smaller.
_MINOR_SHARE_IF_SCALED = 0.05
_NO_LENGTHS = (
    "live_seasons gives a length for this season, but under half of the marks, of the unmarked "
    "fish or of the recaptures were measured."
)


def tagging_rows(rows: Sequence[Row], season: Row, settings: LiveSettings, seed: int) -> Rows:
    """`rows` are the season's in live_tagging_fish, and `season` is its row of live_seasons."""
    key = {name: rows[0][name] for name in ("population", "year")}
    fish = Fish.from_rows(rows)
    classes = _classes(fish, season) if fish.totals()[2] else {"all": fish}
    if classes is None or not any(own.totals()[2] for own in classes.values()):
        reason = (
            "No marked fish was recaptured, so there is no estimate." if classes else _NO_LENGTHS
        )
        for method in METHODS:
            yield (
                "estimates",
                Estimate.missing(reason).row(**key, quantity="spawners", method=method),
            )
        return

    split = season.get("split_length_mm")

    def stratified(age: str) -> Fit:
        rng = np.random.default_rng(derive_seed(seed, "live_stratified", *key.values(), age))
        return fit_stratified(classes[age], split, settings.bootstrap_replicates, rng)

    fits = {
        "live_petersen": _fit_classes(classes, lambda age: fit_pooled(classes[age])),
        "live_stratified": _fit_classes(classes, stratified),
    }
    if split and not any(by_size(own, split) for own in classes.values()):
        unused = caution("split_not_used", "note", f"The split at {split:g} mm parts no fish.")
        fits["live_stratified"] = {
            age: replace(fit, cautions=[*fit.cautions, unused])
            for age, fit in fits["live_stratified"].items()
        }
    for method, by_age in fits.items():
        for age, spawners in _spawners(by_age, rows, season).items():
            yield "estimates", spawners.row(**key, quantity="spawners", method=method, age=age)
    for age, own in classes.items():
        yield from _class_rows(key | {"age": age}, own, fits["live_stratified"][age])


def _classes(fish: Fish, season: Row) -> dict[str, Fish] | None:
    least, longest_jack = season.get("min_length_mm"), season.get("jack_max_length_mm")
    if not (least or longest_jack or season.get("split_length_mm")):
        return {"all": fish}
    if fish.tally("size") is None:
        return None
    if longest_jack is None or longest_jack < (least or 0):
        return {"all": fish.within("size", least or 0, math.inf)}
    bound = math.nextafter(longest_jack, math.inf)
    return {
        "adult": fish.within("size", bound, math.inf),
        "jack": fish.within("size", least or 0, bound),
    }


def _fit_classes(classes: Mapping[str, Fish], fit: Callable[[str], Fit]) -> dict[str, Fit]:
    """A class with no recaptures is scaled from the other, by the fish examined."""
    fits = {age: fit(age) for age, own in classes.items() if own.totals()[2]}
    [(other_age, other), *_] = fits.items()
    for age in classes.keys() - fits.keys():
        marked, examined, _ = classes[age].totals()
        ratio = examined / classes[other_age].totals()[1]
        total = max(other.fish * ratio, marked + examined)
        variance = other.variance * ratio**2 + total**2 / max(examined, 1)
        doubt = caution(
            "class_without_recaptures",
            "may_be_biased",
            f"No {age} was recaptured, so they are taken to be found as easily as the other fish.",
        )
        fits[age] = Fit(total, variance, marked + examined, cautions=[doubt])
    return {age: fits[age] for age in classes}


def _spawners(fits: Mapping[str, Fit], rows: Sequence[Row], season: Row) -> dict[str, Estimate]:
    """Removals have no lengths, so each class loses its share of them."""
    total = fits.get("all") or _sum_of(fits)
    removed, removed_se, doubts = _removals(rows, season, total)
    if least := season.get("min_length_mm"):
        message = f"Fish under {least:g} mm are left out."
        doubts.append(caution("small_fish_left_out", "note", message))
    spawners = {}
    for age, fit in {"all": total, **fits}.items():
        share = fit.fish / total.fish
        at_site = fit.estimate() if fit.fish else Estimate(0.0)
        net = less_removals(at_site, share * removed, share * removed_se)
        spawners[age] = net.with_caution(*doubts) if net.estimate else net
    return spawners


def _sum_of(fits: Mapping[str, Fit]) -> Fit:
    fish, variance, seen = np.sum([(it.fish, it.variance, it.seen) for it in fits.values()], axis=0)
    cautions = []
    for age, fit in fits.items():
        is_minor = fit.fish <= (_MINOR_SHARE if fit.strata else _MINOR_SHARE_IF_SCALED) * fish
        for item in (item for each in fit.cautions for item in items_of(each)):
            # The code few_recaptures would rank the whole study as sparse.
            code = "sparse_strata" if (item.code, age) == ("few_recaptures", "jack") else item.code
            effect = "note" if is_minor else item.effect
            cautions.append(caution(code, effect, f"Among {age}s: {item.message}"))
    return Fit(float(fish), float(variance), float(seen), cautions=cautions)


def _removals(rows: Sequence[Row], season: Row, total: Fit) -> tuple[float, float, list[Cautions]]:
    """The brood and harvest that are still to come off, with their standard error.

    Once the marks in a harvest are taken from M, the estimate is of the fish that the harvest left.
    To take the harvest off as well would count it twice.
    """
    harvest = (season.get("harvest_above") or 0) + (season.get("harvest_between_sites") or 0)
    marked_share = sum(row["count"] for row in rows if row["status"] == "marked") / total.fish
    removed, removed_se, doubts = 0.0, 0.0, []
    for fate, name, fish, se in (
        ("brood", "brood", season.get("brood_removed") or 0, 0),
        ("harvested", "harvest", harvest, season.get("harvest_above_se") or 0),
    ):
        marks = sum(row["count"] for row in rows if row["fate"] == fate)
        if not marks:
            removed, removed_se = removed + fish, math.hypot(removed_se, se)
        elif fish and pdtr(marks, fish * marked_share) < 0.01:
            message = (
                f"A {name} of {fish:,.0f} should hold about {fish * marked_share:,.0f} marks, and "
                f"{marks:,} are listed. Empty their fate unless every such mark is known."
            )
            doubts.append(caution(f"{fate}_marks_unreported", "may_run_high", message))
        elif fish:
            message = f"The {name}'s marks were taken from M, so the {name} is not taken off again."
            doubts.append(caution("removal_already_out", "note", message))
    return removed, removed_se, doubts


def _class_rows(key: Row, fish: Fish, fit: Fit) -> Rows:
    for trait in TRAITS:
        for test in event_tests(fish, trait):
            yield "tests", key | {"trait": trait} | test._asdict()
    ways = {"none": pooled(fish)}
    if fish.totals()[2] >= FEW_RECOVERIES:
        others = {"size": by_size(fish), "sex": by_sex(fish), "time": by_time(fish)}
        ways |= {way: strata for way, strata in others.items() if strata}
    ways[fit.stratified_by] = list(fit.strata) or [replace(ways["none"][0], fish=fit.fish)]
    for way, strata in ways.items():
        for number, stratum in enumerate(strata, start=1):
            labels = {"stratified_by": way, "stratum": number, "is_used": way == fit.stratified_by}
            yield "strata", key | labels | _stratum_cells(stratum, way == "time")


def _stratum_cells(stratum: Stratum, is_of_time: bool) -> Row:
    lengths, days = (stratum.least, stratum.below), (None, None)
    cells: Row = {"first_marked_on": None, "last_marked_on": None}
    if is_of_time and stratum.least and stratum.below:
        cells["first_marked_on"] = date.fromordinal(int(stratum.least))
        cells["last_marked_on"] = date.fromordinal(int(stratum.below) - 1)
        lengths = days
    cells |= dict(zip(("from_length_mm", "below_length_mm"), lengths, strict=True))
    names = ("sex", "marked", "examined", "recaptured", "fish")
    return cells | {name: getattr(stratum, name) for name in names}
