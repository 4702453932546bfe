"""The `[input]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class InputSettings(Section):
    """How the folder's files are read."""
