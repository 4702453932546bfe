"""`salmonrun import genepop`."""

from salmonrun.cli import genetics_options as options


def import_genepop(
    files: options.Files,
    into: options.Into,
    population: options.Population = None,
    year: options.Year = None,
    roles: options.Roles = None,
    fishery: options.Fishery = None,
    baseline: options.Baseline = False,
    collections: options.Collections = None,
    stocks: options.Stocks = None,
) -> None:
    """Genepop files, as a mark-recapture season, a baseline or a fishery's sample.

    A GROUP is the number of a Pop, from 1, or a file's name without its ending.
    """
    from salmonrun.formats.genetics.destination import Destination, add_fish
    from salmonrun.formats.genetics.genepop import read_genepop

    destination = Destination(
        population, year, roles or (), fishery, baseline, collections or (), stocks or ()
    )
    options.print_lines(add_fish(into, {path: read_genepop(path) for path in files}, destination))
