"""One population's rows of calibrated_history, method_scales and brood_table."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from salmonrun.calibration.broods import age_shares, brood_returns
from salmonrun.calibration.history import History, Year
from salmonrun.calibration.scales import LeftOut, Scale
from salmonrun.calibration.series import FISH, INDEX, Series, fish_of, main_fish, sort_into_series
from salmonrun.core.cautions import caution, caution_cells
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row, group_rows
from salmonrun.verdicts.figure import Figure, Subject

Rows = Iterator[tuple[str, Row]]  # each with its table's name
# The preferred numbers, by year, quantity, origin and age.
Preferred = Mapping[tuple[int, str, str, str], float]

_ORIGIN_UNKNOWN = "No year has a hatchery share, so the recruits are fish of any origin."
_IMPLIED = "It is the natural-origin spawners, divided by one less the hatchery share."
_PARENTS_UNKNOWN = "Hatchery fish that spawned are not known, so the rates may run high."


def history_rows(estimates: Sequence[Row], counts: Sequence[Row], left_out: LeftOut) -> Rows:
    """From its judged estimates of both sexes, and its rows of stream_calibration_years."""
    runs = [
        row
        for row in estimates
        if row["quantity"] in ("spawners", INDEX) and (row["origin"], row["age"]) in FISH
    ]
    figures = [(row["year"], _figure(row)) for row in runs if row["estimate"] is not None]
    figures += _stream_indices(counts, figures)
    history = History.of([*figures, *_implied_totals(figures, estimates)], left_out)
    years = history.years()
    for row in runs:
        if row["year"] not in years and row["is_preferred"]:
            figure = _figure(row)
            years[row["year"]] = Year(_no_number(figure), figure, Scale("no_overlap"))
    preferred = {
        (row["year"], row["quantity"], row["origin"], row["age"]): row["estimate"]
        for row in estimates
        if row["is_preferred"] and row["estimate"] is not None
    }
    natural = _natural_spawners(history, years, preferred)
    reference = history.reference
    common = {"origin": history.fish[0], "age": history.fish[1]}
    common["reference"] = reference.name if reference else None  # type: ignore[assignment]
    for year, found in years.items():
        yield (
            "years",
            common | _year_row(found) | {"year": year, "natural_spawners": natural.get(year)},
        )
    for series, scale in history.scales.items():
        yield "scales", _scale_row(series, scale)
    for year, change in history.changes(figures):
        yield "changes", {"year": year, **change._asdict()}
    yield from _brood_rows(history, years, natural, estimates, preferred)


def _figure(row: Row) -> Figure:
    figure = Figure.from_row(row)
    figure.is_preferred = row["is_preferred"]
    return figure


def _no_number(figure: Figure) -> Estimate:
    if figure.value.estimate is None:
        return figure.value
    return Estimate.missing(
        "The year's only figure is itself calibrated, on counts not given here."
    )


def _stream_indices(
    counts: Sequence[Row], figures: Sequence[tuple[int, Figure]]
) -> list[tuple[int, Figure]]:
    """The counts behind calibrated peaks and areas, with the cautions that those earned."""
    cautions = {
        (year, figure.method): figure.value.caution
        for year, figure in figures
        if figure.subject == Subject("spawners") and figure.survey == "stream_counts"
    }
    return [
        (
            row["year"],
            Figure(
                Subject(INDEX),
                row["method"],
                row["measure"],
                Estimate(row["stream_count"], caution=cautions.get((row["year"], row["method"]))),
            ),
        )
        for row in counts
        if row["stream_count"] is not None
    ]


def _implied_totals(
    figures: Sequence[tuple[int, Figure]], estimates: Sequence[Row]
) -> list[tuple[int, Figure]]:
    """Where a series gives natural-origin fish and the hatchery share, no calibration is needed."""
    shares = {
        (row["year"], (row["method"], row["source"]), row["age"]): row["estimate"]
        for row in estimates
        if row["quantity"] == "hatchery_fraction" and row["origin"] == "all"
    }
    given = {(year, it.maker, it.subject) for year, it in figures}
    totals = []
    for year, it in figures:
        whole = Subject("spawners", age=it.subject.age)
        share, natural = shares.get((year, it.maker, whole.age)), it.value.estimate
        is_part = it.subject == whole._replace(origin="natural")
        if not is_part or (year, it.maker, whole) in given or share is None or share >= 1:
            continue
        value = it.value
        if share and natural:
            value = Estimate(natural / (1 - share), caution=value.caution)
            value = value.with_caution(caution("no_interval", "note", _IMPLIED))
        if natural or not share:
            totals.append((year, replace(it, subject=whole, value=value, is_preferred=False)))
    return totals if totals and main_fish(sort_into_series(figures))[0] == "all" else []


def _year_row(year: Year) -> Row:
    value, figure, scale = year
    basis = "measured" if scale.is_measured else "calibrated"
    has_number = value.estimate is not None
    return {
        "estimate": value.estimate,
        "cv": value.cv,
        "lower_95": value.lower_95,
        "upper_95": value.upper_95,
        "basis": basis if has_number else None,
        "method": figure.method,
        "source": figure.source,
        "given_quantity": figure.subject.quantity,
        "given_estimate": figure.value.estimate,
        "factor": (scale.link.factor if scale.link else 1.0) if has_number else None,
        "calibrated_on": _chain(scale),
        "caution": caution_cells(value.caution)["caution"],
    }


def _chain(scale: Scale) -> str | None:
    return ", which is calibrated on ".join(scale.chain) or None


def _scale_row(series: Series, scale: Scale) -> Row:
    link = scale.link
    return series.first.subject._asdict() | {
        "method": series.first.method,
        "source": series.first.source,
        "first_year": min(series.figures),
        "last_year": max(series.figures),
        "role": scale.role,
        "calibrated_on": _chain(scale),
        "overlap_years": ", ".join(str(pair.year) for pair in scale.pairs) or None,
        "factor": link.factor if link else 1.0 if scale.is_measured else None,
        "factor_cv": math.sqrt(link.shared.variance) if link and link.shared else None,
        "scatter_cv": math.sqrt(link.scatter.variance) if link and link.scatter else None,
    }


def _natural_spawners(
    history: History, years: Mapping[int, Year], preferred: Preferred
) -> dict[int, float]:
    origin, age = history.fish
    measured = {it.first.maker for it, scale in history.scales.items() if scale.is_measured}
    natural = {}
    for year, (value, figure, _) in years.items():
        total, part, hatchery = (
            preferred.get((year, "spawners", each, age)) for each in ("all", "natural", "hatchery")
        )
        hatchery_share = preferred.get((year, "hatchery_fraction", "all", age))
        if value.estimate is None:
            continue
        if origin == "natural" or not value.estimate:
            natural[year] = value.estimate
        elif fish_of(figure) == ("natural", age) and figure.maker in measured:
            natural[year] = figure.value.estimate or 0.0
        elif total and part is not None and part <= total:
            natural[year] = value.estimate * (part / total)
        elif hatchery_share is not None:
            natural[year] = value.estimate * (1 - hatchery_share)
        elif total and hatchery is not None and hatchery <= total:
            natural[year] = value.estimate * (1 - hatchery / total)
    return natural


def _brood_rows(
    history: History,
    years: Mapping[int, Year],
    natural: Mapping[int, float],
    estimates: Sequence[Row],
    preferred: Preferred,
) -> Rows:
    spawners = {y: it.value.estimate for y, it in years.items() if it.value.estimate is not None}
    has_origins = any(spawners[year] for year in natural) or any(
        quantity == "hatchery_fraction" for _, quantity, _, _ in preferred
    )
    ages = {
        year: age_shares(rows, history.fish)
        for (year,), rows in group_rows(_aged(estimates), ["year"]).items()
    }
    for year, returns in brood_returns(natural if has_origins else spawners, ages, spawners):
        above, whole = (
            preferred.get((year, quantity, "all", "all"))
            for quantity in ("spawners_above_trap", "spawners")
        )
        has_recruits = returns.recruits is not None
        cautions = [
            returns.caution,
            _ORIGIN_UNKNOWN if has_recruits and not has_origins else None,
            _PARENTS_UNKNOWN if history.fish[0] == "natural" else None,
        ]
        yield (
            "broods",
            returns._asdict()
            | {
                "year": year,
                "recruits_origin": ("natural" if has_origins else "all") if has_recruits else None,
                "share_above_trap": above / whole if above is not None and whole else None,
                "caution": " ".join(filter(None, cautions)) or None,
            },
        )


def _aged(estimates: Sequence[Row]) -> Iterator[Row]:
    """The rows at an age in years. One that counts fish has its method's total as `whole`."""
    key = ("year", "method", "source", "origin")
    totals = {
        tuple(row[name] for name in key): row["estimate"]
        for row in estimates
        if row["quantity"] == "spawners" and row["age"] == "all"
    }
    for row in estimates:
        if row["age"].removesuffix("+").isdecimal() and row["origin"] != "hatchery":
            if row["quantity"] == "age_fraction":
                yield row
            elif row["quantity"] == "spawners":
                yield row | {"whole": totals.get(tuple(row[name] for name in key))}
