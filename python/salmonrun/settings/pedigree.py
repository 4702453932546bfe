"""The `[pedigree]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class PedigreeSettings(Section):
    """The parentage and sibship engine."""
