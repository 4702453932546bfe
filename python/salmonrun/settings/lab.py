"""The `[lab]` section of `salmonrun.toml`."""

from pydantic import Field

from salmonrun.settings.section import Section


class LabSettings(Section):
    """The screens for a genetics lab's faults, which mark-recapture and mixed stocks share."""

    find_sex_markers: bool = Field(
        default=True, description="Recognise sex markers by their alleles, names and genotypes."
    )
    sex_markers: tuple[str, ...] = Field(
        default=(),
        description="Loci that are sex markers, besides those that are found.",
        examples=[["Ots_SEXY3-1"]],
    )
    find_miscoding: bool = Field(
        default=True,
        description="Leave out the loci or fish whose alleles one batch codes differently.",
    )
    find_placeholder_parents: bool = Field(
        default=True,
        description="Read a parent's id as unknown if it stands for many parents, as * or "
        "UNK_sire does.",
    )
