"""Numbers and headline results in plain words."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from salmonrun.core.glossary import is_share
from salmonrun.report.marts import UNSPLIT, Marts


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
    caution: str


def headline(marts: Marts) -> Headline | None:
    rows = marts.rows("estimates", f"is_preferred and {UNSPLIT}")
    runs = rows[rows.quantity.isin(["spawners", "terminal_run"])]
    rows = (rows if runs.empty else runs).sort_values("quantity", key=lambda q: q.map(is_share))
    if rows.empty:
        return None
    given = rows.dropna(subset="estimate")
    latest = rows.loc[rows.year.idxmax()]
    row = latest if given.empty else given.loc[given.year.idxmax()]
    caution = text(row.caution)
    if latest.year > row.year:
        caution = f"There is no estimate for {latest.year}. {latest.caution}" + (
            f" For {row.year}: {caution}" if caution else ""
        )
    quantity = marts.label(row.quantity).lower()
    goals = marts.rows("history", "goal is not null")
    goal = next(goals[goals.year == row.year].itertuples(), None)
    amount = number(row.estimate, row.quantity)
    is_fish = row.quantity in ("spawners", "outmigrants")
    figure = f"{amount} {quantity}" if is_fish else f"{quantity.capitalize()} of {amount}"
    return Headline(
        year=row.year,
        figure=figure if amount else f"No estimate of {quantity}",
        interval=f"95% interval {span}." if (span := limits(row, row.quantity)) else "No interval.",
        method=marts.method_label(row.method, row.source),
        other_methods=_other_methods_sentence(marts, row),
        precision=cv_sentence(row),
        cv_verdict=row.cv_verdict,
        goal=goal_sentence(marts, goal) if goal else "",
        goal_verdict=goal.goal_verdict if goal else "",
        caution=caution,
    )


def _other_methods_sentence(marts: Marts, preferred: Any) -> str:
    """The choice of method often matters more than the interval."""
    rows = marts.rows("estimates", f"not is_preferred and estimate is not null and {UNSPLIT}")
    others = rows[(rows.year == preferred.year) & (rows.quantity == preferred.quantity)].estimate
    ends = dict.fromkeys(number(end, preferred.quantity) for end in (others.min(), others.max()))
    if others.empty or list(ends) == [number(preferred.estimate, preferred.quantity)]:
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
