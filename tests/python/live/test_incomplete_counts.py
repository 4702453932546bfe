"""Counts that look whole and are not, beside sound ones that must stay free of cautions."""

from datetime import date, timedelta

import numpy as np
import pytest

from salmonrun.calibration.tables import stream_tables
from salmonrun.live.passage import census
from salmonrun.live.tables import live_tables
from salmonrun.settings.live import LiveSettings

RUN = np.round(400 * np.exp(-0.5 * ((np.arange(60) - 30) / 6) ** 2))
TWO_PULSES = np.concatenate([RUN[20:40] // 8, [0] * 4, RUN[10:]])


def days(counts, year=2020, site=None, minutes=1440):
    return [
        {"population": "Elk", "year": year, "site": site, "shift": None, "hours": None}
        | {"day": date(year, 7, 1) + timedelta(number), "fish": fish}
        | {"minutes": 0 if fish is None else minutes}
        for number, fish in enumerate(counts)
    ]


def shift(day, hours, fish):
    cells = {"shift": hours[0] // 8 + 1, "hours": list(hours), "minutes": 60 * len(hours)}
    return day | cells | {"fish": fish, "squared_steps": 0.0}


def tables(**tallies):
    return live_tables(**tallies, settings=LiveSettings(), seed=1)


def last_total(**tallies):
    row = tables(**tallies)["estimates"][-1]
    return row["estimate"], {it["code"] for it in row["cautions"] or () if it["effect"] != "note"}


def test_a_weir_that_is_lost_in_a_lull_is_no_census():
    assert last_total(shifts=days([*RUN[:30], 0, 0, 0, *[None] * 27]))[1] == {"count_missed_a_tail"}
    assert last_total(shifts=days([*RUN, *[None] * 27]))[1] == set()


def test_other_years_show_that_a_quiet_end_was_a_lull():
    others = [row for year in (2017, 2018, 2019) for row in days(TWO_PULSES, year)]
    assert last_total(shifts=others + days(TWO_PULSES[:24]))[1] == {"count_missed_a_tail"}
    assert last_total(shifts=others + days(TWO_PULSES[:-5]))[1] == set()


@pytest.mark.parametrize(
    ("sites", "codes"),
    [(["left"], {"site_not_counted"}), (["left", "right"], set()), (["weir"], set())],
)
def test_a_year_that_lacks_a_usual_site(sites, codes):
    seasons = {2018: ["left", "right"], 2019: ["left", "right"], 2020: sites}
    shifts = [row for year, own in seasons.items() for site in own for row in days(RUN, year, site)]
    assert last_total(shifts=shifts)[1] == codes


def test_a_camera_that_stops_for_minutes_is_scaled_up():
    assert last_total(shifts=days(RUN, minutes=1430)) == (
        pytest.approx(RUN.sum() * 144 / 143),
        set(),
    )


def test_fish_seen_on_a_part_day_are_not_called_filled():
    rows = days(RUN)
    rows[30]["minutes"], rows[30]["fish"] = 1080, 300
    assert tables(shifts=rows)["passage"][0]["fish_filled"] == pytest.approx(100, rel=0.05)


def test_fish_of_a_short_shift_are_kept_and_cautioned():
    rows = [shift(day, range(h, h + 8), 0) for day in days(range(10)) for h in (0, 8, 16)]
    rows[15] = shift(rows[15], range(5, 8), 900)
    assert last_total(shifts=rows) == (900, {"short_shifts_held_fish"})


def test_one_nights_count_does_not_stand_for_every_night():
    rows = [shift(day, range(h, h + 8), 0) for day in days(range(10)) for h in (8, 16)]
    assert last_total(shifts=[*rows, shift(rows[0], range(8), 0)])[1] == {"hours_never_counted"}


@pytest.mark.parametrize(("dates", "codes"), [(1, {"few_barrier_days"}), (7, set()), (None, set())])
def test_a_few_dated_barrier_counts_are_no_season(dates, codes):
    row = {"population": "Elk", "year": 2020, "fish_passed": 14, "days_counted": dates}
    assert last_total(barriers=[row]) == (14, codes)


@pytest.mark.parametrize(("day", "is_missed"), [(15, True), (21, False), (29, True)])
def test_a_peak_count_must_come_near_the_calibrations_peaks(day, is_missed):
    dates = [*(date(year, 9, 22) for year in range(2016, 2020)), date(2020, 9, day)]
    surveys = [
        {"population": "Elk", "year": it.year, "reach": None, "surveyed_on": it}
        | {"count": it.year - 1900, "is_assumed_zero": False}
        for it in dates
    ]
    found = tables(surveys=surveys)
    weirs = [
        census(1000).row(
            population="Elk", year=it.year, quantity="spawners", method="passage_count"
        )
        for it in dates[:-1]
    ]
    [peak] = stream_tables(found["reaches"], found["estimates"] + weirs, [], [], False)["estimates"]
    codes = {it["code"] for it in peak["cautions"] or ()}
    assert ("surveys_missed_the_peak" in codes) == is_missed
