"""The `[tags]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class TagsSettings(Section):
    """Coded-wire tags and driver stocks."""
