"""The options that the importers of genetics files share."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from salmonrun.runtime.terminal import printable

Files = Annotated[list[Path], typer.Argument(help="The files to import.", show_default=False)]
Into = Annotated[Path, typer.Option("--into", help="The folder of input tables.")]
Population = Annotated[
    str | None, typer.Option(help="List the fish in a mark-recapture season of this river.")
]
Year = Annotated[
    int | None,
    typer.Option(
        min=1900, max=2200, help="The spawning year (for juveniles, their parents') or catch year."
    ),
]
Roles = Annotated[
    list[str] | None,
    typer.Option(
        "--role", help="spawner, broodstock or juvenile; or GROUP=ROLE, once for each group."
    ),
]
Fishery = Annotated[str | None, typer.Option(help="List the fish as this fishery's sample.")]
Baseline = Annotated[bool, typer.Option("--baseline", help="List the fish in the baseline.")]
Collections = Annotated[
    list[str] | None,
    typer.Option("--collection", help="The baseline collection; or GROUP=NAME, once for each."),
]
Stocks = Annotated[
    list[str] | None,
    typer.Option("--stock", help="The baseline stock; or GROUP=NAME, once for each group."),
]
Ids = Annotated[
    Path | None,
    typer.Option(help="A table of the program's ids, then your sample ids, where they differ."),
]
IdColumn = Annotated[
    str | None, typer.Option(help="The header of the fish's ids, if it is not found by itself.")
]
Ignored = Annotated[
    list[str] | None,
    typer.Option("--ignore-column", help="A header to leave unread, once for each. * is any text."),
]


def print_lines(lines: Iterable[object]) -> None:
    for line in lines:
        typer.echo(printable(str(line)))
