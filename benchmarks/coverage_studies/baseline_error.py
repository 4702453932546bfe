"""Seasons as under "Mixed stock", with `gsi_conditional` alone, parted by whether the row has the
caution that its limits leave out the baseline's error.
"""

from functools import partial

import pandas as pd

from coverage_studies.mixed_stock import ALIKE, DISTINCT, PROPORTIONS, SETTINGS, SNPS, trial
from coverage_studies.study import Study
from salmonrun.mixed_stock.baseline import count_alleles
from salmonrun.mixed_stock.mixture import analyse_mixture
from salmonrun.mixed_stock.simulate import MixtureDesign, simulate

CONDITIONAL = SETTINGS.model_copy(update={"methods": ("gsi_conditional",)})
NO_FIT = pd.DataFrame(columns=["collection", "locus", "mean", "variance"])


def season(design, rng):
    tables = simulate(MixtureDesign(design, PROPORTIONS, fish=200), rng)
    genotypes = tables["genotypes"]
    counts = count_alleles(tables["baseline_samples"], genotypes)
    caught = genotypes[genotypes["sample_id"].isin(tables["fishery_samples"]["sample_id"])]
    result = analyse_mixture(counts, NO_FIT, caught, CONDITIONAL, {}, int(rng.integers(2**62)))
    row = result["composition"].set_index("stock").loc["A"]
    yield trial("cautioned" if row["is_baseline_error_large"] else "not cautioned", row)


STUDIES = [
    Study(
        "distinct stocks, 13 microsatellites", partial(season, DISTINCT), ("not cautioned",), 200
    ),
    Study("distinct stocks, 48 SNPs", partial(season, SNPS), seasons=200),
    Study("alike stocks, 13 microsatellites", partial(season, ALIKE), seasons=200),
]
