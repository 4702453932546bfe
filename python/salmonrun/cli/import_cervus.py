"""`salmonrun import cervus`."""

from enum import StrEnum
from typing import Annotated

import typer

from salmonrun.cli import genetics_options as options


class Confidence(StrEnum):
    STRICT = "strict"
    RELAXED = "relaxed"
    ANY = "any"


def import_cervus(
    files: options.Files,
    into: options.Into,
    population: options.Population = None,
    year: options.Year = None,
    ids: options.Ids = None,
    confidence: Annotated[
        Confidence,
        typer.Option(help="Keep the candidates marked * (strict), also + (relaxed), or all (any)."),
    ] = Confidence.STRICT,
) -> None:
    """Cervus's parentage results, as parentage with the source Cervus.

    Only confident assignments are kept. Import a maternity and a paternity analysis together.
    """
    from salmonrun.formats.genetics.cervus import read_cervus
    from salmonrun.formats.genetics.destination import add_rows
    from salmonrun.formats.genetics.pedigrees import describe_links, pedigree_tables

    links, notes = read_cervus(files, confidence.value)
    tables = pedigree_tables(links, "Cervus", ids, population, year)
    options.print_lines([describe_links(links), *notes, *add_rows(into, tables, files[0].stem)])
