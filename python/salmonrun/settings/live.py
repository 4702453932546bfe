"""The `[live]` section of `salmonrun.toml`."""

from typing import Self

from pydantic import Field, model_validator

from salmonrun.settings.section import Section


class LiveSettings(Section):
    """Weirs, towers, tagging of live fish and stream counts."""

    shifts_a_day: int = Field(
        default=3,
        ge=1,
        le=12,
        description="Counts of an hour or less are expanded within this many equal shifts, of "
        "which the first starts at midnight.",
    )
    min_counts_a_shift: int = Field(
        default=4, ge=2, le=24, description="A shift with counts in fewer of its hours is missed."
    )
    min_shifts_a_day: int = Field(
        default=2, ge=1, le=12, description="A day with fewer shifts is missed, and is filled in."
    )
    max_share_filled: float = Field(
        default=0.2,
        ge=0,
        le=1,
        description="A passage count with more of its fish filled in gets a caution, which "
        "withholds its verdicts.",
    )
    bootstrap_replicates: int = Field(
        default=500,
        ge=100,
        le=100_000,
        description="Refits behind the interval of live_stratified.",
    )
    peak_includes_dead: bool = Field(
        default=False, description="Whether a peak count is of live fish plus dead_count."
    )

    @model_validator(mode="after")
    def _shifts_fit_a_day(self) -> Self:
        if 24 % self.shifts_a_day:
            raise ValueError("shifts_a_day must divide the 24 hours evenly")
        if self.min_counts_a_shift > 24 // self.shifts_a_day:
            raise ValueError("min_counts_a_shift is more than the hours in a shift")
        if not min(2, self.shifts_a_day) <= self.min_shifts_a_day <= self.shifts_a_day:
            raise ValueError(
                "min_shifts_a_day must be from 2 to shifts_a_day, or 1 where that is 1"
            )
        return self
