"""Simulated carcass surveys with a known truth.

Fish die all season, and each carcass decays. This draws the fish and writes the crew's sheets.
What the river and the crew do in between is in simulate_river.py.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from salmonrun.carcass.simulate_river import (
    CarcassDesign,
    draw_losses,
    draw_sightings,
    histories_of,
)

__all__ = ["CarcassDesign", "simulate"]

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


def simulate(design: CarcassDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """One season's input tables, and `simulated_truth`."""
    fish = draw_fish(design, rng)
    carcasses, recoveries = field_records(design, fish, draw_sightings(design, fish, rng), rng)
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
    if design.subsampled_weeks:
        tables["carcass_subsampling"] = _subsampling(design)
    for name, table in tables.items():
        if name != "reaches":
            table.insert(0, "year", design.year)
        table.insert(0, "population", design.population)
    return tables


def draw_fish(design: CarcassDesign, rng: np.random.Generator) -> pd.DataFrame:
    """A row per spawner. Times are in weeks, and survey k is at time k."""
    size = design.spawners
    adult_shares = AGE_SHARES[1:] * (1 - design.jack_share) / (1 - AGE_SHARES[0])
    age = rng.choice(len(AGES), size, p=[design.jack_share, *adult_shares])
    # Deaths follow a bell from the week before the first survey to the last survey but one.
    progress = 0.5 + ndtri(rng.uniform(ndtr(-3), ndtr(3), size)) / 6
    died = progress * (design.weeks - 1)
    hatchery_share = design.hatchery_fraction + design.extra_hatchery_jacks * (age == 0)
    is_hatchery = rng.random(size) < hatchery_share
    # Early fish are the likeliest to die unspawned.
    is_unspawned = rng.random(size) < 2 * design.prespawn_mortality * (1 - progress)
    is_partly_spawned = rng.random(size) < PARTLY_SPAWNED_SHARE
    fish = pd.DataFrame(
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
        }
    )
    return fish.assign(vanished=draw_losses(design, fish, rng))


def draw_histories(
    design: CarcassDesign, fish: pd.DataFrame, rng: np.random.Generator
) -> NDArray[np.int8]:
    return histories_of(design, len(fish), draw_sightings(design, fish, rng))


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


def field_records(
    design: CarcassDesign, fish: pd.DataFrame, sightings: pd.DataFrame, rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The crew's sheets: `carcasses` and `carcass_recoveries`."""
    column, is_first = sightings["survey"].to_numpy(), sightings["is_first"].to_numpy()
    seen = fish.iloc[sightings["fish"]].reset_index(drop=True)
    days = _first_day(design) + 7 * (design.surveyed_weeks - 1)
    sheet = pd.DataFrame(
        {
            "surveyed_on": days[column],
            "tag_id": (sightings["record"] + 1).astype("str"),
            "reach": _reach_names()[seen["reach"]],
        }
    )
    is_chopped = ~sightings["is_left"]
    carcasses = pd.concat([sheet, observations(seen, design.surveyed_weeks[column])], axis=1)
    carcasses = carcasses.assign(tag_id=sheet["tag_id"].mask(is_chopped), count=1)
    is_unreadable = rng.random(len(sheet)) < design.unreadable_rate
    recoveries = sheet.assign(
        tag_id=sheet["tag_id"].mask(is_unreadable, "unreadable"), is_chopped=is_chopped
    )
    if design.double_tag_share:
        carcasses["tags_applied"] = sightings["tags_applied"].astype("Int64").mask(is_chopped)
        recoveries["tags_found"] = sightings["tags_found"]
    empty_days = pd.DataFrame({"surveyed_on": np.delete(days, column[is_first]), "count": 0})
    carcasses = pd.concat([carcasses[is_first], empty_days])
    return carcasses.reset_index(drop=True), recoveries[~is_first].reset_index(drop=True)


def _first_day(design: CarcassDesign) -> np.datetime64:
    return np.busday_offset(f"{design.year}-10-01", 0, roll="forward", weekmask="Tue")


def _subsampling(design: CarcassDesign) -> pd.DataFrame:
    """Its weeks are those of the calendar, which run from Sunday."""
    new_year = np.datetime64(f"{design.year}-01-01")
    sunday = np.busday_offset(new_year, 0, roll="backward", weekmask="Sun")
    weeks_before = (_first_day(design) - sunday).astype(int) // 7
    weeks = weeks_before + np.array(design.subsampled_weeks)
    return pd.DataFrame({"week": weeks, "handled_one_in": design.handled_one_in})


def observations(seen: pd.DataFrame, week: NDArray[np.int64]) -> pd.DataFrame:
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
