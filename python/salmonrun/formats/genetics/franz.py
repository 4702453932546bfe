"""FRANz's parentage.csv: the most likely sampled parents of each offspring."""

from pathlib import Path

import pandas as pd

from salmonrun.core.spelling import plain
from salmonrun.formats.genetics.contents import (
    LINK_COLUMNS,
    file_error,
    probability,
    require_distinct,
)
from salmonrun.formats.genetics.delimited import Row, filled_width, read_ragged_rows

_ID_COLUMNS = ("Offspring", "Parent 1", "Parent 2")


def read_franz(path: Path) -> pd.DataFrame:
    """One row per offspring. A blank parent has no probability, whatever FRANz prints for it."""
    header, rows = read_ragged_rows(path, _ID_COLUMNS, "FRANz parentage")
    names = [plain(name) for name in header.cells]
    if absent := [name for name in _ID_COLUMNS if plain(name) not in names]:
        raise file_error(path, header.line, f'there is no column "{absent[0]}".')
    if not rows:
        raise file_error(path, header.line, "no offspring follow the header.")
    links = pd.DataFrame([_link(path, names, row) for row in rows], columns=LINK_COLUMNS)
    links = links[_is_chosen(links["offspring_id"], rows)].reset_index(drop=True)
    require_distinct(path, "offspring", links["offspring_id"], links["line"])
    return links.astype(dict.fromkeys(LINK_COLUMNS[:3], "str")).astype(
        dict.fromkeys(LINK_COLUMNS[3:5], "float64")
    )


def _is_chosen(offspring_ids: pd.Series, rows: list[Row]) -> pd.Series:
    """With --poutformat 2, an offspring has a row for each possible parentage, the best first.

    The one that FRANz put in its pedigree ends in `<`.
    """
    is_first = offspring_ids != offspring_ids.shift()
    is_marked = pd.Series([row.cells[filled_width(row.cells) - 1].startswith("<") for row in rows])
    return is_marked.where(is_marked.groupby(is_first.cumsum()).transform("any"), is_first)


def _link(path: Path, names: list[str], row: Row) -> list[str | float | None]:
    # Rows have one field more than the header, and none is read from it.
    named = sum(map(bool, names))
    if len(row.cells) < named:
        cause = f"the row has {len(row.cells)} fields, but the header has {named}."
        raise file_error(path, row.line, cause)
    fields = dict(zip(names, row.cells, strict=False))
    # A note or a total below the table would otherwise pass for an offspring with no parents.
    if "posterior" in fields:
        probability(path, row.line, fields["posterior"])
    parents = [fields["parent1"] or None, fields["parent2"] or None]
    # Older versions give one posterior, that of the pair.
    texts = [fields.get(f"posteriorparent{n}") or fields.get("posterior") for n in (1, 2)]
    chances = [
        probability(path, row.line, text) if parent and text else None
        for parent, text in zip(parents, texts, strict=True)
    ]
    return [fields["offspring"], *parents, *chances, row.line]
