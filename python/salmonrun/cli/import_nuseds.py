"""`salmonrun import nuseds`."""

from functools import partial

from salmonrun.cli.archive_import import Files, Into, Rename, Replace, Species, import_archive


def import_nuseds(
    files: Files,
    into: Into,
    species: Species = None,
    rename: Rename = None,
    replace: Replace = False,
) -> None:
    """Escapements from NuSEDS, the database of Fisheries and Oceans Canada."""
    from salmonrun.formats.archives.nuseds import read_nuseds

    import_archive("nuseds", partial(read_nuseds, files), into, species, rename, replace)
