"""Figures of mixed-stock fisheries and driver-stock runs."""

import numpy as np
import pandas as pd

from salmonrun.report.charts import (
    Chart,
    add_legend,
    bar_style,
    error_bars,
    mark_positions,
    new_axes,
    new_row_axes,
    offsets,
    point_style,
)
from salmonrun.report.marts import Marts

_MOST_STOCKS = 15
_DISTRIBUTIONS = {
    "driver_catch": "Stock, catch",
    "driver_terminal": "Stock, terminal",
    "indicator_catch": "Indicator, catch",
    "indicator_terminal": "Indicator, terminal",
}


def _proportions(
    rows: pd.DataFrame, names: pd.Series, x_label: str, title: str, caption: str
) -> Chart:
    axes = new_row_axes(x_label, names.tolist())
    bars = 100 * error_bars(rows.proportion, rows.lower_90, rows.upper_90)
    axes.errorbar(100 * rows.proportion, range(len(rows)), xerr=bars, ls="", **point_style(0))
    axes.set_xlim(left=0)
    return Chart(f"{title}, {rows.year.max()}", f"Bars are 90% limits. {caption}".strip(), axes)


def share_of_fisheries(marts: Marts) -> Chart | None:
    rows = marts.season("stock_composition", "is_preferred and proportion is not null", "stock")
    if rows.empty or marts.rows("estimates", "quantity = 'terminal_run'").empty:
        return None
    x_label = "This stock's share of the catch (%)"
    return _proportions(rows, rows.fishery, x_label, "Share of each fishery", "")


def stock_composition(marts: Marts) -> Chart | None:
    """Here the marts are narrowed to a fishery."""
    rows = marts.season("stock_composition", "is_preferred and proportion is not null", "fishery")
    if rows.empty:
        return None
    shown = rows.nlargest(_MOST_STOCKS, "proportion")
    rest = 1 - shown.proportion.sum()
    caption = f"Other stocks make up {rest:.0%}." if rest >= 0.005 else ""
    title = f"Stock composition of {marts.population}"
    return _proportions(shown, shown.stock, "Share of the catch (%)", title, caption)


def terminal_run_by_age(marts: Marts) -> Chart | None:
    rows = marts.season(
        "estimates",
        "quantity = 'terminal_run' and is_preferred and sex = 'all' "
        "and regexp_full_match(age, '[0-9]+')",
    )
    if rows.estimate.isna().all():
        return None
    origins = sorted(set(rows.dropna(subset="estimate").origin))
    ages = pd.Index(sorted(set(rows.age), key=int))
    axes = new_axes("Age (years)", "Terminal run (fish)")
    for number, (origin, shift) in enumerate(zip(origins, offsets(len(origins)), strict=True)):
        part = rows[rows.origin == origin]
        bars = error_bars(part.estimate, part.lower_95, part.upper_95)
        x = ages.get_indexer(part.age) + shift
        name = "All fish" if origin == "all" else origin.capitalize()
        axes.errorbar(
            x, part.estimate, bars, ls="", clip_on=False, label=name, **point_style(number)
        )
    for place, age in enumerate(ages):
        if rows[rows.age == age].estimate.isna().all():
            axes.text(place, 0, " no estimate", rotation=90, ha="center", va="bottom", fontsize=8)
    mark_positions(axes, ages)
    axes.set_xlim(-0.5, len(ages) - 0.5)
    axes.set_ylim(bottom=0)
    if origins != ["all"]:
        add_legend(axes)
    return Chart(f"Terminal run by age, {rows.year.max()}", "Bars are 95% limits.", axes)


def age_distributions(marts: Marts) -> Chart | None:
    rows = marts.season("age_distributions", "proportion is not null")
    if rows.empty:
        return None
    # Each distribution once: from counts where there are some, and of natural fish where known.
    choice = rows.sort_values(["basis", "origin"], ascending=[True, False])
    choice = choice.drop_duplicates("distribution")[["distribution", "basis", "origin"]]
    rows = rows.merge(choice)
    origins = dict(zip(choice.distribution, choice.origin, strict=True))
    shares = 100 * rows.pivot_table("proportion", "age", "distribution")
    axes = new_axes("Age (years)", "Share of the fish (%)")
    shifts = offsets(len(_DISTRIBUTIONS), 0.8)
    for number, (name, label) in enumerate(_DISTRIBUTIONS.items()):
        if name in shares:
            x = np.arange(len(shares)) + shifts[number]
            origin = "" if origins[name] == "all" else f" ({origins[name]})"
            axes.bar(x, shares[name], 0.2, label=label + origin, **bar_style(number))
    mark_positions(axes, shares.index)
    add_legend(axes)
    caption = (
        "If the tagged indicator is caught like the stock, its ages shift between catch and "
        "terminal run as the stock's do."
    )
    return Chart(f"Age diagnostic, {rows.year.max()}", caption, axes)
