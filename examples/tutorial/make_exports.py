"""Write the tutorial's simulated sheets again: python examples/tutorial/make_exports.py"""

from pathlib import Path

import numpy as np
import pandas as pd

from salmonrun.carcass.simulate import CarcassDesign, simulate

HERE = Path(__file__).parent
SEASONS = {"export": (2023, 700), "next-season": (2024, 500)}
REACHES = {"1": "Mouth", "2": "Bridge", "3": "Canyon", "4": "Falls"}


def sheet(rows: pd.DataFrame) -> pd.DataFrame:
    days = pd.to_datetime(rows.surveyed_on)
    dates = [f"{day.month}/{day.day}/{day.year}" for day in days]
    return pd.DataFrame({"Date": dates, "Reach": rows.reach.map(REACHES), "Tag": rows.tag_id})


for folder, (year, spawners) in SEASONS.items():
    design = CarcassDesign(population="Bear Creek", year=year, spawners=spawners)
    tables = simulate(design, np.random.default_rng(year))
    fish, seen_again = tables["carcasses"], tables["carcass_recoveries"]
    carcasses = sheet(fish).assign(
        **{
            "Count": fish["count"],
            "Sex": fish.sex.str[0].str.upper(),
            "FL (cm)": fish.fork_length_mm / 10,
            "Ad clip": fish.is_ad_clipped.map({True: "Y", False: "N"}),
            "Crew": "simulated",
        }
    )
    if folder == "export":  # the slip that the tutorial mends
        carcasses.loc[carcasses.index[carcasses.Sex == "F"][3], "Sex"] = "FF"
    recoveries = sheet(seen_again).assign(
        Chopped=seen_again.is_chopped.map({True: "Y", False: "N"}), Crew="simulated"
    )
    for name, rows in {"Carcass survey": carcasses, "Tag recoveries": recoveries}.items():
        rows.to_csv(HERE / folder / f"{name} {year}.csv", index=False, lineterminator="\n")
