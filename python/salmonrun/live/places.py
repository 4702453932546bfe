"""Sites and reaches that other years have, and a season lacks."""

from collections.abc import Iterable

from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.rows import Row, group_rows

# Places that hold no more than this share of the fish in other years are only a note.
_MINOR_SHARE = 0.1


def missing_places(rows: Iterable[Row], place: str, count: str) -> dict[int, Cautions]:
    """By year, from one population's counts. `place` and `count` name their columns."""
    fish: dict[int, dict[str | None, float]] = {}
    for (year, name), own in group_rows(rows, ("year", place)).items():
        fish.setdefault(year, {})[name] = max(sum(row[count] or 0 for row in own), 0)
    doubts = {}
    for year, own_places in fish.items():
        # A year that lacks one of this year's places divides the river differently.
        fuller = [places for places in fish.values() if places.keys() > own_places.keys()]
        if 2 * len(fuller) < len(fish) - 1 or not fuller:
            continue
        lacking = {name for places in fuller for name in places} - own_places.keys()
        held = sum(places.get(name, 0) for places in fuller for name in lacking)
        share = held / max(sum(sum(places.values()) for places in fuller), 1)
        names = ", ".join(sorted(name or "(unnamed)" for name in lacking))
        doubts[year] = caution(
            f"{place}_not_counted",
            "may_run_low" if share > _MINOR_SHARE else "note",
            f"It has no counts for {place} {names}, where other years saw {share:.0%} of their "
            "fish. Add counts of 0 if none could be there.",
        )
    return doubts
