"""`salmonrun import gtseq`."""

from salmonrun.cli import genetics_options as options


def import_gtseq(
    files: options.Files,
    into: options.Into,
    population: options.Population = None,
    year: options.Year = None,
    roles: options.Roles = None,
    fishery: options.Fishery = None,
    baseline: options.Baseline = False,
    collections: options.Collections = None,
    stocks: options.Stocks = None,
    id_column: options.IdColumn = None,
    ignored: options.Ignored = None,
) -> None:
    """GT-seq genotype tables, as a mark-recapture season, a baseline or a fishery's sample.

    Negative controls are left out. A GROUP is a file's name without its ending.
    """
    from salmonrun.formats.genetics.destination import Destination, add_fish
    from salmonrun.formats.genetics.gtseq import read_gtseq

    destination = Destination(
        population, year, roles or (), fishery, baseline, collections or (), stocks or ()
    )
    read = {path: read_gtseq(path, id_column, ignored or ()) for path in files}
    options.print_lines(add_fish(into, read, destination))
