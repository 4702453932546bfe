"""The workings of driver-stock runs, and the origin of a reported figure."""

from collections.abc import Iterator
from typing import Any

from salmonrun.report.formulas.figures import Block, Formula, counts_table, figure
from salmonrun.report.formulas.trap import weekly_outmigrants
from salmonrun.report.marts import Marts


def _driver_stock(marts: Marts, row: Any) -> Iterator[Block]:
    runs = marts.this_year("estimates", "quantity = 'terminal_run' and origin = 'all'")
    runs = runs[runs.method == row.method].set_index("age").estimate
    ages = marts.this_year("tag_ratios")
    ages = ages.assign(run=ages.age.astype(int).astype(str).map(runs)).dropna(subset="run")
    ages = ages.assign(catch=(ages.run / ages.tag_ratio).round(), run=ages.run.round())
    headings = {"age": "age", "catch": "catch", "terminal_tags": "terminal tags"}
    headings |= {"fishery_tags": "fishery tags", "fishery_tags_recovered": "(read)", "run": "run"}
    yield counts_table(ages, headings)
    yield "Each age's run = the stock's catch × expanded terminal tags/expanded fishery tags."
    yield f"N = {' + '.join(map(figure, ages.run))} = {figure(row.estimate)}"


def _reported(marts: Marts, row: Any) -> Iterator[Block]:
    given = marts.sql(
        """
        select input_file, input_line from raw.reported_estimates
        where (population, year, lower(quantity), source) = (?, ?, ?, ?)
            and (origin, sex, lower(age)) = (?, 'all', ?)
        """,
        *(row.population, row.year, row.quantity, row.source, row.origin, row.age),
    )
    for place in given.itertuples():
        yield f"It is the figure on line {place.input_line:.0f} of {place.input_file}."
    if given.empty:
        weeks = weekly_outmigrants(marts, row)
        yield counts_table(weeks, {"week": "week", "outmigrants": "outmigrants"})
        yield f"N = the sum of the weeks in reported_outmigrants = {figure(row.estimate)}"


FORMULAS: dict[str, Formula] = {
    **dict.fromkeys(("driver_stock", "driver_stock_shared_ratio"), _driver_stock),
    "reported": _reported,
}
