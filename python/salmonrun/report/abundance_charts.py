"""Figures of the estimates themselves."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from salmonrun.core.glossary import METHODS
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

_MOST_SERIES = 6
_LIMITS = "Bars are 95% limits. A filled symbol is the preferred estimate."
_FISH = "Spawners (fish)"


def _totals(marts: Marts, quantity: str) -> pd.DataFrame:
    """The unsplit estimates, each with the name of its series, in the order of preference."""
    rows = marts.rows(
        "estimates", f"{UNSPLIT} and estimate is not null and quantity = '{quantity}'"
    )
    names = [marts.method_label(row.method, row.source) for row in rows.itertuples()]
    rows = rows.assign(series=names, rank=pd.Index(list(METHODS)).get_indexer(rows.method))
    return rows.sort_values(["is_preferred", "rank"], ascending=[False, True], kind="stable")


def _main_series(rows: pd.DataFrame) -> list[str]:
    """As many as can be told apart: the preferred, one of each kind of survey, then more."""
    kind = rows.method.str.split("_").str[0]
    preferred = rows[rows.is_preferred]
    wanted = pd.concat([preferred, rows[~kind.duplicated()], rows.drop_duplicates("method"), rows])
    return wanted.series.unique()[: max(_MOST_SERIES, preferred.series.nunique())].tolist()


def _draw_points(
    axes: Axes, rows: pd.DataFrame, series: int, scale: float, is_upright: bool
) -> None:
    """Each row at its `place`, filled if it is preferred."""
    style = point_style(series) | {"ls": "", "elinewidth": 1}
    for is_preferred, part in rows.groupby("is_preferred"):
        value = part.estimate * scale
        bars = error_bars(part.estimate, part.lower_95, part.upper_95) * scale
        fill = style["color"] if is_preferred else "white"
        if is_upright:
            axes.errorbar(part.place, value, yerr=bars, mfc=fill, **style)
        else:
            axes.errorbar(value, part.place, xerr=bars, mfc=fill, **style)


def _one_season(marts: Marts, rows: pd.DataFrame, unit: str, scale: float = 1) -> Chart | None:
    rows = rows[rows.year == rows.year.max()]
    if len(rows) < 2:
        return None
    axes = new_row_axes(unit, rows.series.tolist())
    _draw_points(axes, rows.assign(place=range(len(rows))), 0, scale, is_upright=False)
    axes.set_xlim(left=0)
    return Chart(
        f"{marts.label(rows.quantity.iloc[0])} by method, {rows.year.max()}", _LIMITS, axes
    )


def _compare_methods(marts: Marts, quantity: str, unit: str, scale: float = 1) -> Chart | None:
    rows = _totals(marts, quantity)
    if rows.year.nunique() < 2:
        return _one_season(marts, rows, unit, scale)
    names = _main_series(rows)
    axes = new_axes("Spawning year", unit)
    for number, (name, shift) in enumerate(zip(names, offsets(len(names)), strict=True)):
        part = rows[rows.series == name]
        _draw_points(axes, part.assign(place=part.year + shift), number, scale, is_upright=True)
        fill = None if part.is_preferred.any() else "white"
        axes.plot([], [], ls="", mfc=fill, label=short(name), **point_style(number))
    _draw_goal(axes, marts, quantity)
    mark_years(axes, rows.year)
    axes.set_ylim(bottom=0)
    add_legend(axes)
    count = rows.series.nunique()
    caption = _LIMITS + f" These are {len(names)} of the {count} series." * (count > len(names))
    return Chart(f"{marts.label(quantity)} by year", caption, axes)


def _draw_goal(axes: Axes, marts: Marts, quantity: str) -> None:
    """A goal for part of the run, such as natural adults, cannot be read against its total."""
    goals = marts.rows(
        "history", f"quantity = '{quantity}' and goal_origin = 'all' and goal_age = 'all'"
    )
    if not goals.empty:
        axes.hlines(goals.goal, goals.year - 0.5, goals.year + 0.5, INK, "dashed", label="Goal")


def spawners(marts: Marts) -> Chart | None:
    return _compare_methods(marts, "spawners", _FISH)


def latest_spawners(marts: Marts) -> Chart | None:
    """Every method, where the figure of the years had no room for them all."""
    rows = _totals(marts, "spawners")
    is_crowded = rows.year.nunique() > 1 and rows.series.nunique() > len(_main_series(rows))
    return _one_season(marts, rows, _FISH) if is_crowded else None


def terminal_run(marts: Marts) -> Chart | None:
    return _compare_methods(marts, "terminal_run", "Terminal run (fish)")


def hatchery_share(marts: Marts) -> Chart | None:
    return _compare_methods(marts, "hatchery_fraction", "Hatchery share of spawners (%)", 100)


def prespawn_mortality(marts: Marts) -> Chart | None:
    return _compare_methods(marts, "prespawn_mortality", "Females that died unspawned (%)", 100)


def ages(marts: Marts) -> Chart | None:
    rows = marts.rows(
        "estimates",
        "quantity = 'spawners' and origin = 'all' and sex = 'all' "
        "and regexp_full_match(age, '[0-9]+')",
    )
    # Shares need every age from one method: of the whole sets, each year's most preferred.
    sets = rows.groupby(["year", "method", "source"], as_index=False).agg(
        is_whole=("estimate", lambda fish: fish.notna().all()), preferred=("is_preferred", "sum")
    )
    chosen = sets[sets.is_whole.astype(bool)].sort_values("preferred", kind="stable")
    rows = rows.merge(chosen.drop_duplicates("year", keep="last"))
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


def redd_calibration(marts: Marts) -> Chart | None:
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
    series = points.series.iloc[0]
    kind = "genetic" if series.startswith("gmr_") else "calibrating"
    axes = new_axes("Redd-based estimate (fish)", f"{kind.capitalize()} estimate (fish)")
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
        f"Method: {marts.label(series)}. Bars are 1.96 standard errors. "
        "Above the dotted line, redds give the lower number."
    )
    return Chart(f"Redds against {kind} estimates", caption, axes)
