"""Each season has a new baseline of four stocks and 800 fish, and a sample of 200, of which the
stock followed is half. "Adjusted" is with the report's misclassification factors. The chains
are shortened to two of 600 sweeps.

The 95% limits come from the draws that give the marts their 90% ones.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from coverage_studies.study import Study, Trial
from salmonrun.core.estimate import Estimate
from salmonrun.mixed_stock.baseline import count_alleles
from salmonrun.mixed_stock.leave_one_out import assess_baseline
from salmonrun.mixed_stock.misclassification import misclassification_factors
from salmonrun.mixed_stock.mixture import analyse_mixture
from salmonrun.mixed_stock.simulate import BaselineDesign, MixtureDesign, simulate
from salmonrun.settings.mixed_stock import MixedStockSettings

# Short chains keep 500 seasons quick. Their Monte Carlo error is small beside a posterior's sd.
SETTINGS = MixedStockSettings(methods=("gsi_conditional", "gsi_full"), chains=2, max_sweeps=600)
STOCKS = ("A", "B", "C", "D")
PROPORTIONS = (0.5, 0.25, 0.15, 0.1)
DISTINCT = BaselineDesign(STOCKS, collections_per_stock=2, fish_per_collection=100)
ALIKE = replace(DISTINCT, fst_between_stocks=0.005, fst_within_stocks=0.005)
SNPS = replace(DISTINCT, loci=48, alleles=2)


def season(
    design: BaselineDesign, rng: np.random.Generator, unsampled_stock: str | None = None
) -> Iterator[Trial]:
    tables = simulate(MixtureDesign(design, PROPORTIONS, fish=200), rng)
    samples, genotypes = tables["baseline_samples"], tables["genotypes"]
    samples = samples[samples["stock"] != unsampled_stock]
    counts = count_alleles(samples, genotypes)
    assessment = assess_baseline(counts, samples, genotypes, [], 1)
    caught = genotypes[genotypes["sample_id"].isin(tables["fishery_samples"]["sample_id"])]
    seed = int(rng.integers(2**62))
    result = analyse_mixture(counts, assessment["typical_fit"], caught, SETTINGS, {}, seed)
    for method, rows in result["composition"].set_index("stock").groupby("method"):
        yield trial(method, rows.loc["A"])
        if method == "gsi_conditional":
            factors = misclassification_factors(rows["proportion"], assessment["confusion"], {})
            yield trial(f"{method}, adjusted", rows.loc["A"], factors["A"])


def trial(method: str, row: pd.Series, factor: float = 1.0) -> Trial:
    numbers = (factor * row[name] for name in ("proportion", "sd", "lower_95", "upper_95"))
    return Trial(method, PROPORTIONS[0], Estimate(*numbers))


BOTH = ("gsi_conditional", "gsi_full")
STUDIES = [
    Study("distinct stocks, 13 microsatellites", partial(season, DISTINCT), BOTH),
    Study("distinct stocks, 48 SNPs", partial(season, SNPS), BOTH),
    Study("alike stocks, 13 microsatellites", partial(season, ALIKE)),
    Study(
        "a quarter of the catch from a stock that the baseline lacks",
        partial(season, DISTINCT, unsampled_stock="B"),
    ),
]
