"""`salmonrun build` and `salmonrun check`."""

import sys
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from salmonrun.cli.findings_view import print_findings
from salmonrun.cli.options import JobsOption, SeedOption, WarehouseOption
from salmonrun.cli.summary import print_summary
from salmonrun.core.randomness import DEFAULT_SEED
from salmonrun.jobs.options import JobOptions, machine_cores
from salmonrun.jobs.sharing import Workers
from salmonrun.report.writing import get_ready, warn_of_stale_report, write_report_beside
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.file import DEFAULT_PATH, open_warehouse


def build(
    folder: Annotated[
        Path | None, typer.Argument(help="Your tables. Without it, the published studies.")
    ] = None,
    db: WarehouseOption = DEFAULT_PATH,
    seed: SeedOption = DEFAULT_SEED,
    jobs: JobsOption = None,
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
    from salmonrun.warehouse.build import build_warehouse
    from salmonrun.warehouse.pipeline import BuildOptions

    cores = jobs or machine_cores()
    with Workers(cores) as workers:
        options = BuildOptions(
            seed,
            jobs=JobOptions(processes=cores, scheduler=scheduler),
            models_dir=models,
            meanwhile=partial(get_ready, workers) if report and cores > 1 else None,
        )
        path = build_warehouse(folder, db, options, force)
        # While one connection is open, the others are spared reading the list of tables.
        with open_warehouse(path):
            print_summary(path, db)
            if report:
                write_report_beside(path, workers)
            else:
                warn_of_stale_report(path)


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
