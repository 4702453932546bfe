"""Open seasons are drawn fish by fish, with 5,000 spawners unless stated. Closed ones are what
Petersen's forms assume. `carcass_petersen` is the Klamath report's formula.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from coverage_studies.study import Study, Trial
from salmonrun.carcass.ages import corrected_shares, shares_as_read
from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.eggs import Spawning, eggs_laid
from salmonrun.carcass.hatchery import by_clip_rate, by_tag_expansion
from salmonrun.carcass.petersen import petersen_examined, petersen_first_sight
from salmonrun.carcass.shares import part_of, sampled_share
from salmonrun.carcass.simulate import (
    JACK_MAX_LENGTH_MM,
    CarcassDesign,
    draw_fish,
    draw_histories,
    draw_validations,
)
from salmonrun.carcass.strata import Strata
from salmonrun.carcass.stratified import pool_and_fit
from salmonrun.carcass.unsurveyed import mean_addition, with_additions
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.settings.carcass import CarcassSettings

SETTINGS = CarcassSettings()
CJS, STRATIFIED, EXAMINED = "carcass_cjs", "carcass_stratified", "carcass_petersen_examined"


def closed_model_trials(
    survey: WeeklySurvey, truth: int, rng: np.random.Generator
) -> Iterator[Trial]:
    tallies = survey.tagged.sum(), survey.captured.sum(), survey.recovered.sum()
    _, fit = pool_and_fit(Strata.from_survey(survey), SETTINGS.min_stratum_recoveries, rng)
    yield Trial(STRATIFIED, truth, fit.estimate)
    yield Trial(EXAMINED, truth, petersen_examined(*tallies))
    yield Trial("carcass_petersen", truth, petersen_first_sight(*tallies))


def open_season(design: CarcassDesign, rng: np.random.Generator) -> Iterator[Trial]:
    histories = draw_histories(design, draw_fish(design, rng), rng)
    survey = WeeklySurvey.from_histories(design.surveyed_weeks, histories)
    yield Trial(CJS, design.spawners, fit_cjs(survey, SETTINGS.bootstrap_replicates, rng).estimate)
    yield from closed_model_trials(survey, design.spawners, rng)


def closed_season(
    tag_rates: list[float], recovery_rates: list[float], rng: np.random.Generator
) -> Iterator[Trial]:
    """Four cohorts, each open to tagging once and to recovery once, a week or two later."""
    cohorts = np.array([800, 1700, 1700, 800])
    tagged = rng.binomial(cohorts, tag_rates)
    chances = np.zeros((4, 6))
    for week, lags in enumerate([[0.7, 0.3], [0.7, 0.3], [0.7, 0.3], [1.0]]):
        chances[week, week + 1 : week + 1 + len(lags)] = lags
    chances[:, 1:5] *= recovery_rates
    recovered = np.vstack([rng.multinomial(tagged, chances)[:, :5], np.zeros(5)])
    untagged = rng.multinomial(cohorts - tagged, chances)[:, :5].sum(axis=0)
    tags = np.append(tagged, 0.0)
    survey = WeeklySurvey(np.arange(5), tags + untagged, tags, tags, recovered, recovered)
    yield from closed_model_trials(survey, cohorts.sum(), rng)


def splits(rng: np.random.Generator) -> Iterator[Trial]:
    """The parts of an open season's CJS estimate, against the parts of that run."""
    design = CarcassDesign()
    fish = draw_fish(design, rng)
    histories = draw_histories(design, fish, rng)
    survey = WeeklySurvey.from_histories(design.surveyed_weeks, histories)
    total = fit_cjs(survey, SETTINGS.bootstrap_replicates, rng).estimate
    first_week = design.surveyed_weeks[(histories > 0).argmax(axis=1)]
    sample = fish[histories.any(axis=1) & (first_week < fish["rotten"])]
    read = sample["read_age"].value_counts().to_dict()
    validation = draw_validations(design, rng).set_index(["read_age", "known_age"])["count"]
    ages = corrected_shares(read, validation.to_dict(), SETTINGS.jack_max_age)
    hatchery = by_clip_rate(len(sample), sample["is_ad_clipped"].sum(), design.clip_rate)
    for age in (3, 5):
        truth = (fish["age"] == age).sum()
        yield Trial(f"age {age}, kimura_chikuni", truth, part_of(total, ages[str(age)]))
    as_read = shares_as_read(read, SETTINGS.jack_max_age)["5"]
    yield Trial("age 5, scales_as_read", (fish["age"] == 5).sum(), part_of(total, as_read))
    yield Trial("clip_rate", fish["is_hatchery"].mean(), hatchery)
    yield Trial("hatchery spawners", fish["is_hatchery"].sum(), part_of(total, hatchery))
    is_short = sample["fork_length_mm"] <= JACK_MAX_LENGTH_MM
    jacks = (fish["age"] <= SETTINGS.jack_max_age).mean()
    yield Trial("jack share, length_cutoff", jacks, sampled_share(is_short.mean(), len(sample)))
    adults = sample[sample["age"] > SETTINGS.jack_max_age]
    female_share = sampled_share(adults["is_female"].mean(), len(adults))
    females = part_of(part_of(total, ages["adult"]), female_share)
    laid = adults["eggs_laid_share"][adults["is_female"]]
    spawning = Spawning(*((laid == share).sum() for share in (1, 0.5, 0)))
    all_laid = fish["eggs_laid_share"][fish["is_female"] & (fish["age"] > SETTINGS.jack_max_age)]
    yield Trial("adult females", len(all_laid), females)
    yield Trial("eggs", all_laid.sum(), eggs_laid(females, spawning, 1, 0.5))
    yield Trial("prespawn_mortality", design.prespawn_mortality, spawning.share(spawning.unspawned))


def two_releases(rng: np.random.Generator) -> Iterator[Trial]:
    """Of 800 carcasses, 20% are from a release tagged 1 in 4, and 10% from one of 1 in 12."""
    multipliers = np.array([4, 12])
    tags = rng.binomial(rng.multinomial(800, [0.2, 0.1, 0.7])[:2], 1 / multipliers)
    variance = tags @ (multipliers * (multipliers - 1))
    yield Trial("cwt_expansion", 0.3, by_tag_expansion(800, tags @ multipliers, variance))


def unsurveyed_reach(rng: np.random.Generator) -> Iterator[Trial]:
    """A reach of about 800 spawners, filled from six other years."""
    this_year, *other_years = rng.normal(800, 200, 7)
    surveyed = 4000
    tagged = 1200
    examined = rng.binomial(surveyed, 0.5)
    recovered = rng.hypergeometric(tagged, surveyed - tagged, examined)
    estimate = petersen_examined(tagged, tagged + examined - recovered, recovered)
    whole = with_additions(estimate, [mean_addition("1", other_years)])
    yield Trial(EXAMINED, surveyed + this_year, whole)


def open_study(case: str, is_sound: bool = True, **options: float) -> Study:
    season = partial(open_season, CarcassDesign(**options))
    return Study(f"Open, {case}", season, (CJS,) if is_sound else ())


STUDIES = [
    open_study("half of carcasses tagged"),
    open_study("a third tagged", weeks_to_rot=0.5),
    open_study("three quarters tagged and left when recovered", weeks_to_rot=2.5, chop_rate=0),
    open_study("slow loss of carcasses", persistence=0.9),
    open_study("fast loss of carcasses", persistence=0.5),
    open_study("400 spawners", spawners=400),
    open_study("peak week missed", missed_week=7),
    open_study("weekly changes in capture rate", is_sound=False, capture_sd=0.5),
    open_study("recovery favours large fish", is_sound=False, size_effect=0.5),
    Study(
        "Closed, even rates", partial(closed_season, [0.3] * 4, [0.5] * 4), (STRATIFIED, EXAMINED)
    ),
    Study(
        "Closed, both rates change by week",
        partial(closed_season, [0.45, 0.35, 0.2, 0.1], [0.7, 0.55, 0.4, 0.25]),
        (STRATIFIED,),
    ),
    Study("Two hatchery releases", two_releases, ("cwt_expansion",)),
    Study("Closed, one reach filled from its mean", unsurveyed_reach, (EXAMINED,)),
    Study(
        "Open, parts of the carcass_cjs estimate",
        splits,
        (
            "age 3, kimura_chikuni",
            "age 5, kimura_chikuni",
            "clip_rate",
            "hatchery spawners",
            "adult females",
            "eggs",
            "prespawn_mortality",
        ),
    ),
]
