"""`salmonrun import jolly-seber`."""

from pathlib import Path
from typing import Annotated

import typer


def import_jolly_seber(
    file: Annotated[
        Path, typer.Argument(help="A row per year, group and period, with n, m, R and r.")
    ],
    into: Annotated[Path, typer.Option("--into", help="The folder of input tables.")],
    population: Annotated[str, typer.Option(help="The river.")],
    year: Annotated[
        int | None,
        typer.Option(min=1900, max=2200, help="The one year to take, or that of an undated file."),
    ] = None,
) -> None:
    """Read a carcass survey's Jolly-Seber statistics into carcass_jolly_seber."""
    from salmonrun.formats.jolly_seber import long_gaps, read_statistics
    from salmonrun.inputs.formats import read_grid
    from salmonrun.inputs.writing import add_to_folder

    table = read_statistics(read_grid(file), year)
    rows = table.drop(columns="date").assign(population=population)
    for added in add_to_folder(into, {"carcass_jolly_seber": rows}, label=population):
        typer.echo(added)
    if gaps := [f"{period} of {its_year}" for its_year, period in long_gaps(table)]:
        typer.echo(
            f"Periods are taken as equally spaced, but a long gap comes before period "
            f"{', '.join(gaps)}. If a survey was missed there, number the periods to skip it.",
            err=True,
        )
