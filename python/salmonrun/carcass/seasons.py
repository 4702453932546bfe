"""Frames that hold many seasons, taken apart by season."""

from dataclasses import fields
from typing import Any

import pandas as pd

from salmonrun.estimate import Estimate

Season = tuple[str, int]  # population and year
Row = dict[str, Any]


def rows_by_season(frame: pd.DataFrame) -> dict[Any, list[Row]]:
    """Plain rows, with None for null."""
    seasons: dict[Any, list[Row]] = {}
    for row in frame.astype(object).where(frame.notna(), None).to_dict("records"):
        seasons.setdefault((row["population"], row["year"]), []).append(row)
    return seasons


def frames_by_season(frame: pd.DataFrame, columns: list[str]) -> dict[Season, pd.DataFrame]:
    """These columns, in a fixed order of rows."""
    ordered = frame.sort_values(columns)
    groups = ordered[columns].groupby([ordered["population"], ordered["year"]])
    return {season: rows.reset_index(drop=True) for season, rows in groups}


def estimate_from(row: Row) -> Estimate:
    values: Row = {field.name: row[field.name] for field in fields(Estimate)}
    return Estimate(**values | {name: None for name, value in values.items() if pd.isna(value)})
