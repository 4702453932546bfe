"""The workings of the methods for live fish."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from salmonrun.core.glossary import CALIBRATED_SOURCE
from salmonrun.report.formulas.figures import Block, Formula, chapman_line, counts_table, figure
from salmonrun.report.marts import Marts

_TAILS = {"other_years": "other years' timing", "run_dates": "the stated run dates"}


def _passage(marts: Marts, row: Any) -> Iterator[Block]:
    table = "barrier_counts" if row.source == "barrier_counts" else "passage_counts"
    [season] = marts.this_year("passage_summary", f"counted_from = '{table}'").itertuples()
    if table == "barrier_counts":
        yield f"From barrier_counts: {figure(season.fish_seen)} fish were passed."
    else:
        counted = round(season.passage - season.fish_filled)
        expanded = f" Expanded to whole days, the counted days give {figure(counted)}."
        yield (
            f"From {season.first_day:%Y-%m-%d} to {season.last_day:%Y-%m-%d}, "
            f"{figure(season.fish_seen)} fish were seen to pass."
            + expanded
            * (counted > season.fish_seen)
        )
        if season.days_filled:
            tails = (
                f" Tails are from {_TAILS[season.tails_from]}."
                if pd.notna(season.tails_from)
                else ""
            )
            yield (
                f"{figure(season.days_filled)} missed days add "
                f"{figure(round(season.fish_filled))}, which gives {figure(season.passage)}.{tails}"
            )
    yield from _less_removals(season.passage, row)


def _less_removals(at_site: float, row: Any) -> Iterator[str]:
    if (removed := at_site - row.estimate) > 0.5:
        yield (
            f"Less brood and harvest, N = {figure(at_site)} − {figure(round(removed))} = "
            f"{figure(row.estimate)}"
        )


def _tagging(marts: Marts, row: Any) -> Iterator[Block]:
    is_pooled = row.method == "live_petersen"
    strata = marts.this_year("live_strata", "stratified_by = 'none'" if is_pooled else "is_used")
    yield "M fish were marked and stayed, C were examined later, and R of those bore a mark."
    for (age, way), own in strata.groupby(["age", "stratified_by"]):
        name = "Fish" if age == "all" else f"{age.capitalize()}s"
        if way == "none":
            [stratum] = own.itertuples()
            counts = stratum.marked, stratum.examined, stratum.recaptured
            scaled = "scaled from the other class, as none was recaptured"
            yield f"{name}, pooled: {chapman_line(*counts) if stratum.recaptured else scaled}"
            continue
        estimator = "Darroch's estimate" if way == "time" else "Chapman's estimate in each stratum"
        yield f"{name}, by {way.replace('_', ' ')}, with {estimator}:"
        headings = {"sex": "sex", "from_length_mm": "from (mm)", "below_length_mm": "below (mm)"}
        headings |= {"first_marked_on": "marked from", "last_marked_on": "to"}
        headings |= {"marked": "M", "examined": "C", "recaptured": "R", "fish": "N"}
        own = own.assign(
            **{day: own[day].dt.strftime("%Y-%m-%d") for day in own.filter(like="_on")}
        )
        yield counts_table(own, {k: v for k, v in headings.items() if own[k].notna().any()})
    if not strata.recaptured.all():
        return
    if len(strata) > 1:
        yield f"N = {' + '.join(map(figure, strata.fish))} = {figure(strata.fish.sum())}"
    yield from _less_removals(strata.fish.sum(), row)


def _area(marts: Marts, row: Any) -> Iterator[Block]:
    if row.source == CALIBRATED_SOURCE:
        yield from _calibrated(marts, row)
        return
    reaches = marts.this_year("live_reach_counts")
    reaches = reaches.assign(area=reaches[f"{row.method.removeprefix('auc_')}_fish_days"])
    fish = reaches.area / (reaches.survey_life_days * reaches.observer_efficiency)
    headings = {"reach": "reach", "surveys": "surveys", "area": "fish-days"}
    headings |= {"survey_life_days": "survey life", "observer_efficiency": "efficiency"}
    yield counts_table(reaches.assign(fish=fish), headings | {"fish": "spawners"})
    yield f"N = Σ fish-days/(survey life × efficiency) = {figure(row.estimate)}"


def _calibrated(marts: Marts, row: Any) -> Iterator[Block]:
    years = marts.sql(
        "from stream_calibration_years where population = ? and method = ? order by year",
        *(row.population, row.method),
    )
    [own], fitted = years[years.year == row.year].itertuples(), years[years.is_included]
    headings = {"year": "year", "stream_count": own.measure.replace("_", " ")}
    headings |= {"reference_spawners": "spawners", "reference_method": "by"}
    yield counts_table(fitted, headings)
    sums = f"{figure(fitted.reference_spawners.sum())}/{figure(fitted.stream_count.sum())}"
    yield f"By those years, N = {sums} × {figure(own.stream_count)} = {figure(row.estimate)}"


FORMULAS: dict[str, Formula] = {
    "passage_count": _passage,
    **dict.fromkeys(("live_petersen", "live_stratified"), _tagging),
    **dict.fromkeys(("auc_trapezoid", "auc_gaussian"), _area),
    "peak_count_ratio": _calibrated,
}
