import json
import math

import numpy as np
import pytest

from harness import invoke, release_warehouse
from salmonrun.carcass.open_model.season import estimate_open
from salmonrun.carcass.open_model.tags import TagLoss
from salmonrun.carcass.simulate import CarcassDesign, draw_fish
from salmonrun.carcass.simulate_counts import class_counts
from salmonrun.carcass.simulate_river import draw_sightings
from salmonrun.core.errors import UsageError
from salmonrun.genetics.abundance import binomial_family
from salmonrun.genetics.simulate import GeneticDesign, simulate
from salmonrun.studies import planning
from salmonrun.studies.carcass_planning import forecast_carcass
from salmonrun.studies.simulation import fertility_cv_for


def plan(*options):
    return json.loads(invoke("plan", *options, "--format", "json").stdout)


def test_the_genetic_forecast_matches_whole_simulated_seasons():
    design = GeneticDesign(spawners=900, marks=120, juveniles=500, microsatellites=0)
    rng, seasons = np.random.default_rng(3), []
    for _ in range(60):
        tables = simulate(design, rng)
        marks = tables["genetic_samples"].query("role == 'spawner'").sample_id
        parents = tables["parentage"][["parent_1_id", "parent_2_id"]].stack().value_counts()
        seasons.append(parents.reindex(marks, fill_value=0).to_numpy())
    cvs = np.array([binomial_family(offspring, 500).cv for offspring in seasons])
    spread = planning.family_size_spread(np.ravel(seasons))
    assert fertility_cv_for(spread) == pytest.approx(design.fertility_cv, rel=0.07)
    forecast = planning.forecast_genetic(900, 120, 500, spread)
    assert forecast.expected_cv == pytest.approx(cvs.mean(), rel=0.04)
    assert forecast.chance == pytest.approx(np.mean(cvs <= 0.15), abs=0.15)
    assert 0.2 < forecast.chance < 0.8


@pytest.mark.parametrize(("mean", "spread"), [(0.01, 1.5), (1.3, 0), (2, 3), (4000, 1.2)])
def test_family_sizes_have_the_negative_binomial_moments(mean, spread):
    sizes, chances = planning._offspring_distribution(mean, spread)
    assert chances @ sizes == pytest.approx(mean, rel=0.005)
    assert chances @ sizes**2 - mean**2 == pytest.approx(mean + (spread * mean) ** 2, rel=0.01)


def test_the_carcass_forecast_matches_whole_simulated_seasons():
    design = CarcassDesign(spawners=1200, capture_rate=0.25, persistence=0.6, weeks=10)
    rng, seasons = np.random.default_rng(3), []
    for _ in range(30):
        fish = draw_fish(design, rng)
        counts = class_counts(design, fish, draw_sightings(design, fish, rng)).binned()
        cv = estimate_open(counts, TagLoss(), 300, rng)[1].cv
        seasons.append((counts.captured.sum(), counts.tagged.sum(), counts.resighted.sum(), cv))
    captured, tagged, recovered, cv = np.mean(seasons, axis=0)
    forecast = forecast_carcass(1200, round(tagged), round(captured - tagged + recovered), 0.6, 10)
    assert forecast.expected_recaptures == pytest.approx(recovered, rel=0.06)
    assert forecast.expected_cv == pytest.approx(cv, rel=0.1)


def test_carcasses_that_vanish_sooner_need_more_tags():
    options = ("--run-size", 5000, "--study", "carcass", "--examined", 600)
    [slow], [fast] = (plan(*options, "--persistence", rate) for rate in (0.8, 0.5))
    assert fast["tagged"] > slow["tagged"]


def test_tags_that_alone_would_bring_back_more_than_are_examined_have_no_forecast():
    assert forecast_carcass(5000, 2000, 100, 0.7, 13).expected_cv is None
    assert forecast_carcass(5000, 800, 100, 0.7, 13).expected_cv is None


def test_a_hopeless_design_has_no_expected_cv():
    for forecast in (
        forecast_carcass(1_000_000, 10, 10, 0.7, 13),
        planning.forecast_genetic(1_000_000, 10, 10, 1.5),
    ):
        assert forecast.expected_cv is None
        assert forecast.chance < 1e-6


@pytest.mark.parametrize(("study", "second"), [("genetic", "juveniles"), ("carcass", "examined")])
def test_the_cheapest_design_that_is_enough_is_marked(study, second):
    rows = plan("--run-size", 5000, "--study", study, "--mark-cost", 200, "--sample-cost", 30)
    enough = [row for row in rows if row["is_enough"]]
    assert len(enough) == len(rows) - 1 > 3
    [cheapest] = [row for row in rows if row["is_cheapest"]]
    marks = next(iter(cheapest.values()))
    assert cheapest["cost"] == 200 * marks + 30 * cheapest[second]
    assert cheapest["cost"] == min(row["cost"] for row in enough)
    smaller = planning.round_numbers(cheapest[second] - 1)[-1]
    [row] = plan("--run-size", 5000, "--study", study, "--marks", marks, f"--{second}", smaller)
    assert row["chance"] < 0.8 <= cheapest["chance"]


def test_a_fixed_sample_of_juveniles_gets_the_marks_that_it_needs():
    few, many = plan("--run-size", 5000, "--juveniles", 500, "--juveniles", 2000)
    assert (few["juveniles"], many["juveniles"]) == (500, 2000)
    assert few["marks"] > many["marks"]


def test_the_spread_is_recovered_from_offspring_counts():
    rng = np.random.default_rng(1)
    offspring = rng.poisson(rng.gamma(1 / 1.5**2, 1.3 * 1.5**2, 50_000))
    assert planning.family_size_spread(offspring) == pytest.approx(1.5, rel=0.03)
    assert planning.family_size_spread([0, 0, 9]) is None


def test_a_built_season_gives_the_spread_and_the_run_size(simulated, published):
    offspring = simulated.sql(
        "from spawner_offspring where year = 2024 and source = 'salmonrun'"
    ).offspring
    spread = math.sqrt(offspring.var() - offspring.mean()) / offspring.mean()
    result = invoke("plan", "--db", simulated.path)
    assert f"spread of {spread:.2f}" in result.stderr
    with pytest.raises(UsageError, match="Totals alone"):
        invoke("plan", "--db", published.path, "--population", "Stillaguamish")


def test_a_built_survey_gives_the_run_size_and_persistence_in_a_warehouse_of_any_age(
    published, tmp_path
):
    fit = published.sql("from carcass_open_fits").iloc[0]
    options = ("plan", "--study", "carcass", "--marks", 100, "--examined", 200, "--db")
    said = " ".join(invoke(*options, published.path).stderr.split())
    assert f"8 weekly surveys, with {fit.weekly_persistence:.0%} of carcasses" in said
    assert "by carcass_cjs" in invoke(*options, release_warehouse(tmp_path)).stderr


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--run-size", 100, "--marks", 101],
        ["--run-size", 100, "--mark-cost", 1],
        ["--run-size", 100, "--examined", 50],
        ["--run-size", 100, "--persistence", 0.5],
        ["--run-size", 100, "--mark-cost", "inf", "--sample-cost", 1],
    ],
)
def test_a_wrong_call_is_refused(options):
    with pytest.raises(UsageError):
        invoke("plan", *options)
