"""The `[carcass]` section of `salmonrun.toml`."""

from typing import Literal

from pydantic import Field

from salmonrun.settings.section import Section

Weekday = Literal["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"]


class CarcassSettings(Section):
    """Carcass surveys."""

    week_starts_on: Weekday = Field(
        default="sunday",
        description="The first day of a survey week. Choose one that no pass over the river spans.",
    )
    min_stratum_recoveries: int = Field(
        default=1,
        ge=0,
        description="The stratified estimate pools a week of tagging or of recovery with its "
        "neighbour until it has this many recoveries. 0 turns pooling off.",
    )
    bootstrap_replicates: int = Field(
        default=1000,
        ge=100,
        le=100_000,
        description="Draws behind the interval of carcass_open, and refits for carcass_cjs.",
    )
    jack_max_age: int = Field(
        default=2, ge=1, le=9, description="Fish of this age or less are jacks."
    )
    eggs_per_female: float = Field(
        default=3634,
        gt=0,
        description="Eggs laid by a fully spawned female, where carcass_seasons gives none. "
        "The default is for Klamath River fall Chinook.",
    )
    partly_spawned_egg_share: float = Field(
        default=0.5,
        ge=0,
        le=1,
        description="The share of her eggs that a partly spawned female lays.",
    )
