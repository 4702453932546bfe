"""`salmonrun import franz`."""

from salmonrun.cli import genetics_options as options


def import_franz(
    files: options.Files,
    into: options.Into,
    population: options.Population = None,
    year: options.Year = None,
    ids: options.Ids = None,
) -> None:
    """FRANz's parentage.csv, as parentage with the source FRANz."""
    import pandas as pd

    from salmonrun.formats.genetics.destination import add_rows
    from salmonrun.formats.genetics.franz import read_franz
    from salmonrun.formats.genetics.pedigrees import describe_links, pedigree_tables

    links = pd.concat([read_franz(path).assign(file=path) for path in files], ignore_index=True)
    tables = pedigree_tables(links, "FRANz", ids, population, year)
    options.print_lines([describe_links(links), *add_rows(into, tables, files[0].stem)])
