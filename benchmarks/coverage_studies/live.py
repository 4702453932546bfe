"""Runs have 2,000 spawners, or 5,000 for tagging, where 10% are marked and 15% examined. A tenth
of tags are lost, 3% of the fish go for brood, and the bootstrap has 100 refits. A size selectivity
of 0.4 makes a fish 100 mm longer 1.5 times as likely to be caught, in both events. Stream counts
are weekly, with a CV of 15% each.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from coverage_studies.study import Study, Trial
from salmonrun.calibration.tables import stream_tables
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row, plain_rows
from salmonrun.live.simulate import JACK_MAX_LENGTH_MM, LiveDesign, Run
from salmonrun.live.tables import live_tables
from salmonrun.settings.live import LiveSettings

SETTINGS = LiveSettings(bootstrap_replicates=100)
TAGGING = LiveDesign(
    spawners=5_000, marked_share=0.1, examined_share=0.15, jack_share=0, size_selectivity=0
)


def key_of(run: Run) -> Row:
    return {"population": run.design.population, "year": run.design.year}


def shifts_of(run: Run) -> list[Row]:
    """What int_live_shifts counts, for a count that misses only whole days."""
    rows, minutes = run.passage_counts(), run.design.minutes_an_hour
    counts = rows["count"].to_numpy(float, na_value=np.nan).reshape(-1, 24 if minutes else 1)
    shifts = []
    for start, day in zip(rows["started_at"][:: counts.shape[1]], counts, strict=True):
        cells = key_of(run) | {"site": None, "day": date(start.year, start.month, start.day)}
        if np.isnan(day).any() or not minutes:
            fish = None if np.isnan(day).any() else day[0]
            watched = 0 if fish is None else 1440
            shifts.append(cells | {"shift": None, "hours": None, "minutes": watched, "fish": fish})
            continue
        for shift, own in enumerate(day.reshape(3, 8)):
            tally = {
                "shift": shift + 1,
                "hours": range(8 * shift, 8 * shift + 8),
                "fish": own.sum(),
            }
            steps = np.sum((np.diff(own) / minutes) ** 2)
            shifts.append(cells | tally | {"minutes": 8 * minutes, "squared_steps": steps})
    return shifts


def fish_of(run: Run) -> list[Row]:
    """What live_tagging_fish holds."""
    rows = plain_rows(run.captures().assign(count=1, reach=None, **key_of(run)))
    marks = {row["tag_id"]: row for row in rows if row["event"] == 1}
    found = {row["tag_id"] for row in rows if row["event"] == 2}
    for row in rows:
        mark = marks.get(row["tag_id"], {}) if row["event"] == 2 else {}
        row["status"] = {None: "unmarked", "lost": "tag_lost"}.get(row["tag_id"], "recaptured")
        row["is_recaptured"] = row["event"] == 1 and row["tag_id"] in found
        if row["event"] == 1:
            row["status"] = "removed" if row["fate"] else "marked"
        row |= {"marked_on": mark.get("captured_on"), "sex_at_marking": mark.get("sex")}
        row |= {"length_at_marking_mm": mark.get("fork_length_mm"), "reach_at_marking": None}
    return rows


def surveys_of(run: Run) -> list[Row]:
    return plain_rows(run.stream_counts().assign(reach=None, is_assumed_zero=False, **key_of(run)))


def season_of(run: Run) -> Row:
    stated = vars(run.design) | {"reach": None, "brood_removed": run.is_brood.sum()}
    return stated | {"jack_max_length_mm": JACK_MAX_LENGTH_MM if run.design.jack_share else None}


def one_survey(table: str, design: LiveDesign, rng: np.random.Generator) -> Iterator[Trial]:
    run = Run(design, rng)
    rows = {"shifts": shifts_of, "fish": fish_of, "surveys": surveys_of}[table](run)
    tables = live_tables(**{table: rows}, seasons=[season_of(run)], settings=SETTINGS, seed=1)
    jacks = (~run.is_brood & (run.lengths <= JACK_MAX_LENGTH_MM)).sum()
    truths = {"all": design.spawners, "adult": design.spawners - jacks, "jack": jacks}
    for row in tables["estimates"]:
        name = row["method"] + f", {row['age']}s" * (row["age"] != "all")
        yield Trial(name, truths[row["age"]], Estimate.from_row(row))


def calibrated_year(years: int, rng: np.random.Generator) -> Iterator[Trial]:
    """The factors are not known, and change from year to year. All years but one have a weir."""
    runs = [
        Run(LiveDesign(year=2000 + year, spawners=round(2_000 * rng.lognormal(0, 0.4))), rng)
        for year in range(years + 1)
    ]
    surveys = [row for run in runs for row in surveys_of(run)]
    counted = live_tables(surveys=surveys, settings=SETTINGS, seed=1)
    weirs = [
        Estimate.normal(run.design.spawners, 0).row(
            **key_of(run), quantity="spawners", method="passage_count"
        )
        for run in runs[1:]
    ]
    tables = stream_tables(counted["reaches"], counted["estimates"] + weirs, [], [], False)
    for row in tables["estimates"]:
        yield Trial(row["method"], runs[0].design.spawners, Estimate.from_row(row))


def passage(case: str, **options: object) -> Study:
    design = LiveDesign(**options)
    return Study(f"Passage: {case}", partial(one_survey, "shifts", design), ("passage_count",), 300)


def tagging(case: str, *must_cover: str, **options: object) -> Study:
    simulate = partial(one_survey, "fish", replace(TAGGING, **options))
    return Study(f"Tagging: {case}", simulate, must_cover, 300)


def streams(case: str, **options: object) -> Study:
    simulate = partial(one_survey, "surveys", LiveDesign(**options))
    return Study(f"Stream counts: {case}", simulate, ("auc_trapezoid",))


STRATIFIED = "live_stratified"

STUDIES = [
    passage("a weir misses 3 days"),
    passage("a weir misses 7 days", missed_days=7),
    passage("a tower counts 20 minutes an hour", minutes_an_hour=20, missed_days=0),
    passage("that tower misses 3 days", minutes_an_hour=20),
    tagging("all fish alike", STRATIFIED, "live_petersen"),
    tagging("size selectivity 0.4", STRATIFIED, size_selectivity=0.4),
    tagging("that, with half as many marks", STRATIFIED, size_selectivity=0.4, marked_share=0.05),
    tagging("size selectivity 0.55", STRATIFIED, size_selectivity=0.55),
    tagging("size selectivity 0.7", size_selectivity=0.7),
    tagging("females caught 2.5 times as often", STRATIFIED, female_selectivity=2.5),
    tagging("late fish caught 2.5 times as often", late_selectivity=2.5),
    tagging(
        "15% jacks, size selectivity 0.2",
        *(STRATIFIED, f"{STRATIFIED}, adults"),
        jack_share=0.15,
        size_selectivity=0.2,
    ),
    streams("factors known to about 10%"),
    streams("factors known exactly", survey_life_se_days=0, observer_efficiency_se=0),
    Study("Calibration: six weir years", partial(calibrated_year, 6), ("peak_count_ratio",), 300),
]
