"""Figures of one season's carcass survey."""

import numpy as np
import pandas as pd

from salmonrun.core.shares import wilson_limits
from salmonrun.report.charts import (
    COLOURS,
    INK,
    LINES,
    Chart,
    add_legend,
    error_bars,
    mark_positions,
    new_axes,
    new_row_axes,
    point_style,
    stack_bars,
)
from salmonrun.report.marts import Marts

_FEWEST_FEMALES = 5
_FEWEST_TAGS = 5


def timing(marts: Marts) -> Chart | None:
    rows = marts.season("carcass_weeks").sort_values("week")
    if rows.empty:
        return None
    axes = new_axes("Survey week", "Carcasses at first sight")
    if rows.tagged.notna().any():
        layers = {"Tagged": rows.tagged, "Not tagged": rows.captured - rows.tagged.fillna(0)}
        stack_bars(axes, range(len(rows)), pd.DataFrame(layers))
        add_legend(axes)
    else:
        axes.bar(range(len(rows)), rows.captured, color=COLOURS[0])
    for place, is_surveyed in enumerate(rows.is_surveyed):
        if not is_surveyed:
            axes.text(place, 0, " no survey", rotation=90, ha="center", va="bottom", fontsize=8)
    mark_positions(axes, rows.week.tolist())
    caption = "Each carcass is counted once, in the week when it was first found."
    return Chart(f"Carcass timing, {rows.year.max()}", caption, axes)


def weekly_rates(marts: Marts) -> Chart | None:
    rows = _open_season(marts, "carcass_open_weeks")
    if rows.empty:
        return None
    axes = new_axes("Survey week", "Chance (%)")
    rates = [
        ("Found by the survey", "capture_probability", "capture", 0),
        ("Lasts a week", "weekly_persistence", "persistence", 0.4),
    ]
    for series, (label, name, short_name, shift) in enumerate(rates):
        value, lower, upper = (
            100 * rows[it] for it in (name, f"{short_name}_lower_95", f"{short_name}_upper_95")
        )
        bars = error_bars(value, lower, upper)
        axes.errorbar(
            rows.week + shift, value, bars, ls="", lw=1, label=label, **point_style(series)
        )
    axes.set_xticks(rows.week.iloc[:: len(rows) // 13 + 1])
    axes.set_ylim(0, 100)
    add_legend(axes)
    caption = (
        "The open model's rates for an average tagged carcass, with 95% limits. A week with few "
        "tags is drawn towards the season's usual rate."
    )
    return Chart(f"Carcass capture by week, {rows.year.max()}", caption, axes)


def recovery_by_length(marts: Marts) -> Chart | None:
    enough = f"released >= {_FEWEST_TAGS} and mean_length_mm is not null"
    rows = _open_season(marts, "carcass_open_classes", enough).sort_values("mean_length_mm")
    if rows.empty:
        return None
    axes = new_axes("Fork length (mm)", "Tagged carcasses found again (%)")
    for series, (sex, classes) in enumerate(rows.groupby(_sexes(rows))):
        found = classes.seen_later / classes.released
        limits = np.array(list(map(wilson_limits, found, classes.released)))
        bars = 100 * error_bars(found, *limits.T)
        length = classes.mean_length_mm
        axes.errorbar(length, 100 * found, bars, ls="", lw=1, label=sex, **point_style(series))
        fitted = 100 * classes.expected_seen_later / classes.released
        axes.plot(length, fitted, color=COLOURS[series], ls=LINES[series], label=f"{sex}, model")
    axes.set_ylim(0, 100)
    add_legend(axes)
    caption = (
        f"Classes of 50 mm with {_FEWEST_TAGS} or more tags, with 95% limits. The lines are what "
        "the open model expects, given the weeks in which each class was tagged."
    )
    return Chart(f"Carcass recovery by length, {rows.year.max()}", caption, axes)


def _open_season(marts: Marts, table: str, where: str = "true") -> pd.DataFrame:
    """A warehouse from before the open model lacks its tables."""
    return (
        marts.season(table, where) if marts.has(table) else pd.DataFrame(columns=["mean_length_mm"])
    )


def _sexes(rows: pd.DataFrame) -> pd.Series:
    return rows.sex.map({"female": "Female", "male": "Male"}).fillna("Sex unknown")


def density(marts: Marts) -> Chart | None:
    rows = marts.season("carcass_density", "carcasses_per_km is not null")
    if rows.empty:
        return None
    # Reach 10 comes after reach 9.
    rows = rows.sort_values(
        "reach", key=lambda names: names.str.replace(r"\d+", lambda m: m[0].zfill(9), regex=True)
    )
    axes = new_row_axes("Carcasses per km", rows.reach.tolist())
    axes.barh(range(len(rows)), rows.carcasses_per_km, color=COLOURS[0])
    axes.set_ylabel("Reach")
    caption = "Carcasses at first sight, over the length of each surveyed reach."
    return Chart(f"Carcass density, {rows.year.max()}", caption, axes)


def lengths(marts: Marts) -> Chart | None:
    rows = marts.season("carcass_length_frequencies")
    if rows.empty:
        return None
    bin_mm = 20
    sex = _sexes(rows)
    sex = sex.mask((rows.size_class == "jack") & (sex == "Sex unknown"), "Jack, sex unknown")
    middle = (rows.fork_length_mm // bin_mm + 0.5) * bin_mm
    counts = rows.carcasses.groupby([middle, sex]).sum().unstack()
    axes = new_axes("Fork length (mm)", "Carcasses measured")
    stack_bars(axes, counts.index, counts, bin_mm)
    samples = marts.rows("carcass_samples", "jack_max_length_mm is not null")
    for cut_off in samples[samples.year == rows.year.max()].jack_max_length_mm:
        axes.axvline(cut_off, color=INK, ls="--", lw=1, label="Longest jack")
    add_legend(axes)
    return Chart(f"Carcass lengths, {rows.year.max()}", f"In classes of {bin_mm} mm.", axes)


def weekly_prespawn_mortality(marts: Marts) -> Chart | None:
    enough = f"fresh_females >= {_FEWEST_FEMALES} and prespawn_mortality is not null"
    rows = marts.season("carcass_weeks", enough).sort_values("week")
    if rows.empty:
        return None
    axes = new_axes("Survey week", "Females that died unspawned (%)")
    axes.plot(rows.week, 100 * rows.prespawn_mortality, ls="", clip_on=False, **point_style(0))
    for week in rows.itertuples():
        place = (week.week, 100 * week.prespawn_mortality)
        label = f"{week.fresh_females:.0f}"
        axes.annotate(label, place, (0, 6), textcoords="offset points", ha="center", fontsize=8)
    axes.set_xticks(rows.week.iloc[:: len(rows) // 13 + 1])
    axes.set_ylim(0, max(5, 120 * rows.prespawn_mortality.max()))
    caption = (
        f"Weeks with {_FEWEST_FEMALES} or more fresh females. The number by each point is how "
        "many were examined."
    )
    return Chart(f"Pre-spawn mortality by week, {rows.year.max()}", caption, axes)
