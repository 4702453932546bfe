"""The report's sections, and the page that holds them."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import jinja2

from salmonrun.report import (
    tables,
)
from salmonrun.report.charts import Chart
from salmonrun.report.details import Details, Image, Owner, drawn
from salmonrun.report.long_series import LongSeries
from salmonrun.report.marts import Marts
from salmonrun.report.series_chart import SeriesChart
from salmonrun.report.tables import Table
from salmonrun.report.wording import Headline, headlines, verdict

Detailer = Callable[[Sequence[Owner]], Mapping[Owner, Details]]

# With more populations than this, the page opens with an index in place of their cards.
_MOST_CARDS = 12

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


class Gallery:
    """Gives images file names that are safe and distinct, and keeps their files."""

    def __init__(self, figure_format: str | None) -> None:
        self.figure_format = figure_format
        self.files: dict[str, bytes] = {}
        self._stems: set[str] = set()

    def add(self, prefix: str, image: Image) -> Image:
        stem = re.sub(r"\W+", "-", f"{prefix[:60]} {image.title[:80]}".lower()).strip("-")
        while stem in self._stems:
            stem += "_"
        self._stems.add(stem)
        if image.file:
            self.files[f"{stem}.{image.file[0]}"] = image.file[1]
        return replace(image, file_stem=stem)

    def draw(self, prefix: str, chart: Chart | SeriesChart) -> Image:
        return self.add(prefix, drawn(chart, self.figure_format))


def render_page(marts: Marts, stamp: str, gallery: Gallery, detailer: Detailer) -> str:
    rivers = marts.sql(_POPULATIONS, marts.year)
    names = sorted(rivers.population, key=lambda name: (_filed_under(name), name))
    has_index = len(names) > _MOST_CARDS
    brief = set(rivers.population[rivers.is_stated]) if has_index else set()
    simulated = set(marts.sql("select population from raw.simulated_truth").population)
    findings = marts.sql("from findings where coalesce(year <= ?, true)", marts.year)
    findings_of = dict(list(findings.groupby("population")))
    latest, series = headlines(marts), LongSeries(marts)
    fished = marts.sql("select distinct fishery from stock_composition order by fishery").fishery
    fisheries = [Owner(name, is_fishery=True) for name in fished]
    # The fisheries are quick, and in the middle they even out the processes' shares.
    owners = [Owner(name) for name in names if name not in brief]
    detailed = detailer([*owners[: len(owners) // 2], *fisheries, *owners[len(owners) // 2 :]])

    def section(name: str) -> Section:
        images, own_tables = detailed.get(Owner(name), ([], []))
        chart = series.chart(name, stands_alone=name in brief)
        return Section(
            name,
            [
                *([gallery.draw(name, chart)] if chart else []),
                *(gallery.add(name, image) for image in images),
            ],
            [
                *series.tables(name),
                *own_tables,
                tables.findings(findings_of[name], has_index) if name in findings_of else None,
            ],
            latest.get(name),
            name in simulated,
            series.span(name),
        )

    populations = [section(name) for name in names]
    catches = [gallery.add("", image) for owner in fisheries for image in detailed[owner][0]]
    excluded = tables.excluded_mixed_stock_fish(marts)
    fishery_sections = [Section("Fisheries", catches, [excluded])] if catches or excluded else []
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
        has_goals=any(headline.goal for headline in latest.values()),
        verdict=verdict,
        sections=[*populations, *fishery_sections, Section("Methods and inputs", [], provenance)],
    )
