"""`salmonrun explain`."""

import math
import shutil
import textwrap
from typing import TYPE_CHECKING, Annotated, Any

import typer

from salmonrun.cli.options import WarehouseOption
from salmonrun.cli.tables import Number, print_rows
from salmonrun.core.errors import UsageError
from salmonrun.core.spelling import did_you_mean, listing
from salmonrun.runtime.terminal import printable
from salmonrun.warehouse.file import DEFAULT_PATH, open_warehouse

if TYPE_CHECKING:
    from salmonrun.report.marts import Marts

_RUNS = ("spawners", "terminal_run", "outmigrants")


def explain(
    population: Annotated[str, typer.Argument(help="The river or stock.")],
    year: Annotated[int, typer.Argument(help="The spawning year.")],
    db: WarehouseOption = DEFAULT_PATH,
    quantity: Annotated[
        str | None,
        typer.Option(help="By default spawners, or else terminal_run, or else outmigrants."),
    ] = None,
) -> None:
    """Show the counts and formula behind a preferred estimate, its rivals and its cautions."""
    from salmonrun.report.explanation import explanation
    from salmonrun.report.marts import Marts

    with open_warehouse(db) as connection:
        marts = Marts.of_any_age(connection, year)
        marts = marts.of(_known_population(marts, population))
        for title, blocks in explanation(marts, _preferred(marts, year, quantity)):
            print(f"\n{printable(title)}")
            for block in blocks:
                if isinstance(block, str):
                    _print_paragraph(block)
                else:
                    is_number = [name in block.numeric for name in block.columns]
                    cells = [
                        [
                            Number(cell) if right else cell
                            for cell, right in zip(row, is_number, strict=True)
                        ]
                        for row in block.rows
                    ]
                    print_rows(block.columns, cells)


def _print_paragraph(text: str) -> None:
    width = min(shutil.get_terminal_size((100, 24)).columns, 100) - 1
    print(
        textwrap.fill(
            printable(text),
            width,
            initial_indent="  ",
            subsequent_indent="    ",
            break_on_hyphens=False,
            break_long_words=False,
        )
    )


def _known_population(marts: "Marts", typed: str) -> str:
    names = marts.sql("select distinct population from estimates order by all").population.tolist()
    for name in (typed, *names):
        if name in names and name.casefold() == typed.strip().casefold():
            return name
    advice = did_you_mean(typed, names) or (f" It has {listing(names, 'and')}." if names else "")
    raise UsageError(f'The warehouse has no estimate for "{typed}".{advice}')


def _preferred(marts: "Marts", year: int, quantity: str | None) -> Any:
    from salmonrun.report.marts import UNSPLIT

    rows = marts.sql(
        f"from estimates where population = ? and is_preferred and {UNSPLIT}", marts.population
    )
    season = {row.quantity: row for row in rows[rows.year == year].itertuples()}
    # An archive often has only adults, or natural-origin fish, and the history shows those.
    for run in marts.this_year("history", "quantity = 'spawners'").to_dict("records"):
        fish = marts.this_year(
            "estimates", "is_preferred and quantity = 'spawners' and sex = 'all'"
        )
        fish = fish[(fish.origin == run.get("origin", "all")) & (fish.age == run.get("age", "all"))]
        season |= {row.quantity: row for row in fish.itertuples()}
    if not season:
        years = listing(map(str, sorted(set(rows.year))), "and", most=60) or "no year"
        raise UsageError(f"{marts.population} has no total for {year}. It has one for {years}.")
    if quantity is None:
        runs = [season[name] for name in _RUNS if name in season] or list(season.values())
        return min(runs, key=lambda row: math.isnan(row.estimate))
    if quantity.lower() not in season:
        known = listing(sorted(season), "and", most=60)
        raise UsageError(f"{marts.population} {year} has no {quantity}. It has {known}.")
    return season[quantity.lower()]
