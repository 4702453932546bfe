"""From another program's links to rows of `parentage`."""

from pathlib import Path

import pandas as pd

from salmonrun.core.errors import UsageError
from salmonrun.formats.genetics.colony_output import is_inferred
from salmonrun.formats.genetics.contents import file_error, require_distinct
from salmonrun.inputs.formats import read_grid

_PARENT_COLUMNS = ["parent_1_id", "parent_2_id"]


def pedigree_tables(
    links: pd.DataFrame, source: str, ids: Path | None, population: str | None, year: int | None
) -> dict[str, pd.DataFrame]:
    """`parentage`, and the offspring as `genetic_samples` where their season is given.

    Parents are never added as samples: a result lists only the adults that had offspring, and
    an estimate needs all that were genotyped.
    """
    if ids:
        links = _with_sample_ids(links, ids)
    tables = {"parentage": links.assign(source=source)}
    if population and year is not None:
        juveniles = pd.DataFrame({"sample_id": links["offspring_id"], "role": "juvenile"})
        tables["genetic_samples"] = juveniles.assign(population=population, year=year)
    elif population or year is not None:
        raise UsageError("Give --population and --year together.")
    return tables


def describe_links(links: pd.DataFrame) -> str:
    named = [one for one in links[_PARENT_COLUMNS].stack().dropna() if not is_inferred(one)]
    return (
        f"{len(links):,} offspring have {len(named):,} links to {len(set(named)):,} sampled "
        "adults. genetic_samples must list every genotyped adult, with offspring or not."
    )


def _with_sample_ids(links: pd.DataFrame, path: Path) -> pd.DataFrame:
    """The table's first column is the program's id and its second the sample's."""
    grid = read_grid(path)
    rows, lines = grid.rows(), [int(line) for line in grid.lines]
    for line, cells in zip(lines, rows, strict=True):
        if len(cells) < 2 or not cells[1]:
            raise file_error(path, line, "the row needs the program's id, then the sample's.")
    require_distinct(path, "id", [cells[0] for cells in rows], lines)
    sample_ids = {cells[0]: cells[1] for cells in rows}

    def translate(name: str) -> str:
        if name not in sample_ids and not is_inferred(name):
            raise file_error(path, None, f'the first column lacks "{name}", which the result has.')
        return sample_ids.get(name, name)

    columns = ["offspring_id", *_PARENT_COLUMNS]
    return links.assign(
        **{name: links[name].map(translate, na_action="ignore") for name in columns}
    )
