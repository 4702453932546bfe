"""`salmonrun import rubias`."""

from salmonrun.cli import genetics_options as options


def import_rubias(
    files: options.Files,
    into: options.Into,
    population: options.Population = None,
    year: options.Year = None,
    roles: options.Roles = None,
    fishery: options.Fishery = None,
    id_column: options.IdColumn = None,
    ignored: options.Ignored = None,
) -> None:
    """Tables with two columns a locus, as rubias takes them, or with one (AG or 180/184).

    Reference fish become the baseline, and each mixture collection a fishery, unless --population
    or --fishery says otherwise. A GROUP is a collection, a repunit, or a file's name without its
    ending.
    """
    from salmonrun.formats.genetics.destination import Destination, add_fish
    from salmonrun.formats.genetics.lab_codes import folder_settings
    from salmonrun.formats.genetics.rubias import read_rubias

    destination = Destination(population, year, roles or (), fishery)
    settings = folder_settings(into)
    read = {path: read_rubias(path, id_column, ignored or (), settings) for path in files}
    options.print_lines(add_fish(into, read, destination))
