"""The `[pedigree]` section of `salmonrun.toml`."""

from typing import Literal

from pydantic import Field

from salmonrun.settings.section import Section


class PedigreeSettings(Section):
    """The parentage and sibship engine."""

    chains: int = Field(
        default=3,
        ge=2,
        le=100,
        description="Independent runs, which are compared to judge convergence.",
    )
    sweeps: int = Field(
        default=24,
        ge=4,
        le=10_000,
        description="Passes over the juveniles in each chain. The first half is discarded. "
        "Raise it if the chains disagree.",
    )
    max_between_chain_cv: float = Field(
        default=0.05,
        gt=0,
        description="A run has not converged if the CV of its hypergeometric estimate between "
        "chains is this or more.",
    )
    mismatch_rule: Literal["adaptive", "own", "all", "none"] = Field(
        default="adaptive",
        description="Which pedigrees lose the links that have over `max_mismatches`: salmonrun's "
        "own, all (imported ones too) or none. `adaptive` is like `own`, but raises the limit "
        "where genotyping errors alone would put over 1% of true links beyond it.",
    )
    max_mismatches: int = Field(
        default=1,
        ge=0,
        description="The most loci at which a juvenile and its parent may share no allele. Large "
        "panels are allowed this many for every 14 loci compared.",
    )
