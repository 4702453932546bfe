"""The `[breeders]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class BreedersSettings(Section):
    """Rarefaction and reproductive success."""
