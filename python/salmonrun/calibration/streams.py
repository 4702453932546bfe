"""Peak counts and fish-days, put on the scale of the years that have a sound estimate."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

import numpy as np

from salmonrun.calibration.lines import fit_ratio, predict_by_ratio
from salmonrun.calibration.pairs import LEFT_OUT, why_unsound
from salmonrun.core.cautions import Cautions, caution, cautions_in, items_of
from salmonrun.core.estimate import Estimate
from salmonrun.core.glossary import CALIBRATED_SOURCE
from salmonrun.core.rows import Row, group_rows
from salmonrun.verdicts.choice import ROUGH_CV
from salmonrun.verdicts.figure import Figure

Rows = Iterator[tuple[str, Row]]  # each with its table's name

PEAK = "peak_count_ratio"
COLUMNS = {
    PEAK: "peak_count",
    "auc_trapezoid": "trapezoid_fish_days",
    "auc_gaussian": "gaussian_fish_days",
}
_NEAR_THE_PEAK_DAYS = 3
_MINOR_SHARE = 0.1
_NO_OTHER_ESTIMATE = "no other estimate"


def calibrate_streams(
    reaches: Sequence[Row],
    references: Mapping[int, Figure],
    areas: Sequence[Row],
    left_out: set[int],
    peak_measure: str,
) -> Rows:
    """One population's rows of live_reach_counts, and its `areas` under the curve in `estimates`.

    `references` has each year's best estimate from another survey. A year with a sound one gets no
    calibrated figure, and nor does an area that has its own CV.
    """
    population = reaches[0]["population"]
    years = {year: rows for (year,), rows in sorted(group_rows(reaches, ["year"]).items())}
    surveyed = Counter(row["reach"] for row in reaches if row["surveys"])
    usual = {reach for reach, count in surveyed.items() if count > len(years) / 2}
    own = {(row["method"], row["year"]): row for row in areas}
    for method in COLUMNS:
        measure, counts = _counts(method, years, usual, peak_measure)
        doubts = {year: _doubts(own.get((method, year))) for year in years}
        reasons = {
            year: _exclusion(counts[year], references.get(year), year in left_out, doubts[year])
            for year in years
        }
        fitted = [year for year in years if reasons[year] is None]
        x = np.array([counts[year] for year in fitted], float)
        y = np.array([references[year].value.estimate for year in fitted], float)
        wanted = [
            year
            for year in years
            if _unsound(references.get(year))
            and (method == PEAK or (fitted and counts[year] and own[method, year]["se"] is None))
        ]
        if method != PEAK and not wanted:
            continue
        key, ratio = {"population": population, "method": method}, fit_ratio(x, y).slope
        for year in years:
            cells = {"year": year, "measure": measure, "stream_count": counts[year], "ratio": ratio}
            cells |= {"exclusion_reason": reasons[year], **_reference_cells(references.get(year))}
            yield "stream_years", key | cells
        for year in wanted:
            if (count := counts[year]) is None:
                estimate = Estimate.missing(
                    "The peak count must cover the reaches that were surveyed in most years."
                )
            else:
                estimate = predict_by_ratio(x, y, count, "fish", "count").with_caution(doubts[year])
                if method == PEAK:
                    calibrating = [row for fitted_year in fitted for row in years[fitted_year]]
                    estimate = estimate.with_caution(_missed_peak(years[year], calibrating))
            source = "input" if method == PEAK else CALIBRATED_SOURCE
            yield "estimates", estimate.row(**key, year=year, quantity="spawners", source=source)


def _counts(
    method: str, years: Mapping[int, Sequence[Row]], usual: set[str | None], peak_measure: str
) -> tuple[str, dict[int, float | None]]:
    """Sums over the usual reaches. Fish-days are over their factors where every year has those."""
    rows = {year: [row for row in own if row["reach"] in usual] for year, own in years.items()}

    def days_seen(row: Row) -> float:
        return (row["survey_life_days"] or 0) * (row["observer_efficiency"] or 0)

    has_factors = method != PEAK and all(days_seen(row) for own in rows.values() for row in own)
    counts: dict[int, float | None] = dict.fromkeys(years)
    for year, own in rows.items():
        cells = [row[COLUMNS[method]] for row in own]
        if usual and len(own) == len(usual) and None not in cells:
            divisors = [days_seen(row) if has_factors else 1 for row in own]
            counts[year] = float(np.sum(np.divide(cells, divisors)))
    measure = "spawners_by_area" if has_factors else "fish_days"
    return peak_measure if method == PEAK else measure, counts


def _missed_peak(reaches: Sequence[Row], calibrating: Sequence[Row]) -> Cautions | None:
    """Where a season's surveys all came before, or after, the peak counts of the calibration."""

    def day(row: Row, column: str) -> int:
        return int((row[column] - date(row["year"], 3, 1)).days)

    peaks = group_rows((row for row in calibrating if row["peak_count"]), ["reach"])
    fish = {reach: sum(row["peak_count"] for row in rows) for (reach,), rows in peaks.items()}
    missed = 0.0
    for row in reaches:
        days = [day(peak, "peak_counted_on") for peak in peaks.get((row["reach"],), [])]
        if days and row["peak_count"] is not None:
            is_early = day(row, "last_surveyed_on") < min(days) - _NEAR_THE_PEAK_DAYS
            is_late = day(row, "first_surveyed_on") > max(days) + _NEAR_THE_PEAK_DAYS
            missed += fish[row["reach"]] * (is_early or is_late)
    if missed <= _MINOR_SHARE * sum(fish.values()):
        return None
    return caution(
        "surveys_missed_the_peak",
        "may_run_low",
        "The surveys all came before, or after, the dates of the calibration years' peak counts.",
    )


def _doubts(area: Row | None) -> Cautions | None:
    items = items_of(cautions_in(area["cautions"])) if area else ()
    return Cautions(item for item in items if item.effect != "note") or None


def _unsound(reference: Figure | None) -> str | None:
    if reference is None or not reference.value.estimate:
        return _NO_OTHER_ESTIMATE
    if reason := why_unsound(reference):
        return reason
    if reference.log_error() > ROUGH_CV:
        return f"the other estimate has a CV over {ROUGH_CV:.0%}"
    return None


def _exclusion(
    count: float | None, reference: Figure | None, is_left_out: bool, doubts: Cautions | None
) -> str | None:
    if is_left_out:
        return LEFT_OUT
    if not count:
        return "the count is zero" if count == 0 else "a usual reach has no count"
    return _unsound(reference) or ("the area may be biased" if doubts else None)


def _reference_cells(reference: Figure | None) -> Row:
    return {
        "reference_method": reference and reference.method,
        "reference_source": reference and reference.source,
        "reference_spawners": reference and reference.value.estimate,
    }
