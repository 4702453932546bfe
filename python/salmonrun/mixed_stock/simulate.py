"""Simulated baselines and fishery samples with known stock proportions.

Allele frequencies drift twice, from the species to each stock and from a stock to each of its
collections, as in the model of Balding and Nichols: a daughter's frequencies are Dirichlet with
mean p and weight (1 − Fst) / Fst.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.errors import UsageError


@dataclass(frozen=True)
class BaselineDesign:
    """The stocks and the marker panel. Two alleles a locus make a SNP panel."""

    stocks: tuple[str, ...] = ("Simulated North", "Simulated Central", "Simulated South")
    collections_per_stock: int = 3
    fish_per_collection: int = 60
    loci: int = 13
    alleles: int = 20
    fst_between_stocks: float = 0.05
    fst_within_stocks: float = 0.01
    missing_rate: float = 0.01

    def __post_init__(self) -> None:
        if min(len(self.stocks), self.collections_per_stock, self.fish_per_collection) < 1:
            raise UsageError("A baseline needs at least one stock, collection and fish.")
        if self.loci < 1 or self.alleles < 2:
            raise UsageError("A panel needs at least one locus with two alleles.")
        if not (0 < self.fst_between_stocks < 1 and 0 < self.fst_within_stocks < 1):
            raise UsageError("Fst must be above 0 and below 1.")
        if not 0 <= self.missing_rate < 1:
            raise UsageError("The missing rate must be at least 0 and below 1.")


@dataclass(frozen=True)
class MixtureDesign:
    """One fishery's catch. `proportions` follows the order of the baseline's stocks."""

    baseline: BaselineDesign = BaselineDesign()
    proportions: tuple[float, ...] = (0.6, 0.3, 0.1)
    fish: int = 400
    harvest: int = 20_000
    fishery: str = "Simulated Troll"
    year: int = 2024
    age_shares: tuple[tuple[int, float], ...] = ((3, 0.15), (4, 0.6), (5, 0.25))
    marked_share: float = 0.3

    def __post_init__(self) -> None:
        if len(self.proportions) != len(self.baseline.stocks):
            raise UsageError("Give one proportion for each stock.")
        if min(self.proportions) < 0 or not np.isclose(sum(self.proportions), 1):
            raise UsageError("The stock proportions must be shares that add to 1.")
        if not 1 <= self.fish <= self.harvest:
            raise UsageError("The sample must be at least one fish and at most the harvest.")


@dataclass(frozen=True)
class TrueFrequencies:
    """Allele frequencies by stock, collection, locus and allele."""

    design: BaselineDesign
    frequencies: NDArray[np.float64]


def simulate(design: MixtureDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The input tables of a baseline and one fishery, and `simulated_truth`."""
    truth = draw_frequencies(design.baseline, rng)
    tables = draw_baseline(truth, design.baseline, rng)
    season = {"fishery": design.fishery, "year": design.year}
    sample_ids = [f"SIM-{design.year}-CATCH-{n + 1:05d}" for n in range(design.fish)]
    stocks = rng.choice(design.baseline.stocks, design.fish, p=design.proportions)
    ages, age_shares = zip(*design.age_shares, strict=True)
    catch_genotypes = draw_genotypes(truth, sample_ids, list(stocks), rng)
    tables["genotypes"] = pd.concat([tables["genotypes"], catch_genotypes], ignore_index=True)
    tables["fishery_samples"] = pd.DataFrame({"sample_id": sample_ids, **season}).assign(
        age=rng.choice(ages, design.fish, p=age_shares),
        is_marked=rng.random(design.fish) < design.marked_share,
    )
    tables["fisheries"] = pd.DataFrame([season | {"harvest": design.harvest}])
    tables["simulated_truth"] = pd.DataFrame(
        {"population": design.baseline.stocks, "year": design.year, "quantity": "stock_proportion"}
    ).assign(origin="all", sex="all", age="all", value=design.proportions)
    return tables


def draw_frequencies(design: BaselineDesign, rng: np.random.Generator) -> TrueFrequencies:
    species = rng.dirichlet(np.ones(design.alleles), design.loci)
    stocks = _drift(np.stack([species] * len(design.stocks)), design.fst_between_stocks, rng)
    collections = np.stack([stocks] * design.collections_per_stock, axis=1)
    return TrueFrequencies(design, _drift(collections, design.fst_within_stocks, rng))


def draw_baseline(
    truth: TrueFrequencies, design: BaselineDesign, rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """`baseline_samples` and their `genotypes`."""
    shape = (len(design.stocks), design.collections_per_stock, design.fish_per_collection)
    stock, collection, _ = np.indices(shape).reshape(3, -1)
    names = np.array(design.stocks)[stock]
    samples = pd.DataFrame(
        {
            "sample_id": [f"SIM-BASE-{n + 1:05d}" for n in range(len(stock))],
            "collection": [f"{name} {n + 1}" for name, n in zip(names, collection, strict=True)],
            "stock": names,
        }
    )
    genotypes = _genotypes(truth, samples["sample_id"].tolist(), stock, collection, rng)
    return {"baseline_samples": samples, "genotypes": genotypes}


def draw_genotypes(
    truth: TrueFrequencies,
    sample_ids: Sequence[str],
    stocks: Sequence[str],
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Long genotypes of fish of the given stocks, each from any one of its stock's collections."""
    position = {name: index for index, name in enumerate(truth.design.stocks)}
    stock = np.array([position[name] for name in stocks], dtype=np.int64)
    collection = rng.integers(truth.design.collections_per_stock, size=len(stock))
    return _genotypes(truth, sample_ids, stock, collection, rng)


def _drift(
    parent: NDArray[np.float64], fst: float, rng: np.random.Generator
) -> NDArray[np.float64]:
    # The floor keeps a locus whose every draw underflows from dividing by zero.
    draws = np.maximum(rng.standard_gamma(parent * (1 - fst) / fst), 1e-300)
    return draws / draws.sum(axis=-1, keepdims=True)


def _genotypes(
    truth: TrueFrequencies,
    sample_ids: Sequence[str],
    stock: NDArray[np.int64],
    collection: NDArray[np.int64],
    rng: np.random.Generator,
) -> pd.DataFrame:
    design = truth.design
    sizes = pd.array([str(100 + 4 * allele) for allele in range(design.alleles)], dtype="str")
    loci = pd.array([f"Sim{locus + 1:03d}" for locus in range(design.loci)], dtype="str")
    thresholds = truth.frequencies.cumsum(axis=-1)[..., :-1]
    alleles = np.empty((len(stock), design.loci, 2), dtype=np.int64)
    for index in range(design.loci):
        uniforms = rng.random((len(stock), 2, 1))
        alleles[:, index] = (uniforms > thresholds[stock, collection, index, None]).sum(axis=-1)
    fish, locus = np.nonzero(rng.random(alleles.shape[:2]) >= design.missing_rate)
    return pd.DataFrame(
        {
            "sample_id": pd.array(sample_ids, dtype="str")[fish],
            "locus": loci[locus],
            "allele_1": sizes[alleles[fish, locus, 0]],
            "allele_2": sizes[alleles[fish, locus, 1]],
        }
    )
