"""Figures of the latest season's passage, tagging and stream counts, and of their calibration."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, DateFormatter

from salmonrun.report.charts import (
    INK,
    LINES,
    Chart,
    add_legend,
    bar_style,
    new_axes,
    point_style,
    short,
)
from salmonrun.report.marts import Marts

_MOST_REACHES = 6


def _latest(marts: Marts, table: str, where: str = "true") -> pd.DataFrame:
    return marts.season(table, where) if marts.has(table) else pd.DataFrame()


def _date_axes(y_label: str) -> Axes:
    axes = new_axes("Date", y_label)
    axes.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=7))
    axes.xaxis.set_major_formatter(DateFormatter("%b %d"))
    return axes


def passage(marts: Marts) -> Chart | None:
    days = _latest(marts, "daily_passage")
    if days.empty:
        return None
    axes = _date_axes("Fish passing upstream")
    for is_filled, part in days.groupby("is_filled"):
        style = bar_style(int(is_filled)) | {"linewidth": 0}
        axes.bar(
            part.day, part.estimate, 0.9, label="Filled in" if is_filled else "Counted", **style
        )
    add_legend(axes)
    caption = "Net of fish that went back down, and before brood and harvest come off."
    return Chart(f"Daily passage, {days.year.max()}", caption, axes)


def tagged_lengths(marts: Marts) -> Chart | None:
    fish = _latest(marts, "live_tagging_fish", "fork_length_mm is not null and count > 0")
    if fish.empty:
        return None
    examined = fish[(fish.event == 2) & (fish.status != "seen_again")]
    samples = {
        "Marked": fish[fish.status == "marked"],
        "Examined": examined,
        "Recaptured": examined[examined.status != "unmarked"],
    }
    axes = new_axes("Fork length, as measured (mm)", "Fish of this length or less (%)")
    for number, (name, sample) in enumerate(samples.items()):
        if len(counts := sample.groupby("fork_length_mm")["count"].sum()):
            shares = 100 * counts.cumsum() / counts.sum()
            style = {"color": point_style(number)["color"], "ls": LINES[number]}
            axes.step(counts.index, shares, where="post", label=name, **style)
    if not axes.lines:
        return None
    add_legend(axes)
    caption = "Where the recaptures lie apart from both other curves, both events chose by size."
    return Chart(f"Lengths in the tagging study, {fish.year.max()}", caption, axes)


def stream_counts(marts: Marts) -> Chart | None:
    reaches = _latest(marts, "live_reach_counts", "surveys > 0")
    if reaches.empty:
        return None
    surveys = marts.sql(
        """
        from raw.live_counts
        where population = ? and year = ? and count is not null and not is_assumed_zero
        """,
        *(marts.population, int(reaches.year.max())),
    )
    axes = _date_axes("Live fish counted")
    shown = reaches.sort_values("peak_count", ascending=False, kind="stable")[:_MOST_REACHES]
    for number, reach in enumerate(shown.fillna({"reach": ""}).itertuples()):
        own, style = surveys[surveys.reach.fillna("") == reach.reach], point_style(number)
        axes.plot(
            own.surveyed_on, own["count"], ls="", label=short(reach.reach or "Counts"), **style
        )
        if pd.notna(reach.curve_spread_days):
            z = np.linspace(-3, 3, 61)
            height = reach.gaussian_fish_days / (reach.curve_spread_days * np.sqrt(2 * np.pi))
            days = reach.curve_peaks_on + pd.to_timedelta(z * reach.curve_spread_days, "D")
            axes.plot(days, height * np.exp(-(z**2) / 2), color=style["color"], lw=1)
    axes.set_ylim(bottom=0)
    add_legend(axes)
    caption = "Lines are the Gaussian curves, where one fits."
    if len(shown) < len(reaches):
        caption += f" These are the {len(shown)} fullest of {len(reaches)} reaches."
    return Chart(f"Stream counts, {reaches.year.max()}", caption, axes)


def peak_calibration(marts: Marts) -> Chart | None:
    if not marts.has("stream_calibration_years"):
        return None
    years = marts.rows("stream_calibration_years", "method = 'peak_count_ratio'")
    years = years.dropna(subset=["stream_count", "reference_spawners", "ratio"])
    if len(years) < 2:
        return None
    axes = new_axes("Peak count (fish)", "Spawners by another survey (fish)")
    for is_left_out, part in years.groupby(~years.is_included):
        name, style = (
            ("Year in the fit", "Year left out")[is_left_out],
            point_style(int(is_left_out)),
        )
        axes.plot(part.stream_count, part.reference_spawners, ls="", label=name, **style)
    span = np.array([0, 1.1 * years.stream_count.max()])
    axes.plot(span, years.ratio.iloc[0] * span, color=INK, lw=1, label="Ratio")
    axes.set(xlim=(0, None), ylim=(0, None))
    add_legend(axes)
    caption = f"The line is {years.ratio.iloc[0]:.2f} spawners for each fish in the peak count."
    return Chart("Peak counts against other estimates", caption, axes)
