"""`salmonrun import rmis`."""

from pathlib import Path
from typing import Annotated

import typer


def import_rmis(
    files: Annotated[
        list[Path], typer.Argument(help="Release, recovery and catch/sample files, in any order.")
    ],
    into: Annotated[Path, typer.Option("--into", help="The folder of input tables to add to.")],
) -> None:
    """Coded-wire-tag files from RMIS, in format 4.1, 4.2 or 5.0."""
    from salmonrun.cli.findings_view import print_findings
    from salmonrun.formats.rmis import read_rmis
    from salmonrun.inputs.writing import add_to_folder

    tables, findings = read_rmis(files)
    print_findings(findings)
    label = files[0].stem if len(files) == 1 else "imported"
    for added in add_to_folder(into, tables, label):
        typer.echo(added)
