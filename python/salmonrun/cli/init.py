"""`salmonrun init`: a folder of templates."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class TemplateFormat(StrEnum):
    CSV = "csv"
    XLSX = "xlsx"


def init(
    folder: Annotated[Path, typer.Argument(help="The folder to make, or to add templates to.")],
    subjects: Annotated[
        list[str] | None,
        typer.Option(
            "--subject",
            help="carcass, genetics, trap, redd, live, tags, mixed_stock or estimates. Repeat it, "
            "or part several with commas. All unless given.",
        ),
    ] = None,
    file_format: Annotated[
        TemplateFormat, typer.Option("--format", help="A CSV file a table, or one workbook.")
    ] = TemplateFormat.CSV,
    example: Annotated[
        bool, typer.Option("--example", help="Fill the tables with the published studies.")
    ] = False,
) -> None:
    """Write empty input tables and a commented settings file. No file is overwritten."""
    from salmonrun.inputs.templates import start_folder
    from salmonrun.runtime.terminal import say

    names = (name.strip().lower() for text in subjects or [] for name in text.split(","))
    wanted = [name.replace("-", "_") for name in names if name]
    written, kept = start_folder(folder, wanted, file_format is TemplateFormat.XLSX, example)
    for path in written:
        typer.echo(path)
    for path in kept:
        say(f"{path} is already there, and was left as it is.")
    if example:
        say(f'Next: salmonrun build "{folder}"')
    else:
        say(f'Fill in the tables that you have data for. Next: salmonrun check "{folder}"')
