"""The CV that `live_stratified` would report for a tagging study of a given size."""

import numpy as np
from scipy import special

from salmonrun.core.estimate import CV_STANDARD
from salmonrun.core.mark_recapture import chapman
from salmonrun.core.rows import Floats
from salmonrun.studies.planning import Forecast, summarise

# In the coverage study, choosing and using strata widened Chapman's CV by about this much.
COST_OF_STRATA = 1.2


def forecast_live(
    run_size: int, marks: int, examined: int, target_cv: float = CV_STANDARD
) -> Forecast:
    """Chapman's CV with the cost of strata, summed exactly over the hypergeometric recaptures."""
    expected = marks * examined / run_size
    reach = 10 * np.sqrt(expected) + 10
    fewest = max(0, marks + examined - run_size, int(expected - reach))
    found = np.arange(fewest, min(marks, examined, expected + reach + 1) + 1, dtype=float)
    log_ways = _log_choose(marks, found) + _log_choose(run_size - marks, examined - found)
    abundance, variance = chapman(marks, examined, found)  # type: ignore[arg-type]
    cv = np.where(found > 0, COST_OF_STRATA * np.sqrt(variance) / abundance, np.nan)
    return summarise(marks, examined, expected, cv, special.softmax(log_ways), target_cv)


def _log_choose(count: float, chosen: Floats) -> Floats:
    return -special.betaln(chosen + 1, count - chosen + 1) - np.log(count + 1)
