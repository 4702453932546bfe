"""`salmonrun import rubias`."""

from salmonrun.cli import genetics_options as options


def import_rubias(
    files: options.Files,
    into: options.Into,
    population: options.Population = None,
    year: options.Year = None,
    roles: options.Roles = None,
    fishery: options.Fishery = None,
) -> None:
    """Tables with two columns a locus, as rubias takes them.

    Reference fish become the baseline, and each mixture collection a fishery, unless --population
    or --fishery says otherwise. A GROUP is a collection, a repunit, or a file's name without its
    ending.
    """
    from salmonrun.formats.genetics.destination import Destination, add_fish
    from salmonrun.formats.genetics.rubias import read_rubias

    destination = Destination(population, year, roles or (), fishery)
    options.print_lines(add_fish(into, {path: read_rubias(path) for path in files}, destination))
