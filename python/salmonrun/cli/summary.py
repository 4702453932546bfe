"""What a build prints at its end: the estimates with their verdicts, and the gist of the rest."""

import sys
from collections import Counter
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from salmonrun.cli.findings_view import print_briefly
from salmonrun.cli.tables import Number, percent, print_rows, rounded
from salmonrun.core.glossary import QUANTITIES
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.file import DEFAULT_PATH, open_warehouse, read_findings

_MOST_WARNING_LINES = 10
_MOST_ROWS = 100
_HEADLINES = """
    select
        quantity, population, year, runs.origin, runs.age, runs.cv_verdict, history.goal_verdict,
        runs.estimate, runs.lower_95, runs.upper_95, runs.cv, runs.method
    from estimates as runs
    left join history using (population, year, quantity)
    where is_preferred and sex = 'all' and quantity in ('spawners', 'terminal_run', 'outmigrants')
        and runs.origin = coalesce(history.origin, 'all')
        and runs.age = coalesce(history.age, 'all')
    order by quantity = 'outmigrants', quantity, population, year
"""


def print_summary(path: Path, as_named: Path) -> None:
    with open_warehouse(path) as connection:
        findings = read_findings(connection, "findings")
        headlines = connection.sql(_HEADLINES).fetchall()
    for quantity, group in groupby(headlines, key=itemgetter(0)):
        found, title = list(group), QUANTITIES[quantity][0]
        if len(found) > _MOST_ROWS:
            found = list({row[1]: row for row in found}.values())
            title += ", in each population's latest year"
        rows = [_cells(*row[1:]) for row in found]
        names = [name for name in rows[0] if any(row[name] for row in rows)]
        print(f"\n{title}")
        print_rows(names, [[row[name] for name in names] for row in rows])
    sys.stdout.flush()
    db = "" if as_named == DEFAULT_PATH else f' --db "{as_named}"'
    if headlines:
        say(f"\nFor the reasons behind a row: salmonrun explain POPULATION YEAR{db}")
    else:
        say("The folder gives no estimate of spawners, a terminal run or outmigrants.")
    print_briefly([f for f in findings if f.severity == "warning"], _MOST_WARNING_LINES)
    if findings:
        counts = Counter(finding.severity for finding in findings)
        say(
            f"Warnings: {counts['warning']:,}. Notes: {counts['note']:,}. They are all in the "
            f'report, and in: salmonrun query "from findings"{db}'
        )


def _cells(
    population: str,
    year: int,
    origin: str,
    age: str,
    cv_verdict: str,
    goal_verdict: str | None,
    estimate: float | None,
    lower: float | None,
    upper: float | None,
    cv: float | None,
    method: str,
) -> dict[str, Any]:
    def wrappable(name: str | None) -> str:
        # With spaces, a long name can wrap, and the table fits 80 columns.
        return (name or "").replace("_", " ") if sys.stdout.isatty() else name or ""

    limits = "" if lower is None or upper is None else f"{rounded(lower)} to {rounded(upper)}"
    return {
        "population": population,
        "year": year,
        "fish": " ".join(part for part in (origin, age) if part != "all"),
        "CV standard": wrappable(cv_verdict),
        "goal": wrappable(goal_verdict),
        "estimate": rounded(estimate) or Number("none"),
        "95% limits": Number(limits),
        "cv": percent(cv),
        "method": wrappable(method),
    }
