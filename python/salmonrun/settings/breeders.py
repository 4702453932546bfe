"""The `[breeders]` section of `salmonrun.toml`."""

from pydantic import Field

from salmonrun.settings.section import Section


class BreedersSettings(Section):
    """Rarefaction and reproductive success."""

    resamples: int = Field(
        default=10_000,
        description="Random subsamples of the juveniles at each 1% step of the rarefaction curve.",
        ge=200,
        le=100_000,
    )
