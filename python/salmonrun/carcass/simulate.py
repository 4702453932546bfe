"""Simulated carcass surveys with a known truth.

Fish die all season. Each carcass decays, and vanishes after an exponential time. A weekly crew
finds some of those present, tags the sound ones that have an adipose fin, and chops the rest.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit, ndtr, ndtri

from salmonrun.carcass.weekly import CHOPPED, LEFT, UNSEEN
from salmonrun.core.errors import UsageError

AGES = np.array([2, 3, 4, 5])
AGE_SHARES = np.array([0.12, 0.43, 0.40, 0.05])
MEAN_LENGTH_MM = np.array([520, 720, 830, 900])
FEMALE_SHARES = np.array([0.02, 0.55, 0.60, 0.50])
JACK_MAX_LENGTH_MM = 610
EGGS_PER_FEMALE = 3634
PARTLY_SPAWNED_SHARE = 0.04
VALIDATED_PER_AGE = 100
REACH_KM = np.array([1.5, 3.0, 4.0, 6.5])
REACH_SHARES = np.array([0.3, 0.35, 0.2, 0.15])


@dataclass(frozen=True)
class CarcassDesign:
    population: str = "Simulated River"
    year: int = 2024
    spawners: int = 5000
    weeks: int = 13
    capture_rate: float = 0.45  # chance that a survey finds a carcass that is there
    persistence: float = 0.7  # chance that a carcass is still there a week later
    weeks_to_rot: float = 1.0  # mean time from death until it is too rotten to tag
    capture_sd: float = 0.0  # spread of the weekly capture rate, on the logit scale
    size_effect: float = 0.0  # rise in the logit of capture for each 100 mm of length
    missed_week: int | None = None  # counted from 1
    chop_rate: float = 1.0  # chance that a recovered carcass is chopped
    unreadable_rate: float = 0.0  # chance that a recovered tag cannot be read
    hatchery_fraction: float = 0.3
    clip_rate: float = 0.25
    prespawn_mortality: float = 0.08
    misread_rate: float = 0.08  # chance that a scale is read a year out

    def __post_init__(self) -> None:
        if self.spawners < 1 or not 4 <= self.weeks <= 52:
            raise UsageError("A simulated carcass survey needs a spawner and 4 to 52 weeks.")
        if not (0 < self.capture_rate < 1 and 0 < self.persistence < 1):
            raise UsageError("The capture rate and persistence must lie between 0 and 1.")
        if self.missed_week is not None and not 1 <= self.missed_week <= self.weeks:
            raise UsageError(f"The missed week must be from 1 to {self.weeks}.")

    @property
    def surveyed_weeks(self) -> NDArray[np.int64]:
        return np.array([week for week in range(1, self.weeks + 1) if week != self.missed_week])


def simulate(design: CarcassDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """One season's input tables, and `simulated_truth`."""
    fish = draw_fish(design, rng)
    histories = draw_histories(design, fish, rng)
    carcasses, recoveries = _field_records(design, fish, histories, rng)
    season = {
        "jack_max_length_mm": [JACK_MAX_LENGTH_MM],
        "eggs_per_female": EGGS_PER_FEMALE,
        "hatchery_clip_rate": design.clip_rate or np.nan,
    }
    tables = {
        "carcasses": carcasses,
        "carcass_recoveries": recoveries,
        "carcass_seasons": pd.DataFrame(season),
        "scale_validations": draw_validations(design, rng),
        "simulated_truth": true_values(fish),
        "reaches": pd.DataFrame({"reach": _reach_names(), "length_km": REACH_KM}),
    }
    for name, table in tables.items():
        if name != "reaches":
            table.insert(0, "year", design.year)
        table.insert(0, "population", design.population)
    return tables


def draw_fish(design: CarcassDesign, rng: np.random.Generator) -> pd.DataFrame:
    """A row per spawner. Times are in weeks, and survey k is at time k."""
    size = design.spawners
    age = rng.choice(len(AGES), size, p=AGE_SHARES)
    # Deaths follow a bell from the week before the first survey to the last survey but one.
    progress = 0.5 + ndtri(rng.uniform(ndtr(-3), ndtr(3), size)) / 6
    died = progress * (design.weeks - 1)
    is_hatchery = rng.random(size) < design.hatchery_fraction
    # Early fish are the likeliest to die unspawned.
    is_unspawned = rng.random(size) < 2 * design.prespawn_mortality * (1 - progress)
    is_partly_spawned = rng.random(size) < PARTLY_SPAWNED_SHARE
    return pd.DataFrame(
        {
            "age": AGES[age],
            "read_age": _read_scales(AGES[age], design.misread_rate, rng),
            "is_female": rng.random(size) < FEMALE_SHARES[age],
            "fork_length_mm": rng.normal(MEAN_LENGTH_MM[age], 45).round(),
            "is_hatchery": is_hatchery,
            "is_ad_clipped": is_hatchery & (rng.random(size) < design.clip_rate),
            "eggs_laid_share": np.select([is_unspawned, is_partly_spawned], [0, 0.5], 1),
            "reach": rng.choice(len(REACH_KM), size, p=REACH_SHARES),
            "died": died,
            "rotten": died + rng.gamma(4, design.weeks_to_rot / 4, size),
            "vanished": died + rng.exponential(-1 / np.log(design.persistence), size),
        }
    )


def draw_histories(
    design: CarcassDesign, fish: pd.DataFrame, rng: np.random.Generator
) -> NDArray[np.int8]:
    """A row per spawner and a column per surveyed week: 0 unseen, 1 left tagged, 2 chopped."""
    died, rotten, gone = fish[["died", "rotten", "vanished"]].to_numpy(copy=True).T
    lengths, is_clipped = fish["fork_length_mm"].to_numpy(), fish["is_ad_clipped"].to_numpy()
    ease = logit(design.capture_rate) + design.size_effect * (lengths - lengths.mean()) / 100
    histories = np.full((len(fish), len(design.surveyed_weeks)), UNSEEN, np.int8)
    has_tag = np.zeros(len(fish), bool)
    for column, week in enumerate(design.surveyed_weeks):
        present = np.flatnonzero((died <= week) & (week < gone))
        rate = expit(ease[present] + rng.normal(0, design.capture_sd))
        found = present[rng.random(len(present)) < rate]
        can_be_tagged = (week < rotten[found]) & ~is_clipped[found]
        is_spared = rng.random(len(found)) >= design.chop_rate
        is_left = np.where(has_tag[found], is_spared, can_be_tagged)
        histories[found, column] = np.where(is_left, LEFT, CHOPPED)
        has_tag[found] = True
        gone[found[~is_left]] = week
    return histories


def draw_validations(design: CarcassDesign, rng: np.random.Generator) -> pd.DataFrame:
    known = np.repeat(AGES, VALIDATED_PER_AGE)
    pairs = {"known_age": known, "read_age": _read_scales(known, design.misread_rate, rng)}
    return pd.DataFrame(pairs).value_counts().sort_index().reset_index()


def true_values(fish: pd.DataFrame) -> pd.DataFrame:
    is_adult, is_hatchery = fish["age"] > AGES[0], fish["is_hatchery"]
    laid = fish["eggs_laid_share"][is_adult & fish["is_female"]]
    rows = [
        ("spawners", "all", "all", "all", len(fish)),
        ("spawners", "hatchery", "all", "all", is_hatchery.sum()),
        ("spawners", "natural", "all", "all", (~is_hatchery).sum()),
        *(("spawners", "all", "all", str(age), (fish["age"] == age).sum()) for age in AGES),
        ("spawners", "all", "all", "jack", (~is_adult).sum()),
        ("spawners", "all", "all", "adult", is_adult.sum()),
        ("spawners", "all", "female", "adult", len(laid)),
        ("spawners", "all", "male", "adult", is_adult.sum() - len(laid)),
        ("hatchery_fraction", "all", "all", "all", is_hatchery.mean()),
        ("prespawn_mortality", "all", "all", "all", (laid == 0).mean()),
        ("eggs", "all", "all", "all", EGGS_PER_FEMALE * laid.sum()),
    ]
    return pd.DataFrame(rows, columns=["quantity", "origin", "sex", "age", "value"]).dropna()


def _read_scales(
    ages: NDArray[np.int64], misread_rate: float, rng: np.random.Generator
) -> NDArray[np.int64]:
    chances = [misread_rate / 2, 1 - misread_rate, misread_rate / 2]
    return np.clip(ages + rng.choice([-1, 0, 1], len(ages), p=chances), AGES[0], AGES[-1])


def _reach_names() -> NDArray[np.str_]:
    return np.arange(1, len(REACH_KM) + 1).astype(str)


def _field_records(
    design: CarcassDesign, fish: pd.DataFrame, histories: NDArray[np.int8], rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The crew's sheets: `carcasses` and `carcass_recoveries`."""
    column, index = np.nonzero(histories.T)
    seen = fish.iloc[index].reset_index(drop=True)
    is_first = ~pd.Index(index).duplicated()
    first_day = np.busday_offset(f"{design.year}-10-01", 0, roll="forward", weekmask="Tue")
    days = first_day + 7 * (design.surveyed_weeks - 1)
    sheet = pd.DataFrame(
        {
            "surveyed_on": days[column],
            "tag_id": pd.Series(index + 1).astype("str"),
            "reach": _reach_names()[seen["reach"]],
        }
    )
    is_chopped = histories[index, column] == CHOPPED
    carcasses = pd.concat([sheet, _observations(seen, design.surveyed_weeks[column])], axis=1)
    carcasses = carcasses.assign(tag_id=sheet["tag_id"].mask(is_chopped), count=1)[is_first]
    empty_days = np.delete(days, column[is_first])
    carcasses = pd.concat([carcasses, pd.DataFrame({"surveyed_on": empty_days, "count": 0})])
    is_unreadable = rng.random(len(sheet)) < design.unreadable_rate
    recoveries = sheet.assign(
        tag_id=sheet["tag_id"].mask(is_unreadable, "unreadable"), is_chopped=is_chopped
    )
    return carcasses.reset_index(drop=True), recoveries[~is_first].reset_index(drop=True)


def _observations(seen: pd.DataFrame, week: NDArray[np.int64]) -> pd.DataFrame:
    """What the crew writes down at first sight, which for a rotten carcass is its condition."""
    decay = (week - seen["died"]) / (seen["rotten"] - seen["died"])
    statuses = {1: "spawned", 0.5: "partly_spawned", 0: "unspawned"}
    observations = pd.DataFrame(
        {
            "sex": seen["is_female"].map({True: "female", False: "male"}),
            "fork_length_mm": seen["fork_length_mm"],
            "spawn_status": seen["eggs_laid_share"].map(statuses).where(seen["is_female"]),
            "is_ad_clipped": seen["is_ad_clipped"].astype("boolean"),
            "scale_age": seen["read_age"].astype("Int64"),
        }
    )
    condition = np.select([decay < 0.5, decay < 1], ["fresh", "decayed"], "rotten")
    return observations[decay < 1].reindex(seen.index).assign(condition=condition)
