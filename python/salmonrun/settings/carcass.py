"""The `[carcass]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class CarcassSettings(Section):
    """Carcass surveys."""
