"""The forecasts of `salmonrun plan` against whole simulated seasons and the real estimators.

Usage: python benchmarks/plan_forecasts.py
"""

import numpy as np
import pandas as pd

from salmonrun.carcass import simulate as carcass
from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.petersen import petersen_examined
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.core.estimate import CV_STANDARD
from salmonrun.genetics import simulate as genetics
from salmonrun.genetics.abundance import binomial_family
from salmonrun.studies.planning import Forecast, forecast_carcass, forecast_genetic
from salmonrun.studies.simulation import fertility_cv_for

SEASONS = 300
GENETIC_DESIGNS = [(1750, 164, 1109, 1.5), (6800, 260, 1096, 1.5), (300, 60, 900, 1.0)]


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


def closed_carcass_row(spawners: int, tagged: int, examined: int) -> dict[str, object]:
    rng = np.random.default_rng(1)
    recoveries = [
        (rng.choice(spawners, examined, replace=False) < tagged).sum() for _ in range(SEASONS)
    ]
    cvs = [petersen_examined(tagged, tagged + examined - r, r).cv for r in recoveries]
    name = f"{spawners} carcasses, {tagged} tagged, {examined} examined"
    return row(name, forecast_carcass(spawners, tagged, examined), cvs)


def open_carcass_row(spawners: int, capture_rate: float) -> dict[str, object]:
    """Carcasses arrive and vanish, and the open model is fitted. The plan gets the mean tallies."""
    design = carcass.CarcassDesign(spawners=spawners, capture_rate=capture_rate)
    rng, cvs, tallies = np.random.default_rng(1), [], []
    for _ in range(SEASONS):
        histories = carcass.draw_histories(design, carcass.draw_fish(design, rng), rng)
        survey = WeeklySurvey.from_histories(design.surveyed_weeks, histories)
        cvs.append(fit_cjs(survey, 200, rng).estimate.cv)
        untagged = survey.captured.sum() - survey.tagged.sum()
        tallies.append((survey.tagged.sum(), untagged + survey.recovered.sum()))
    tagged, examined = np.mean(tallies, axis=0).round().astype(int).tolist()
    name = f"{spawners} carcasses, {tagged} tagged, {examined} examined, open model"
    return row(name, forecast_carcass(spawners, tagged, examined), cvs)


def main() -> None:
    rows = [
        *(genetic_row(*design) for design in GENETIC_DESIGNS),
        closed_carcass_row(5000, 300, 600),
        open_carcass_row(5000, 0.08),
        open_carcass_row(500, 0.25),
    ]
    print(pd.DataFrame(rows).round(3).to_string(index=False))


if __name__ == "__main__":
    main()
