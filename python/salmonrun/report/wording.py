"""Numbers and headline results in plain words."""

from collections import defaultdict, namedtuple
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import pandas as pd

from salmonrun.core.glossary import is_share
from salmonrun.report.marts import UNSPLIT, Marts

_WHOLE_RUNS = f"""
    ({UNSPLIT})
    or (quantity = 'spawners' and sex = 'all' and origin != 'hatchery' and age in ('all', 'adult'))
"""


def number(value: Any, quantity: str = "") -> str:
    if pd.isna(value):
        return ""
    return f"{value:.1%}" if is_share(quantity) else f"{value:,.0f}"


def limits(row: Any, quantity: str = "") -> str:
    if pd.isna(row.lower_95) or pd.isna(row.upper_95):
        return ""
    return f"{number(row.lower_95, quantity)} to {number(row.upper_95, quantity)}"


def cv(value: Any) -> str:
    """With a second decimal where one would make a miss look like the standard itself."""
    if pd.isna(value):
        return ""
    return f"{value:.2%}" if 0.15 < value < 0.1505 else f"{value:.1%}"


def text(value: Any) -> str:
    return "" if pd.isna(value) else str(value)


def split_name(origin: str, sex: str, age: str) -> str:
    age = f"age {age}" if age[:1].isdigit() else age
    return ", ".join(part for part in (origin, sex, age) if part != "all") or "all"


def spawners_name(origin: str, age: str) -> str:
    return "natural-origin " * (origin == "natural") + "adult " * (age == "adult") + "spawners"


class Caution(NamedTuple):
    label: str
    message: str
    is_note: bool = False
    code: str = ""


def cautions(rows: Iterable[Any]) -> list[Caution]:
    """Of rows of `estimate_cautions`, with the notes last. An earlier version's have no effect."""
    found = (
        Caution(
            verdict(row.effect).capitalize() or "Caution",
            row.message,
            text(row.effect) == "note",
            row.code,
        )
        for row in rows
    )
    return sorted(found, key=attrgetter("is_note"))


@dataclass(frozen=True)
class Headline:
    """A population's latest preferred estimate."""

    year: int
    figure: str
    interval: str
    method: str
    other_methods: str
    precision: str
    cv_verdict: str
    goal: str
    goal_verdict: str
    cautions: Sequence[Caution]


def rows_by_population(marts: Marts, query: str, year: str = "year") -> dict[str, list[Any]]:
    """The report's own query, to its last year. A population without rows has an empty list."""
    rows = marts.sql(
        f"from ({query}) where coalesce({year} <= ?, true) order by population, {year}, columns(*)",
        marts.year,
    )
    found = defaultdict(list)
    # itertuples is several times slower on text.
    row_type: Any = namedtuple("row_type", list(rows.columns))  # type: ignore[misc]
    columns = {name: column.to_numpy(object).tolist() for name, column in rows.items()}
    for name, row in zip(columns["population"], map(row_type, *columns.values()), strict=True):
        found[name].append(row)
    return found


def headlines(marts: Marts) -> dict[str, Headline]:
    """Of each population that has a total, or spawners without jacks or hatchery fish."""
    estimates = rows_by_population(
        marts, f"select * exclude (preference_reason) from estimates where {_WHOLE_RUNS}"
    )
    history = rows_by_population(marts, "from history")
    doubts = rows_by_population(marts, f"from estimate_cautions where {_WHOLE_RUNS}")
    return {
        name: _headline(marts, rows, history[name], doubts[name])
        for name, rows in estimates.items()
    }


def _headline(
    marts: Marts, estimates: Sequence[Any], history: Sequence[Any], doubts: Sequence[Any]
) -> Headline:
    # An earlier version's history has totals alone.
    shown = {(it.year, getattr(it, "origin", "all"), getattr(it, "age", "all")) for it in history}

    def recency(row: Any) -> tuple[object, ...]:
        is_shown = (row.year, row.origin, row.age) in shown
        return row.year, is_shown, not is_share(row.quantity), row.quantity == "spawners"

    rows = [row for row in estimates if row.is_preferred]
    rows = [row for row in rows if row.quantity in ("spawners", "terminal_run")] or rows
    latest = max(rows, key=recency)
    row = max((row for row in rows if pd.notna(row.estimate)), key=recency, default=latest)
    key = attrgetter("year", "quantity", "method", "source", "origin", "age")
    own = cautions(it for it in doubts if key(it) == key(row))
    if latest.year > row.year:
        own.append(Caution(f"No estimate for {latest.year}", text(latest.caution)))
    quantity = marts.label(row.quantity).lower()
    if row.quantity == "spawners":
        quantity = spawners_name(row.origin, row.age)
    goal = next((it for it in history if it.year == row.year and pd.notna(it.goal)), None)
    amount = number(row.estimate, row.quantity)
    is_fish = row.quantity in ("spawners", "outmigrants")
    if is_fish and amount == "1":
        quantity = quantity.removesuffix("s")
    figure = f"{amount} {quantity}" if is_fish else f"{quantity.capitalize()} of {amount}"
    return Headline(
        year=row.year,
        figure=figure if amount else f"No estimate of {quantity}",
        interval=f"95% interval {span}." if (span := limits(row, row.quantity)) else "No interval.",
        method=marts.method_label(row.method, row.source),
        other_methods=_other_methods_sentence(estimates, row),
        precision=cv_sentence(row),
        cv_verdict=row.cv_verdict,
        goal=goal_sentence(marts, goal) if goal else "",
        goal_verdict=goal.goal_verdict if goal else "",
        cautions=own,
    )


def _other_methods_sentence(estimates: Sequence[Any], preferred: Any) -> str:
    """The choice of method often matters more than the interval."""
    subject = attrgetter("year", "quantity", "origin", "age")
    others = [
        row.estimate
        for row in estimates
        if subject(row) == subject(preferred) and not row.is_preferred and pd.notna(row.estimate)
    ]
    if not others or preferred.quantity == "spawner_index":
        return ""
    ends = dict.fromkeys(number(end, preferred.quantity) for end in (min(others), max(others)))
    if list(ends) == [number(preferred.estimate, preferred.quantity)]:
        return ""
    return f"Other methods give {' to '.join(ends)}."


def cv_sentence(row: Any) -> str:
    """The verdict on a row of `estimates` or `history`. A caution is named, and not repeated."""
    if row.cv_verdict != "cannot_judge":
        return f"CV standard {verdict(row.cv_verdict)}: the CV is {cv(row.cv)}, against 15%."
    amount = f"the CV is {cv(row.cv)}. " if pd.notna(row.cv) else ""
    return f"CV standard cannot be judged: {amount}{_reason(row.cv_verdict_reason, row, amount)}"


def goal_sentence(marts: Marts, row: Any) -> str:
    """The verdict on a row of `history` that has a goal."""
    split = split_name(row.goal_origin, "all", row.goal_age)
    goal = f"Goal of {number(row.goal)}" + ("" if split == "all" else f" ({split})")
    method = "" if row.goal_method == row.method else f" ({marts.label(text(row.goal_method))})"
    fish = f"the estimate is {number(row.goal_estimate)}{method}"
    if row.goal_verdict == "too_close":
        return f"{goal} too close to call: {fish}, and its interval holds the goal."
    if row.goal_verdict != "cannot_judge":
        return f"{goal} {row.goal_verdict}: {fish}."
    amount = f"{fish}. " if pd.notna(row.goal_estimate) else ""
    return f"{goal} cannot be judged: {amount}{_reason(row.goal_verdict_reason, row, amount)}"


def verdict(code: Any) -> str:
    return text(code).replace("_", " ")


def _reason(reason: str, row: Any, starts_sentence: object) -> str:
    if all(sentence in text(row.caution) for sentence in reason.split(". ")):
        reason = "A caution below could change the answer."
    return reason if starts_sentence else reason[:1].lower() + reason[1:]
