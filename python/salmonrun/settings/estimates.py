"""The `[estimates]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class EstimatesSettings(Section):
    """Which estimate is preferred, and the history view."""
