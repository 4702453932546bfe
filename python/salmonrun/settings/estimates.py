"""The `[estimates]` section of `salmonrun.toml`."""

from pydantic import Field

from salmonrun.settings.section import Section


class EstimatesSettings(Section):
    """The history of the preferred estimates."""

    moving_average_years: int = Field(
        default=5, ge=1, le=100, description="Years in the moving average, which ends at each one."
    )
