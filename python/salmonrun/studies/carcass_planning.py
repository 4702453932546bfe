"""The CV that `carcass_open` would report for a survey of a given size."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import logit, ndtr

from salmonrun.carcass.open_model.abundance import Expansion
from salmonrun.carcass.open_model.classes import COUNTS, ClassCounts
from salmonrun.carcass.open_model.likelihood import Design, Likelihood
from salmonrun.carcass.open_model.season import FEWEST_FOR_AN_INTERVAL
from salmonrun.carcass.weekly import Floats
from salmonrun.core.estimate import CV_STANDARD
from salmonrun.studies.planning import Forecast

_CAPTURE_RANGE = (1e-9, 0.95)
# Fitted to the CVs that carcass_open reported in 22 simulated designs, of 25 to 135 recoveries.
SKEW, AVERAGING, SCATTER = 0.82, 9.0, 1.37
# That of the draws behind the interval.
LEAST_SCATTER = 0.035


def forecast_carcass(
    run_size: int,
    tagged: int,
    examined: int,
    persistence: float,
    weeks: int,
    target_cv: float = CV_STANDARD,
) -> Forecast:
    """The season that has these counts on average, with deaths on a bell and recoveries chopped.

    `examined` are the untagged carcasses and the recovered ones, so more of them means a higher
    capture rate. A design with fewer than its tags alone would bring back has no forecast.

    Constant rates would give a CV of c. Allowing for size, sex and the week widens that most where
    the recoveries R are few, so the log of the reported CV is taken as normal, with

        mean = ln c + SKEW·c + AVERAGING·φ/R        sd = SCATTER/√R
    """

    # Crews tag the fresh carcasses, so the tags follow the deaths.
    tags = tagged * _deaths(weeks)

    def excess(capture: float) -> float:
        found = _first_sights(run_size, capture, persistence, weeks).sum()
        return float(found - tagged + tags @ _found_again(capture, persistence, weeks) - examined)

    lowest, highest = _CAPTURE_RANGE
    capture = highest if excess(highest) < 0 else float(brentq(excess, lowest, highest))
    found = _first_sights(run_size, capture, persistence, weeks)
    counts = _expected_counts(found, tags, capture, persistence)
    recoveries = float(counts.resighted.sum())
    if tagged > found.sum() or recoveries < FEWEST_FOR_AN_INTERVAL:
        return Forecast(tagged, examined, recoveries, None, 0.0)
    cv = _constant_rate_cv(counts, capture, persistence)
    centre = math.log(cv) + SKEW * min(cv, 1) + AVERAGING * persistence / recoveries
    spread = max(SCATTER / math.sqrt(recoveries), LEAST_SCATTER)
    chance = float(ndtr((math.log(target_cv) - centre) / spread))
    return Forecast(tagged, examined, recoveries, math.exp(centre + spread**2 / 2), chance)


def _constant_rate_cv(counts: ClassCounts, capture: float, persistence: float) -> float:
    """By the delta method, from Fisher's information at the true rates."""
    likelihood = Likelihood(counts, Design.of(counts, is_full=False))
    logits, step = logit([capture, persistence]), 1e-5
    around = logits + np.vstack([[0, 0], step * np.eye(2)])
    spawners, variances = Expansion(likelihood, logits).spawners(around)
    total, *moved = spawners.sum(axis=1)
    slopes = (np.array(moved) - total) / step
    from_rates = slopes @ np.linalg.solve(likelihood.evaluate(logits)[2], slopes)
    return float(math.sqrt(from_rates + variances[0]) / total)


def _deaths(weeks: int) -> Floats:
    """Deaths follow a bell from the week before the first survey to the last survey but one."""
    deaths = np.append(np.diff(ndtr(np.linspace(-3, 3, weeks))), 0)
    return deaths / deaths.sum()


def _first_sights(run_size: int, capture: float, persistence: float, weeks: int) -> Floats:
    arrivals = run_size * _deaths(weeks) * (persistence - 1) / math.log(persistence)
    passes = (persistence * (1 - capture)) ** np.arange(weeks)
    return np.convolve(capture * arrivals, passes)[:weeks].astype(float)


def _found_again(capture: float, persistence: float, weeks: int) -> Floats:
    """λ for each week of tagging."""
    passes = persistence * (1 - capture)
    surveys_left = np.arange(weeks, dtype=float)[::-1]
    return persistence * capture * (1 - np.power(passes, surveys_left)) / (1 - passes)


def _expected_counts(
    found: Floats, tags: Floats, capture: float, persistence: float
) -> ClassCounts:
    weeks = len(found)
    passes = (persistence * (1 - capture)) ** np.arange(weeks)
    counts = dict.fromkeys(COUNTS, np.zeros(weeks)) | {
        "captured": found,
        "released": tags,
        "seen_later": tags * _found_again(capture, persistence, weeks),
        "resighted": persistence * capture * np.append(0, np.convolve(tags, passes)[: weeks - 1]),
    }
    columns = {name: values[:, None] for name, values in counts.items()}
    return ClassCounts(np.arange(weeks), np.ones(weeks), np.full((1, 3), np.nan), **columns)
