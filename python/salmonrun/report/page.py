"""The report's sections, and the page that holds them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

import jinja2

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
from salmonrun.report.long_series import LongSeries
from salmonrun.report.marts import Marts
from salmonrun.report.series_chart import SeriesChart
from salmonrun.report.tables import Table
from salmonrun.report.wording import Headline, headlines, verdict

ChartSaver = Callable[[str, Chart | SeriesChart], None]

# With more populations than this, the page opens with an index in place of their cards.
_MOST_CARDS = 12

_CHARTS = (
    abundance_charts.spawners,
    abundance_charts.latest_spawners,
    abundance_charts.terminal_run,
    abundance_charts.redds_against_genetics,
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
# A population `is_stated` where it has nothing to draw but its series of yearly figures.
_POPULATIONS = """
    select population, bool_and(is_stated) as is_stated
    from (
        select
            population, year,
            (method = 'reported' or starts_with(method, 'redd_'))
            and quantity not in ('outmigrants', 'terminal_run') as is_stated
        from estimates
        union select population, year, false from carcass_weeks
        union select population, year, false from gmr_counts
    )
    where coalesce(year <= ?, true)
    group by population
"""


@dataclass(frozen=True)
class Image:
    """A drawn chart. Its figure is let go, as a large report has hundreds."""

    title: str
    caption: str
    file_stem: str
    data_url: str


@dataclass(frozen=True)
class Section:
    title: str
    images: Sequence[Image]
    tables: Sequence[Table | None]
    headline: Headline | None = None
    is_simulated: bool = False
    years: str = ""

    @property
    def initial(self) -> str:
        first = _filed_under(self.title)[0]
        return first.upper() if first.isalpha() else "#"


def _filed_under(name: str) -> str:
    """Without case or accents, so that Élan is found under E, and with numbers in their order."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    words = " ".join(re.sub(r"[^\w\s]", "", letters).split())
    return re.sub(r"\d+", lambda number: number[0].zfill(8), words) or "#"


class _Gallery:
    """Draws charts, under file names that are safe and distinct."""

    def __init__(self, save: ChartSaver | None) -> None:
        self._save = save
        self._stems: set[str] = set()

    def draw(self, prefix: str, chart: Chart | SeriesChart) -> Image:
        stem = re.sub(r"\W+", "-", f"{prefix[:60]} {chart.title[:80]}".lower()).strip("-")
        while stem in self._stems:
            stem += "_"
        self._stems.add(stem)
        if self._save:
            self._save(stem, chart)
        return Image(chart.title, chart.caption, stem, chart.data_url())


def render_page(marts: Marts, stamp: str, save_chart: ChartSaver | None = None) -> str:
    gallery = _Gallery(save_chart)
    rivers = marts.sql(_POPULATIONS, marts.year)
    names = sorted(rivers.population, key=lambda name: (_filed_under(name), name))
    has_index = len(names) > _MOST_CARDS
    brief = set(rivers.population[rivers.is_stated]) if has_index else set()
    simulated = set(marts.sql("select population from raw.simulated_truth").population)
    findings = marts.sql("from findings where coalesce(year <= ?, true)", marts.year)
    findings_of = dict(list(findings.groupby("population")))
    latest, series = headlines(marts), LongSeries(marts)

    def section(name: str) -> Section:
        own, is_brief = marts.of(name), name in brief
        charts = chain(
            [series.chart(name, stands_alone=is_brief)],
            (draw(own) for draw in (() if is_brief else _CHARTS)),
        )
        return Section(
            name,
            [gallery.draw(name, chart) for chart in charts if chart],
            [
                *series.tables(name),
                *(table(own) for table in (() if is_brief else _TABLES)),
                tables.findings(findings_of[name], has_index) if name in findings_of else None,
            ],
            latest.get(name),
            name in simulated,
            series.span(name),
        )

    with chart_style():
        populations = [section(name) for name in names]
        fisheries = _fisheries(marts, gallery)
    provenance = [
        tables.findings(findings[~findings.population.isin(names)]),
        tables.methods_used(marts),
        tables.method_assumptions(marts),
        tables.printed_figures(marts),
        tables.settings_changed(marts),
        tables.inputs_used(marts),
    ]
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("salmonrun.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("report.html").render(
        stamp=stamp,
        build=marts.sql("from build_info").iloc[0],
        year=marts.year,
        has_simulated=bool(simulated),
        populations=populations,
        has_index=has_index,
        verdict=verdict,
        sections=[*populations, *fisheries, Section("Methods and inputs", [], provenance)],
    )


def _fisheries(marts: Marts, gallery: _Gallery) -> list[Section]:
    names = marts.sql("select distinct fishery from stock_composition order by fishery").fishery
    charts = (stock_charts.stock_composition(marts.of(name)) for name in names)
    images = [gallery.draw("", chart) for chart in charts if chart]
    excluded = tables.excluded_mixed_stock_fish(marts)
    return [Section("Fisheries", images, [excluded])] if images or excluded else []
