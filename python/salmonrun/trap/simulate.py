"""A simulated smolt-trap season, with its true number of outmigrants."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.errors import UsageError
from salmonrun.trap.catch import Floats

PERIODS_A_WEEK = 14  # a day from 06:00 and a night from 18:00
FIRST_WEEK = 6
DAYS_BETWEEN_STORMS = 10
DAYS_OF_WAITING = 12  # by a fish that is ready to leave, at the median flow
DAYS_OF_LINGERING = 4  # by a hatchery fish after its release


@dataclass(frozen=True)
class TrapDesign:
    """The run, the trap and the crew's effort. Weeks count from 0, starting in early February."""

    population: str = "Simulated River"
    year: int = 2020
    natural_outmigrants: int = 200_000
    hatchery_outmigrants: int = 50_000
    weeks: int = 20
    share_by_night: float = 0.75
    passage_cv: float = 0.4  # between one day, or night, and the next
    efficiency: float = 0.03
    weekly_efficiency_cv: float = 0.0
    peak_efficiency_ratio: float = 1.0  # under 1 where the fish leave on high water
    days_fished: int = 3
    nights_fished: int = 5
    missed_weeks: tuple[int, ...] = ()
    weeks_between_trials: int = 1
    released_per_trial: int = 1_000
    marked_survival: float = 1.0
    daily_efficiency_cv: float = 0.0
    passage_flow_power: float = 0.0  # a ready fish's urge to leave goes as flow to this power
    efficiency_flow_power: float = 0.0  # under 0 where the trap takes less of a high river
    share_of_days_lifted: float = 0.0  # the days of highest flow
    hatchery_release_day: int | None = None  # or else hatchery fish leave in a bell curve
    has_flow_gauge: bool = False
    has_diel_column: bool = True

    def __post_init__(self) -> None:
        shares = (
            self.share_by_night,
            self.efficiency,
            self.marked_survival,
            self.share_of_days_lifted,
        )
        counts = (self.natural_outmigrants, self.hatchery_outmigrants, self.released_per_trial)
        spreads = (
            self.passage_cv,
            self.weekly_efficiency_cv,
            self.daily_efficiency_cv,
            self.peak_efficiency_ratio,
        )
        if not all(0 <= share <= 1 for share in shares) or min(*counts, *spreads) < 0:
            raise UsageError("A trap's shares must be from 0 to 1, and its numbers not negative.")
        if not (0 <= self.days_fished <= 7 and 1 <= self.nights_fished <= 7):
            raise UsageError("A trap fishes 0 to 7 days and 1 to 7 nights a week.")
        if not 3 <= self.weeks <= 40 or self.weeks_between_trials < 1:
            raise UsageError("A trap season has 3 to 40 weeks, and trials at least a week apart.")
        if not 0 <= (self.hatchery_release_day or 0) < 7 * self.weeks:
            raise UsageError("Hatchery fish must be released on a day of the trap's season.")


def simulate(design: TrapDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The tables trap_periods, trap_catches, trap_trials, simulated_truth and any river_flows."""
    # The weather has a stream of its own, so that it changes no season that ignores it.
    flow = _flow(7 * design.weeks, rng.spawn(1)[0])
    time = (np.arange(design.weeks * PERIODS_A_WEEK) + 0.5) / (design.weeks * PERIODS_A_WEEK)
    natural, hatchery = _bell(time, 0.5, 0.14), _bell(time, 0.6, 0.07)
    if design.passage_flow_power:
        natural, hatchery = (_on_freshets(run, flow, design) for run in (natural, hatchery))
    if design.hatchery_release_day is not None:
        since = np.arange(len(time)) // 2 - design.hatchery_release_day
        hatchery = np.where(since >= 0, np.exp(-since / DAYS_OF_LINGERING), 0)
    passing = {
        "natural": _passage(design.natural_outmigrants, natural, design, rng),
        "hatchery": _passage(design.hatchery_outmigrants, hatchery, design, rng),
    }
    efficiency = _daily_efficiency(design, flow, rng)
    fished = _fished_periods(design, rng)
    fished = fished[flow[fished // 2] <= np.quantile(flow, 1 - design.share_of_days_lifted)]
    ids = (fished + 1).astype(str)
    starts = first_sunday(design.year) + pd.to_timedelta(6 + 12 * fished, unit="h")
    periods = pd.DataFrame({"period_id": ids, "started_at": starts}).assign(
        ended_at=starts + pd.Timedelta(hours=12), diel=np.where(fished % 2, "night", "day")
    )
    chance = efficiency[fished // 2]
    catches = pd.concat(
        pd.DataFrame({"period_id": ids, "origin": origin, "count": rng.binomial(n[fished], chance)})
        for origin, n in passing.items()
    )
    totals = {origin: int(fish.sum()) for origin, fish in passing.items()}
    truth = pd.DataFrame({"origin": [*totals, "all"], "quantity": "outmigrants"}).assign(
        sex="all", age="all", value=[*totals.values(), sum(totals.values())]
    )
    tables = {
        "trap_periods": periods if design.has_diel_column else periods.drop(columns="diel"),
        "trap_catches": catches[catches["count"] > 0].reset_index(drop=True),
        "trap_trials": _trials(design, efficiency, fished, rng),
        "simulated_truth": truth,
    }
    season = {"population": design.population, "year": design.year}
    tables = {name: rows.assign(**season)[[*season, *rows]] for name, rows in tables.items()}
    if design.has_flow_gauge:
        days = pd.date_range(first_sunday(design.year), periods=len(flow)).date
        gauged = (1000 * flow * rng.lognormal(0, 0.05, len(flow))).round()
        tables["river_flows"] = pd.DataFrame(
            {"population": design.population, "measured_on": days, "flow": gauged}
        )
    return tables


def first_sunday(brood_year: int) -> pd.Timestamp:
    new_year = pd.Timestamp(brood_year + 1, 1, 1)
    return new_year + pd.Timedelta(days=7 * (FIRST_WEEK - 1) - new_year.isoweekday() % 7)


def _bell(time: Floats, peak: float, spread: float) -> Floats:
    return np.exp(-0.5 * ((time - peak) / spread) ** 2)


def _noise(cv: float, size: int, rng: np.random.Generator) -> Floats:
    return rng.gamma(cv**-2, cv**2, size) if cv else np.ones(size)


def _flow(days: int, rng: np.random.Generator) -> Floats:
    """Daily flow over its median: a falling base, and storms that crest in a day and then drain."""
    rain = (rng.random(days) < 1 / DAYS_BETWEEN_STORMS) * rng.gamma(2, 1, days)
    runoff = np.convolve(rain, [0.5, *0.7 ** np.arange(20)])[:days]
    flow = np.linspace(1.2, 0.8, days) + runoff
    return flow / np.median(flow)


def _on_freshets(ready: Floats, flow: Floats, design: TrapDesign) -> Floats:
    """Fish wait upstream until they leave, so a freshet draws down the days after it."""
    urge = np.repeat(flow, 2) ** design.passage_flow_power / (2 * DAYS_OF_WAITING)
    leaving, waiting = np.zeros(len(ready)), 0.0
    for period, newly_ready in enumerate(np.roll(ready, -2 * DAYS_OF_WAITING)):
        waiting += newly_ready
        leaving[period] = -np.expm1(-urge[period]) * waiting
        waiting -= leaving[period]
    return leaving


def _passage(
    fish: int, timing: Floats, design: TrapDesign, rng: np.random.Generator
) -> NDArray[np.int64]:
    by_light = np.resize([1 - design.share_by_night, design.share_by_night], len(timing))
    weights = timing * by_light * _noise(design.passage_cv, len(timing), rng)
    return rng.multinomial(fish, weights / weights.sum())


def _daily_efficiency(design: TrapDesign, flow: Floats, rng: np.random.Generator) -> Floats:
    nearness_to_peak = _bell((np.arange(design.weeks) + 0.5) / design.weeks, 0.5, 0.14)
    trend = design.efficiency * design.peak_efficiency_ratio**nearness_to_peak
    weekly = np.repeat(trend * _noise(design.weekly_efficiency_cv, design.weeks, rng), 7)
    daily = flow**design.efficiency_flow_power * _noise(design.daily_efficiency_cv, len(flow), rng)
    return np.minimum(weekly * daily, 1)


def _fished_periods(design: TrapDesign, rng: np.random.Generator) -> NDArray[np.int64]:
    fished = [
        week * PERIODS_A_WEEK + 2 * day + is_night
        for week in range(design.weeks)
        if week not in design.missed_weeks
        for is_night, count in enumerate((design.days_fished, design.nights_fished))
        for day in rng.choice(7, count, replace=False)
    ]
    return np.sort(np.array(fished, dtype=np.int64))


def _trials(
    design: TrapDesign, efficiency: Floats, fished: NDArray[np.int64], rng: np.random.Generator
) -> pd.DataFrame:
    """Marked fish go out on the week's first night of fishing, and all pass the trap by morning."""
    nights = fished[fished % 2 == 1]
    weeks, first = np.unique(nights // PERIODS_A_WEEK, return_index=True)
    has_trial = weeks % design.weeks_between_trials == 0
    days = nights[first[has_trial]] // 2
    chance = efficiency[days] * design.marked_survival
    return pd.DataFrame(
        {
            "released_on": (first_sunday(design.year) + pd.to_timedelta(days, unit="D")).date,
            "released": design.released_per_trial,
            "recaptured": rng.binomial(design.released_per_trial, chance),
        }
    )
