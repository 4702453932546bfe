"""Rivers that break the constant rates, drawn carcass by carcass: 4,000 spawners and 12 surveys,
with recoveries chopped, unless stated. The last cases are seasons of totals alone, beside other
years with weekly data.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from coverage_studies.study import Study, Trial
from salmonrun.carcass import simulate_counts
from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.corrected import WeeklyYear, petersen_corrected
from salmonrun.carcass.open_model.season import estimate_open
from salmonrun.carcass.open_model.selection import Selection, weighted_levels
from salmonrun.carcass.open_model.tags import TagLoss
from salmonrun.carcass.petersen import petersen_examined, petersen_first_sight
from salmonrun.carcass.simulate import JACK_MAX_LENGTH_MM, draw_fish, draw_validations, true_values
from salmonrun.carcass.simulate_river import CarcassDesign, draw_sightings, histories_of
from salmonrun.carcass.splits import season_rows
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.core.estimate import Estimate
from salmonrun.settings.carcass import CarcassSettings

SETTINGS = CarcassSettings()
DRAWS = SETTINGS.bootstrap_replicates
OPEN, CJS, CORRECTED = "carcass_open", "carcass_cjs", "carcass_petersen_corrected"
RIVER = CarcassDesign(spawners=4000, weeks=12, weeks_to_rot=1.5, jack_share=0.25)
# By origin, sex and age.
PARTS = {
    ("all", "all", "jack"): "jacks",
    ("all", "all", "4"): "age 4",
    ("all", "female", "adult"): "adult females",
    ("hatchery", "all", "all"): "hatchery",
    ("natural", "all", "all"): "natural",
}


def season(design: CarcassDesign, has_parts: bool, rng: np.random.Generator) -> Iterator[Trial]:
    fish = draw_fish(design, rng)
    sightings = draw_sightings(design, fish, rng)
    counts = simulate_counts.class_counts(design, fish, sightings).binned()
    fit, total = estimate_open(counts, simulate_counts.tag_loss(sightings), DRAWS, rng)
    totals = {OPEN: total, CJS: fit_cjs(survey_of(design, sightings), DRAWS, rng).estimate}
    yield from (Trial(method, len(fish), found) for method, found in totals.items())
    if has_parts:
        sample = simulate_counts.sampled_fish(design, fish, sightings)
        levels = list(weighted_levels(fit, simulate_counts.traits(sample)))
        selection = Selection.from_rows(levels, [], SETTINGS.jack_max_age)
        truths = (
            true_values(fish).query("quantity == 'spawners'").set_index(["origin", "sex", "age"])
        )
        for row in split_rows(design, totals, sample, selection, rng):
            part = row["origin"], row["sex"], row["age"]
            is_shown = row["method"] == OPEN or part == ("all", "all", "jack")
            if row["quantity"] == "spawners" and part in PARTS and is_shown:
                name = f"{row['method']}, {PARTS[part]}"
                yield Trial(name, truths["value"][part], Estimate.from_row(row))


def survey_of(design: CarcassDesign, sightings: pd.DataFrame) -> WeeklySurvey:
    histories = histories_of(design, design.spawners, sightings)
    return WeeklySurvey.from_histories(design.surveyed_weeks, histories)


def split_rows(design, totals, sample, selection, rng) -> Iterator[dict]:
    adults = sample[sample["fork_length_mm"] > JACK_MAX_LENGTH_MM]
    counts = {
        "is_sex_of_adults": True,
        "females": adults["is_female"].sum(),
        "males": (~adults["is_female"]).sum(),
        "examined_for_clips": len(sample),
        "ad_clipped": sample["is_ad_clipped"].sum(),
        "hatchery_clip_rate": design.clip_rate,
    }
    stated = ("expanded_hatchery_carcasses", "measured", "fully_spawned_females")
    unknown = dict.fromkeys((*stated, "fully_spawned", "partly_spawned", "unspawned"))
    ages = [{"age": age, "count": n} for age, n in sample["read_age"].value_counts().items()]
    rows = [total.row(method=method) for method, total in totals.items()]
    validation = draw_validations(design, rng).to_dict("records")
    return season_rows(rows, counts | unknown, ages, validation, [], selection, SETTINGS)


def totals_alone(
    design: CarcassDesign, weekly_years: int, spread: float, rng: np.random.Generator
) -> Iterator[Trial]:
    """`spread` is that of the logits of persistence and capture, from year to year."""

    def draw(usual: CarcassDesign):
        rates = expit(rng.normal(logit([usual.capture_rate, usual.persistence]), spread))
        year = replace(usual, capture_rate=rates[0], persistence=rates[1])
        fish = draw_fish(year, rng)
        sightings = draw_sightings(year, fish, rng)
        survey = survey_of(year, sightings)
        tallies = survey.tagged.sum(), survey.captured.sum(), survey.recovered.sum()
        return tallies, partial(simulate_counts.class_counts, year, fish, sightings)

    years = []
    for year in range(weekly_years):
        tallies, counts = draw(RIVER)
        fit, total = estimate_open(counts().binned(), TagLoss(), 200, rng)
        years.append(WeeklyYear.of(year, total, fit.usual_rates()[0], tallies))
    tallies, _ = draw(design)
    yield Trial(CORRECTED, design.spawners, petersen_corrected(*tallies, years))
    yield Trial("carcass_petersen_examined", design.spawners, petersen_examined(*tallies))
    yield Trial("carcass_petersen", design.spawners, petersen_first_sight(*tallies))


def river(case: str, seasons: int = 500, has_parts: bool = False, **options) -> Study:
    names = (OPEN, *(f"{OPEN}, {part}" for part in PARTS.values()))
    return Study(case, partial(season, replace(RIVER, **options), has_parts), names, seasons)


def hidden(case: str, **options) -> Study:
    """A fault that the survey's own data cannot show."""
    return replace(river(case, 100, **options), must_cover=())


def totals(case: str, years: int = 1, spread: float = 0, **options) -> Study:
    simulate = partial(totals_alone, replace(RIVER, **options), years, spread)
    return Study(f"Totals, {case}", simulate, seasons=200)


STUDIES = [
    river("Sound", has_parts=True),
    river("Sound, 400 spawners", spawners=400),
    river("Sound, recoveries left in the river", 200, chop_rate=0),
    river(
        "Capture and loss depend on length and sex; most jacks are hatchery fish",
        has_parts=True,
        size_effect=0.45,
        female_effect=0.3,
        size_loss_effect=0.2,
        male_loss_ratio=1.2,
        extra_hatchery_jacks=0.4,
    ),
    river("Crews overlook short carcasses", 200, half_seen_mm=580, capture_rate=0.55),
    river("Capture varies by week", capture_sd=0.5),
    river("Capture and loss vary widely by week", 200, capture_sd=0.8, loss_sd=0.5),
    river("A flood cancels the peak week and flushes 70%", missed_week=6, flushed_share=0.7),
    river("One in three handled at the peak", 200, subsampled_weeks=(5, 6, 7), handled_one_in=3),
    river("A tenth of tags lost, a third double-tagged", tag_loss_rate=0.1, double_tag_share=1 / 3),
    hidden("A tenth of tags lost, unknown to the crew", tag_loss_rate=0.1),
    hidden("Old carcasses vanish faster", loss_shape=2),
    hidden("Old carcasses are harder to see", fading=0.4, capture_rate=0.55),
    hidden("Tagged carcasses are easier to find", tag_effect=1),
    hidden("30% lie in deep pools", deep_share=0.3),
    totals("half as many tagged as in the one weekly year", weeks_to_rot=0.5),
    totals("carcasses vanish twice as fast as in that year", persistence=0.49),
    totals("capture a third lower than in that year", capture_rate=0.3),
    totals("rates vary by year; three weekly years", 3, 0.3, weeks_to_rot=0.5),
]
