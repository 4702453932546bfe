"""Offspring per spawner, and hatchery fish's success relative to natural ones'."""

from dataclasses import dataclass

from scipy.special import betaincinv, ndtr, stdtrit

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate

TOTALS_ONLY = caution(
    "siblings_ignored",
    "interval_too_narrow",
    "Only totals of offspring are known, so the limits take no account of differences in family "
    "size, and are too narrow.",
)
MIN_OFFSPRING = 10
MIN_DEGREES_OF_FREEDOM = 5


@dataclass(frozen=True)
class SpawnerGroup:
    """Marks and their offspring. `squared_offspring` is Σk² over marks, or None for totals."""

    marks: int
    offspring: int
    squared_offspring: float | None = None

    @property
    def dispersion(self) -> float | None:
        """The variance of offspring per mark over its mean, and at least Poisson's 1."""
        if self.squared_offspring is None or self.marks < 2 or not self.offspring:
            return None
        mean = self.offspring / self.marks
        variance = (self.squared_offspring - self.offspring * mean) / (self.marks - 1)
        return max(variance / mean, 1.0)


def relative_success(hatchery: SpawnerGroup, natural: SpawnerGroup) -> Estimate:
    """The ratio of offspring per mark, with quasi-Poisson limits.

    A group's x offspring carry the information of e = x/φ independent ones, φ being its
    dispersion. With B a 2.5% or 97.5% point of Beta(e_h + ½, e_n + ½), a limit is

        B/(1 − B) · (φ_h/M_h) / (φ_n/M_n)

    Where φ is estimated, the two points move out as far as Student's t lies beyond the normal.
    """
    if not hatchery.marks or not natural.marks:
        return Estimate.missing("Relative success needs marks of both origins.")
    if not natural.offspring:
        return Estimate.missing("No juvenile was assigned to these natural-origin marks.")
    phi_hatchery = hatchery.dispersion or natural.dispersion or 1.0
    phi_natural = natural.dispersion or phi_hatchery
    shapes = hatchery.offspring / phi_hatchery + 0.5, natural.offspring / phi_natural + 0.5
    scale = (phi_hatchery / hatchery.marks) / (phi_natural / natural.marks)
    tail = 0.025 if natural.squared_offspring is None else _widened_tail(*shapes)
    lower, upper = (float(scale * b / (1 - b)) for b in betaincinv(*shapes, [tail, 1 - tail]))
    ratio = (hatchery.offspring / hatchery.marks) / (natural.offspring / natural.marks)
    estimate = Estimate(ratio, None, lower if ratio else 0.0, upper, "quasi_poisson")
    if natural.squared_offspring is None:
        estimate = Estimate(ratio, None, estimate.lower_95, upper, "poisson", TOTALS_ONLY)
    if min(hatchery.offspring, natural.offspring) < MIN_OFFSPRING:
        few = caution(
            "small_sample",
            "note",
            f"One origin has fewer than {MIN_OFFSPRING} offspring, so the limits are rough.",
        )
        return estimate.with_caution(few)
    return estimate


def _widened_tail(first: float, second: float) -> float:
    """The normal tail beyond t, on Welch's degrees of freedom for groups of these sizes."""
    degrees = (1 / first + 1 / second) ** 2 / (1 / first**3 + 1 / second**3)
    return float(ndtr(stdtrit(max(degrees, MIN_DEGREES_OF_FREEDOM), 0.025)))
