"""Options that several commands share, and how a command is listed."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from salmonrun.cli.tables import Format
from salmonrun.jobs.options import MOST_PROCESSES

WarehouseOption = Annotated[
    Path, typer.Option("--db", metavar="FILE", help="The warehouse.", readable=False)
]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the rows.")]
SeedOption = Annotated[
    int, typer.Option(min=0, max=2**63 - 1, metavar="N", help="The seed of every random draw.")
]
JobsOption = Annotated[
    int | None,
    typer.Option(min=1, max=MOST_PROCESSES, metavar="N", help="Cores to use. By default, all."),
]


def add_command(app: typer.Typer, name: str, command: Callable[..., None]) -> None:
    """Without a short help of its own, the list of commands would cut its summary off."""
    app.command(name, short_help=(command.__doc__ or "").partition("\n\n")[0])(command)
