"""The `[mixed_stock]` section of `salmonrun.toml`."""

from typing import Literal

from pydantic import Field, field_validator

from salmonrun.settings.section import Section

Method = Literal["gsi_conditional", "gsi_full"]
Prior = Literal["equal_by_stock", "equal_by_collection", "previous_year"]


class MixedStockSettings(Section):
    """Mixed stock analysis."""

    methods: tuple[Method, ...] = Field(
        default=("gsi_conditional",),
        min_length=1,
        description="Models to fit: gsi_conditional (as rubias), gsi_full (as BAYES) or both. "
        "The first is preferred, and feeds the driver-stock estimates.",
    )
    prior: Prior = Field(
        default="equal_by_stock",
        description="How a prior worth one fish is shared out: equal_by_stock, "
        "equal_by_collection, or previous_year for the same fishery's last estimate.",
    )
    screen_missing_loci: bool = Field(
        default=True,
        description="Whether to drop baseline and fishery fish that miss too many loci.",
    )
    missing_loci_share: float = Field(
        default=0.2,
        gt=0,
        le=1,
        description="A fish that misses this share of loci or more is dropped.",
    )
    screen_duplicates: bool = Field(
        default=True,
        description="Whether to drop the less complete of two alike fish in one collection, or "
        "in one fishery and year.",
    )
    duplicate_share_alike: float = Field(
        default=0.95,
        gt=0.5,
        le=1,
        description="Two fish alike at this share of loci or more are one.",
    )
    chains: int = Field(default=5, ge=2, le=100, description="Chains, each from a different start.")
    max_rhat: float = Field(
        default=1.2,
        gt=1,
        description="The chains go on until every stock's Gelman-Rubin is below this.",
    )
    max_monte_carlo_error: float = Field(
        default=0.003,
        gt=0,
        description="The chains go on until every proportion's Monte Carlo error is below this.",
    )
    max_sweeps: int = Field(
        default=80_000,
        ge=100,
        le=1_000_000,
        description="Sweeps a chain at which an unconverged run stops, with a caution.",
    )
    min_assignment_probability: float = Field(
        default=0.95,
        gt=0.5,
        le=1,
        description="A fish is assigned to a stock that is this probable.",
    )
    min_fit_z_score: float = Field(
        default=-4.0,
        lt=0,
        description="A fish whose z-score in its likeliest collection is below this is flagged "
        "as fitting none.",
    )
    adjust_for_misclassification: bool = Field(
        default=False,
        description="Whether driver-stock estimates from genotypes use the misclassification "
        "factors, as Bernard et al. (2014) do. They overcorrect in simulations. Factors in "
        "stock_proportions are always used.",
    )

    @field_validator("methods")
    @classmethod
    def _each_once(cls, methods: tuple[Method, ...]) -> tuple[Method, ...]:
        return tuple(dict.fromkeys(methods))
