"""Each generation has 100 parents of each sex, whose fertility has the stated CV, and 200
juveniles of the fifth are sampled. The truth is that of the juveniles' own parents. The sibling
pairs are the true ones.
"""

from functools import partial

import numpy as np
import pandas as pd

from coverage_studies.study import Study, Trial
from salmonrun.genetics import simulated_markers as markers
from salmonrun.genetics.breeders.linkage_size import linkage_breeders
from salmonrun.genetics.breeders.sibship_size import sibship_breeders

EACH_SEX, JUVENILES, GENERATIONS = 100, 200, 5


def season(rng, spread, microsatellites=0, snps=0, is_lognormal=False):
    panel = markers.draw_panel(microsatellites, snps, rng)
    genes = markers.draw_founders(panel, 2 * EACH_SEX, rng)
    for _ in range(GENERATIONS):
        fertility = rng.gamma(spread**-2, size=(2, EACH_SEX))
        if is_lognormal:
            fertility = rng.lognormal(0, np.sqrt(np.log1p(spread**2)), (2, EACH_SEX))
        shares = fertility / fertility.sum(axis=1, keepdims=True)
        parents = np.column_stack([rng.choice(EACH_SEX, JUVENILES, p=of) for of in shares])
        parents += [0, EACH_SEX]
        genes = markers.inherit(genes, parents, rng)
    truth = 4 / (shares**2).sum()
    pedigree = pd.DataFrame(parents, columns=["parent_1_id", "parent_2_id"])
    yield Trial("sibship_frequency", truth, sibship_breeders(pedigree))
    if panel:
        calls = markers.genotype_table(np.arange(JUVENILES).astype(str), genes, panel)
        yield Trial("linkage_disequilibrium", truth, linkage_breeders(calls))


PAIRS = ("sibship_frequency",)
STUDIES = [
    Study(
        "CV 0.5, 14 microsatellites", partial(season, spread=0.5, microsatellites=14), PAIRS, 200
    ),
    Study("CV 1.2, 96 SNPs", partial(season, spread=1.2, snps=96), PAIRS, 200),
    Study("CV 1.2, lognormal", partial(season, spread=1.2, is_lognormal=True), PAIRS),
]
