"""Genotypes in; rows of the samples that a screen finds out."""

from collections.abc import Iterator

import pandas as pd

from salmonrun.core.rows import Row
from salmonrun.screening.duplicates import find_duplicates
from salmonrun.settings.genetics import GeneticsSettings


def duplicate_rows(genotypes: pd.DataFrame, settings: GeneticsSettings) -> Iterator[Row]:
    """From calls that each have their season and its panel_loci."""
    if not settings.exclude_duplicates:
        return
    for (population, _), season in genotypes.groupby(["population", "year"]):
        panel_loci = int(season["panel_loci"].min())
        found = find_duplicates(season, settings.duplicate_share_alike, panel_loci)
        yield from found.assign(population=population).to_dict("records")
