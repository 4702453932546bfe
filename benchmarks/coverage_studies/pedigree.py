"""The whole way from genotypes, with errors and related spawners: the designs of
[the engine's benchmark](pedigree.md#accuracy). With so few seasons, coverage is known to within
about 6 points (50 seasons) or 10 (20 seasons).
"""

from functools import partial

from coverage_studies.study import Study, Trial
from pedigree_seasons import CASES, PREFERRED, run_season

# Twenty seasons are too few to hold an interval to its limits.
SEASONS_TO_JUDGE = 50


def from_genotypes(design, rng):
    estimates = run_season(design, rng).estimates()
    return [Trial(method, design.spawners, estimate) for method, estimate in estimates.items()]


STUDIES = [
    Study(
        case,
        partial(from_genotypes, design),
        (PREFERRED,) if seasons >= SEASONS_TO_JUDGE else (),
        seasons,
    )
    for case, (design, seasons) in CASES.items()
]
