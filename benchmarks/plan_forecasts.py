"""The forecasts of `salmonrun plan` against whole simulated seasons and the real estimators.

Usage: python benchmarks/plan_forecasts.py
"""

import numpy as np
import pandas as pd

from salmonrun.carcass.open_model.season import estimate_open
from salmonrun.carcass.open_model.tags import TagLoss
from salmonrun.carcass.simulate import draw_fish
from salmonrun.carcass.simulate_counts import class_counts
from salmonrun.carcass.simulate_river import CarcassDesign, draw_sightings
from salmonrun.core.estimate import CV_STANDARD
from salmonrun.genetics import simulate as genetics
from salmonrun.genetics.abundance import binomial_family
from salmonrun.studies.carcass_planning import forecast_carcass
from salmonrun.studies.planning import Forecast, forecast_genetic
from salmonrun.studies.simulation import fertility_cv_for

SEASONS = 300
GENETIC_DESIGNS = [(1750, 164, 1109, 1.5), (6800, 260, 1096, 1.5), (300, 60, 900, 1.0)]
# None of these was among the designs that the forecast's constants were fitted to.
CARCASS_DESIGNS = [
    (5000, 0.08, 0.7, 13, 1),
    (5000, 0.1, 0.7, 13, 1),
    (500, 0.25, 0.7, 13, 1),
    (500, 0.32, 0.7, 13, 1),
    (2000, 0.28, 0.5, 10, 0.7),
]


def row(design: str, forecast: Forecast, cvs: list[float | None]) -> dict[str, object]:
    stated = np.array(cvs, dtype=float)
    return {
        "design": design,
        "forecast_cv": forecast.expected_cv,
        "simulated_cv": np.nanmean(stated),
        "forecast_chance": forecast.chance,
        "simulated_chance": np.mean(stated <= CV_STANDARD),
    }


def genetic_row(spawners: int, marks: int, juveniles: int, spread: float) -> dict[str, object]:
    design = genetics.GeneticDesign(
        spawners=spawners,
        marks=marks,
        juveniles=juveniles,
        fertility_cv=fertility_cv_for(spread),
        microsatellites=0,
    )
    rng, cvs = np.random.default_rng(1), []
    for _ in range(SEASONS):
        tables = genetics.simulate(design, rng)
        marked = tables["genetic_samples"].query("role == 'spawner'").sample_id
        offspring = tables["parentage"][["parent_1_id", "parent_2_id"]].stack().value_counts()
        cvs.append(binomial_family(offspring.reindex(marked, fill_value=0), juveniles).cv)
    name = f"{spawners} spawners, {marks} marks, {juveniles} juveniles, spread {spread}"
    return row(name, forecast_genetic(spawners, marks, juveniles, spread), cvs)


def carcass_row(
    spawners: int, capture_rate: float, persistence: float, weeks: int, weeks_to_rot: float
) -> dict[str, object]:
    """Carcasses are drawn one by one, for `carcass_open`. The plan gets the mean counts."""
    design = CarcassDesign(
        spawners=spawners,
        capture_rate=capture_rate,
        persistence=persistence,
        weeks=weeks,
        weeks_to_rot=weeks_to_rot,
    )
    rng, cvs, tallies = np.random.default_rng(1), [], []
    for _ in range(SEASONS):
        fish = draw_fish(design, rng)
        counts = class_counts(design, fish, draw_sightings(design, fish, rng)).binned()
        cvs.append(estimate_open(counts, TagLoss(), 1000, rng)[1].cv)
        untagged = counts.captured.sum() - counts.tagged.sum()
        tallies.append((counts.tagged.sum(), untagged + counts.resighted.sum()))
    tagged, examined = np.mean(tallies, axis=0).round().astype(int).tolist()
    name = (
        f"{spawners} carcasses, {tagged} tagged, {examined} examined, {persistence}, {weeks} weeks"
    )
    return row(name, forecast_carcass(spawners, tagged, examined, persistence, weeks), cvs)


def main() -> None:
    rows = [
        *(genetic_row(*design) for design in GENETIC_DESIGNS),
        *(carcass_row(*design) for design in CARCASS_DESIGNS),
    ]
    print(pd.DataFrame(rows).round(3).to_string(index=False))


if __name__ == "__main__":
    main()
