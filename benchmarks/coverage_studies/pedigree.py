"""Coverage of the genetic estimates when the pedigree comes from genotypes, errors and all."""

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
