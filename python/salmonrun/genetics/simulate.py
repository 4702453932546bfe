"""A simulated genetic mark-recapture season with a known truth.

Fertility is gamma, and may follow length and origin. Related spawners are all the offspring of one
earlier brood, mated as they are. Carcasses are recovered at random, or with a bias to long fish.
A misread allele is a neighbouring size or any other, which is not the pedigree engine's model.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.errors import UsageError
from salmonrun.genetics import simulated_markers as markers

TRUE_SOURCE = "simulated_truth"

AGES = (3, 4, 5)
AGE_SHARES = (0.25, 0.55, 0.20)
MEAN_LENGTHS_MM = (690, 820, 910)
LENGTH_SD_MM = 55
MEAN_EXTRA_MATES = 1.0
TRAPPING_DAYS = 140
CREEK = "Creek"

_SHARES = (
    "dropout",
    "mistyping",
    "missing_loci",
    "unknown_sex",
    "wrong_sex",
    "hatchery_fraction",
    "creek_share",
)
_NOT_NEGATIVE = (
    "marks",
    "juveniles",
    "microsatellites",
    "snps",
    "broodstock",
    "hatchery_juveniles",
    "yearlings",
)


@dataclass(frozen=True)
class GeneticDesign:
    """What to simulate. The default sizes are those of the Stillaguamish in 2012."""

    population: str = "Simulated River"
    year: int = 2024
    spawners: int = 1750
    # Genotyped carcasses.
    marks: int = 164
    # Genotyped offspring of the spawners.
    juveniles: int = 1109
    # With no markers of either kind there is a pedigree and no genotypes.
    microsatellites: int = 14
    snps: int = 0
    # Shares of genotypes that lose an allele, have one misread, or fail.
    dropout: float = 0.01
    mistyping: float = 0.005
    missing_loci: float = 0.02
    # Shares of sampled adults.
    unknown_sex: float = 0.05
    wrong_sex: float = 0.0
    # The CV of fertility among the adults of one sex.
    fertility_cv: float = 1.2
    # Whether spawners are full and half siblings from an earlier brood, and how many adults
    # that brood had (by default as many as there are spawners). Fewer make closer kin.
    related_spawners: bool = True
    earlier_brood: int | None = None
    # Log odds of recovery, and log fertility, for each standard deviation of length.
    size_bias: float = 0.0
    size_effect: float = 0.0
    # The share of spawners that are female, and the odds of recovering a male against a female.
    female_share: float = 0.5
    male_recovery: float = 1.0
    # The share that spawn in one creek, and their recovery and fertility relative to the rest.
    creek_share: float = 0.0
    creek_recovery: float = 1.0
    creek_success: float = 1.0
    # The share of spawners of hatchery origin, and their fertility relative to the rest.
    hatchery_fraction: float = 0.3
    hatchery_success: float = 1.0
    # Genotyped hatchery adults, and juveniles in the trap that are no offspring of the spawners.
    broodstock: int = 0
    hatchery_juveniles: int = 0
    yearlings: int = 0

    def __post_init__(self) -> None:
        for name in _SHARES:
            _require(0 <= getattr(self, name) <= 1, f"{name} must be a share from 0 to 1")
        for name in _NOT_NEGATIVE:
            _require(getattr(self, name) >= 0, f"{name} must not be negative")
        for name in ("size_bias", "size_effect"):
            _require(abs(getattr(self, name)) <= 10, f"{name} must be from -10 to 10")
        _require(0 <= self.fertility_cv <= 10, "fertility_cv must be from 0 to 10")
        _require(self.spawners >= 2, "spawners must be at least 2")
        _require(self.marks <= self.spawners, "marks must not outnumber spawners")
        for name in ("hatchery_success", "male_recovery", "creek_recovery", "creek_success"):
            _require(0 < getattr(self, name) < math.inf, f"{name} must be above 0")
        females = self.female_share * self.spawners
        _require(1 <= females <= self.spawners - 1, "female_share must leave fish of both sexes")
        _require(
            self.earlier_brood is None or self.earlier_brood >= 2,
            "earlier_brood must be at least 2",
        )
        _require(
            self.broodstock >= 2 or not self.hatchery_juveniles,
            "hatchery_juveniles need a broodstock of at least 2",
        )


def _require(is_met: bool, rule: str) -> None:
    if not is_met:
        raise UsageError(f"Cannot simulate this season: {rule}.")


def simulate(design: GeneticDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """`genetic_samples`, `genotypes`, the true pedigree as `parentage`, and `simulated_truth`."""
    adults = _adults(design, rng)
    spawners = adults[adults.role == "spawner"]
    sampled = np.concatenate(
        [_recover(spawners, design, rng), np.flatnonzero(adults.role == "broodstock")]
    )
    is_male = (spawners.sex == "male").to_numpy()
    matings, wild_parents = _mate(_fertility(spawners, design, rng), design.juveniles, rng, is_male)
    parents = np.concatenate([wild_parents, _other_parents(adults, design, rng)])
    juveniles = _juveniles(design, rng)
    samples = pd.concat([_as_recorded(adults.iloc[sampled], design, rng), juveniles])
    samples = samples.assign(population=design.population, year=design.year)
    leading = ["sample_id", "population", "year"]
    adult_ids = adults.sample_id.to_numpy()
    tables = {
        "genetic_samples": samples[[*leading, *samples.columns.drop(leading)]]
        .sort_values("sample_id")
        .reset_index(drop=True),
        "parentage": pd.DataFrame(
            {
                "offspring_id": juveniles.sample_id,
                "source": TRUE_SOURCE,
                "parent_1_id": adult_ids[parents[:, 0]],
                "parent_2_id": adult_ids[parents[:, 1]],
            }
        ).sort_values("offspring_id", ignore_index=True),
        "simulated_truth": _truth(spawners, matings, wild_parents, design),
    }
    if design.microsatellites or design.snps:
        panel = markers.draw_panel(design.microsatellites, design.snps, rng)
        genes = _adult_genes(panel, len(adults), design, rng)
        genes = np.concatenate([genes[sampled], markers.inherit(genes, parents, rng)])
        table = markers.genotype_table(
            samples.sample_id.to_numpy(), _as_called(genes, panel, design, rng), panel
        )
        tables["genotypes"] = table.sort_values("sample_id", kind="stable", ignore_index=True)
    return tables


def _ids(design: GeneticDesign, letter: str, numbers: NDArray[np.int64]) -> list[str]:
    """Ids that say that the fish is simulated, and differ between populations and years."""
    is_default = design.population == GeneticDesign.population
    river = "" if is_default else "-" + "_".join(design.population.split())
    return [f"SIM{river}-{design.year}-{letter}{number + 1:05}" for number in numbers.tolist()]


def _adults(design: GeneticDesign, rng: np.random.Generator) -> pd.DataFrame:
    """Spawners, broodstock, then a pair for each yearling. Sexes are evenly interleaved."""
    sizes = (design.spawners, design.broodstock, 2 * design.yearlings)
    count = sum(sizes)
    age_class = rng.choice(len(AGES), count, p=AGE_SHARES)
    days = np.clip(rng.normal(30, 12, count), 0, 75).astype("timedelta64[D]")
    is_male = np.concatenate([np.arange(size) % 2 for size in sizes])
    males_so_far = np.floor(np.arange(design.spawners + 1) * (1 - design.female_share))
    is_male[: design.spawners] = np.diff(males_so_far)
    adults = pd.DataFrame(
        {
            "sample_id": _ids(design, "A", np.arange(count)),
            "role": np.repeat(["spawner", "broodstock", "earlier_spawner"], sizes),
            "sampled_on": np.datetime64(f"{design.year:04}-09-01") + days,
            "sex": np.where(is_male, "male", "female"),
            "origin": np.where(rng.random(count) < design.hatchery_fraction, "hatchery", "natural"),
            "age": pd.array(np.take(AGES, age_class), "Int64"),
            "fork_length_mm": rng.normal(np.take(MEAN_LENGTHS_MM, age_class), LENGTH_SD_MM).round(),
        }
    )
    if design.creek_share:
        adults["reach"] = np.where(rng.random(count) < design.creek_share, CREEK, "Mainstem")
    return adults


def _in_creek(spawners: pd.DataFrame, factor: float) -> NDArray[np.float64]:
    return np.where(spawners.get("reach") == CREEK, factor, 1.0)


def _standard_lengths(spawners: pd.DataFrame) -> NDArray[np.float64]:
    lengths = spawners.fork_length_mm.to_numpy()
    return (lengths - lengths.mean()) / max(lengths.std(), 1.0)


def _recover(
    spawners: pd.DataFrame, design: GeneticDesign, rng: np.random.Generator
) -> NDArray[np.int64]:
    """The carcasses that are genotyped: a weighted sample without replacement."""
    keys = design.size_bias * _standard_lengths(spawners) + rng.gumbel(size=len(spawners))
    keys += np.log(np.where(spawners.sex == "male", design.male_recovery, 1.0))
    keys += np.log(_in_creek(spawners, design.creek_recovery))
    return np.sort(np.argsort(-keys)[: design.marks])


def _luck(count: int, spread: float, rng: np.random.Generator) -> NDArray[np.float64]:
    """Gamma weights with this CV, which make offspring counts about negative binomial."""
    if spread < 1e-6:
        return np.ones(count)
    return rng.gamma(spread**-2, size=count) + np.finfo(float).tiny


def _fertility(
    spawners: pd.DataFrame, design: GeneticDesign, rng: np.random.Generator
) -> NDArray[np.float64]:
    by_origin = np.where(spawners.origin == "hatchery", design.hatchery_success, 1.0)
    by_size = np.exp(design.size_effect * _standard_lengths(spawners))
    return (
        _luck(len(spawners), design.fertility_cv, rng)
        * by_origin
        * by_size
        * _in_creek(spawners, design.creek_success)
    )


def _mate(
    fertility: NDArray[np.float64],
    offspring: int,
    rng: np.random.Generator,
    is_male: NDArray[np.bool_] | None = None,
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """(mother, father) of each mating, and of each offspring. By default even adults are female.

    A female has 1 + Poisson(1) matings, with males drawn by their fertility, and her offspring
    are shared among those matings at random.
    """
    is_male = np.arange(len(fertility)) % 2 == 1 if is_male is None else is_male
    females, males = fertility[~is_male], fertility[is_male]
    mothers = np.repeat(np.arange(len(females)), 1 + rng.poisson(MEAN_EXTRA_MATES, len(females)))
    fathers = rng.choice(len(males), len(mothers), p=males / males.sum())
    shares = rng.exponential(size=len(mothers))
    weights = females[mothers] * (shares / np.bincount(mothers, shares)[mothers])
    matings = np.column_stack([np.flatnonzero(~is_male)[mothers], np.flatnonzero(is_male)[fathers]])
    return matings, matings[rng.choice(len(mothers), offspring, p=weights / weights.sum())]


def _other_parents(
    adults: pd.DataFrame, design: GeneticDesign, rng: np.random.Generator
) -> NDArray[np.int64]:
    """The parents of the hatchery juveniles, which were crossed in pairs, then of the yearlings."""
    crosses = rng.integers(max(design.broodstock // 2, 1), size=design.hatchery_juveniles)
    hatchery = design.spawners + 2 * crosses[:, None] + np.arange(2)
    earlier = np.flatnonzero(adults.role == "earlier_spawner").reshape(-1, 2)
    return np.concatenate([hatchery, earlier])


def _juveniles(design: GeneticDesign, rng: np.random.Generator) -> pd.DataFrame:
    """Next spring's catch, in the order wild, hatchery, yearling, and numbered by date."""
    count = design.juveniles + design.hatchery_juveniles + design.yearlings
    days = (TRAPPING_DAYS * rng.beta(3, 3, count)).astype(int)
    is_yearling = np.arange(count) >= count - design.yearlings
    mean_lengths = 38 + 0.25 * days + 50 * is_yearling
    return pd.DataFrame(
        {
            "sample_id": _ids(design, "J", np.lexsort((rng.random(count), days)).argsort()),
            "role": "juvenile",
            "sampled_on": np.datetime64(f"{design.year + 1:04}-02-10") + days,
            "fork_length_mm": (mean_lengths * rng.uniform(0.92, 1.08, count)).round(),
        }
    )


def _as_recorded(
    adults: pd.DataFrame, design: GeneticDesign, rng: np.random.Generator
) -> pd.DataFrame:
    is_female = (adults.sex == "female") ^ (rng.random(len(adults)) < design.wrong_sex)
    sex = pd.Series(np.where(is_female, "female", "male"), adults.index)
    return adults.assign(sex=sex.mask(rng.random(len(adults)) < design.unknown_sex))


def _adult_genes(
    panel: list[markers.Locus], adults: int, design: GeneticDesign, rng: np.random.Generator
) -> markers.Genes:
    if not design.related_spawners:
        return markers.draw_founders(panel, adults, rng)
    founders = design.earlier_brood or design.spawners
    _, parents = _mate(_luck(founders, design.fertility_cv, rng), adults, rng)
    return markers.inherit(markers.draw_founders(panel, founders, rng), parents, rng)


def _as_called(
    genes: markers.Genes,
    panel: list[markers.Locus],
    design: GeneticDesign,
    rng: np.random.Generator,
) -> markers.Genes:
    called = markers.drop_out(
        markers.mistype(genes, panel, design.mistyping, rng), design.dropout, rng
    )
    called[rng.random(called.shape[:2]) < design.missing_loci] = markers.MISSING
    return called


def _truth(
    spawners: pd.DataFrame,
    matings: NDArray[np.int64],
    parents: NDArray[np.int64],
    design: GeneticDesign,
) -> pd.DataFrame:
    """`breeders` mated at all, and `unique_parents` have an offspring in the sample."""
    totals = {
        "spawners": len(spawners),
        "spawners_above_trap": len(spawners),
        "breeders": len(np.unique(matings)),
        "unique_parents": len(np.unique(parents)),
        "hatchery_fraction": (spawners.origin == "hatchery").mean(),
    }
    rows = [{"quantity": quantity, "value": value} for quantity, value in totals.items()]
    for split in ("origin", "sex", "age"):
        counts = spawners[split].value_counts().sort_index()
        rows += [{"quantity": "spawners", split: str(key), "value": n} for key, n in counts.items()]
    season = {"population": design.population, "year": design.year, "quantity": ""}
    unsplit = {"origin": "all", "sex": "all", "age": "all"}
    return pd.DataFrame([season | unsplit | row for row in rows])
