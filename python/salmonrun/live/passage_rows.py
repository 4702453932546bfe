"""One population's passage counts, as rows. Its years are fitted together, to share timing."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta

import numpy as np

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.randomness import derive_seed
from salmonrun.core.rows import Row, group_rows
from salmonrun.live.days import Days, day_number
from salmonrun.live.gaps import FEWEST_COUNTED_DAYS
from salmonrun.live.passage import census, daily_passage, season_passage
from salmonrun.live.places import missing_places
from salmonrun.live.removals import less_removals
from salmonrun.live.site import RunDates, Site, fill_gaps, fill_tails, why_not_estimable
from salmonrun.settings.live import LiveSettings

Rows = Iterator[tuple[str, Row]]  # each with its table's name

_UNKNOWN = ("first_day", "last_day", "days_counted", "days_filled", "tails_from")
_TAKEN_AS_FULL = caution(
    "barrier_taken_as_full_count",
    "note",
    "The river has only barrier_counts, which are taken as a full count of its spawners.",
)
_FEW_DAYS = caution(
    "few_barrier_days",
    "may_run_low",
    f"It has counts for fewer than {FEWEST_COUNTED_DAYS} days. Leave passed_on empty for a "
    "season's total.",
)
_PART_OF_THE_RIVER = caution(
    "only_barrier_counts",
    "may_run_low",
    "These are only fish passed above barriers, and the river's other surveys may cover more. "
    "Counts of the whole run belong in passage_counts.",
)


def passage_rows(
    shifts: Sequence[Row], seasons: Mapping[int, Row], settings: LiveSettings, seed: int
) -> Rows:
    """`shifts` are the population's rows of int_live_shifts, and `seasons` its live_seasons."""
    population = shifts[0]["population"]

    def stream(*key: object) -> np.random.Generator:
        return np.random.default_rng(derive_seed(seed, "passage", population, *key))

    def run_dates(year: int) -> RunDates:
        stated = (seasons.get(year, {}).get(name) for name in ("run_starts_on", "run_ends_on"))
        return RunDates(*(None if day is None else day_number(day, year) for day in stated))

    sites: dict[tuple[int, str], Site] = {}
    reasons: dict[int, str] = {}
    for (year, name), rows in group_rows(shifts, ("year", "site")).items():
        days = Days.from_shifts(rows, year, settings)
        if reason := why_not_estimable(days):
            reason = f"Site {name}: {reason}" if name else reason
            reasons[year] = min(reason, reasons.get(year, reason))
        else:
            sites[year, name or ""] = fill_gaps(days, run_dates(year), stream("gaps", year, name))
    sites = dict(sorted(sites.items()))
    timings = {key: timing for key, site in sites.items() if (timing := site.timing(key[0]))}
    lacking = missing_places(shifts, "site", "fish")
    for year in sorted({row["year"] for row in shifts}):
        key = {"population": population, "year": year}
        if year in reasons:
            yield "estimates", _estimate_row(Estimate.missing(reasons[year]), key)
            continue
        filled = {}
        for name in (name for own_year, name in sites if own_year == year):
            others = [it for (y, site), it in timings.items() if site == name and y != year]
            rng = stream("tails", year, name)
            filled[name] = fill_tails(sites[year, name], run_dates(year), others, rng)
        total = season_passage(list(filled.values()), settings.max_share_filled, stream(year))
        total = total.with_caution(lacking.get(year))
        yield from _season_rows(key, list(filled.values()), total, seasons.get(year, {}))


def barrier_rows(barrier: Row, season: Row, has_other_surveys: bool) -> Rows:
    """A season of a river whose only record in the redd tables is of fish passed."""
    fish = float(barrier["fish_passed"])
    total = census(fish).with_caution(_TAKEN_AS_FULL)
    if (barrier["days_counted"] or FEWEST_COUNTED_DAYS) < FEWEST_COUNTED_DAYS:
        total = total.with_caution(_FEW_DAYS)
    if has_other_surveys:
        # The season's removals belong to those other surveys.
        total, season = Estimate(fish, caution=_PART_OF_THE_RIVER), {}
    key = {"population": barrier["population"], "year": barrier["year"]}
    summary = dict.fromkeys(_UNKNOWN) | {"counted_from": "barrier_counts", "fish_seen": fish}
    yield from _total_rows(key, summary | {"fish_filled": 0.0}, total, season)


def _season_rows(key: Row, sites: Sequence[Site], total: Estimate, season: Row) -> Rows:
    def day_of(number: int) -> date:
        return date(key["year"], 3, 1) + timedelta(int(number))

    days = daily_passage(sites)
    for day in days:
        cells = {"estimate": day.estimate, "se": day.se, "is_filled": day.is_filled}
        yield "days", key | {"day": day_of(day.number)} | cells
    summary = {
        "counted_from": "passage_counts",
        "first_day": day_of(min(site.counted_dates[0] for site in sites)),
        "last_day": day_of(max(site.counted_dates[-1] for site in sites)),
        "days_counted": sum(not day.is_filled for day in days),
        "days_filled": sum(day.is_filled for day in days),
        "tails_from": min((site.tails_from for site in sites if site.tails_from), default=None),
        "fish_seen": float(sum(site.days.seen.sum() for site in sites)),
        "fish_filled": sum(site.unseen_fill for site in sites),
    }
    yield from _total_rows(key, summary, total, season)


def _total_rows(key: Row, summary: Row, total: Estimate, season: Row) -> Rows:
    removed = (season.get("brood_removed") or 0) + (season.get("harvest_above") or 0)
    spawners = less_removals(total, removed, season.get("harvest_above_se") or 0)
    totals = {"passage": total.estimate, "passage_se": total.se, "removed": float(removed)}
    yield "passage", key | summary | totals | {"spawners": spawners.estimate}
    source = summary["counted_from"].replace("passage_counts", "input")
    yield "estimates", _estimate_row(spawners, key) | {"source": source}


def _estimate_row(spawners: Estimate, key: Row) -> Row:
    return spawners.row(**key, quantity="spawners", method="passage_count")
