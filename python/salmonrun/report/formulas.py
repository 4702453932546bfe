"""Each method's counts, and its formula with those numbers in it."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from salmonrun.carcass.cjs import entries
from salmonrun.core.mark_recapture import bailey, chapman
from salmonrun.report.marts import UNSPLIT, Marts
from salmonrun.report.tables import Table
from salmonrun.report.wording import text

Block = str | Table
Formula = Callable[[Marts, Any], Iterator[Block]]


def workings(marts: Marts, row: Any, formulas: Mapping[str, Formula]) -> list[Block]:
    """`row` is an unsplit row of `estimates`. Only a run's own formula is shown."""
    is_run = row.quantity in ("spawners", "terminal_run", "outmigrants")
    if pd.isna(row.estimate) or not (is_run and row.method in formulas):
        return []
    return list(formulas[row.method](marts, row))


def figure(value: Any) -> str:
    """Whole fish, and four digits of anything smaller that is not whole."""
    if pd.isna(value):
        return ""
    is_whole = abs(value) >= 1000 or value == round(value)
    return f"{value:,.0f}" if is_whole else f"{value:.4g}"


def counts_table(rows: pd.DataFrame, headings: Mapping[str, str]) -> Table:
    """Some columns of a result table, under these headings."""
    numeric = [name for name in headings if pd.api.types.is_numeric_dtype(rows[name])]
    cells = [
        [(figure if name in numeric and name != "year" else text)(row[name]) for name in headings]
        for row in rows.to_dict("records")
    ]
    return Table("", list(headings.values()), cells, tuple(headings[name] for name in numeric))


def chapman_line(marks: float, captures: float, recaptures: float) -> str:
    m, c, r, n = map(figure, (marks, captures, recaptures, chapman(marks, captures, recaptures)[0]))
    return f"N = (M + 1)(C + 1)/(R + 1) − 1 = ({m} + 1)({c} + 1)/({r} + 1) − 1 = {n}"


def _bailey_line(marks: float, captures: float, recaptures: float, name: str = "N") -> str:
    m, c, r, n = map(figure, (marks, captures, recaptures, bailey(marks, captures, recaptures)[0]))
    return f"{name} = M(C + 1)/(R + 1) = {m} × ({c} + 1)/({r} + 1) = {n}"


def with_unsurveyed(surveyed: float, row: Any) -> Iterator[str]:
    added = row.estimate - surveyed
    if added > 0.5:
        yield f"Unsurveyed reaches add {figure(added)}, which gives {figure(row.estimate)}."
    elif added < -0.5:
        yield f"The estimate is held at {figure(row.estimate)}."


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
        "That form runs high. It is multiplied by carcass_open over the same form in the years "
        f"with weekly data, moved for this year's recovery of {counts.recovery_rate:.0%} of the "
        f"tags. {result} {figure(row.estimate)}."
    )


def _genetic_counts(marts: Marts, row: Any) -> Any:
    counts = marts.this_year("gmr_counts")
    return next(counts[counts.source == row.source].itertuples())


def _below_trap(marts: Marts, row: Any) -> Iterator[str]:
    for season in marts.this_year("redd_summary", "share_above_trap < 1").itertuples():
        share = season.share_above_trap
        yield (
            f"The redds put {share:.1%} of the spawning above the trap, so all spawners are "
            f"{figure(row.estimate * share)}/{share:.4f} = {figure(row.estimate)}."
        )


def _binomial(marts: Marts, row: Any) -> Iterator[Block]:
    counts = _genetic_counts(marts, row)
    juveniles, captures, recaptures = counts.juveniles, counts.captures, counts.recaptures
    is_averaged = pd.notna(counts.recaptures_mean)
    recaptures = counts.recaptures_mean if is_averaged else recaptures
    if row.method == "gmr_binomial_all_juveniles":
        juveniles, captures = counts.all_juveniles, 2 * counts.all_juveniles
        recaptures += counts.all_recaptures - counts.recaptures
    less = "" if captures == 2 * juveniles else ", less the unmarked hatchery fish"
    yield (
        f"M = {figure(counts.marks)} genotyped spawners. C = {figure(captures)} parents, two for "
        f"each of {figure(juveniles)} juveniles{less}. R = {figure(recaptures)} of those parents "
        f"are marks{', on average over the likely pedigrees' if is_averaged else ''}."
    )
    yield _bailey_line(counts.marks, captures, recaptures)
    yield from _below_trap(marts, row)


def _by_sex(marts: Marts, row: Any) -> Iterator[Block]:
    counts = _genetic_counts(marts, row)
    sexes = marts.this_year("reproductive_success", "origin = 'all' and sex != 'all'")
    per_link = 1 if pd.isna(counts.recaptures_mean) else counts.recaptures_mean / counts.recaptures
    juveniles, totals = counts.captures / 2, []
    yield (
        f"Each of C = {figure(juveniles)} juveniles has one parent of each sex. M is the genotyped "
        "spawners of a sex, and R their offspring."
    )
    for sex in sexes[sexes.source == row.source].itertuples():
        yield _bailey_line(sex.marks, juveniles, sex.offspring * per_link, f"{sex.sex}s")
        totals.append(bailey(sex.marks, juveniles, sex.offspring * per_link)[0])
    yield f"N = {' + '.join(map(figure, totals))} = {figure(sum(totals))}"
    yield from _below_trap(marts, row)


def _hypergeometric(marts: Marts, row: Any) -> Iterator[Block]:
    counts = _genetic_counts(marts, row)
    parents, recaptures = counts.unique_parents, counts.unique_recaptures
    if is_averaged := pd.notna(counts.unique_parents_mean):
        parents, recaptures = counts.unique_parents_mean, counts.unique_recaptures_mean
    parents -= counts.juveniles - counts.captures / 2
    yield (
        f"M = {figure(counts.marks)} genotyped spawners. C = {figure(parents)} distinct parents of "
        f"the juveniles, of which R = {figure(recaptures)} are marks."
    )
    yield chapman_line(counts.marks, parents, recaptures)
    if is_averaged:
        yield "These counts are means. The estimate is the mean of N over the likely pedigrees."
    yield from _below_trap(marts, row)


def _redd_count(marts: Marts, row: Any) -> Iterator[Block]:
    [season] = marts.this_year("redd_summary").itertuples()
    if len(reaches := marts.this_year("redd_reach_counts")):
        yield counts_table(
            reaches, {name: name for name in ("reach", "basis", "redds", "spawners")}
        )
    if pd.isna(season.spawners_per_redd):
        origin = "fish passed above barriers" if season.basis == "barrier" else "spawners as stated"
        yield f"The count is {figure(season.spawners)} {origin}."
        return
    passed = f" + {figure(season.fish_passed)} fish passed" if season.fish_passed > 0 else ""
    yield (
        f"The count is {figure(season.redds)} redds × {figure(season.spawners_per_redd)} spawners "
        f"a redd{passed} = {figure(season.spawners)}"
    )


def _calibrated(marts: Marts, row: Any) -> Iterator[Block]:
    yield from _redd_count(marts, row)
    [season] = marts.this_year("redd_summary").itertuples()
    [fit] = marts.sql(
        "from redd_calibration where population = ? and method = ? and is_applied",
        *(row.population, row.method),
    ).itertuples()
    years = marts.sql(
        "from redd_calibration_years where population = ? and series = ? and is_included",
        *(row.population, fit.series),
    )
    headings = {"year": "year", "redd_spawners": "from redds", "genetic_spawners": fit.series}
    yield counts_table(years, headings)
    intercept = f"{figure(fit.intercept)} + " if fit.intercept else ""
    line = f"{intercept}{figure(fit.slope)} × {figure(season.spawners)}"
    yield f"By those years, N = {line} = {figure(row.estimate)}"


def _driver_stock(marts: Marts, row: Any) -> Iterator[Block]:
    runs = marts.this_year("estimates", "quantity = 'terminal_run' and origin = 'all'")
    runs = runs[runs.method == row.method].set_index("age").estimate
    ages = marts.this_year("tag_ratios")
    ages = ages.assign(run=ages.age.astype(int).astype(str).map(runs)).dropna(subset="run")
    ages = ages.assign(catch=(ages.run / ages.tag_ratio).round(), run=ages.run.round())
    headings = {"age": "age", "catch": "catch", "terminal_tags": "terminal tags"}
    headings |= {"fishery_tags": "fishery tags", "fishery_tags_recovered": "(read)", "run": "run"}
    yield counts_table(ages, headings)
    yield "Each age's run = the stock's catch × expanded terminal tags/expanded fishery tags."
    yield f"N = {' + '.join(map(figure, ages.run))} = {figure(row.estimate)}"


def weekly_outmigrants(marts: Marts, row: Any) -> pd.DataFrame:
    weeks = marts.this_year("weekly_outmigrants", "origin = 'all'")
    return weeks[weeks.method == row.method].sort_values("week_order")


def _trap(marts: Marts, row: Any) -> Iterator[Block]:
    weeks = weekly_outmigrants(marts, row)
    caught = marts.this_year("trap_counts", "origin = 'all'").groupby("week_order").caught.sum()
    weeks = weeks.assign(
        caught=weeks.week_order.map(caught), filled=weeks.outmigrants * weeks.efficiency
    )
    headings = {"week": "week", "caught": "caught", "filled": "with hours not fished"}
    yield counts_table(weeks, headings | {"efficiency": "efficiency", "outmigrants": "outmigrants"})
    seasons = marts.this_year("trap_summary", "origin = 'all'")
    for season in seasons[seasons.method == row.method].itertuples():
        yield (
            f"Efficiency = (m + 1)/(M + 1), from {figure(season.trials_used)} trials in which "
            f"m = {figure(season.recaptured)} of M = {figure(season.released)} marked fish came "
            "back."
        )
    yield f"N = Σ filled catch/efficiency = {figure(row.estimate)}"


def _smoothed_trap(marts: Marts, row: Any) -> Iterator[Block]:
    weeks = weekly_outmigrants(marts, row)
    caught = marts.this_year("trap_counts", "origin = 'all'").groupby("week_order").caught.sum()
    headings = {name: name for name in ("week", "caught", "efficiency")}
    headings |= {"share_filled": "share filled", "outmigrants": "outmigrants"}
    yield counts_table(weeks.assign(caught=weeks.week_order.map(caught)), headings)
    [season] = marts.this_year(
        "trap_summary", "origin = 'all' and method = 'trap_smoothed'"
    ).itertuples()
    yield (
        f"Efficiency is fitted to {figure(season.trials_used)} trials, in which "
        f"{figure(season.recaptured)} of {figure(season.released)} marked fish came back. "
        "The table trap_run_curve has the days within these weeks."
    )
    yield f"N = Σ (catch + catch in hours not fished)/efficiency = {figure(row.estimate)}"


def _reported(marts: Marts, row: Any) -> Iterator[Block]:
    given = marts.sql(
        f"""
        select input_file, input_line from raw.reported_estimates
        where (population, year, lower(quantity), source) = (?, ?, ?, ?) and {UNSPLIT}
        """,
        *(row.population, row.year, row.quantity, row.source),
    )
    for place in given.itertuples():
        yield f"It is the figure on line {place.input_line:.0f} of {place.input_file}."
    if given.empty:
        weeks = weekly_outmigrants(marts, row)
        yield counts_table(weeks, {"week": "week", "outmigrants": "outmigrants"})
        yield f"N = the sum of the weeks in reported_outmigrants = {figure(row.estimate)}"


FORMULAS: dict[str, Formula] = {
    "carcass_open": _open,
    "carcass_cjs": _cjs,
    "carcass_petersen_corrected": _petersen_corrected,
    "carcass_stratified": _stratified,
    **dict.fromkeys(("carcass_petersen", "carcass_petersen_examined"), _petersen),
    **dict.fromkeys(("gmr_binomial", "gmr_binomial_family"), _binomial),
    **dict.fromkeys(("gmr_binomial_by_sex", "gmr_binomial_family_by_sex"), _by_sex),
    "gmr_binomial_all_juveniles": _binomial,
    "gmr_hypergeometric": _hypergeometric,
    "redd_count": _redd_count,
    **dict.fromkeys(("redd_ratio", "redd_regression"), _calibrated),
    **dict.fromkeys(("driver_stock", "driver_stock_shared_ratio"), _driver_stock),
    **dict.fromkeys(("trap_stratified", "trap_pooled"), _trap),
    "trap_smoothed": _smoothed_trap,
    "reported": _reported,
}
