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
    meets_cv_standard: bool | None
    goal: str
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
    meets = None if pd.isna(row.cv) else bool(row.meets_cv_standard)
    amount = number(row.estimate, row.quantity)
    is_fish = row.quantity in ("spawners", "outmigrants")
    figure = f"{amount} {quantity}" if is_fish else f"{quantity.capitalize()} of {amount}"
    return Headline(
        year=row.year,
        figure=figure if amount else f"No estimate of {quantity}",
        interval=f"95% interval {span}." if (span := limits(row, row.quantity)) else "No interval.",
        method=marts.method_label(row.method, row.source),
        other_methods=_other_methods_sentence(marts, row),
        precision={
            True: f"The CV is {cv(row.cv)}, which meets the 15% standard.",
            False: f"The CV is {cv(row.cv)}, which misses the 15% standard.",
            None: "It has no CV to judge against the 15% standard.",
        }[meets],
        meets_cv_standard=meets,
        goal=_goal_sentence(marts, row.year),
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


def _goal_sentence(marts: Marts, year: int) -> str:
    rows = marts.rows("history", "goal is not null")
    for row in rows[rows.year == year].itertuples():
        split = split_name(row.goal_origin, "all", row.goal_age)
        goal = f"goal of {number(row.goal)}" + ("" if split == "all" else f" ({split})")
        if pd.isna(row.goal_estimate):
            return f"There is no estimate of spawners to set against the {goal}."
        verdict = "reach" if row.meets_goal else "fall short of"
        is_close = pd.notna(row.is_goal_within_limits) and row.is_goal_within_limits
        doubt = ", but the goal lies within the interval" if is_close else ""
        method = "" if row.goal_method == row.method else f" ({marts.label(row.goal_method)})"
        return f"The {number(row.goal_estimate)} fish{method} {verdict} the {goal}{doubt}."
    return "No escapement goal is recorded."
