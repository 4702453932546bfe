"""Figures of one season's carcass survey."""

import pandas as pd

from salmonrun.report.charts import (
    COLOURS,
    INK,
    Chart,
    add_legend,
    mark_positions,
    new_axes,
    new_row_axes,
    point_style,
    stack_bars,
)
from salmonrun.report.marts import Marts

_FEWEST_FEMALES = 5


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
    sex = rows.sex.map({"female": "Female", "male": "Male"}).fillna("Sex unknown")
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
