"""`salmonrun import colony`."""

from salmonrun.cli import genetics_options as options


def import_colony(
    files: options.Files,
    into: options.Into,
    population: options.Population = None,
    year: options.Year = None,
    ids: options.Ids = None,
) -> None:
    """COLONY's input file, or its BestConfig, ParentPair, Paternity and Maternity results.

    The input file gives fish and genotypes, and the results give parentage. Import the results
    of one run together.
    """
    from salmonrun.formats.genetics.colony_import import import_colony_files

    options.print_lines(import_colony_files(files, into, population, year, ids))
