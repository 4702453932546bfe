"""Each population's history as a chart and tables, from one query of each table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from salmonrun.report.marts import Marts
from salmonrun.report.series_chart import Point, SeriesChart, Symbols, draw_series
from salmonrun.report.tables import Table, footnote, history
from salmonrun.report.wording import cv, limits, number, rows_by_population, spawners_name, text

# More years than this crowd the chart that sets every method side by side.
_FEW_YEARS = 12


class LongSeries:
    def __init__(self, marts: Marts) -> None:
        def read(table: str, year: str) -> dict[str, list[Any]]:
            if not marts.has(table.removeprefix("raw.")):
                return defaultdict(list)
            return rows_by_population(marts, f"from {table}", year)

        self._marts = marts
        self._history = rows_by_population(marts, "from history where quantity is not null")
        self._years = read("calibrated_history", "year")
        self._scales = read("method_scales", "first_year")
        self._means = read("geometric_means", "last_year")
        self._broods = read("brood_table", "brood_year")
        self._goals = read("raw.escapement_goals", "first_year")

    def span(self, population: str) -> str:
        years = [row.year for row in (*self._years[population], *self._history[population])]
        return "–".join(map(str, sorted({min(years), max(years)}))) if years else ""

    def chart(self, population: str, stands_alone: bool) -> SeriesChart | None:
        """Unless it stands alone, it is drawn only where it adds to the chart of all methods."""
        rows = [row for row in self._years[population] if pd.notna(row.given_estimate)]
        if len(rows) < 2:
            return None
        origin, age = rows[0].origin, rows[0].age
        is_plain = (origin, age) == ("all", "all") and all(row.basis == "measured" for row in rows)
        if is_plain and len(rows) <= _FEW_YEARS and not stands_alone:
            return None
        scaled = [row for row in rows if pd.notna(row.estimate)]
        if not scaled:
            svg, _ = draw_series("Index", list(self._symbols(rows, as_given=True)), {}, {})
            caption = "Each index is on a scale of its own, and none is the number of spawners."
            return SeriesChart("Indices of spawners", caption, svg)
        series = list(self._symbols(scaled))
        missing = [row for row in rows if pd.isna(row.estimate)]
        if apart := [row for row in missing if row.given_quantity == "spawners"]:
            points = [Point(row.year, row.given_estimate) for row in apart]
            series.append(Symbols("As given, not on this scale", points, is_off_scale=True))
        natural = {
            row.year: row.natural_spawners
            for row in scaled
            if origin == "all" and pd.notna(row.natural_spawners)
        }
        in_force = self._goals_in_force(population, range(scaled[0].year, scaled[-1].year + 1))
        # A goal can be read only against the fish that it counts.
        origins = {origin, "natural"} if natural else {origin}
        drawn = {
            y: it for y, it in in_force.items() if it.origin in origins and it.age.lower() == age
        }
        of = {goal.origin for goal in drawn.values()}
        svg, is_cut = draw_series(
            spawners_name(origin, age).capitalize(),
            series,
            natural,
            {year: goal.goal for year, goal in drawn.items()},
            "Goal"
            + " (natural-origin)" * (of == {"natural"})
            + " (all, or natural)" * (len(of) > 1),
        )
        sentences = {
            "Bars are 95% limits.": any(row.upper_95 > row.lower_95 for row in scaled),
            "Some run past the top.": is_cut,
            "A hollow symbol is a calibrated year.": any(each.is_hollow for each in series),
            f"The scale is that of {rows[0].reference}.": len(series) > 1,
            f"Years that cannot be put on it: {len(missing)}.": bool(missing),
            "A goal that counts other fish is not drawn.": len(drawn) < len(in_force),
        }
        caption = " ".join(sentence for sentence, applies in sentences.items() if applies)
        return SeriesChart("Spawners on one scale", caption, svg)

    def tables(self, population: str) -> list[Table | None]:
        return [
            history(self._marts, self._history[population]),
            self._calibrated_years(self._years[population]),
            self._method_scales(population),
            _means(self._means[population]),
            _broods(self._broods[population]),
        ]

    def _name(self, row: Any) -> str:
        is_reported = row.method == "reported" and row.source != "input"
        return row.source if is_reported else self._marts.method_label(row.method, row.source)

    def _symbols(self, rows: Sequence[Any], as_given: bool = False) -> Iterator[Symbols]:
        points = defaultdict(list)
        for row in rows:
            figures = (
                (row.given_estimate,) if as_given else (row.estimate, row.lower_95, row.upper_95)
            )
            points[self._name(row), row.basis == "calibrated"].append(Point(row.year, *figures))
        for (name, is_calibrated), own in points.items():
            yield Symbols(name, own, is_calibrated)

    def _goals_in_force(self, population: str, years: range) -> dict[int, Any]:
        goals = self._goals[population]
        return {year: goal for goal in goals for year in years if year >= goal.first_year}

    def _calibrated_years(self, years: Sequence[Any]) -> Table | None:
        rows = [row for row in years if row.basis != "measured" and pd.notna(row.given_estimate)]
        if not rows:
            return None
        notes: dict[str, int] = {}
        cells = [
            [
                *(str(row.year), number(row.estimate) or "none", limits(row), cv(row.cv)),
                *(number(row.given_estimate), self._name(row)),
                footnote(notes, row.caution),
            ]
            for row in rows
        ]
        figures = ("Spawners", "95% interval", "CV", "As given")
        columns = ["Year", *figures, "Series", "Caution"]
        return Table(
            "Years from another scale", columns, cells, figures, list(notes), is_folded=True
        )

    def _method_scales(self, population: str) -> Table | None:
        if all(row.basis == "measured" for row in self._years[population]):
            return None
        cells = [
            [
                self._name(row)
                + f" ({spawners_name(row.origin, row.age)})"
                * (row.origin != "all" or row.age != "all"),
                f"{row.first_year}–{row.last_year}",
                "" if pd.isna(row.share_seen) else f"{row.share_seen:.3g}",
                cv(row.scatter_cv),
                str(len(text(row.overlap_years).split()) or ""),
                row.role.replace("_", " ")
                + f" on {row.calibrated_on}" * (row.role == "calibrated"),
            ]
            for row in self._scales[population]
        ]
        figures = ("Share seen", "Scatter", "Years of overlap")
        columns = ["Series", "Years", *figures, "Scale"]
        return Table("The scale of each series", columns, cells, figures, is_folded=True)


def _means(bands: Sequence[Any]) -> Table | None:
    rows = [row for row in bands if pd.notna(row.spawners)]
    if len(rows) < 2:
        return None
    cells = [
        [
            f"{row.first_year}–{row.last_year}",
            *(number(row.spawners), number(row.natural_spawners)),
            *(str(row.years_in_mean), str(row.calibrated_years), str(row.zero_years)),
        ]
        for row in rows
    ]
    figures = ("Spawners", "Natural-origin", "Years", "Calibrated", "Zeros left out")
    return Table("Five-year geometric means", ["Span", *figures], cells, figures, is_folded=True)


def _broods(broods: Sequence[Any]) -> Table | None:
    def rate(value: float, digits: int) -> str:
        return "" if pd.isna(value) else f"{value:,.{digits}f}"

    rows = [row for row in broods if pd.notna(row.recruits) or pd.notna(row.smolts)]
    if not rows:
        return None
    notes: dict[str, int] = {}
    cells = [
        [
            *(str(row.brood_year), number(row.spawners), number(row.recruits)),
            *(rate(row.recruits_per_spawner, 2), rate(row.smolts_per_spawner, 1)),
            "yes" if row.is_complete else "no",
            footnote(notes, row.caution),
        ]
        for row in rows
    ]
    figures = ("Spawners", "Recruits", "Recruits per spawner", "Smolts per spawner")
    caption = "Recruits are the brood's own spawners. Harvest and broodstock are not added back."
    columns = ["Brood", *figures, "Complete", "Caution"]
    return Table("Broods", columns, cells, figures, list(notes), caption, is_folded=True)
