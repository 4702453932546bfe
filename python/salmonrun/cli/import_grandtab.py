"""`salmonrun import grandtab`."""

from functools import partial
from typing import Annotated

import typer

from salmonrun.cli.archive_import import Files, Into, Rename, Replace, import_archive, pairs
from salmonrun.core.errors import UsageError


def import_grandtab(
    files: Files,
    into: Into,
    rename: Rename = None,
    replace: Replace = False,
    run: Annotated[
        str | None, typer.Option(help="The run of a table that names none, such as spring.")
    ] = None,
    place: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN=NAME", help="The place of a column, by its number from 1. Repeatable."
        ),
    ] = None,
) -> None:
    """Central Valley Chinook from California's GrandTab."""
    from salmonrun.formats.archives.grandtab import read_grandtab

    named = pairs("--place", place)
    if not all(number.isdecimal() for number in named):
        raise UsageError('--place starts with the number of a column, as in 2="Clear Creek".')
    places = {int(number): name for number, name in named.items()}
    read = partial(read_grandtab, files, run=run, places=places)
    import_archive("grandtab", read, into, ["all"], rename, replace)
