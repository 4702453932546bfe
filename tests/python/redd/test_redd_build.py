"""One build holds every case, each as a population of its own."""

from io import StringIO

import numpy as np
import pandas as pd
import pytest

from harness import SHARED, build_folder, check_folder, real_path, write_folder
from salmonrun.redd.simulate import ReddDesign, simulate

SIMULATED = ReddDesign(share_below_trap=0.2, spawners_per_redd_se=0.05, redd_life_se_days=0.5)

CASES = {
    "redds": """
        population,year,reach,surveyed_on,redd_id,count
        Mixed,2020,Creek,2020-10-01,1
        Mixed,2020,Creek,2020-10-01,1
        Mixed,2020,Creek,2020-10-08,1
        Mixed,2020,Creek,2020-10-01,2
        Mixed,2020,,2021-01-08,2
        Mixed,2020,Estuary,2020-10-01,1
        Mixed,2020,Estuary,2020-10-08,,3
        Mixed,2020,Lake,2020-10-08,,50
        Empty,2020,,2020-10-08,,0
        Unplaced,2020,,2020-10-08,,100
    """,
    "aerial_redd_counts": """
        population,year,reach,surveyed_on,visible_redds
        Mixed,2020,Canyon,2020-09-01,0
        Mixed,2020,Canyon,2020-09-11,8
        Mixed,2020,Canyon,2020-09-21,6
        Mixed,2020,Canyon,2020-10-01,0
        Mixed,2020,Creek,2020-10-01,99
        Chosen,2002,Canyon,2002-10-01,40
    """,
    "barrier_counts": """
        population,year,reach,passed_on,fish_passed
        Mixed,2020,Lake,2020-09-01,15
        Mixed,2020,Lake,,5
        Stated,2020,Lake,,50
        Stated,2021,Lake,,50
    """,
    "reaches": """
        population,reach,is_above_trap
        Mixed,Creek,true
        Mixed,Lake,true
        Mixed,Estuary,false
        Unplaced,Estuary,false
    """,
    "redd_seasons": """
        population,year,redds,redds_above_trap,spawners,spawners_per_redd,redd_life_days,is_used_in_calibration
        Mixed,2020,77,70,,2,10
        Unplaced,2020,100,60
        Chosen,2001,,,100
        Stated,2020,100,60
        Calibrated,2000,,,150
        Calibrated,2001,,,100
        Calibrated,2002,,,200
        Calibrated,2003,,,300
        Calibrated,2004,,,100,,,false
        Calibrated,2005,,,250
        Weir,2001,,,100
        Weir,2002,,,100
    """,
    "gmr_tallies": """
        population,year,marks,juveniles,recaptures,source
        Calibrated,2001,20,100,19,COLONY
        Calibrated,2001,20,100,5,FRANz
        Calibrated,2002,41,100,19,input
        Calibrated,2003,59,100,19,input
        Calibrated,2004,90,100,19,input
        Calibrated,2005,90,100,0,input
        Chosen,2001,20,100,19,COLONY
        Chosen,2001,20,100,9,FRANz
    """,
    "preferred_methods": """
        population,source
        ,COLONY
        Chosen,FRANz
    """,
    "reported_estimates": """
        population,year,quantity,source,estimate
        Weir,2001,spawners,weir,180
    """,
}


def battle_tables():
    sightings = pd.read_csv(real_path("redds_battle") / "battle_redd.csv")
    redds = sightings[["redd_id", "reach"]].assign(surveyed_on=sightings["date"])
    return {"redds": redds.assign(population="Battle", year=sightings["date"].str[:4])}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    cases = {
        name: pd.read_csv(StringIO(text.strip()), dtype=str, skipinitialspace=True)
        for name, text in CASES.items()
    }
    sets = [cases, simulate(SIMULATED, np.random.default_rng(1))]
    if (SHARED / "real").exists():
        sets.append(battle_tables())
    tables = {
        name: pd.concat(tables[name].astype(object) for tables in sets if name in tables)
        for name in CASES
    }
    folder = write_folder(tmp_path_factory.mktemp("redd") / "in", **tables)
    return build_folder(folder, select=["+path:models/redd", "+path:models/calibration"])


def rows(built, table, population):
    return built.sql(f"from {table} where population = ? order by all", population)


def estimates(built, population):
    both = "from intermediate.int_redd_estimates union from intermediate.int_calibration_estimates"
    found = rows(built, f"({both})", population)
    return found.set_index(["year", "quantity", "method"])


def test_each_reach_counts_once_and_each_redd_once(built):
    reaches = rows(built, "redd_reach_counts", "Mixed").set_index("reach")
    assert reaches["spawners"].to_dict() == {"Canyon": 28, "Creek": 4, "Estuary": 8, "Lake": 20}
    assert reaches["basis"].tolist() == ["aerial", "ground", "ground", "barrier"]


def test_the_share_above_the_trap_counts_fish_and_its_variance_counts_redds(built):
    share = rows(built, "intermediate.int_redd_share_above_trap", "Mixed").squeeze()
    assert (share["share_above_trap"], share["redds"]) == pytest.approx((52 / 60, 20))
    assert share["share_variance"] == pytest.approx(52 / 60 * 8 / 60 / 20)


def test_stated_redds_are_expanded_and_fish_passed_are_added(built):
    found = estimates(built, "Stated")
    assert found["estimate"].tolist() == pytest.approx([300, 200, 50])
    assert "only fish passed" in found["caution"].iloc[2]


def test_a_survey_that_found_nothing_is_zero(built):
    assert estimates(built, "Empty")["estimate"].tolist() == [0]


def test_years_with_only_redds_are_calibrated_without_the_excluded_year(built):
    found = estimates(built, "Calibrated").drop("redd_count", level="method")
    ratio = (20 + 41 + 59) * 201 / 20 / 600
    assert found.loc[(2000, "spawners", "redd_ratio"), "estimate"] == pytest.approx(150 * ratio)
    line = np.polyfit([100, 200, 300], np.array([20, 41, 59]) * 201 / 20, 1)
    regression = found.loc[(2000, "spawners", "redd_regression")]
    assert regression["estimate"] == pytest.approx(np.polyval(line, 150))
    assert regression["lower_95"] < regression["estimate"] < regression["upper_95"]
    assert set(found.index.get_level_values("year")) == {2000, 2005}
    fits = rows(built, "redd_calibration", "Calibrated")
    assert set(fits[["years_used", "years", "is_applied"]].itertuples(index=False)) == {
        ("all", 4, False),
        ("included", 3, True),
    }


def test_the_calibration_takes_the_pedigree_that_the_user_prefers(built):
    assert rows(built, "redd_calibration_years", "Chosen")["source"].tolist() == ["FRANz"]
    found = estimates(built, "Chosen").loc[(2002, "spawners", "redd_ratio")]
    assert found["estimate"] == pytest.approx(20 * 201 / 10 / 100 * 40 * 2.5)


def test_a_calibrated_year_keeps_the_cautions_of_its_counts(built):
    found = estimates(built, "Chosen").loc[(2002, "spawners", "redd_ratio")]
    assert "Flights began late" in found["caution"]


def test_a_stated_share_holds_where_no_surveyed_reach_is_placed(built):
    assert rows(built, "redd_summary", "Unplaced")["share_above_trap"].tolist() == [0.6]


def test_doubtful_records_are_reported(built):
    found = built.sql(
        """select population, check_name, value from (
            from intermediate.int_redd_input_findings
            union all from intermediate.int_redd_result_findings
            union all from intermediate.int_calibration_findings
        ) where population != 'Battle' order by all"""
    )
    assert list(found.itertuples(index=False, name=None)) == [
        ("Mixed", "reach_counted_twice", "Creek"),
        ("Mixed", "reach_counted_twice", "Lake"),
        ("Mixed", "reach_not_placed", "Canyon"),
        ("Mixed", "redd_in_several_reaches", "1"),
        ("Mixed", "redd_listed_twice_in_a_day", "1"),
        ("Mixed", "redd_total_disagrees", "70.0"),
        ("Mixed", "redd_total_disagrees", "77.0"),
        ("Mixed", "undated_barrier_count", "5"),
        ("Weir", "calibration_not_applied", "gmr_binomial"),
    ]


def test_a_simulated_season_is_recovered(built):
    found = estimates(built, SIMULATED.population)
    truth = simulate(SIMULATED, np.random.default_rng(1))["simulated_truth"]["value"].to_numpy()
    assert found["estimate"].to_numpy() == pytest.approx(truth, rel=0.05)
    assert ((found["lower_95"] < truth) & (truth < found["upper_95"])).all()


def test_all_24_battle_creek_counts_match(built):
    printed = pd.read_csv(real_path("redds_battle") / "battle_redd_summary.csv")
    assert len(printed) == 24
    found = rows(built, "redd_summary", "Battle")
    assert found[["year", "redds"]].to_numpy().tolist() == printed.iloc[:, :2].to_numpy().tolist()


def test_the_stillaguamish_calibrations(published):
    fits = rows(published, "redd_calibration", "Stillaguamish").dropna(subset="r_squared")
    assert fits["r_squared"].tolist() == pytest.approx([0.090, 0.754, 0.578, 0.674], abs=0.0005)


def test_the_skykomish_share_above_the_trap(published):
    share = rows(published, "intermediate.int_redd_share_above_trap", "Skykomish").squeeze()
    assert (share["share_above_trap"], share["redds"]) == (1005 / 1180, 361)


def test_impossible_records_are_errors_that_name_their_rows(tmp_path):
    folder = write_folder(
        tmp_path / "in",
        redds="""
            population,year,reach,surveyed_on,redd_id,count
            A,2020,Creek,2020-10-01,1,2
            A,2020,River,2019-10-01,1,
            A,2020,,2020-10-01,1,
        """,
        aerial_redd_counts="population,year,reach,surveyed_on,visible_redds\nA,2020,X,2021-10-01,1",
        barrier_counts="population,year,reach,passed_on,fish_passed\nA,2020,Y,2002-10-01,1",
        redd_seasons="""
            population,year,redds,redds_above_trap,spawners_above_trap,spawners_per_redd_se
            A,2018,5,6,,
            A,2019,5,,6,3
        """,
    )
    errors = check_folder(folder).query("severity == 'error'")
    assert set(errors[["check_name", "table_name", "line"]].itertuples(index=False)) == {
        ("counted_redd_has_id", "redds", 2),
        ("date_outside_spawning_year", "redds", 3),
        ("redd_reach_unclear", "redds", 4),
        ("date_outside_spawning_year", "aerial_redd_counts", 2),
        ("date_outside_spawning_year", "barrier_counts", 2),
        ("more_above_trap_than_in_all", "redd_seasons", 2),
        ("more_above_trap_than_in_all", "redd_seasons", 3),
        ("error_exceeds_factor", "redd_seasons", 3),
    }
