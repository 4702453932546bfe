"""The `[mixed_stock]` section of `salmonrun.toml`."""

from salmonrun.settings.section import Section


class MixedStockSettings(Section):
    """Mixed stock analysis."""
