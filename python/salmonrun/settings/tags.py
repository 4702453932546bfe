"""The `[tags]` section of `salmonrun.toml`."""

from pydantic import Field, field_validator

from salmonrun.settings.section import Section


class TagsSettings(Section):
    """Coded-wire tags and driver stocks."""

    terminal_sampling_fraction: float = Field(
        default=0.10,
        gt=0,
        le=1,
        description="The share of a terminal area taken to have been searched for tags, where "
        "indicator_tallies gives none. It affects standard errors only.",
    )
    fully_recruited_age: int = Field(
        default=4,
        ge=1,
        description="The youngest age that the ocean fisheries catch in full. Terminal runs get "
        "a total from this age up.",
    )
    diagnostic_ages: tuple[int, int] = Field(
        default=(4, 5),
        description="The two ages that the diagnostic of the indicator stock compares.",
    )
    simulation_draws: int = Field(
        default=10_000,
        ge=100,
        le=200_000,
        description="Simulated samples behind a terminal run's variance and limits.",
    )

    @field_validator("diagnostic_ages")
    @classmethod
    def _ages_differ(cls, ages: tuple[int, int]) -> tuple[int, int]:
        if not 0 < ages[0] < ages[1]:
            raise ValueError("give two ages, the younger first")
        return ages
