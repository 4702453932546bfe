"""The live tallies in; rows of days, strata, reaches and `estimates` out."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from salmonrun.core.rows import Row, group_rows
from salmonrun.live.passage_rows import barrier_rows, passage_rows
from salmonrun.live.places import missing_places
from salmonrun.live.stream_rows import stream_rows
from salmonrun.live.tagging_rows import tagging_rows
from salmonrun.settings.live import LiveSettings

SEASON = ("population", "year")


def live_tables(
    *,
    shifts: Sequence[Row] = (),
    fish: Sequence[Row] = (),
    surveys: Sequence[Row] = (),
    seasons: Sequence[Row] = (),
    barriers: Sequence[Row] = (),
    surveyed_otherwise: Collection[str] = (),
    settings: LiveSettings,
    seed: int,
) -> defaultdict[str, list[Row]]:
    """From the rows of int_live_shifts, live_tagging_fish, live_counts and live_seasons.

    `barriers` are the rows of redd_summary for rivers with no redds, and `surveyed_otherwise` names
    the populations that have a carcass, genetic or reported estimate.
    """
    stated: defaultdict[tuple[str, int], dict[str | None, Row]] = defaultdict(dict)
    for row in seasons:
        stated[row["population"], row["year"]][row["reach"]] = row
    whole = {season: rows.get(None, {}) for season, rows in stated.items()}

    def rows() -> Iterator[tuple[str, Row]]:
        for (population,), own in sorted(group_rows(shifts, ["population"]).items()):
            years = {year: row for (name, year), row in whole.items() if name == population}
            yield from passage_rows(own, years, settings, seed)
        for season, own in sorted(group_rows(fish, SEASON).items()):
            yield from tagging_rows(own, whole.get(season, {}), settings, seed)
        for (population,), every_year in sorted(group_rows(surveys, ["population"]).items()):
            lacking = missing_places(every_year, "reach", "count")
            for (year,), own in sorted(group_rows(every_year, ["year"]).items()):
                yield from stream_rows(own, stated[population, year], settings, lacking.get(year))
        others = {row["population"] for row in (*shifts, *fish, *surveys)} | {*surveyed_otherwise}
        for row in barriers:
            season = row["population"], row["year"]
            yield from barrier_rows(row, whole.get(season, {}), row["population"] in others)

    tables: defaultdict[str, list[Row]] = defaultdict(list)
    for name, row in rows():
        tables[name].append(row)
    return tables
