"""The `[markers]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class MarkersSettings(Section):
    """Marker statistics."""
