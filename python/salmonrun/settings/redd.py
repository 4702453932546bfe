"""The `[redd]` section of `salmonrun.toml`."""

from typing import Literal

from pydantic import Field

from salmonrun.settings.section import Section


class ReddSettings(Section):
    """Redd counts and their calibration."""

    spawners_per_redd: float = Field(
        default=2.5,
        ge=0.1,
        le=20,
        description="Spawners of both sexes for each redd, where redd_seasons gives no figure.",
    )
    redd_life_days: float = Field(
        default=21.0,
        ge=1,
        le=365,
        description="Days for which a redd shows from the air, where redd_seasons gives no figure.",
    )
    ids_hold_for: Literal["season", "day"] | None = Field(
        default=None,
        description=(
            'With "day", crews number the new redds of each visit afresh. With "season", an id is '
            "the same redd on every visit. Unset is the season, with a warning where the ids of "
            "each visit run from 1."
        ),
    )
    calibrate_on: str = Field(
        default="gmr_binomial",
        min_length=1,
        description=(
            "The series whose calibration is applied to years that have only redds: a method "
            "of another survey, such as passage_count or carcass_open, or a source in "
            "reported_estimates."
        ),
    )
