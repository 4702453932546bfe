"""Figures of the smoothed trap estimate: its run curve, and its efficiency."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from salmonrun.report.charts import COLOURS, INK, PALE, Chart, add_legend, error_bars, new_axes
from salmonrun.report.marts import Marts

_OUTAGE = 0.25


def run_curve(marts: Marts) -> Chart | None:
    rows = _steps(marts)
    if rows.empty:
        return None
    unit = "week" if rows.days.max() > 1 else "day"
    axes = _season_axes(rows, f"Outmigrants (fish a {unit})")
    edges, middles = _edges(rows), _middles(rows)
    counted = rows.outmigrants * (1 - rows.share_filled.fillna(0))
    axes.stairs(counted, edges, fill=True, color=PALE, label="From the catch")
    if rows.share_filled.any():
        axes.stairs(
            rows.outmigrants, edges, baseline=counted, fill=True, color=COLOURS[1], label="Filled"
        )
    axes.plot(middles, rows.curve_outmigrants, color=INK, lw=1, label="Run curve")
    marks = (
        ("Outage", rows.share_fished < _OUTAGE, "x", COLOURS[3]),
        ("Jump in catch", rows.is_jump, "^", INK),
    )
    for name, is_marked, marker, colour in marks:
        if is_marked.any():
            x = middles[is_marked]
            axes.plot(x, 0 * x, marker, ms=4, color=colour, clip_on=False, zorder=3, label=name)
    axes.set_ylim(bottom=0)
    if rows.flow.notna().any():
        flow_axes = axes.twinx()
        flow_axes.plot(middles, rows.flow, ".--", color=COLOURS[2], lw=0.8, ms=1.5)
        # The flow keeps to the upper half, clear of most of the run.
        top = 1.05 * rows.flow.max()
        flow_axes.set_ylim(-top, top)
        flow_axes.set_yticks([tick for tick in flow_axes.get_yticks() if 0 <= tick <= top])
        flow_axes.set_ylabel("Flow", y=0.75)
        flow_axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        axes.plot([], [], "--", color=COLOURS[2], lw=0.8, label="Flow")
    add_legend(axes)
    caption = (
        "Fish of all origins. Hours that were not fished are filled from the run curve, which "
        f"follows the flow where that is given. An outage is a {unit} with under a quarter of its "
        "hours fished."
    )
    return Chart(f"Run curve, {rows.year.max()} brood", caption, axes)


def efficiency(marts: Marts) -> Chart | None:
    rows = _steps(marts)
    if rows.empty:
        return None
    axes = _season_axes(rows, "Trap efficiency (%)")
    middles = _middles(rows)
    limits = 100 * rows.efficiency_lower_95, 100 * rows.efficiency_upper_95
    axes.fill_between(middles, *limits, color=PALE, lw=0, label="95% limits")
    axes.plot(middles, 100 * rows.efficiency, color=COLOURS[0], lw=1, label="Fitted")
    trials = marts.rows("trap_efficiency", "efficiency is not null")
    trials = trials[trials.year == rows.year.max()]
    x = trials.week_order.map(pd.Series(middles).groupby(rows.week_order).mean())
    if rows.days.max() == 1:
        x = ((trials.released_on - rows.starts_on.iloc[0]).dt.days + 0.5).fillna(x)
    for name, is_used, marker, colour in (
        ("Trial", True, "o", INK),
        ("Set aside", False, "x", COLOURS[3]),
    ):
        if not (own := trials[trials.is_used == is_used]).empty:
            bars = 100 * error_bars(own.efficiency, own.lower_95, own.upper_95)
            y = 100 * own.efficiency
            axes.errorbar(
                x[own.index], y, bars, fmt=marker, ms=3.5, lw=0.7, color=colour, label=name
            )
    axes.set_ylim(bottom=0)
    add_legend(axes)
    caption = (
        "Lines through the trials are their own 95% limits. The more the trials differ, the wider "
        "the band between them."
    )
    return Chart(f"Trap efficiency, {rows.year.max()} brood", caption, axes)


def _steps(marts: Marts) -> pd.DataFrame:
    if not marts.has("trap_run_curve"):
        return pd.DataFrame()
    rows = marts.season("trap_run_curve", "origin = 'all'")
    return rows.sort_values("step_order", ignore_index=True)


def _edges(rows: pd.DataFrame) -> np.ndarray:
    """In days from the start of the first week."""
    return np.r_[0, rows.days.cumsum()]


def _middles(rows: pd.DataFrame) -> np.ndarray:
    return _edges(rows)[1:] - rows.days.to_numpy() / 2


def _season_axes(rows: pd.DataFrame, y_label: str) -> Axes:
    axes = new_axes("Statistical week", y_label)
    weeks = rows.assign(x=_middles(rows)).groupby("week_order").agg({"x": "mean", "week": "first"})
    shown = weeks.iloc[:: len(weeks) // 13 + 1]
    axes.set_xticks(shown.x, shown.week.astype(str))
    axes.set_xlim(0, rows.days.sum())
    return axes
