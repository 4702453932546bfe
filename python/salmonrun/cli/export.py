"""`salmonrun export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from salmonrun.cli.options import WarehouseOption
from salmonrun.core.errors import UsageError
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.file import DEFAULT_PATH, open_warehouse


class ExportFormat(StrEnum):
    XLSX = "xlsx"
    CSV = "csv"
    PARQUET = "parquet"
    COLONY = "colony"
    CAX = "cax"


def export(
    out: Annotated[Path, typer.Option(metavar="PATH", help="A .xlsx file, or a folder.")],
    db: WarehouseOption = DEFAULT_PATH,
    style: Annotated[
        ExportFormat | None,
        typer.Option(
            "--format",
            help="By default xlsx for a path that ends so, else csv. colony writes one season's "
            "screened fish as a COLONY input file, and cax the tables of Coordinated Assessments.",
        ),
    ] = None,
    population: Annotated[
        str | None, typer.Option(help="One population, for colony or cax.")
    ] = None,
    year: Annotated[int | None, typer.Option(help="One spawning year, for colony or cax.")] = None,
) -> None:
    """Write the result tables as a workbook, or as a folder of CSV or Parquet files."""
    from salmonrun.warehouse.exporting import export_files, export_workbook

    is_workbook = out.suffix.lower() == ".xlsx"
    style = style or (ExportFormat.XLSX if is_workbook else ExportFormat.CSV)
    if style is not ExportFormat.CAX and is_workbook != (style is ExportFormat.XLSX):
        raise UsageError("--out must end in .xlsx for the xlsx format, and for no other but cax.")
    if out.resolve() == db.resolve():
        raise UsageError("--out names the warehouse itself.")
    if style is ExportFormat.COLONY:
        from salmonrun.cli.export_colony import export_colony

        export_colony(db, out, population, year)
        return
    if style is ExportFormat.CAX:
        from salmonrun.cli.export_cax import export_cax

        export_cax(db, out, population, year)
        return
    if population is not None or year is not None:
        raise UsageError("--population and --year go with --format colony or cax.")
    with open_warehouse(db) as connection:
        if is_workbook:
            export_workbook(connection, out)
        else:
            export_files(connection, out, style.value)
    say(f"Wrote {out}")
