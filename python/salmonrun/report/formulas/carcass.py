"""The workings of carcass estimates."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from salmonrun.carcass.cjs import entries
from salmonrun.core.mark_recapture import chapman
from salmonrun.report.formulas.figures import (
    Block,
    Formula,
    chapman_line,
    counts_table,
    figure,
    with_unsurveyed,
)
from salmonrun.report.marts import Marts


def _petersen(marts: Marts, row: Any) -> Iterator[Block]:
    [counts] = marts.this_year("carcass_counts").itertuples()
    is_examined = row.method == "carcass_petersen_examined"
    second = counts.examined if is_examined else counts.captured
    yield (
        f"From {counts.counted_from}: M = {figure(counts.tagged)} carcasses tagged, "
        f"C = {figure(second)} {'examined for a tag' if is_examined else 'at first sight'}, and "
        f"R = {figure(counts.recovered)} tags recovered."
    )
    yield chapman_line(counts.tagged, second, counts.recovered)
    yield from with_unsurveyed(chapman(counts.tagged, second, counts.recovered)[0], row)


def _stratified(marts: Marts, row: Any) -> Iterator[Block]:
    strata = marts.this_year("carcass_strata", "stratum_of = 'tagging'")
    columns = ("first_week", "last_week", "tagged", "recovered", "tagged_share", "carcasses")
    yield counts_table(strata, {name: name.replace("_", " ") for name in columns})
    total = strata.carcasses.sum()
    terms = " + ".join(map(figure, strata.carcasses))
    yield f"N = Σ tagged/tagged share = {terms} = {figure(total)}"
    if row.estimate - total > 0.5:
        yield (
            "Carcasses counted before the first tags were out, and any unsurveyed reaches, add "
            f"{figure(row.estimate - total)}, which gives {figure(row.estimate)}."
        )


def _cjs(marts: Marts, row: Any) -> Iterator[Block]:
    [fit] = marts.this_year("carcass_cjs_fits").itertuples()
    weeks = marts.this_year("carcass_weeks", "is_surveyed and tagged is not null")
    capture, persistence = fit.capture_probability, fit.weekly_persistence
    weeks = weeks.assign(handled=weeks.captured + weeks.resighted)
    handled, released = (weeks[name].to_numpy(float)[None] for name in ("handled", "released"))
    [entered] = entries(
        weeks.week.to_numpy(int), handled, released, np.array([capture]), np.array([persistence])
    )
    weeks = weeks.assign(
        present=(weeks.handled / capture).round(), entered=[np.nan, *entered.round(), np.nan]
    )
    headings = {"week": "week", "captured": "new", "tagged": "tagged", "resighted": "seen again"}
    headings |= {"present": "present", "entered": "entered"}
    yield counts_table(weeks, headings)
    yield (
        f"The tags give p = {capture:.3f} found by a survey, and φ = {persistence:.3f} left a week "
        "later. Present = (new + seen again)/p. Entered = (present − φ × those left by the last "
        "survey) × ln φ/(φ − 1), where the last factor adds those that came and went unseen."
    )
    yield f"N = Σ entered = {figure(entered.sum())}"
    yield from with_unsurveyed(entered.sum(), row)


def _open(marts: Marts, row: Any) -> Iterator[Block]:
    [fit] = marts.this_year("carcass_open_fits").itertuples()
    weeks = marts.this_year("carcass_open_weeks")
    headings = {"week": "week", "captured": "new", "released": "left tagged"}
    headings |= {"seen_later": "seen later", "capture_probability": "p"}
    headings |= {"weekly_persistence": "φ", "spawners": "stand for"}
    shown = weeks.round({"capture_probability": 2, "weekly_persistence": 2, "spawners": 0})
    yield counts_table(shown, headings)
    yield (
        "The tags give p, the share of carcasses found by a survey, and φ, the share left a week "
        "later. A new carcass stands for itself and for those like it that were never found: about "
        "(1 − φ(1 − p))/p × ln φ/(φ − 1), at the rates of its week, size and sex."
    )
    effects = {"size": fit.size_effect_chance, "sex": fit.sex_effect_chance}
    effects |= {"the week, for p": fit.weekly_capture_chance}
    effects |= {"the week, for φ": fit.weekly_persistence_chance, "a flood": fit.flood_chance}
    chances = "; ".join(f"{name} {it:.0%}" for name, it in effects.items() if pd.notna(it))
    yield f"The chance that each of these bears on the rates: {chances}."
    for week in weeks[weeks.handled_one_in > 1].itertuples():
        yield f"In week {week.week:.0f}, one carcass in {week.handled_one_in:g} was handled."
    if pd.notna(fit.tag_loss_rate):
        yield f"It allows for the loss of {fit.tag_loss_rate:.1%} of tags."
    yield f"N = Σ stand for = {figure(weeks.spawners.sum())}"
    yield from with_unsurveyed(weeks.spawners.sum(), row)


def _petersen_corrected(marts: Marts, row: Any) -> Iterator[Block]:
    [counts] = marts.this_year("carcass_counts").itertuples()
    tallies = counts.tagged, counts.captured, counts.recovered
    yield (
        f"From {counts.counted_from}: M = {figure(counts.tagged)} carcasses tagged, "
        f"C = {figure(counts.captured)} at first sight, and R = {figure(counts.recovered)} tags "
        "recovered."
    )
    yield chapman_line(*tallies)
    plain = chapman(*tallies)[0]
    is_filled = "reach_filled" in set(marts.this_year("estimate_cautions").code)
    result = (
        "With unsurveyed reaches added, that gives"
        if is_filled
        else f"{figure(plain)} × {row.estimate / plain:.3f} ="
    )
    yield (
        "That form usually runs high. It is multiplied by carcass_open over the same form in the "
        f"years with weekly data, moved for this year's recovery of {counts.recovery_rate:.0%} of "
        f"the tags. {result} {figure(row.estimate)}."
    )


FORMULAS: dict[str, Formula] = {
    "carcass_open": _open,
    "carcass_cjs": _cjs,
    "carcass_petersen_corrected": _petersen_corrected,
    "carcass_stratified": _stratified,
    **dict.fromkeys(("carcass_petersen", "carcass_petersen_examined"), _petersen),
}
