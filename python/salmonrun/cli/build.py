"""`salmonrun build` and `salmonrun check`."""

import sys
from collections import Counter
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Annotated

import typer

from salmonrun.cli.findings_view import print_findings
from salmonrun.cli.options import SeedOption, WarehouseOption
from salmonrun.cli.tables import percent, print_rows, rounded
from salmonrun.core.glossary import QUANTITIES
from salmonrun.core.randomness import DEFAULT_SEED
from salmonrun.report.writing import warn_of_stale_report, write_report_beside
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.file import DEFAULT_PATH, open_warehouse, read_findings

_HEADLINES = """
    select
        quantity, population, year, method, estimate, lower_95, upper_95, cv, meets_cv_standard,
        caution is not null
    from estimates
    where is_preferred and origin = 'all' and sex = 'all' and age = 'all'
        and quantity in ('spawners', 'terminal_run', 'outmigrants')
    order by quantity = 'outmigrants', quantity, population, year
"""


def build(
    folder: Annotated[
        Path | None, typer.Argument(help="Your tables. Without it, the published studies.")
    ] = None,
    db: WarehouseOption = DEFAULT_PATH,
    seed: SeedOption = DEFAULT_SEED,
    jobs: Annotated[
        int, typer.Option(min=1, max=61, metavar="N", help="Cores for the slow jobs.")
    ] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A dask scheduler for the slow jobs.")
    ] = None,
    report: Annotated[
        bool, typer.Option(help="Write the HTML report beside the warehouse.")
    ] = True,
    force: Annotated[bool, typer.Option("--force", help="Build even if nothing changed.")] = False,
    models: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Also build your own dbt models, tests and macros, from DIR/models, DIR/tests "
            "and DIR/macros.",
        ),
    ] = None,
) -> None:
    """Check a folder, estimate, and write the warehouse."""
    from salmonrun.warehouse.build import build as build_warehouse

    path = build_warehouse(
        folder, db, seed=seed, jobs=jobs, scheduler=scheduler, force=force, models=models
    )
    _print_results(path)
    if report:
        write_report_beside(path)
    else:
        warn_of_stale_report(path)


def _print_results(path: Path) -> None:
    with open_warehouse(path) as connection:
        findings = read_findings(connection, "findings")
        headlines = connection.sql(_HEADLINES).fetchall()
    if findings:
        print_findings(findings, file=sys.stderr)
    if not headlines:
        say("The folder gives no estimate of spawners, a terminal run or outmigrants.")
        return
    for quantity, rows in groupby(headlines, key=itemgetter(0)):
        print(f"\n{QUANTITIES[quantity][0]}")
        print_rows(
            ["population", "year", "method", "estimate", "lower", "upper", "cv", "note"],
            [_headline_cells(*row[1:]) for row in rows],
        )
    sys.stdout.flush()
    say(
        "\nThese are the preferred estimates, with 95% limits. A * marks a caution: read it in "
        "the report or in the estimates table."
    )


def _headline_cells(
    population: str,
    year: int,
    method: str,
    estimate: float | None,
    lower: float | None,
    upper: float | None,
    cv: float | None,
    meets_cv_standard: bool | None,
    has_caution: bool,
) -> list[object]:
    # With spaces, a long method can wrap, and the table fits 80 columns.
    shown = method.replace("_", " ") if sys.stdout.isatty() else method
    note = ("*" if has_caution else " ") + (" CV>15%" if meets_cv_standard is False else "")
    return [population, year, shown, *map(rounded, (estimate, lower, upper)), percent(cv), note]


def check(
    folder: Annotated[Path, typer.Argument(help="Your tables.")],
    data_docs: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write Great Expectations' suites and Data Docs here."),
    ] = None,
) -> None:
    """List the problems in a folder, without building."""
    from salmonrun.warehouse.build import check as check_folder

    findings = check_folder(folder, data_docs=data_docs)
    print_findings(findings)
    sys.stdout.flush()
    counts = Counter(finding.severity for finding in findings)
    say(f"Errors: {counts['error']}. Warnings: {counts['warning']}. Notes: {counts['note']}.")
    if counts["error"]:
        raise typer.Exit(1)
