"""The report's tables, as text that is ready to print."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, Self

import pandas as pd

from salmonrun.core.findings import CHECKS_REFERENCE
from salmonrun.report.marts import UNSPLIT, Marts
from salmonrun.report.wording import cv, limits, number, spawners_name, split_name, text, verdict

_MOST_ROWS = 200
_MOST_OPEN_YEARS = 15
_OUTCOMES = {"concern": "Concern", "no_concern": "No concern"}


@dataclass(frozen=True)
class Table:
    """A column whose heading is in `numeric` is aligned right. `notes` are numbered from 1."""

    title: str
    columns: list[str]
    rows: list[list[str]]
    numeric: tuple[str, ...] = ()
    notes: list[str] = field(default_factory=list)
    caption: str = ""
    is_folded: bool = False

    @property
    def is_numeric(self) -> list[bool]:
        return [column in self.numeric for column in self.columns]

    def without_empty_columns(self) -> Self:
        is_filled = [any(cells) for cells in zip(*self.rows, strict=True)]
        if all(is_filled):
            return self
        rows = [list(compress(row, is_filled)) for row in self.rows]
        return replace(self, columns=list(compress(self.columns, is_filled)), rows=rows)


def footnote(notes: dict[str, int], caution: Any) -> str:
    """The cell that points to a caution, which is added to `notes` if it is new."""
    return f"note {notes.setdefault(caution, len(notes) + 1)}" if text(caution) else ""


def _estimate_table(
    title: str,
    rows: Sequence[Any],
    labels: dict[str, list[str]],
    is_folded: bool = False,
    caption: str = "",
) -> Table | None:
    """Estimates after their labels. A caution that many rows share is printed once, below."""
    if not rows:
        return None
    # The figures come early, so that a phone shows them without scrolling.
    after = [name for name in ("CV standard", "Goal", "Method") if name in labels]
    before = [name for name in labels if name not in after]
    notes: dict[str, int] = {}
    cells = []
    for place, row in enumerate(rows):
        caution = f"{text(getattr(row, 'scale_caution', None))} {text(row.caution)}".strip()
        cells.append(
            [
                *(labels[name][place] for name in before),
                number(row.estimate, row.quantity) or "none",
                limits(row, row.quantity),
                cv(row.cv),
                *(labels[name][place] for name in after),
                footnote(notes, caution),
            ]
        )
    figures = ("Estimate", "95% interval", "CV")
    return Table(
        title,
        [*before, *figures, *after, "Caution"],
        cells,
        figures,
        list(notes),
        caption,
        is_folded,
    )


def _methods(marts: Marts, rows: pd.DataFrame) -> list[str]:
    return [marts.method_label(row.method, row.source) for row in rows.itertuples()]


def history(marts: Marts, rows: Sequence[Any]) -> Table | None:
    """From a population's rows of `history`. An earlier version's have no origin or age."""
    if len(rows) < 2:
        return None
    labels = {
        "Year": [str(row.year) for row in rows],
        "Method": [marts.method_label(row.method, row.source) for row in rows],
        "CV standard": [verdict(row.cv_verdict) for row in rows],
    }
    kinds = [
        spawners_name(getattr(row, "origin", "all"), getattr(row, "age", "all")).capitalize()
        if row.quantity == "spawners"
        else marts.label(row.quantity)
        for row in rows
    ]
    if len(set(kinds)) > 1:
        labels["Quantity"] = kinds
    if any(pd.notna(row.goal) for row in rows):
        labels["Goal"] = [_goal_status(row) for row in rows]
    caption = f"{kinds[0]}." * (len(set(kinds)) == 1 and kinds[0] != "Spawners")
    is_long = len(rows) > _MOST_OPEN_YEARS
    return _estimate_table("Preferred estimate by year", rows, labels, is_long, caption)


def _goal_status(row: Any) -> str:
    if pd.isna(row.goal_verdict):
        return ""
    status = verdict(row.goal_verdict)
    split = split_name(row.goal_origin, "all", row.goal_age)
    if split == "all" or pd.isna(row.goal_estimate):
        return f"{number(row.goal)} ({status})"
    return f"{number(row.goal)} {split} ({status}, at {number(row.goal_estimate)})"


def latest_totals(marts: Marts) -> Table | None:
    rows = marts.season("estimates", UNSPLIT)
    order = marts.sql("select name from glossary where kind = 'quantity'").name.tolist()
    rows = rows.assign(place=pd.Index(order).get_indexer(rows.quantity) % (len(order) + 1))
    rows = rows.sort_values(["place", "quantity", "is_preferred"], ascending=[True, True, False])
    marked = [" ★" * is_preferred for is_preferred in rows.is_preferred]
    labels = {
        "Quantity": [marts.label(quantity) for quantity in rows.quantity],
        "Method": [name + mark for name, mark in zip(_methods(marts, rows), marked, strict=True)],
    }
    title = f"Every method in {rows.year.max()}"
    return _estimate_table(
        title, list(rows.itertuples()), labels, True, "★ marks the preferred estimate."
    )


def latest_splits(marts: Marts) -> Table | None:
    rows = marts.season(
        "estimates",
        f"is_preferred and not ({UNSPLIT}) and quantity in ('spawners', 'terminal_run')",
    )
    rows = rows.assign(by_origin=rows.origin != "all", by_sex=rows.sex != "all")
    rows = rows.sort_values(["quantity", "by_origin", "origin", "by_sex", "sex", "age"])
    labels = {
        "Quantity": [marts.label(quantity) for quantity in rows.quantity],
        "Fish": [split_name(row.origin, row.sex, row.age) for row in rows.itertuples()],
        "Method": _methods(marts, rows),
    }
    caption = "The preferred estimate of each group. Each follows the preferred total."
    title = f"Origin, sex and age in {rows.year.max()}"
    return _estimate_table(title, list(rows.itertuples()), labels, True, caption)


def assumptions(marts: Marts) -> Table | None:
    rows = marts.preferred_source(marts.season("assumption_checks"))
    if rows.empty:
        return None
    rows = rows.assign(check=rows.check_name.str.replace("_", " "))
    tested = rows[rows.outcome != "not_testable"].sort_values("outcome")
    cells = [[r.check.capitalize(), _OUTCOMES[r.outcome], r.reading] for r in tested.itertuples()]
    untested = "; ".join(rows[rows.outcome == "not_testable"].check)
    caption = f"These data cannot test: {untested}." if untested else ""
    concerns = (rows.outcome == "concern").sum()
    title = f"Genetic assumptions in {rows.year.max()}: {concerns or 'none'} of concern"
    columns = ["Check", "Outcome", "Reading"]
    return Table(title, columns, cells, caption=caption, is_folded=not concerns)


def age_diagnostic(marts: Marts) -> Table | None:
    rows = marts.season("age_diagnostics", "projected_fraction is not null")
    if rows.empty:
        return None
    cells = [
        [
            number(row.projected_fraction, "_fraction"),
            number(row.observed_fraction, "_fraction"),
            limits(row, "_fraction"),
            f"{row.origin.capitalize()} fish, "
            + ("as reported" if row.basis == "reported" else "from counts"),
            f"{row.younger_age:.0f} among {row.younger_age:.0f} and {row.older_age:.0f}",
            text(row.caution),
        ]
        for row in rows.itertuples()
    ]
    figures = ("Projected", "Observed", "95% interval of the gap")
    caption = (
        "The younger age's share of the indicator's catch: as projected if the indicator behaves "
        "like the stock, and as observed. A wide gap casts doubt on the terminal run."
    )
    title = f"Does the indicator stand for the stock in {rows.year.max()}?"
    return Table(title, [*figures, "Ages of", "Age", "Caution"], cells, figures, caption=caption)


def excluded_fish(marts: Marts) -> Table | None:
    rows = marts.rows("excluded_samples")
    keys = ["year", "role", "reason", "source"]
    return _exclusions(rows.fillna({"source": ""}), keys, "excluded_samples")


def excluded_mixed_stock_fish(marts: Marts) -> Table | None:
    rows = marts.sql("""
        select role, coalesce(fishery || ' ' || year, stock) as sample, sample_id,
            exclusion_reason as reason
        from mixed_stock_exclusions order by all
    """)
    return _exclusions(rows, ["role", "sample", "reason"], "mixed_stock_exclusions")


def _exclusions(rows: pd.DataFrame, keys: list[str], table: str) -> Table | None:
    if rows.empty:
        return None
    keys = [key for key in keys if key != "source" or rows.source.any()]
    cells = [
        [
            *(
                str(part).replace("_", " ") if key == "reason" else str(part)
                for key, part in zip(keys, group, strict=True)
            ),
            number(len(fish)),
            ", ".join(fish.sample_id.head(5)) + ", …" * (len(fish) > 5),
        ]
        for group, fish in rows.groupby(keys)
    ]
    columns = [*(key.capitalize() for key in keys), "Fish", "Samples"]
    caption = f"The table {table} lists each fish with its reason."
    title = f"Excluded fish ({rows.sample_id.nunique():,})"
    return Table(title, columns, cells, ("Fish",), caption=caption, is_folded=True)


def findings(rows: pd.DataFrame, is_folded: bool = False) -> Table | None:
    if rows.empty:
        return None
    cells = [
        [
            row.severity.capitalize(),
            "" if pd.isna(row.year) else f"{row.year:.0f}",
            text(row.file) + ("" if pd.isna(row.line) else f", line {row.line:.0f}"),
            f"{row.message} [{row.check_name}]",
        ]
        for row in rows.head(_MOST_ROWS).itertuples()
    ]
    warnings = (rows.severity == "warning").sum()
    title = f"Findings (warnings: {warnings:,}, notes: {len(rows) - warnings:,})"
    caption = f"The first {_MOST_ROWS}; the table findings has all." * (len(rows) > _MOST_ROWS)
    caption = f"{caption} {CHECKS_REFERENCE}".strip()
    columns = ["Kind", "Year", "Where", "Finding"]
    is_folded = is_folded or not 0 < warnings <= len(rows) <= 20
    return Table(title, columns, cells, caption=caption, is_folded=is_folded)


def methods_used(marts: Marts) -> Table:
    rows = marts.sql("""
        select label, meaning, name from glossary
        where kind = 'method' and name in (select method from estimates)
        order by preference_rank
    """)
    caption = "Where nothing in a season's data separates two methods, the first is preferred."
    return Table(
        "Methods",
        ["Method", "What it is", "In the tables"],
        rows.to_numpy().tolist(),
        caption=caption,
    )


def method_assumptions(marts: Marts) -> Table | None:
    rows = marts.sql("""
        select string_agg(label, '; ' order by preference_rank), assumes, possible_error, tested_by
        from glossary
        where assumes is not null and name in (select method from estimates)
        group by all
        order by min(preference_rank)
    """)
    if rows.empty:
        return None
    return Table(
        "What the methods always assume",
        ["Methods", "Assumption", "If it fails", "What would test it"],
        rows.to_numpy().tolist(),
        caption="A survey's own data cannot test these, so no caution or verdict covers them.",
    )


def inputs_used(marts: Marts) -> Table:
    rows = marts.sql("select file, size_bytes, left(sha256, 12) from build_inputs order by file")
    cells = [[file, number(size), digest] for file, size, digest in rows.to_numpy()]
    columns = ["File", "Bytes", "SHA-256 begins"]
    return Table(f"Input files ({len(cells)})", columns, cells, ("Bytes",), is_folded=True)


def settings_changed(marts: Marts) -> Table | None:
    rows = marts.sql("select name, value from build_settings where not is_default order by name")
    cells = [[name, text(value)] for name, value in rows.to_numpy()]
    return (
        Table("Settings that differ from the defaults", ["Setting", "Value"], cells)
        if cells
        else None
    )


def printed_figures(marts: Marts) -> Table | None:
    rows = marts.sql("""
        select study, count(*), count(*) filter (is_reproduced),
            count(*) filter (is_reproduced is null and ours is not null),
            count(*) filter (not is_reproduced), count(*) filter (ours is null)
        from published_comparison group by study order by study
    """)
    if rows.empty:
        return None
    figures = ("Printed figures", "Reproduced", "Restated", "Different", "Inputs not printed")
    cells = [[study, *map(number, counts)] for study, *counts in rows.to_numpy()]
    caption = (
        "A restated figure matches, but is only arithmetic on results that were typed in. The "
        "table published_comparison has each figure, and the reason for each difference."
    )
    return Table(
        "Against the printed reports", ["Report", *figures], cells, figures, caption=caption
    )
