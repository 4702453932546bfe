"""The `[trap]` section of `salmonrun.toml`."""

from pydantic import Field

from salmonrun.settings.section import Section


class TrapSettings(Section):
    """Smolt traps."""

    min_recaptures: int = Field(
        default=7,
        ge=1,
        description="Weeks are pooled until each efficiency stratum has this many recaptures.",
    )
    outlier_factor: float = Field(
        default=4.0,
        gt=1,
        description=(
            "A trial is set aside when its efficiency is this many times higher, or lower, than "
            "that of its neighbours on both sides, beyond chance."
        ),
    )
    draws: int = Field(
        default=4000,
        ge=200,
        le=50_000,
        description="Random draws behind the smoothed estimate and its limits.",
    )
