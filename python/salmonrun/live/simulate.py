"""A simulated run of live fish: past a weir or tower, tagged, and counted on the grounds."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from salmonrun.core.errors import UsageError

SEASON_DAYS = 90  # from 1 July
JACK_MAX_LENGTH_MM = 560
_DAYS_TO_THE_GROUNDS = 10


@dataclass(frozen=True)
class LiveDesign:
    """The run and its three surveys.

    `size_selectivity` is the rise in the log of both events' chances of capture for each 100 mm.
    The crew knows survey life and observer efficiency only to within their errors.
    """

    population: str = "Simulated River"
    year: int = 2020
    spawners: int = 2_000
    brood_share: float = 0.03
    missed_days: int = 3
    minutes_an_hour: int | None = None  # None for a weir that counts whole days
    marked_share: float = 0.2
    examined_share: float = 0.25
    jack_share: float = 0.15
    size_selectivity: float = 0.3
    female_selectivity: float = 1.0
    late_selectivity: float = 1.0
    tag_loss: float = 0.1
    survey_life_days: float = 12.0
    survey_life_se_days: float = 1.2
    observer_efficiency: float = 0.7
    observer_efficiency_se: float = 0.06
    count_cv: float = 0.15
    days_between_surveys: int = 7

    def __post_init__(self) -> None:
        if not 0 <= self.missed_days <= 30:
            raise UsageError("The weir may miss from 0 to 30 days.")
        if not (0 < self.marked_share <= 1 and 0 < self.examined_share <= 1):
            raise UsageError("The shares of live fish marked and examined must be above 0.")


def simulate(design: LiveDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The live subject's four tables, with simulated_truth."""
    run = Run(design, rng)
    factors = ("survey_life_days", "survey_life_se_days", "observer_efficiency")
    season = {name: getattr(design, name) for name in (*factors, "observer_efficiency_se")}
    season["brood_removed"] = int(run.is_brood.sum())
    if design.jack_share:
        season["jack_max_length_mm"] = JACK_MAX_LENGTH_MM
    jacks = int((~run.is_brood & (run.lengths <= JACK_MAX_LENGTH_MM)).sum())
    truth = {
        "age": ["all", "adult", "jack"],
        "value": [design.spawners, design.spawners - jacks, jacks],
    }
    tables = {
        "passage_counts": run.passage_counts(),
        "live_captures": run.captures(),
        "live_counts": run.stream_counts(),
        "live_seasons": pd.DataFrame([season]),
        "simulated_truth": pd.DataFrame(truth).assign(quantity="spawners", origin="all", sex="all"),
    }
    key = {"population": design.population, "year": design.year}
    return {name: rows.assign(**key)[[*key, *rows]] for name, rows in tables.items()}


class Run:
    """Fish come on a skewed curve, whose date shifts from year to year, and in pulses."""

    def __init__(self, design: LiveDesign, rng: np.random.Generator) -> None:
        self.design, self.rng = design, rng
        count = design.spawners + round(design.brood_share * design.spawners)
        days = np.arange(SEASON_DAYS)
        curve = np.exp(-0.5 * (np.log((days + 1) / rng.normal(35, 3)) / 0.22) ** 2)
        pulses = np.convolve(rng.normal(0, 0.3, SEASON_DAYS + 1), [1, 0.8], "valid")
        weights = curve * np.exp(pulses)
        self.arrivals = rng.choice(days, count, p=weights / weights.sum())
        self.is_brood = np.arange(count) >= design.spawners
        is_jack = rng.random(count) < design.jack_share
        self.is_female = ~is_jack & (rng.random(count) < 0.5)
        self.lengths = np.where(is_jack, rng.normal(460, 40, count), rng.normal(820, 90, count))
        self.lengths = self.lengths.clip(200, 1300).round()
        mean_life = self._about(design.survey_life_days, design.survey_life_se_days)
        self.on_grounds = self.arrivals + _DAYS_TO_THE_GROUNDS + rng.random(count)
        self.deaths = self.on_grounds + rng.gamma(8, mean_life / 8, count)

    def _about(self, value: float, se: float) -> float:
        return value * self.rng.lognormal(0, se / value)

    def _dates(self, days: ArrayLike) -> pd.Index:
        return pd.Timestamp(self.design.year, 7, 1) + pd.to_timedelta(np.floor(days), unit="D")

    def passage_counts(self) -> pd.DataFrame:
        """High water closes the count for some days in a row."""
        design, rng = self.design, self.rng
        flood = rng.integers(20, 50) + np.arange(design.missed_days)
        days = np.arange(SEASON_DAYS)
        daily = np.bincount(self.arrivals, minlength=SEASON_DAYS)
        if design.minutes_an_hour is None:
            rows = pd.DataFrame({"started_at": self._dates(days).date, "count": daily})
        else:
            diel = 1 + 0.7 * np.sin(np.arange(24) * np.pi / 12)
            hourly = rng.multinomial(daily, diel / diel.sum()).ravel()
            days, hours = days.repeat(24), np.tile(np.arange(24), SEASON_DAYS)
            rows = pd.DataFrame({"started_at": self._dates(days) + pd.to_timedelta(hours, "h")})
            rows["minutes_counted"] = design.minutes_an_hour
            rows["count"] = rng.binomial(hourly, design.minutes_an_hour / 60)
        return rows.assign(count=rows["count"].astype("Int64").mask(np.isin(days, flood)))

    def captures(self) -> pd.DataFrame:
        """Fish are marked as they arrive, and examined as carcasses, which measure 2% longer."""
        design, rng = self.design, self.rng
        liking = np.exp(design.size_selectivity * self.lengths / 100)
        liking *= np.where(self.is_female, design.female_selectivity, 1)
        liking *= np.where(self.arrivals > np.median(self.arrivals), design.late_selectivity, 1)
        is_marked, is_found = (
            rng.random(len(liking)) < share * liking / liking.mean()
            for share in (design.marked_share, design.examined_share)
        )
        tags = np.char.add("L", (np.arange(len(liking)) + 1).astype(str))
        sex = np.where(self.is_female, "female", "male")
        first = pd.DataFrame({"event": 1, "tag_id": tags, "sex": sex})
        first["captured_on"] = self._dates(self.arrivals).date
        first["fork_length_mm"] = self.lengths
        second = first.assign(event=2, captured_on=self._dates(self.deaths).date)
        second["tag_id"] = np.where(rng.random(len(tags)) < design.tag_loss, "lost", tags)
        second["tag_id"] = second["tag_id"].where(is_marked)
        second["fork_length_mm"] = (1.02 * self.lengths + rng.normal(0, 8, len(tags))).round()
        first["fate"] = pd.Series("brood", first.index).where(self.is_brood)
        return pd.concat([first[is_marked], second[is_found & ~self.is_brood]], ignore_index=True)

    def stream_counts(self) -> pd.DataFrame:
        design, rng = self.design, self.rng
        gap = design.days_between_surveys
        days = np.arange(18 + rng.integers(gap), SEASON_DAYS + 10, gap) + 0.5
        is_there = (self.on_grounds <= days[:, None]) & (days[:, None] < self.deaths)
        efficiency = self._about(design.observer_efficiency, design.observer_efficiency_se)
        visibility = rng.gamma(design.count_cv**-2, design.count_cv**2, len(days))
        counts = rng.poisson((is_there & ~self.is_brood).sum(axis=1) * efficiency * visibility)
        return pd.DataFrame({"surveyed_on": self._dates(days).date, "count": counts})
