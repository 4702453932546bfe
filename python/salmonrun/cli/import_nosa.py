"""`salmonrun import nosa`."""

from functools import partial
from typing import Annotated

import typer

from salmonrun.cli.archive_import import Files, Into, Rename, Replace, Species, import_archive


def import_nosa(
    files: Files,
    into: Into,
    species: Species = None,
    rename: Rename = None,
    replace: Replace = False,
    smolt_age: Annotated[
        int | None,
        typer.Option(min=0, max=4, help="The age of outmigrants whose rows give none."),
    ] = None,
) -> None:
    """Spawners and outmigrants from Coordinated Assessments, or Washington's database."""
    from salmonrun.formats.archives.nosa import read_nosa

    read = partial(read_nosa, files, smolt_age=smolt_age)
    import_archive("nosa", read, into, species, rename, replace)
