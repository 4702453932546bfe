"""A simulated season of redd surveys, with its true number of spawners."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from salmonrun.core.errors import UsageError
from salmonrun.core.rows import Floats

SEASON_DAYS = 126  # from 15 August, long enough for the last redds to fade
WALKED, FLOWN, ABOVE_FALLS = "Tributary", "Mainstem", "Above the falls"
BELOW_TRAP = "Below the trap"


@dataclass(frozen=True)
class ReddDesign:
    """The run and its surveys. The crew knows the two factors only to within their errors."""

    population: str = "Simulated River"
    year: int = 2020
    spawners: int = 2_000
    share_above_falls: float = 0.1
    share_flown: float = 0.4
    share_below_trap: float = 0.0
    spawners_per_redd: float = 2.5
    spawners_per_redd_se: float = 0.2
    redd_life_days: float = 21.0
    redd_life_se_days: float = 2.0
    days_between_walks: int = 7
    days_between_flights: int = 14
    share_of_redds_detectable: float = 1.0

    def __post_init__(self) -> None:
        shares = (self.share_above_falls, self.share_flown, self.share_below_trap)
        if min(shares) < 0 or sum(shares) > 1 or not 0 <= self.share_of_redds_detectable <= 1:
            raise UsageError("Shares must be from 0 to 1, and the reaches' add up to 1 at most.")
        if min(self.spawners, self.spawners_per_redd_se, self.redd_life_se_days) < 0:
            raise UsageError("Spawners and standard errors cannot be negative.")
        gaps = (self.days_between_walks, self.days_between_flights)
        if min(self.spawners_per_redd, self.redd_life_days, *gaps) < 1:
            raise UsageError("Spawners per redd, redd life and survey gaps must be at least 1.")


def simulate(design: ReddDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The redd subject's four tables, with reaches and simulated_truth."""
    shares = [design.share_above_falls, design.share_flown, design.share_below_trap]
    passed, flown, below, walked = rng.multinomial(design.spawners, [*shares, 0])
    per_redd = _about(design.spawners_per_redd, design.spawners_per_redd_se, rng)
    mean_life = _about(design.redd_life_days, design.redd_life_se_days, rng)

    def redds_of(spawners: int) -> Floats:
        count = rng.binomial(round(spawners / per_redd), design.share_of_redds_detectable)
        built = 14 + 63 * np.sort(rng.beta(3, 3, count))
        return np.array([built, built + mean_life * rng.uniform(0.7, 1.3, count)])

    walks = [_walk(design, WALKED, redds_of(walked))]
    if below:
        walks.append(_walk(design, BELOW_TRAP, redds_of(below)))
    factors = ("spawners_per_redd", "spawners_per_redd_se", "redd_life_days", "redd_life_se_days")
    truth = {"quantity": ["spawners", "spawners_above_trap"], "origin": "all", "sex": "all"}
    tables = {
        "redds": pd.concat(walks, ignore_index=True),
        "aerial_redd_counts": _fly(design, redds_of(flown)),
        "barrier_counts": pd.DataFrame({"reach": [ABOVE_FALLS], "fish_passed": passed}),
        "redd_seasons": pd.DataFrame([{name: getattr(design, name) for name in factors}]),
        "simulated_truth": pd.DataFrame(truth).assign(
            age="all", value=[design.spawners, design.spawners - below]
        ),
    }
    season = {"population": design.population, "year": design.year}
    reaches = pd.DataFrame(
        {"population": design.population, "reach": [WALKED, FLOWN, ABOVE_FALLS, BELOW_TRAP]}
    )
    return {name: rows.assign(**season)[[*season, *rows]] for name, rows in tables.items()} | {
        "reaches": reaches.assign(is_above_trap=reaches["reach"] != BELOW_TRAP)
    }


def _about(value: float, se: float, rng: np.random.Generator) -> float:
    return value * rng.lognormal(0, se / value)


def _surveys(design: ReddDesign, redds: Floats, gap_days: int) -> tuple[pd.Index, Floats]:
    """The survey dates, and which redds (rows) can be seen on which of them (columns)."""
    days = np.arange(0, SEASON_DAYS + 1, gap_days)
    dates = pd.Timestamp(design.year, 8, 15) + pd.to_timedelta(days, unit="D")
    built, faded = redds[:, :, None]
    return pd.Index(dates.date), (built <= days) & (days < faded)


def _walk(design: ReddDesign, reach: str, redds: Floats) -> pd.DataFrame:
    dates, is_visible = _surveys(design, redds, design.days_between_walks)
    visit, redd = np.nonzero(is_visible.T)
    ids = [f"{reach[0]}{number + 1}" for number in redd]
    return pd.DataFrame({"surveyed_on": dates[visit], "redd_id": ids, "reach": reach})


def _fly(design: ReddDesign, redds: Floats) -> pd.DataFrame:
    dates, is_visible = _surveys(design, redds, design.days_between_flights)
    return pd.DataFrame({"reach": FLOWN, "surveyed_on": dates, "visible_redds": is_visible.sum(0)})
