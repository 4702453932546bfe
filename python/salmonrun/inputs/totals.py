"""A total that was entered beside its parts, and so would count twice."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from salmonrun.core.findings import Finding
from salmonrun.core.spelling import listing
from salmonrun.inputs import limits
from salmonrun.inputs.declaration import Table
from salmonrun.inputs.grid import Integers, Mask
from salmonrun.inputs.records import row_ids

_WHOLE = r"(?i)^(all|both|combined|whole|entire|overall|sum)\b|total|combined$"
# One week's 2 of unknown sex may well equal its 1 female and 1 male. One week's 30 will not.
_TOO_LARGE_FOR_CHANCE = 20
_FEWEST_ALIKE = 3


def totals_beside_parts(table: Table, rows: pa.Table) -> Iterator[Finding]:
    """Rows that lack a sex, reach or the like, and equal the sum of the rows that have one."""
    if not table.counted or not table.split_by or not len(rows):
        return
    season = [table.names[0], "year"]
    counts = rows[table.counted].fill_null(0).to_numpy().astype(float)
    could_be = counts > (0 if table.key else 1)
    for name in table.one_if_given if could_be.any() else ():
        could_be &= rows[name].is_null().to_numpy()
    if not could_be.any():
        return
    lacks = {name: _lacks(rows[name]) for name in table.split_by}
    lacks = {name: is_lacking for name, is_lacking in lacks.items() if not is_lacking.all()}
    seasons, reasons = row_ids(rows, season), dict[int, str]()
    for names in dict.fromkeys([*((name,) for name in lacks), tuple(lacks)]) if lacks else ():
        is_whole = np.logical_and.reduce([lacks[name] for name in names])
        if (could_be & is_whole).any():
            others = [name for name in lacks if name not in names]
            groups = row_ids(rows, [*season, *table.split_within, *others])
            reason = f"has no {listing(names, 'or')} of its own, and equals those with one"
            for row in _matches(
                counts, could_be & is_whole, ~is_whole, groups, seasons, bool(table.key)
            ):
                reasons.setdefault(row, f"{reason}{_within(table, rows, row)} together")
    for row in _season_totals(table, rows, counts, could_be, season):
        reasons.setdefault(row, "equals all the season's other rows together")
    for row in sorted(reasons)[: limits.MAX_FINDINGS_OF_A_KIND]:
        (found,) = rows.slice(row, 1).to_pylist()
        message = f"This row {reasons[row]}. It is added to them; delete it if it is their total."
        place = table.name, found["input_file"], found["input_line"], table.counted
        value = f"{counts[row]:.15g}"
        yield Finding(
            "warning", "total_counted_as_fish", message, *place, value, *map(found.get, season)
        )


def _lacks(column: pa.ChunkedArray) -> Mask:
    if not pa.types.is_string(column.type):
        return column.is_null().to_numpy()
    names = column.unique()
    whole = names.filter(pc.match_substring_regex(names, _WHOLE).fill_null(True))
    return pc.is_in(column, whole).to_numpy()


def _within(table: Table, rows: pa.Table, row: int) -> str:
    name = table.split_within[0]
    value = rows[name][row].as_py()
    return (
        ""
        if value is None
        else f" of {re.sub('_id$|^.*_on$', '', name)} {value}".replace("  ", " ")
    )


def _matches(
    counts: np.ndarray,
    could_be: Mask,
    is_part: Mask,
    groups: Integers,
    seasons: Integers,
    is_tally: bool,
) -> list[int]:
    """A match must be too large for chance, or be how most such rows of its season are."""
    sums = np.bincount(groups, counts * is_part)[groups]
    parts = np.bincount(groups, is_part & (counts > 0))[groups]
    could_be = could_be & (parts > 0)
    is_equal = could_be & np.isclose(counts, sums, rtol=1e-9)
    candidates, equal, of_several = (
        np.bincount(seasons, rows)[seasons] for rows in (could_be, is_equal, is_equal & (parts > 1))
    )
    fish = np.bincount(seasons, counts * is_equal)[seasons]
    is_large = fish >= _TOO_LARGE_FOR_CHANCE
    is_usual = (equal > candidates / 2) & ((of_several > 0) | (equal >= _FEWEST_ALIKE))
    is_usual &= is_large | (equal == candidates) & (of_several > (0 if is_tally else 1))
    # Among rows of fish, a day's chopped carcasses are often about as many as its tagged ones.
    is_large = is_tally & (parts > 1) & (counts >= _TOO_LARGE_FOR_CHANCE * np.sqrt(candidates))
    return np.flatnonzero(is_equal & (is_usual | is_large))[
        : limits.MAX_FINDINGS_OF_A_KIND
    ].tolist()


def _season_totals(
    table: Table, rows: pa.Table, counts: np.ndarray, could_be: Mask, season: Sequence[str]
) -> list[int]:
    """A season's total, or a reach's, under the date of the last survey or of none."""
    if table.counted_by not in table.date_columns or table.key:
        return []
    found = []
    days = rows[table.counted_by].cast(pa.int32()).fill_null(10**6).to_numpy()
    for names in (season, [*season, "reach"]):
        groups = row_ids(rows, names)
        is_half = could_be & (2 * counts == np.bincount(groups, counts)[groups])
        if is_half.any():
            is_last = days == pd.Series(days).groupby(groups).transform("max").to_numpy()
            has_parts = np.bincount(groups, counts > 0)[groups] > _FEWEST_ALIKE
            is_large = counts >= _TOO_LARGE_FOR_CHANCE
            is_dated = (days < 10**6) | ("reach" not in names)
            found += np.flatnonzero(is_half & is_last & has_parts & is_large & is_dated).tolist()
    return found
