"""The `[genetics]` section of `salmonrun.toml`."""

from pydantic import Field

from salmonrun.settings.section import Section


class GeneticsSettings(Section):
    """Screening of genetic samples, and genetic mark-recapture."""

    infer_pedigree: bool = Field(
        default=True, description="Infer our own pedigree for each season that has genotypes."
    )
    exclude_too_few_loci: bool = Field(
        default=True, description="Leave out fish called at less than min_loci_share of the panel."
    )
    min_loci_share: float = Field(
        default=0.714,
        description="The share of its panel's loci that a fish needs: 0.714 is 10 of 14.",
        ge=0,
        le=1,
    )
    exclude_duplicates: bool = Field(
        default=True, description="Of samples that are the same fish, keep only the most complete."
    )
    duplicate_share_alike: float = Field(
        default=0.95,
        description="Two samples are one fish if this share of their common loci is identical.",
        ge=0.8,
        le=1,
    )
    exclude_other_species: bool = Field(
        default=True, description="Leave out fish with alleles outside the sizes in the loci table."
    )
    other_species_min_loci: int = Field(
        default=1, description="Loci with such an allele that it takes to be another species.", ge=1
    )
    exclude_yearlings: bool = Field(
        default=True, description="Leave out yearlings, whose parents spawned a year earlier."
    )
    find_yearlings_by_length: bool = Field(
        default=True, description="Age juveniles without a scale age from their length and date."
    )
    yearling_length_excess: float = Field(
        default=0.25,
        description="Where too few scales were read, a yearling is longer than the median of its "
        "week's other fish by more than this share.",
        gt=0,
    )
    exclude_hatchery_juveniles: bool = Field(
        default=True, description="Leave out juveniles that are assigned to hatchery broodstock."
    )
    exclude_below_trap: bool = Field(
        default=True, description="Do not count spawners from below the smolt trap as marks."
    )
