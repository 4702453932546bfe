"""Figures of the estimates themselves."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from salmonrun.report.charts import (
    INK,
    LINES,
    Chart,
    add_legend,
    error_bars,
    mark_years,
    new_axes,
    new_row_axes,
    offsets,
    point_style,
    short,
    stack_bars,
)
from salmonrun.report.marts import UNSPLIT, Marts

_TOTALS = f"{UNSPLIT} and estimate is not null"


def _by_method(marts: Marts, where: str) -> list[tuple[str, pd.DataFrame]]:
    """The series of each method and source, those most often preferred first."""
    rows = marts.rows("estimates", f"{_TOTALS} and {where}")
    series = [(marts.method_label(*key), part) for key, part in rows.groupby(["method", "source"])]
    return sorted(series, key=lambda pair: -pair[1].is_preferred.sum())


def _compare_methods(marts: Marts, quantity: str, unit: str, scale: float = 1) -> Chart | None:
    series = _by_method(marts, f"quantity = '{quantity}'")
    if not series:
        return None
    years = pd.concat([rows.year for _, rows in series])
    is_one_season = years.nunique() == 1
    if is_one_season and len(series) == 1:
        return None
    names = [name for name, _ in series]
    axes = new_row_axes(unit, names) if is_one_season else new_axes("Spawning year", unit)
    for number, ((name, rows), shift) in enumerate(zip(series, offsets(len(series)), strict=True)):
        style = point_style(0 if is_one_season else number) | {"ls": "", "elinewidth": 1}
        for is_preferred, part in rows.groupby("is_preferred"):
            value = part.estimate * scale
            bars = error_bars(part.estimate, part.lower_95, part.upper_95) * scale
            fill = style["color"] if is_preferred else "white"
            if is_one_season:
                axes.errorbar(value, [number], xerr=bars, mfc=fill, **style)
            else:
                axes.errorbar(part.year + shift, value, yerr=bars, mfc=fill, **style)
        fill = style["color"] if rows.is_preferred.any() else "white"
        axes.plot([], [], ls="", mfc=fill, label=short(name), **point_style(number))
    caption = "Bars are 95% limits. A filled symbol is the preferred estimate."
    if is_one_season:
        axes.set_xlim(left=0)
        return Chart(f"{marts.label(quantity)} by method, {years.max()}", caption, axes)
    _draw_goal(axes, marts, quantity)
    mark_years(axes, years)
    axes.set_ylim(bottom=0)
    add_legend(axes)
    return Chart(f"{marts.label(quantity)} by year and method", caption, axes)


def _draw_goal(axes: Axes, marts: Marts, quantity: str) -> None:
    """A goal for part of the run, such as natural adults, cannot be read against its total."""
    goals = marts.rows(
        "history", f"quantity = '{quantity}' and goal_origin = 'all' and goal_age = 'all'"
    )
    if not goals.empty:
        axes.hlines(goals.goal, goals.year - 0.5, goals.year + 0.5, INK, "dashed", label="Goal")


def spawners(marts: Marts) -> Chart | None:
    return _compare_methods(marts, "spawners", "Spawners (fish)")


def terminal_run(marts: Marts) -> Chart | None:
    return _compare_methods(marts, "terminal_run", "Terminal run (fish)")


def hatchery_share(marts: Marts) -> Chart | None:
    return _compare_methods(marts, "hatchery_fraction", "Hatchery share of spawners (%)", 100)


def prespawn_mortality(marts: Marts) -> Chart | None:
    return _compare_methods(marts, "prespawn_mortality", "Females that died unspawned (%)", 100)


def ages(marts: Marts) -> Chart | None:
    rows = marts.rows(
        "estimates",
        "quantity = 'spawners' and is_preferred and origin = 'all' and sex = 'all' "
        "and estimate is not null and regexp_full_match(age, '[0-9]+')",
    )
    if rows.empty:
        return None
    fish = rows.assign(age=rows.age.astype(int)).pivot_table("estimate", "year", "age")
    shares = 100 * fish.div(fish.sum(axis=1), axis=0)
    if len(shares) == 1:
        axes = new_axes("Age (years)", "Share of spawners (%)")
        axes.bar(shares.columns, shares.iloc[0], color=point_style(0)["color"])
        axes.set_xticks(shares.columns)
        return Chart(f"Ages, {shares.index[0]}", "From the preferred estimates by age.", axes)
    axes = new_axes("Spawning year", "Share of spawners (%)")
    stack_bars(axes, shares.index, shares.rename(columns="Age {}".format))
    axes.set_ylim(0, 100)
    mark_years(axes, rows.year)
    add_legend(axes)
    return Chart("Ages", "From the preferred estimates by age.", axes)


def redds_against_genetics(marts: Marts) -> Chart | None:
    points = marts.rows("redd_calibration_years")
    fits = marts.sql(
        "from redd_calibration where population = ? and is_applied order by method",
        marts.population,
    )
    if not fits.empty:
        points = points[points.series == fits.series.iloc[0]]
    elif not points.empty:
        points = points[points.series == points.series.iloc[0]]
    if len(points) < 2:
        return None
    axes = new_axes("Redd-based estimate (fish)", "Genetic estimate (fish)")
    for number, (is_included, name) in enumerate(
        ((True, "Year in the fit"), (False, "Year left out"))
    ):
        if not (part := points[points.is_included == is_included]).empty:
            bars = 1.96 * part.genetic_se.astype(float)
            axes.errorbar(
                part.redd_spawners,
                part.genetic_spawners,
                bars,
                ls="",
                elinewidth=1,
                label=name,
                **point_style(number),
            )
    for point in points.itertuples():
        place = (point.redd_spawners, point.genetic_spawners)
        axes.annotate(
            str(point.year), place, (-4, 5), textcoords="offset points", ha="right", fontsize=8
        )
    span = np.array([0, 1.1 * points.redd_spawners.max()])
    axes.plot(span, span, color="#999999", ls=LINES[2], label="Equal")
    for fit, line in zip(fits.dropna(subset="slope").itertuples(), LINES, strict=False):
        name = fit.method.removeprefix("redd_").capitalize()
        axes.plot(span, fit.intercept + fit.slope * span, color=INK, ls=line, lw=1, label=name)
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    add_legend(axes)
    caption = (
        f"Method: {marts.label(points.series.iloc[0])}. Bars are 1.96 standard errors. "
        "Above the dotted line, redds give the lower number."
    )
    return Chart("Redds against genetic estimates", caption, axes)
