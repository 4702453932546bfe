"""Two tables of the Coordinated Assessments data exchange standard (PSMFC), version 20240517."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

ALPHA = 0.05
SMOLT_AGES = {f"Age{age}{'Plus' * (age == 4)}Prop": age for age in range(5)}


def years_to_first_spring(species: str | None) -> int:
    """From the brood year to that in which fish of age 0 leave. Steelhead spawn in that spring."""
    return 0 if "steelhead" in (species or "").casefold() else 1


class Measure(NamedTuple):
    """A figure of the standard, and what `estimates` calls it. `alpha` is its limits' field."""

    name: str
    quantity: str | None
    origin: str = "all"
    age: str = "all"
    alpha: str | None = None

    @property
    def limits(self) -> tuple[str, ...]:
        return (f"{self.name}LowerLimit", f"{self.name}UpperLimit") if self.alpha else ()

    @property
    def is_age(self) -> bool:
        return self.alpha == "AgePropAlpha"

    @property
    def is_share(self) -> bool:
        return self.is_age or (self.quantity or "").endswith("_fraction")

    @property
    def most(self) -> float:
        return 1 if self.is_share else math.inf


def _with_limits(name: str, quantity: str, origin: str = "all", age: str = "all") -> Measure:
    return Measure(name, quantity, origin, age, f"{name}Alpha")


@dataclass(frozen=True)
class Standard:
    """One table. A record without any of its `indicators` is a null record."""

    name: str
    quantity: str
    year: str
    place_fields: tuple[str, ...]
    measures: tuple[Measure, ...]
    indicators: tuple[str, ...]
    location_fields: tuple[str, ...]
    slack_of_ages: float

    @cached_property
    def figure_fields(self) -> list[str]:
        """The ages share one alpha, which follows the last of them."""
        names = [name for it in self.measures for name in (it.name, *it.limits, it.alpha) if name]
        return list(reversed(dict.fromkeys(reversed(names))))

    @cached_property
    def fields(self) -> list[str]:
        return [
            *("ID", "TimeSeriesID", "CommonName", "Run", "RecoveryDomain", "ESU_DPS"),
            *("MajorPopGroup", "PopID", "CommonPopName", "PopFit", "PopFitNotes"),
            *self.place_fields,
            *("ContactAgency", "MethodNumber", "BestValue"),
            *self.figure_fields,
            *("ProtMethName", "ProtMethURL", "ProtMethDocumentation", "MethodAdjustments"),
            *("OtherDataSources", "Comments", "NullRecord", "DataStatus"),
            *self.location_fields,
            *("ContactPersonFirst", "ContactPersonLast", "ContactPhone", "ContactEmail"),
            *("MetaComments", "SubmitAgency", "RefID", "UpdDate", "DataEntry", "DataEntryNotes"),
            *("CompilerRecordID", "Publish"),
        ]


NOSA = Standard(
    "NOSA",
    "spawners",
    "SpawningYear",
    (
        *("EstimateType", "WaterBody", "EscapementLong", "EscapementLat", "SpawningYear"),
        "EscapementTiming",
    ),
    (
        _with_limits("NOSAIJ", "spawners", "natural"),
        _with_limits("NOSAEJ", "spawners", "natural", "adult"),
        Measure("NOBroodStockRemoved", "broodstock_removed", "natural"),
        _with_limits("pHOSij", "hatchery_fraction"),
        _with_limits("pHOSej", "hatchery_fraction", age="adult"),
        _with_limits("NOSJF", "age_fraction", "natural", "jack"),
        Measure("HOSJF", "age_fraction", "hatchery", "jack"),
        _with_limits("TSAIJ", "spawners"),
        _with_limits("TSAEJ", "spawners", age="adult"),
        *(
            Measure(f"Age{age}Prop", "age_fraction", "natural", str(age), "AgePropAlpha")
            for age in range(2, 11)
        ),
        Measure("Age11PlusProp", "age_fraction", "natural", "11+", "AgePropAlpha"),
    ),
    ("NOSAIJ", "NOSAEJ"),
    ("IndicatorLocation", "MetricLocation", "MeasureLocation"),
    slack_of_ages=0.01,
)
OUTMIGRANTS = Standard(
    "JuvenileOutmigrants",
    "outmigrants",
    "OutmigrationYear",
    ("SmoltEqLocation", "SmoltEqLocationCategory", "SmoltEqLocPTcode", "OutmigrationYear"),
    (
        _with_limits("TotalNatural", "outmigrants", "natural"),
        *(Measure(name, None, alpha="AgePropAlpha") for name in SMOLT_AGES),
    ),
    ("TotalNatural",),
    ("IndicatorLocation",),
    slack_of_ages=0.02,
)

# Of each table, those that it has.
REQUIRED = (
    *("TimeSeriesID", "CommonName", "Run", "PopID", "PopFit", "EstimateType", "WaterBody"),
    *("SmoltEqLocation", "SmoltEqLocationCategory", "SpawningYear", "OutmigrationYear"),
    *("ContactAgency", "MethodNumber", "BestValue", "NullRecord", "DataStatus"),
    *("ContactPersonFirst", "ContactPersonLast", "ContactPhone", "ContactEmail", "SubmitAgency"),
    "Publish",
)
# The exchange has these only for an estimate of the type Escapement, and needs them there.
OF_AN_ESCAPEMENT = ("EscapementLong", "EscapementLat", "EscapementTiming")
CODES = {
    "CommonName": (
        *(f"{species} salmon" for species in ("Chinook", "Chum", "Coho", "Sockeye")),
        *("Steelhead", "Bull trout"),
    ),
    "Run": (
        *("Spring", "Summer", "Fall", "Late fall", "Winter", "Spring/summer"),
        *("Both summer & winter", "Early", "Late", "Both early & late", "N/A"),
    ),
    "PopFit": ("Same", "Portion", "Multiple"),
    "EstimateType": ("NOSA", "Escapement"),
    "SmoltEqLocationCategory": ("Within population boundary", "Downstream of population boundary"),
    "DataStatus": ("Draft", "Reviewed", "Final"),
}
LONGEST = {
    **dict.fromkeys(("CommonPopName", "WaterBody", "SmoltEqLocation", "ContactAgency"), 255),
    **dict.fromkeys(("ContactPersonFirst", "ContactPersonLast", "ContactPhone"), 30),
    "ContactEmail": 50,
    "SubmitAgency": 15,
}
