"""A simulated season as the open model's counts, without a build: what the SQL tallies give."""

import numpy as np
import pandas as pd

from salmonrun.carcass.open_model.classes import ClassCounts
from salmonrun.carcass.open_model.tags import TagLoss
from salmonrun.carcass.simulate import AGES, JACK_MAX_LENGTH_MM
from salmonrun.carcass.simulate_river import CarcassDesign


def labelled(fish: pd.DataFrame) -> pd.DataFrame:
    """Each fish's sex, size class and length, as a crew would write them."""
    return pd.DataFrame(
        {
            "sex": np.where(fish["is_female"], "female", "male"),
            "size_class": np.where(fish["fork_length_mm"] <= JACK_MAX_LENGTH_MM, "jack", "adult"),
            "fork_length_mm": fish["fork_length_mm"],
        },
        dtype=object,
    )


def class_counts(design: CarcassDesign, fish: pd.DataFrame, sightings: pd.DataFrame) -> ClassCounts:
    weeks = design.surveyed_weeks
    one_in = np.where(np.isin(weeks, design.subsampled_weeks), design.handled_one_in, 1.0)
    return ClassCounts.from_rows(class_rows(design, fish, sightings), weeks, one_in)


def class_rows(design: CarcassDesign, fish: pd.DataFrame, sightings: pd.DataFrame) -> pd.DataFrame:
    """As `int_carcass_classes`, with a row for each sighting."""
    weeks = design.surveyed_weeks
    who, survey = sightings["fish"].to_numpy(), sightings["survey"].to_numpy()
    is_first, is_left = sightings["is_first"].to_numpy(), sightings["is_left"].to_numpy()
    is_rotten = is_first & (weeks[survey] >= fish["rotten"].to_numpy()[who])
    wait = sightings.groupby("record")["survey"].shift(-1).to_numpy() - survey
    rows = labelled(fish).iloc[who].reset_index(drop=True)
    rows[is_rotten] = None
    counts = {
        "week": weeks[survey],
        "captured": is_first,
        "rotten": is_rotten,
        "tagged": is_first & is_left,
        "double_tagged": is_first & is_left & (sightings["tags_applied"].to_numpy() == 2),
        "released": is_left,
        "resighted": ~is_first,
        "seen_later": wait > 0,
        "seen_next": wait == 1,
        "released_again": is_left & ~is_first,
        "again_seen_later": (wait > 0) & ~is_first,
    }
    return pd.concat([rows, pd.DataFrame(counts)], axis=1)


def tag_loss(sightings: pd.DataFrame) -> TagLoss:
    """From the first recoveries of carcasses that were given two tags, if there are any."""
    again = sightings[~sightings["is_first"] & (sightings["tags_applied"] == 2)]
    found = again.drop_duplicates("record")["tags_found"]
    if found.empty:
        return TagLoss()
    return TagLoss.from_double_tags((found == 2).sum(), (found == 1).sum())


def sampled_fish(
    design: CarcassDesign, fish: pd.DataFrame, sightings: pd.DataFrame
) -> pd.DataFrame:
    """A row for each first sight of a carcass that was not yet rotten."""
    first = sightings[sightings["is_first"]]
    seen = fish.iloc[first["fish"]].reset_index(drop=True)
    return seen[design.surveyed_weeks[first["survey"]] < seen["rotten"]]


def traits(sample: pd.DataFrame) -> pd.DataFrame:
    """As `int_carcass_traits`, with a row for each fish and trait."""
    labels = labelled(sample).assign(count=1)
    levels = {
        "size": labels["size_class"],
        "sex": labels["sex"].where(labels["size_class"] == "adult"),
        "clip": sample["is_ad_clipped"].map({True: "true", False: "false"}),
        "age": sample["read_age"].astype(str),
        "age_group": (sample["read_age"] <= AGES[0]).map({True: "jack", False: "adult"}),
    }
    rows = [labels.assign(trait=trait, level=level) for trait, level in levels.items()]
    return pd.concat(rows, ignore_index=True).dropna(subset="level")
