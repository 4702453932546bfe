"""The `[markers]` section of `salmonrun.toml`."""

from pydantic import Field

from salmonrun.settings.section import Section


class MarkersSettings(Section):
    """Marker statistics."""

    richness_fish: int = Field(
        default=0,
        description=(
            "Allelic richness is the number of alleles expected in this many fish. 0 takes the "
            "population's smallest sample of 10 or more fish at any locus, over all its years."
        ),
        ge=0,
    )
    hardy_weinberg_permutations: int = Field(
        default=10_000,
        description="The most permutations for one locus's Hardy-Weinberg tests.",
        ge=1_000,
        le=1_000_000,
    )
    linkage_permutations: int = Field(
        default=1_000,
        description="The most permutations for one pair of loci.",
        ge=200,
        le=100_000,
    )
    max_linkage_pairs: int = Field(
        default=50_000,
        description=(
            "The most pairs of loci tested in one collection. A larger panel has this many drawn "
            "at random, and 0 turns the linkage tests off."
        ),
        ge=0,
    )
