"""`salmonrun diff`."""

from dataclasses import astuple, fields
from pathlib import Path
from typing import Annotated

import typer

from salmonrun.cli.options import FormatOption
from salmonrun.cli.tables import Format, Number, print_rows
from salmonrun.warehouse.comparing import Change, compare

_SECTIONS = {
    "verdict": ("Verdicts", ["population", "year", "name", "old", "new"]),
    "estimate": ("Estimates", ["change", "population", "year", "name", "old", "new", "detail"]),
    "rows": ("Input rows", ["change", "name", "population", "year", "detail"]),
    "file": ("Input files", ["change", "name"]),
    "setting": ("Settings", ["name", "old", "new"]),
    "build": ("The build", ["name", "old", "new"]),
}


def diff(
    old: Annotated[Path, typer.Argument(help="The earlier warehouse.")],
    new: Annotated[Path, typer.Argument(help="The later warehouse.")],
    style: FormatOption = Format.TABLE,
) -> None:
    """Show which verdicts, estimates, inputs and settings differ between two warehouses."""
    changes = compare(old, new)
    if style is not Format.TABLE:
        print_rows([field.name for field in fields(Change)], list(map(astuple, changes)), style)
        return
    if not any(change.kind == "estimate" for change in changes):
        print("No estimate differs.")
    for kind, (title, columns) in _SECTIONS.items():
        section = [change for change in changes if change.kind == kind]
        if section:
            print(f"\n{title}")
            print_rows(
                columns, [[_shown(getattr(row, name)) for name in columns] for row in section]
            )


def _shown(value: object) -> object:
    if isinstance(value, float):
        return Number(f"{value:,.1f}" if abs(value) >= 10 else f"{value:.4f}")
    return value
