"""One preferred estimate, from its verdict back to its counts."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from salmonrun.core.findings import CHECKS_REFERENCE
from salmonrun.report.formulas.figures import Block
from salmonrun.report.formulas.workings import workings
from salmonrun.report.marts import Marts
from salmonrun.report.tables import Table
from salmonrun.report.wording import (
    cautions,
    cv,
    cv_sentence,
    goal_sentence,
    limits,
    number,
    spawners_name,
    text,
    verdict,
)


def explanation(marts: Marts, row: Any) -> Iterator[tuple[str, list[Block]]]:
    """Sections by their titles. `row` is of `estimates`, for both sexes and the marts' season."""
    quantity = marts.label(row.quantity).lower()
    parts = [it.replace("natural", "natural-origin") for it in (row.origin, row.age) if it != "all"]
    quantity = " ".join([*parts, quantity])
    span = limits(row, row.quantity)
    figure = number(row.estimate, row.quantity) or "no estimate"
    title = f"{row.population} {row.year}, {quantity}: {figure}"
    yield title + (f" (95% limits {span})" if span else ""), list(_verdicts(marts, row))
    [method] = marts.sql("from glossary where name = ?", row.method).itertuples()
    title = f"Method: {row.method} ({marts.method_label(row.method, row.source)})"
    yield title, [method.meaning, *workings(marts, row)]
    yield "Why this one is preferred", list(_rivals(marts, row))
    yield "Cautions", _cautions(marts, row) or ["None."]
    if scale := list(_scale(marts, row)):
        yield "Against other years", scale
    if pd.notna(method.assumes):
        test = f"What would test it: {method.tested_by}"
        yield "What the method always assumes", [method.assumes, method.possible_error, test]


def _verdicts(marts: Marts, row: Any) -> Iterator[str]:
    yield cv_sentence(row)
    for run in marts.this_year("history", "goal is not null").itertuples():
        if run.quantity == row.quantity:
            yield goal_sentence(marts, run)


def _scale(marts: Marts, row: Any) -> Iterator[Block]:
    if row.quantity != "spawners" or not marts.has("calibrated_history"):
        return
    for run in marts.this_year("history", "scale_caution is not null").itertuples():
        yield run.scale_caution
        for year in marts.this_year("calibrated_history", "estimate is not null").itertuples():
            fish = spawners_name(year.origin, year.age)
            yield f"On one scale, in calibrated_history, it is {number(year.estimate)} {fish}."


def _of_the_same_fish(marts: Marts, table: str, row: Any) -> pd.DataFrame:
    rows = marts.this_year(table, "sex = 'all'")
    return rows[
        (rows.quantity == row.quantity) & (rows.origin == row.origin) & (rows.age == row.age)
    ]


def _rivals(marts: Marts, row: Any) -> Iterator[Block]:
    rows = _of_the_same_fish(marts, "estimates", row)
    rows = rows.sort_values("is_preferred", ascending=False, kind="stable")
    yield text(row.preference_reason) or "It came first in a fixed order of methods."
    if len(rows) > 1:
        figures = ("estimate", "95% limits", "cv")
        cells = [
            [
                *(rival.method, rival.source, number(rival.estimate, row.quantity) or "none"),
                *(limits(rival, row.quantity), cv(rival.cv), verdict(rival.cv_verdict)),
            ]
            for rival in rows.itertuples()
        ]
        yield Table("", ["method", "source", *figures, "CV standard"], cells, figures)
    for rival in rows[~rows.is_preferred & rows.estimate.isna()].itertuples():
        yield f"{rival.method} has no number. {rival.caution}"


def _cautions(marts: Marts, row: Any) -> list[Block]:
    rows = _of_the_same_fish(marts, "estimate_cautions", row)
    own = (rows.method == row.method) & (rows.source == row.source)
    lines: list[Block] = [
        f"{it.label}: {it.message} [{it.code}]" for it in cautions(rows[own].itertuples())
    ]
    return [*lines, CHECKS_REFERENCE] if lines else []
