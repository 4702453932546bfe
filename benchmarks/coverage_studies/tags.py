"""Oceans have three fisheries, with every sampled fish assigned to its true stock; `driver_stock`
is the report's variance. Carcass surveys have 5,000 spawners, 750 examined and three releases.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from coverage_studies.study import Study, Trial
from salmonrun.core.estimate import Estimate
from salmonrun.releases.contribution import TagSample, contribution, hatchery_spawners
from salmonrun.tags.ocean import AGES, CLIPPED, FISHERIES, NATURAL, Ocean, OceanDesign, draw_ocean
from salmonrun.tags.season import DriverSeason
from salmonrun.tags.terminal_run import SHARED_RATIO_METHOD, terminal_run_estimates


def tallied_season(
    design: OceanDesign, ocean: Ocean, count_cv: float, rng: np.random.Generator
) -> DriverSeason:
    """The tallies of an ocean in which every sampled fish is assigned to its true stock.

    The harvests and the spawning ground's escapement are known to `count_cv`.
    """
    names = [place.name for place in FISHERIES]
    ours = ocean.genotyped.sum(axis=(1, 2))
    sizes = ours + ocean.genotyped_others
    harvest = ocean.totals[: len(names)] * rng.normal(1, count_cv, len(names))
    fisheries = pd.DataFrame(
        {
            "fishery": names,
            "harvest": harvest,
            "harvest_variance": (harvest * count_cv) ** 2,
            "proportion": ours / sizes,
            "sample_size": sizes,
        }
    ).assign(sd=np.nan, misclassification_factor=1, exclusion_reason=None, cautions=None)
    aged = pd.MultiIndex.from_product([names, AGES], names=["fishery", "age"]).to_frame(False)
    aged["marked"] = ocean.genotyped[..., CLIPPED:].sum(axis=2).ravel()
    aged["unmarked"] = ocean.genotyped[..., :CLIPPED].sum(axis=2).ravel()
    all_expansions = ocean.expansions
    all_expansions[-1] *= rng.normal(1, count_cv)
    errors = count_cv * all_expansions[-1] * ocean.tags_read[-1]
    areas = pd.DataFrame({"terminal_area": "river", "age": AGES, "se_from_escapement": errors})
    tags = {"age": AGES, "mark_rate": design.mark_rate}
    for place, rows in {"fishery": slice(len(names)), "terminal": slice(len(names), None)}.items():
        read, expansions = ocean.tags_read[rows], all_expansions[rows]
        tags[f"{place}_tags"] = expansions @ read
        tags[f"{place}_tags_variance"] = expansions**2 @ read
        tags[f"{place}_tags_recovered"] = read.sum(axis=0)
        tags[f"{place}_tags_unexpanded"] = 0
    seed = int(rng.integers(2**62))
    return DriverSeason(
        fisheries, aged.assign(mark_unknown=0), pd.DataFrame(tags), areas, 1000, seed
    )


def driver_stock(
    design: OceanDesign, rng: np.random.Generator, origin: str = "all", count_cv: float = 0
) -> Iterator[Trial]:
    ocean = draw_ocean(design, rng)
    truth = ocean.terminal_run.sum() if origin == "all" else ocean.terminal_run[:, NATURAL].sum()
    season = tallied_season(design, ocean, count_cv, rng)
    for method, its_origin, age, estimate in terminal_run_estimates(season, 4):
        if (its_origin, age) == (origin, "all"):
            yield Trial(method, truth, estimate)


def carcass_tags(
    rng: np.random.Generator, hatchery_fraction: float, unrepresented: float = 0
) -> Iterator[Trial]:
    """5,000 spawners known to a CV of 8%, 750 carcasses examined and three releases."""
    spawners, examined, multipliers = 5000, 750, np.array([4.0, 4.2, 10.0])
    releases = hatchery_fraction * (1 - unrepresented) * np.array([0.5, 0.3, 0.2])
    tagged = releases / multipliers
    shed = 0.03 * tagged.sum()
    untagged = hatchery_fraction - tagged.sum() - shed
    fish = rng.multinomial(spawners, [*tagged, shed, untagged, 1 - hatchery_fraction])
    clipped = rng.multivariate_hypergeometric(fish, examined)[:4]
    snouts = rng.binomial(clipped, 0.95)
    read = rng.binomial(snouts[:3], 0.92)
    estimate = Estimate.missing("No tag was read.")
    if read.sum():
        sample = TagSample(examined, clipped.sum(), snouts.sum(), snouts[:3].sum(), read.sum())
        escapement = spawners * rng.normal(1, 0.08)
        share = contribution(sample, read, multipliers)
        estimate = hatchery_spawners(share, Estimate(escapement, 0.08 * escapement))
    yield Trial("hatchery_contributions", fish[:-1].sum(), estimate)


SHARED, CONTRIBUTION = (SHARED_RATIO_METHOD,), ("hatchery_contributions",)

STUDIES = [
    Study("driver stock, 150 ocean tags", partial(driver_stock, OceanDesign()), SHARED),
    Study("driver stock, 45 ocean tags", partial(driver_stock, OceanDesign(tag_rate=0.03)), SHARED),
    Study(
        "driver stock, natural run", partial(driver_stock, OceanDesign(), origin="natural"), SHARED
    ),
    Study(
        "driver stock, harvests and escapement known to a CV of 15%",
        partial(driver_stock, OceanDesign(), count_cv=0.15),
        SHARED,
    ),
    Study("driver stock, 15 ocean tags", partial(driver_stock, OceanDesign(tag_rate=0.01))),
    Study(
        "driver stock, indicator caught 30% more",
        partial(driver_stock, OceanDesign(indicator_catch_factor=1.3)),
    ),
    Study("carcass tags, 40% hatchery", partial(carcass_tags, hatchery_fraction=0.4), CONTRIBUTION),
    Study("carcass tags, 5% hatchery", partial(carcass_tags, hatchery_fraction=0.05), CONTRIBUTION),
    Study(
        "carcass tags, 30% of releases without a tag code",
        partial(carcass_tags, hatchery_fraction=0.4, unrepresented=0.3),
    ),
]
