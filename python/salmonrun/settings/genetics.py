"""The `[genetics]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class GeneticsSettings(Section):
    """Screening of genetic samples, and genetic mark-recapture."""
