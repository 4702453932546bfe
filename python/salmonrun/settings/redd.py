"""The `[redd]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class ReddSettings(Section):
    """Redd counts and their calibration."""
