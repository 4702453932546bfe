"""`salmonrun report`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from salmonrun.cli.options import JobsOption, WarehouseOption
from salmonrun.jobs.options import machine_cores
from salmonrun.jobs.sharing import Workers
from salmonrun.report.writing import default_path, write_report
from salmonrun.warehouse.file import DEFAULT_PATH


class FigureFormat(StrEnum):
    PNG = "png"
    SVG = "svg"
    PDF = "pdf"


def report(
    db: WarehouseOption = DEFAULT_PATH,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="By default the warehouse's name, as .html.")
    ] = None,
    year: Annotated[
        int | None, typer.Option(min=1900, max=2200, help="Leave out the years after this one.")
    ] = None,
    figures: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Also save each figure as a file here.")
    ] = None,
    figure_format: Annotated[
        FigureFormat, typer.Option(help="The kind of those files; png is at 300 dpi.")
    ] = FigureFormat.PNG,
    jobs: JobsOption = None,
) -> None:
    """Write the HTML report."""
    with Workers(jobs or machine_cores()) as workers:
        write_report(db, out or default_path(db), workers, year, figures, figure_format.value)
