"""Figures of the smolt trap and of the juveniles that were genotyped."""

import numpy as np

from salmonrun.report.charts import (
    COLOURS,
    INK,
    LINES,
    PALE,
    Chart,
    add_legend,
    error_bars,
    mark_positions,
    new_axes,
    point_style,
)
from salmonrun.report.marts import Marts

_AGE_CLASSES = {
    "subyearling": "Subyearling",
    "yearling": "Yearling",
    "doubtful": "Doubtful",
    "unknown": "Not aged",
}
_MOST_VECTOR_POINTS = 2000


def rarefaction(marts: Marts) -> Chart | None:
    rows = marts.preferred_source(marts.season("rarefaction_curves")).sort_values("juveniles")
    if rows.empty:
        return None
    axes = new_axes("Juveniles sampled", "Distinct parents")
    seen = rows.dropna(subset="mean_parents")
    axes.plot(seen.juveniles, seen.mean_parents, color=PALE, lw=6, label="Resampled mean")
    curves = {"beverton_holt_parents": "Beverton-Holt", "hockey_stick_parents": "Hockey stick"}
    for number, (column, name) in enumerate(curves.items()):
        if rows[column].notna().any():
            colour = (INK, COLOURS[3])[number]
            axes.plot(rows.juveniles, rows[column], color=colour, ls=LINES[number], label=name)
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    add_legend(axes)
    caption = (
        "Each fitted curve levels off at its estimate of successful breeders. The steeper the "
        "resampled curve is where it ends, the less the data say about that level."
    )
    return Chart(f"Rarefaction, {rows.year.max()} brood", caption, axes)


def juvenile_lengths(marts: Marts) -> Chart | None:
    rows = marts.season("juvenile_lengths", "week is not null and fork_length_mm is not null")
    if rows.empty:
        return None
    weeks = rows.groupby("week").sampled_on.min().sort_values().index
    # Fish of one week are spread sideways so that they do not hide each other.
    spread = np.random.default_rng(0).uniform(-0.3, 0.3, len(rows))
    rows = rows.assign(x=weeks.get_indexer(rows.week) + spread)
    axes = new_axes("Statistical week", "Fork length (mm)")
    for number, (age_class, name) in enumerate(_AGE_CLASSES.items()):
        if not (fish := rows[rows.age_class == age_class]).empty:
            is_marked_out = age_class in ("yearling", "doubtful")
            axes.plot(
                fish.x,
                fish.fork_length_mm,
                ls="",
                ms=6 if is_marked_out else 2.5,
                label=f"{name} ({len(fish):,})",
                rasterized=len(fish) > _MOST_VECTOR_POINTS,
                **point_style(number),
            )
    mark_positions(axes, weeks.astype(int))
    add_legend(axes)
    caption = "Yearlings come from an earlier brood, so they are no offspring of these spawners."
    return Chart(f"Juvenile lengths, {rows.year.max()} brood", caption, axes)


def weekly_outmigration(marts: Marts) -> Chart | None:
    rows = marts.season("weekly_outmigrants", "is_default_method")
    if rows.empty:
        return None
    origin = "natural" if (rows.origin == "natural").any() else "all"
    rows = rows[rows.origin == origin].sort_values("week_order")
    name = "Natural outmigrants" if origin == "natural" else "Outmigrants"
    axes = new_axes("Statistical week", f"{name} (fish)")
    bars = error_bars(rows.outmigrants, rows.lower_95, rows.upper_95)
    axes.bar(range(len(rows)), rows.outmigrants, yerr=bars, color=PALE, error_kw={"lw": 0.8})
    mark_positions(axes, rows.week.tolist())
    caption = f"Method: {marts.label(rows.method.iloc[0])}."
    if rows.lower_95.notna().any():
        caption += " Lines are 95% limits."
    return Chart(f"Weekly outmigration, {rows.year.max()} brood", caption, axes)


def weekly_sampling(marts: Marts) -> Chart | None:
    rows = marts.season("weekly_genetic_sampling", "share_of_outmigrants is not null")
    if "source" in rows:
        rows = marts.preferred_source(rows)
    if rows.empty:
        return None
    rows = rows.sort_values(["starts_on", "week"])
    axes = new_axes("Statistical week", "Share of the season (%)")
    x = range(len(rows))
    axes.bar(x, 100 * rows.share_of_outmigrants, color=PALE, label="Outmigrants")
    axes.plot(x, 100 * rows.share_of_sample, color=INK, marker="o", lw=1, label="Genetic sample")
    mark_positions(axes, rows.week.astype(int).tolist())
    add_legend(axes)
    caption = "Where the line follows the bars, juveniles were sampled in proportion to the run."
    return Chart(f"Genetic sampling by week, {rows.year.max()} brood", caption, axes)
