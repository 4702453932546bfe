"""The whole way from genotypes, with errors and related spawners: the designs of
[the engine's benchmark](pedigree.md#accuracy).
"""

from functools import partial

from coverage_studies.study import Study, Trial
from pedigree_seasons import CASES, PREFERRED, SEASONS, run_season


def from_genotypes(design, rng):
    estimates = run_season(design, rng).estimates()
    return [Trial(method, design.spawners, estimate) for method, estimate in estimates.items()]


STUDIES = [
    Study(case, partial(from_genotypes, design), (PREFERRED,), SEASONS)
    for case, design in CASES.items()
]
