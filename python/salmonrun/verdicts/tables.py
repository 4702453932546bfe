"""Estimates and findings in; rows of judged estimates and of `method_agreement` out."""

from collections.abc import Iterable, Iterator, Sequence

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import CV_STANDARD
from salmonrun.core.rows import Row, group_rows
from salmonrun.verdicts.agreement import Pair, is_contradicted, is_too_sparse_to_doubt
from salmonrun.verdicts.bearings import add_cautions
from salmonrun.verdicts.choice import Choices, prefer
from salmonrun.verdicts.figure import Figure, Subject
from salmonrun.verdicts.season import cv_verdict, judge

SEASON = ("population", "year")
Season = tuple[str, int]

COLUMNS = {
    "estimates": {
        "is_preferred": "boolean",
        "meets_cv_standard": "boolean",
        **dict.fromkeys(("cv_verdict", "cv_verdict_reason", "preference_reason"), "varchar"),
    },
    "pairs": {
        **dict.fromkeys((*Subject._fields, "method", "source"), "varchar"),
        **dict.fromkeys(("other_method", "other_source"), "varchar"),
        **dict.fromkeys(("estimate", "other_estimate", "z", "p_value"), "double"),
        **dict.fromkeys(("agrees", "is_error_assumed", "is_of_best", "has_sparse"), "boolean"),
    },
}


def judged_tables(
    estimates: Iterable[Row],
    findings: Iterable[Row],
    choices: Sequence[Row],
    calibration_years: Iterable[Row] = (),
) -> dict[str, list[Row]]:
    """`calibration_years` are the rows of redd_calibration_years that were fitted and applied."""
    seasons = {
        season: [Figure.from_row(row) for row in rows]
        for season, rows in sorted(group_rows(estimates, SEASON).items())
    }
    found = group_rows(findings, SEASON)
    for (population, year), figures in seasons.items():
        if about := [*found[population, year], *found[population, None]]:
            add_cautions(figures, about)
    _caution_calibrated(seasons, calibration_years)
    tables: dict[str, list[Row]] = {"estimates": [], "pairs": []}
    for season, figures in seasons.items():
        key = dict(zip(SEASON, season, strict=True))
        judged, pairs = judge(figures, _choices_for(season, choices))
        tables["estimates"] += [_estimate_row(key, figure) for figure in judged]
        tables["pairs"] += [key | _pair_row(pair) for pair in pairs]
    return tables


def preferred_sources(totals: Iterable[Row], choices: Sequence[Row]) -> Iterator[Row]:
    """Of each season's totals by one method, that of the pedigree which would be preferred."""
    for rows in group_rows(totals, (*SEASON, "method")).values():
        source = preferred_of(rows, choices).source
        yield next(row for row in rows if row["source"] == source)


def preferred_of(totals: Sequence[Row], choices: Sequence[Row]) -> Figure:
    """Of one season's totals, the one that would be preferred, before any finding bears on them."""
    season = totals[0]["population"], totals[0]["year"]
    return prefer([Figure.from_row(row) for row in totals], _choices_for(season, choices))


def _choices_for(season: Season, rows: Sequence[Row]) -> Choices:
    def precedence(row: Row) -> tuple[int, str, int]:
        blanks = sum(row[name] is None for name in (*SEASON, "quantity"))
        return blanks, row["input_file"], row["input_line"]

    population, year = season
    own = (r for r in rows if r["population"] in (None, population) and r["year"] in (None, year))
    return Choices(sorted(own, key=precedence))


def _caution_calibrated(seasons: dict[Season, list[Figure]], years: Iterable[Row]) -> None:
    """A calibration passes on the bias of the estimates that it was fitted to."""
    in_doubt: dict[tuple[str, str], set[int]] = {}
    fitted_years = ({"survey": "redd"} | row for row in years)
    for (population, survey), rows in group_rows(fitted_years, ("population", "survey")).items():
        for row in rows:
            figures = seasons.get((population, row["year"]), [])
            totals = [it for it in figures if it.subject == Subject("spawners")]
            makers = (row["series"], row["source"]), ("reported", row["series"])
            rivals = [it for it in totals if it.survey != survey]
            if any(
                it.may_be_biased or is_contradicted(it, rivals, tests=len(rows))
                for it in totals
                if it.maker in makers
            ):
                in_doubt.setdefault((population, survey), set()).add(row["year"])
    doubted = {population for population, _ in in_doubt}
    for (population, _), figures in seasons.items():
        for figure in figures if population in doubted else ():
            listed = ", ".join(map(str, sorted(in_doubt.get((population, figure.survey), ()))))
            message = f"It is calibrated on estimates that may be biased: those of {listed}."
            if listed and figure.kind == "calibrated":
                figure.caution(caution("calibrated_on_doubtful_years", "may_be_biased", message))


def _estimate_row(season: Row, figure: Figure) -> Row:
    verdict, reason = cv_verdict(figure.value)
    cv = figure.value.cv
    if figure.subject.quantity == "spawner_index":
        verdict, reason, cv = "cannot_judge", "An index is no estimate of the spawners.", None
    quantity, origin, sex, age = figure.subject
    return {
        **season,
        "quantity": quantity,
        "origin": origin,
        "sex": sex,
        "age": age,
        "method": figure.method,
        "source": figure.source,
        **figure.value.cells(),
        "is_preferred": figure.is_preferred,
        "meets_cv_standard": None if cv is None else cv <= CV_STANDARD,
        "cv_verdict": verdict,
        "cv_verdict_reason": reason,
        "preference_reason": figure.reason,
    }


def _pair_row(pair: Pair) -> Row:
    first, second = pair.first, pair.second
    return first.subject._asdict() | {
        "method": first.method,
        "source": first.source,
        "estimate": first.value.estimate,
        "other_method": second.method,
        "other_source": second.source,
        "other_estimate": second.value.estimate,
        "z": pair.z,
        "p_value": pair.p_value,
        "agrees": pair.agrees,
        "is_error_assumed": not (first.is_error_known and second.is_error_known),
        "is_of_best": pair.is_of_best,
        "has_sparse": is_too_sparse_to_doubt(first, second)
        or is_too_sparse_to_doubt(second, first),
    }
