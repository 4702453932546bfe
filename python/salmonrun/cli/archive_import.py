"""What the imports of agencies' archives share: their options, and the run from files to rows."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from salmonrun.cli.findings_view import print_findings
from salmonrun.core.errors import DataError, UsageError
from salmonrun.runtime.terminal import printable

if TYPE_CHECKING:
    from salmonrun.formats.archives.reading import Reader
    from salmonrun.formats.archives.records import Record

Files = Annotated[list[Path], typer.Argument(help="The files or workbooks of one download.")]
Into = Annotated[Path, typer.Option("--into", help="The folder of input tables to add to.")]
Species = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="A species to keep, or all. By default Chinook. Repeatable."),
]
Rename = Annotated[
    list[str] | None,
    typer.Option(metavar="THEIRS=YOURS", help="Your name for a population. Repeatable."),
]
Replace = Annotated[
    bool, typer.Option("--replace", help="Put this download's figures in place of older ones.")
]


def pairs(option: str, given: Sequence[str] | None) -> dict[str, str]:
    if lone := [text for text in given or () if "=" not in text]:
        raise UsageError(f'{option} takes two things with = between them, and "{lone[0]}" has one.')
    return {text.partition("=")[0].strip(): text.partition("=")[2].strip() for text in given or ()}


def import_archive(
    label: str,
    read: Callable[["Reader"], list["Record"]],
    into: Path,
    species: Sequence[str] | None,
    rename: Sequence[str] | None,
    replace: bool,
) -> None:
    from salmonrun.formats.archives.reading import CHINOOK, Reader
    from salmonrun.formats.archives.updating import Folder

    renamed = pairs("--rename", rename)
    if not all(renamed.values()):
        raise UsageError("--rename needs your name for the population after the =.")
    folder = Folder(into)
    reader = Reader(folder.settings, species or [CHINOOK])
    records = read(reader)
    if errors := [finding for finding in reader.findings if finding.severity == "error"]:
        raise DataError("The download has errors. Nothing was written.", errors)
    changes = folder.compare(records, renamed, reader)
    print_findings(reader.findings)
    for line in changes.lines():
        typer.echo(printable(line))
    typer.echo(
        f"Figures: {len(changes.new):,} new, {len(changes.revised):,} revised, "
        f"{len(changes.withdrawn):,} withdrawn, {changes.unchanged:,} unchanged."
    )
    if changes.outdated and not replace:
        raise DataError(
            "The download differs from an earlier import, as listed. Nothing was written. To "
            "put it in place of the older figures, run this again with --replace."
        )
    typer.echo(folder.apply(changes, label))
