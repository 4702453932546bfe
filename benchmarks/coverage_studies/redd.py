"""A calibration predicts a year that has only redds."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from coverage_studies.study import Study, Trial
from salmonrun.calibration.tables import PREDICTIONS
from salmonrun.redd import simulate as redd
from salmonrun.redd.counts import Counts, Factors, area_under_curve, spawners_from_counts


def redd_season(design: redd.ReddDesign, rng: np.random.Generator) -> Iterator[Trial]:
    tables = redd.simulate(design, rng)
    flights = tables["aerial_redd_counts"]
    days = [date.toordinal() for date in flights["surveyed_on"]]
    curve = area_under_curve(days, flights["visible_redds"], design.redd_life_days)
    passed = tables["barrier_counts"]["fish_passed"].sum()
    counts = Counts(tables["redds"]["redd_id"].nunique(), curve.estimate, curve.variance, passed)
    factors = Factors(**tables["redd_seasons"].drop(columns=["population", "year"]).iloc[0])
    yield Trial("redd_count", design.spawners, spawners_from_counts(counts, factors))


def calibrated_year(
    rng: np.random.Generator, genetic_cv: float = 0.07, visibility_then: float = 1.0
) -> Iterator[Trial]:
    """Six years with both estimates, and one with redds alone. Crews find about 70% of the run."""
    spawners = 1_500 * rng.lognormal(0, 0.4, 7)
    redd_based = 0.7 * spawners * rng.lognormal(0, 0.2, 7)
    genetic = spawners * rng.lognormal(0, genetic_cv, 7)
    for method, predict in PREDICTIONS.items():
        estimate = predict(redd_based[1:], genetic[1:], redd_based[0] * visibility_then)
        yield Trial(method, spawners[0], estimate)


def redd_study(case: str, must_cover: tuple[str, ...] = (), **options: object) -> Study:
    return Study(f"Redds: {case}", partial(redd_season, redd.ReddDesign(**options)), must_cover)


STUDIES = [
    redd_study("every redd can be seen", ("redd_count",)),
    redd_study("30% of redds cannot be seen", share_of_redds_detectable=0.7),
    Study("Calibration: six years", calibrated_year, ("redd_ratio",)),
    Study("Calibration: genetic CV 20%", partial(calibrated_year, genetic_cv=0.2)),
    Study("Calibration: older surveys saw 40% less", partial(calibrated_year, visibility_then=0.6)),
]
