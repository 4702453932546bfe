"""The charts and tables of each population and fishery, which are the slow part of a report."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from salmonrun.report import (
    abundance_charts,
    carcass_charts,
    juvenile_charts,
    live_charts,
    stock_charts,
    tables,
    trap_charts,
)
from salmonrun.report.charts import Chart, chart_style
from salmonrun.report.marts import Marts
from salmonrun.report.series_chart import SeriesChart
from salmonrun.report.tables import Table
from salmonrun.warehouse.file import open_warehouse

_CHARTS = (
    abundance_charts.spawners,
    abundance_charts.latest_spawners,
    abundance_charts.terminal_run,
    abundance_charts.redd_calibration,
    live_charts.passage,
    live_charts.tagged_lengths,
    live_charts.stream_counts,
    live_charts.peak_calibration,
    juvenile_charts.rarefaction,
    juvenile_charts.juvenile_lengths,
    juvenile_charts.weekly_outmigration,
    trap_charts.run_curve,
    trap_charts.efficiency,
    juvenile_charts.weekly_sampling,
    carcass_charts.timing,
    carcass_charts.weekly_rates,
    carcass_charts.recovery_by_length,
    carcass_charts.density,
    carcass_charts.lengths,
    abundance_charts.ages,
    abundance_charts.prespawn_mortality,
    carcass_charts.weekly_prespawn_mortality,
    abundance_charts.hatchery_share,
    stock_charts.terminal_run_by_age,
    stock_charts.share_of_fisheries,
    stock_charts.age_distributions,
)
_TABLES = (
    tables.latest_totals,
    tables.latest_splits,
    tables.assumptions,
    tables.age_diagnostic,
    tables.excluded_fish,
)


@dataclass(frozen=True)
class Image:
    """A drawn chart. Its figure is let go, as a large report has hundreds."""

    title: str
    caption: str
    data_url: str
    file: tuple[str, bytes] | None  # the suffix and content, where figures are to be saved
    file_stem: str = ""


class Owner(NamedTuple):
    """A population, or a fishery."""

    name: str
    is_fishery: bool = False


Details = tuple[list[Image], list[Table | None]]


def drawn(chart: Chart | SeriesChart, figure_format: str | None) -> Image:
    file = None
    if figure_format and isinstance(chart, SeriesChart):
        file = "svg", chart.svg.encode()
    elif figure_format and isinstance(chart, Chart):
        file = figure_format, chart.render(figure_format)
    return Image(chart.title, chart.caption, chart.data_url(), file)


def details(marts: Marts, owner: Owner, figure_format: str | None) -> Details:
    own = marts.of(owner.name)
    charts = (stock_charts.stock_composition,) if owner.is_fishery else _CHARTS
    with chart_style():
        images = [drawn(chart, figure_format) for draw in charts if (chart := draw(own))]
    return images, [] if owner.is_fishery else [table(own) for table in _TABLES]


def details_from_file(
    db: Path, year: int | None, owner: Owner, figure_format: str | None
) -> Details:
    """For a worker, which keeps the warehouse open until it ends."""
    return details(_marts(db, year), owner, figure_format)


@cache
def _marts(db: Path, year: int | None) -> Marts:
    return Marts.of_any_age(open_warehouse(db), year)
