"""A simulated smolt-trap season, with its true number of outmigrants."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.errors import UsageError
from salmonrun.trap.catch import Floats

PERIODS_A_WEEK = 14  # a day from 06:00 and a night from 18:00
FIRST_WEEK = 6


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

    def __post_init__(self) -> None:
        shares = (self.share_by_night, self.efficiency, self.marked_survival)
        counts = (self.natural_outmigrants, self.hatchery_outmigrants, self.released_per_trial)
        spreads = (self.passage_cv, self.weekly_efficiency_cv, self.peak_efficiency_ratio)
        if not all(0 <= share <= 1 for share in shares) or min(*counts, *spreads) < 0:
            raise UsageError("A trap's shares must be from 0 to 1, and its numbers not negative.")
        if not (0 <= self.days_fished <= 7 and 1 <= self.nights_fished <= 7):
            raise UsageError("A trap fishes 0 to 7 days and 1 to 7 nights a week.")
        if not 3 <= self.weeks <= 40 or self.weeks_between_trials < 1:
            raise UsageError("A trap season has 3 to 40 weeks, and trials at least a week apart.")


def simulate(design: TrapDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The tables trap_periods, trap_catches, trap_trials and simulated_truth."""
    time = (np.arange(design.weeks * PERIODS_A_WEEK) + 0.5) / (design.weeks * PERIODS_A_WEEK)
    passing = {
        "natural": _passage(design.natural_outmigrants, _bell(time, 0.5, 0.14), design, rng),
        "hatchery": _passage(design.hatchery_outmigrants, _bell(time, 0.6, 0.07), design, rng),
    }
    efficiency = _weekly_efficiency(design, rng)
    fished = _fished_periods(design, rng)
    ids = (fished + 1).astype(str)
    starts = _first_sunday(design.year) + pd.to_timedelta(6 + 12 * fished, unit="h")
    periods = pd.DataFrame({"period_id": ids, "started_at": starts}).assign(
        ended_at=starts + pd.Timedelta(hours=12), diel=np.where(fished % 2, "night", "day")
    )
    chance = efficiency[fished // PERIODS_A_WEEK]
    catches = pd.concat(
        pd.DataFrame({"period_id": ids, "origin": origin, "count": rng.binomial(n[fished], chance)})
        for origin, n in passing.items()
    )
    totals = {origin: int(fish.sum()) for origin, fish in passing.items()}
    truth = pd.DataFrame({"origin": [*totals, "all"], "quantity": "outmigrants"}).assign(
        sex="all", age="all", value=[*totals.values(), sum(totals.values())]
    )
    tables = {
        "trap_periods": periods,
        "trap_catches": catches[catches["count"] > 0].reset_index(drop=True),
        "trap_trials": _trials(design, efficiency, fished, rng),
        "simulated_truth": truth,
    }
    season = {"population": design.population, "year": design.year}
    return {name: rows.assign(**season)[[*season, *rows]] for name, rows in tables.items()}


def _first_sunday(brood_year: int) -> pd.Timestamp:
    new_year = pd.Timestamp(brood_year + 1, 1, 1)
    return new_year + pd.Timedelta(days=7 * (FIRST_WEEK - 1) - new_year.isoweekday() % 7)


def _bell(time: Floats, peak: float, spread: float) -> Floats:
    return np.exp(-0.5 * ((time - peak) / spread) ** 2)


def _noise(cv: float, size: int, rng: np.random.Generator) -> Floats:
    return rng.gamma(cv**-2, cv**2, size) if cv else np.ones(size)


def _passage(
    fish: int, timing: Floats, design: TrapDesign, rng: np.random.Generator
) -> NDArray[np.int64]:
    by_light = np.resize([1 - design.share_by_night, design.share_by_night], len(timing))
    weights = timing * by_light * _noise(design.passage_cv, len(timing), rng)
    return rng.multinomial(fish, weights / weights.sum())


def _weekly_efficiency(design: TrapDesign, rng: np.random.Generator) -> Floats:
    nearness_to_peak = _bell((np.arange(design.weeks) + 0.5) / design.weeks, 0.5, 0.14)
    trend = design.efficiency * design.peak_efficiency_ratio**nearness_to_peak
    return np.minimum(trend * _noise(design.weekly_efficiency_cv, design.weeks, rng), 1)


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
    days = pd.to_timedelta(nights[first[has_trial]] // 2, unit="D")
    chance = efficiency[weeks[has_trial]] * design.marked_survival
    return pd.DataFrame(
        {
            "released_on": (_first_sunday(design.year) + days).date,
            "released": design.released_per_trial,
            "recaptured": rng.binomial(design.released_per_trial, chance),
        }
    )
