"""The `[trap]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class TrapSettings(Section):
    """Smolt traps."""
