"""One build holds every case, each as a population of its own."""

import re
from io import StringIO
from xml.etree import ElementTree

import pandas as pd
import pytest

from browsing import open_report
from harness import AWKWARD_NAME, SHARED, Warehouse, invoke, real_path, write_folder
from salmonrun.warehouse.build import build

REPORTED = """
    population,year,quantity,source,origin,age,estimate,variance
    Adults,2019,spawners,agency,all,adult,400
    Adults,2020,spawners,agency,all,adult,900
    Adults,2020,hatchery_fraction,agency,all,adult,0.25
    Wild,2020,spawners,agency,natural,adult,70
    Wild,2020,outmigrants,agency,natural,all,7000
    Sound,2019,spawners,weir,all,all,3000,0
    Sound,2020,spawners,sonar,all,all,1000,2500
    Fished,2019,terminal_run,agency,all,all,3000
    Fished,2020,spawners,agency,all,all,1000
    Flown,2020,spawner_index,flights,all,all,12
"""
TALLIES = """
    population,year,tagged,captured,recovered
    Steady,2020,700,2400,350
    Steady,2021,650,2200,320
    Steady,2022,760,2500,390
"""
REDDS = "population,year,redds\nSteady,2020,420\nSteady,2021,380\nSteady,2022,440\nSteady,2023,410"


def many_rivers():
    """Flights see a tenth of 100, 200, ... 600 fish, and a weir counts the last three years."""
    for name in ("Élan", AWKWARD_NAME, *(f"Creek {number}" for number in range(1, 12))):
        years = pd.DataFrame({"population": name, "year": range(2001, 2007), "variance": 0})
        fish = 100 * (years.year - 2000)
        yield years.assign(quantity="spawner_index", source=AWKWARD_NAME, estimate=fish / 10)
        yield years.assign(quantity="spawners", source="weir", estimate=fish)[3:]


def anchor():
    years = pd.read_csv(real_path("history_series") / "anchor_inputs.csv").assign(
        population="Anchor"
    )
    flights = years.assign(quantity="spawner_index", estimate=years.aerial_count)
    flights["source"] = (years.year < 1989).map({True: "early flights", False: "flights"})
    variance = (years.escapement * years.escapement_cv) ** 2
    weir = years.assign(quantity="spawners", source="weir", estimate=years.escapement)
    aged = years.filter(like="aged_")
    ages = [
        weir.assign(quantity="age_fraction", age=name[-1], estimate=fish / aged.sum(axis=1))
        for name, fish in aged.items()
    ]
    return [flights, weir.assign(variance=variance), *ages]


def lower_columbia():
    years = pd.read_csv(real_path("history_series") / "lower_columbia_chinook.csv", na_values=[-99])
    years["population"] = years.COMMON_POPULATION_NAME + " " + years.RUN_TIMING
    years = years.assign(year=years.BROOD_YEAR, source="NOAA")
    return [
        years.assign(quantity="spawners", estimate=years.NUMBER_OF_SPAWNERS),
        years.assign(quantity="hatchery_fraction", estimate=1 - years.FRACWILD),
    ]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    cases = pd.read_csv(StringIO(REPORTED.strip()), skipinitialspace=True)
    real = [*anchor(), *lower_columbia()] if (SHARED / "real").exists() else []
    folder = write_folder(
        tmp_path_factory.mktemp("history") / "in",
        reported_estimates=pd.concat([cases, *many_rivers(), *real])[cases.columns].dropna(
            subset="estimate"
        ),
        carcass_tallies=TALLIES,
        redd_seasons=REDDS,
        escapement_goals="population,goal,age\nAdults,500,adult\nÉlan,250,all",
    )
    build(folder, db=folder.with_suffix(".duckdb"))
    return Warehouse(folder.with_suffix(".duckdb"))


def rows(built, table, population, by="year"):
    return built.sql(f"from {table} where population = ?", population).set_index(by)


def test_a_steady_river_is_warned_of_and_put_on_one_scale(built):
    history = rows(built, "history", "Steady")
    assert history.estimate.round().tolist() == [4095, 3793, 4147, 1025]
    assert history.changes_scale.tolist() == [False, False, False, True]
    last = rows(built, "calibrated_history", "Steady").loc[2023]
    assert last.estimate == pytest.approx(1025 * (4095 + 3793 + 4147) / 3100, rel=0.001)
    assert (last.basis, last.method) == ("calibrated", "redd_count")


def test_only_changes_of_scale_are_findings(built):
    found = built.sql("from findings where check_name like 'history%' order by population")
    assert found[["population", "year"]].to_numpy().tolist() == [["Fished", 2019], ["Steady", 2023]]
    assert "0.26 times" in found.message[1]


def test_a_river_with_only_adults_or_natural_fish_has_a_history(built):
    adults = rows(built, "history", "Adults").loc[2020]
    assert (adults.estimate, adults.age, adults.moving_average) == (900, "adult", 650)
    assert (adults.hatchery_fraction, adults.meets_goal) == (0.25, True)
    assert rows(built, "calibrated_history", "Adults").natural_spawners[2020] == 675
    wild = rows(built, "history", "Wild").loc[2020]
    assert (wild.origin, wild.outmigrants, wild.outmigrants_origin) == ("natural", 7000, "natural")


def test_explain_tells_of_a_change_of_scale_and_knows_a_river_of_adults(built):
    assert "it is 3,978 spawners" in invoke("explain", "Steady", 2023, "--db", built.path).stdout
    assert "adult spawners: 900" in invoke("explain", "Adults", 2020, "--db", built.path).stdout


def test_outmigrants_say_their_origin_and_smolts_are_natural(published):
    history = published.sql("from history where year = 2011").set_index("population")
    assert history.outmigrants_origin.dropna().to_dict() == {
        "Skykomish": "natural",
        "Snoqualmie": "natural",
        "Stillaguamish": "all",
    }
    broods = published.sql("from brood_table where brood_year = 2011").set_index("population")
    assert broods.smolts["Stillaguamish"] == 231_899
    above = broods.spawners["Skykomish"] * 1005 / 1180
    assert broods.smolts_per_spawner["Skykomish"] == pytest.approx(147_107 / above)


def test_the_published_studies_keep_their_scale(published):
    both = published.sql("""
        select history.estimate, calibrated_history.estimate as calibrated, changes_scale
        from history join calibrated_history using (population, year)
    """)
    assert len(both) == 19
    assert both.calibrated.tolist() == both.estimate.tolist()
    assert not both.changes_scale.any()


def test_the_anchors_later_flights_see_seven_percent_and_the_earlier_get_no_number(built):
    anchor()
    flights = rows(built, "method_scales", "Anchor", "source").loc["flights"]
    assert (flights.first_year, flights.last_year) == (1989, 2008)
    assert round(flights.share_seen, 2) == 0.07
    years = rows(built, "calibrated_history", "Anchor")
    assert years.estimate.isna().tolist() == (years.index < 1989).tolist()


def test_the_anchors_recruits_are_the_agencys_less_the_harvest(built):
    theirs = pd.read_csv(real_path("history_series") / "ref_anchor_years.csv").set_index("year")
    broods = rows(built, "brood_table", "Anchor", "brood_year").query("is_complete")
    assert broods.index.tolist() == list(range(2000, 2017))
    # That file lists recruits a year early: its first are of 1970, though six-year-olds of the
    # first run, in 1977, are of 1971.
    shares = broods.recruits / theirs.recruits.shift()[broods.index]
    assert shares.between(0.7, 1).all()


def test_the_lower_columbia_means_are_noaas(built):
    theirs = pd.read_csv(real_path("history_series") / "ref_nwctrends_geomeans.csv")
    ours = built.sql("from geometric_means where first_year between 1990 and 2010")
    ours["years"] = ours.first_year.astype(str) + "-" + ours.last_year.astype(str)
    short = {" River": " R.", "Fall-run": "FR", "Spring-run": "SpR", "Late fall": "Late fall LFR"}
    short |= {"Lower": "Low.", "Upper": "Up.", "North Fork": "NF", "Tributaries": "Tribs."}
    short |= {" and Chinook R.s": "/Chinook R.", "Mill.*Creeks": "Mill/Abernathy/Germany Cr."}
    for name, abbreviation in short.items():
        ours["population"] = ours.population.str.replace(name, abbreviation, regex=True)
    both = theirs.query("kind == 'raw'").merge(ours, "left", ["population", "years"])
    assert len(both) == 105
    for own, printed in (("spawners", "total_geomean"), ("natural_spawners", "natural_geomean")):
        assert both[own].round().fillna(-1).tolist() == both[printed].fillna(-1).tolist()


def test_a_river_is_found_among_many_and_has_its_series(built, browser, tmp_path):
    options = ["--out", tmp_path / "report.html", "--figures", tmp_path / "figures"]
    invoke("report", "--db", built.path, *options)
    page = open_report(browser, tmp_path / "report.html")
    names = page.locator(".index td:first-child").all_inner_texts()
    assert names.index("Creek 2") < names.index("Creek 10") < names.index("Élan")
    assert AWKWARD_NAME in names
    assert "70 natural-origin adult spawners" in page.inner_text(".index")
    page.get_by_role("link", name="E", exact=True).click()
    page.click("tr:target a")
    assert "Goal of 250 met" in page.inner_text("section:target article")
    page.click("section:target >> text=Years from another scale")
    assert page.locator("section:target details[open] td").nth(-6).inner_text() == "300"

    svg = ElementTree.parse(tmp_path / "figures" / "élan-spawners-on-one-scale.svg").getroot()
    heights = {text.text: float(text.get("y")) - 3.5 for text in svg.findall("{*}text")}
    assert {"weir", "Goal", AWKWARD_NAME} <= heights.keys()
    paths = svg.findall("{*}path")
    goal = next(path.get("d") for path in paths if path.get("stroke-dasharray"))
    hollow = next(path.get("d") for path in paths if path.get("fill") == "#fff")
    drawn = [float(y) for y in re.findall(r"M[\d.]+ ([\d.]+)", goal + hollow)]
    fish = [200 * (heights["0"] - y) / (heights["0"] - heights["200"]) for y in drawn]
    assert fish == pytest.approx([250, 100, 200, 300], abs=1)
