"""Splits and success have 1,750 spawners, 164 marks, 1,109 juveniles and fertility with a CV of
1.2, unless stated. Rarefaction has 1,000 breeders and 600 juveniles; the two curves are the
reports'.
"""

from collections import Counter
from functools import partial

import numpy as np
import pandas as pd

from coverage_studies.study import Study, Trial
from salmonrun.core.estimate import Estimate
from salmonrun.genetics import abundance
from salmonrun.genetics.breeders.rarefaction import rarefy
from salmonrun.genetics.breeders.relative_success import SpawnerGroup, relative_success
from salmonrun.genetics.breeders.success_model import success_effects
from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.genetics.splits.by_sex import binomial_family_of_sex, binomial_of_sex, combine_sexes
from salmonrun.genetics.splits.composition import (
    SEXES,
    MarkTally,
    Split,
    hatchery_fraction,
    recorded_classes,
    split_estimate,
)


def draw_marks(rng, males_lost=0.0, **options):
    """The marks with their offspring, and the true figures. Some males may go unrecovered."""
    design = GeneticDesign(microsatellites=0, unknown_sex=0, **options)
    tables = simulate(design, rng)
    marks = tables["genetic_samples"].query("role == 'spawner'")
    lost = np.where(marks.sex == "female", 0, males_lost)
    marks = marks[rng.random(len(marks)) >= lost]
    offspring = Counter(tables["parentage"][["parent_1_id", "parent_2_id"]].to_numpy().ravel())
    truth = tables["simulated_truth"].set_index(["quantity", "origin", "sex", "age"]).value
    return design, marks.assign(offspring=[offspring[mark] for mark in marks.sample_id]), truth


def tally(marks):
    groups = Counter(zip(marks.origin, marks.sex, marks.age.astype(str), strict=True))
    return [MarkTally(*traits, count) for traits, count in groups.items()]


def splits(rng, **options):
    design, marks, truth = draw_marks(rng, **options)
    tallies, juveniles = tally(marks), design.juveniles
    of_sex = {sex: marks.offspring[marks.sex == sex].tolist() for sex in SEXES}
    for method, total in {
        "gmr_binomial": abundance.binomial(len(marks), juveniles, marks.offspring.sum()),
        "gmr_binomial_family": abundance.binomial_family(marks.offspring, juveniles),
    }.items():
        parts = split_estimate(total, tallies, recorded_classes(tallies))
        for name, split in {"hatchery": Split("hatchery"), "females": Split(sex="female")}.items():
            yield Trial(f"{method}, {name}", truth["spawners", *split], parts[split])
    for method, by_sex in {
        "gmr_binomial_by_sex": {
            sex: binomial_of_sex(sex, len(k), juveniles, sum(k)) for sex, k in of_sex.items()
        },
        "gmr_binomial_family_by_sex": {
            sex: binomial_family_of_sex(sex, k, juveniles, sum(k)) for sex, k in of_sex.items()
        },
    }.items():
        parts = combine_sexes(by_sex, tallies)
        yield Trial(method, design.spawners, parts[Split()])
        females = Split(sex="female")
        yield Trial(f"{method}, females", truth["spawners", *females], parts[females])
    yield Trial("gmr_composition", truth["hatchery_fraction", *Split()], hatchery_fraction(tallies))


def success(rng, **options):
    design, marks, _ = draw_marks(rng, hatchery_success=0.6, **options)
    groups = [marks.offspring[marks.origin == origin] for origin in ("hatchery", "natural")]
    of_fish = (SpawnerGroup(len(k), k.sum(), (k**2).sum()) for k in groups)
    of_totals = (SpawnerGroup(len(k), k.sum()) for k in groups)
    truth = design.hatchery_success
    yield Trial("relative success", truth, relative_success(*of_fish))
    yield Trial("relative success from totals", truth, relative_success(*of_totals))
    effect = success_effects(marks)["effects"].set_index("term").loc["origin"]
    if pd.notna(effect.get("rate_ratio")):
        ratio = Estimate(effect.rate_ratio, None, effect.lower_95, effect.upper_95)
        yield Trial("model's effect of origin", truth, ratio)


def breeders(rng, spread=0.0, is_monogamous=False, each_sex=500, juveniles=600):
    """All adults breed, with fertility of this CV."""
    fertility = rng.gamma(spread**-2, size=(2, each_sex)) if spread else np.ones((2, each_sex))
    mothers, fathers = (rng.choice(each_sex, juveniles, p=of / of.sum()) for of in fertility)
    fathers = each_sex + (mothers if is_monogamous else fathers)
    pedigree = pd.DataFrame({"parent_1_id": mothers, "parent_2_id": fathers})
    for fit in rarefy(pedigree, 200, int(rng.integers(2**32)))["fits"].itertuples():
        se = None if pd.isna(fit.se) else fit.se
        yield Trial(
            fit.method, 2 * each_sex, Estimate(fit.estimate, se, fit.lower_95, fit.upper_95)
        )


FAMILY = ("gmr_binomial_family, hatchery", "gmr_binomial_family, females", "gmr_composition")
BY_SEX = ("gmr_binomial_family_by_sex", "gmr_binomial_family_by_sex, females")
RATIO = ("relative success",)
CHAO = ("rarefaction_chao",)

STUDIES = [
    Study("splits: Stillaguamish sizes", splits, FAMILY + BY_SEX),
    Study(
        "splits: 60 marks, 10% hatchery", partial(splits, marks=60, hatchery_fraction=0.1), FAMILY
    ),
    Study(
        "splits: males a third as often recovered",
        partial(splits, marks=250, males_lost=2 / 3),
        BY_SEX,
    ),
    Study("success: Stillaguamish sizes", success, RATIO),
    Study("success: 70 marks", partial(success, marks=70), RATIO),
    Study("breeders: equal fertility", breeders, CHAO),
    Study("breeders: equal fertility, monogamy", partial(breeders, is_monogamous=True), CHAO),
    Study("breeders: fertility with a CV of 0.5", partial(breeders, spread=0.5)),
    Study("breeders: fertility with a CV of 1.2", partial(breeders, spread=1.2)),
]
