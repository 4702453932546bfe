"""One build: a simulated ocean, and beside it small cases that can be worked by hand."""

import io

import numpy as np
import pandas as pd
import pytest

from harness import build_folder, write_folder
from salmonrun.tags.simulate import OceanDesign, simulate

BY_HAND = {
    "rmis_releases": """
        tag_code_or_release_id,brood_year,hatchery_location_name,hatchery_location_code,rearing_type,study_integrity,first_release_date,first_release_date_year,first_release_date_month,cwt_1st_mark,cwt_1st_mark_count,cwt_2nd_mark,cwt_2nd_mark_count,non_cwt_1st_mark,non_cwt_1st_mark_count,non_cwt_2nd_mark,non_cwt_2nd_mark_count
        220034,2007,Lyons,3F4^^01,H,N,20080501,,,0,1536,5000,201755,5000,274,0,258034
        52888,2007,Sooes,3F1,H,N,2008,,,5000,100,,,0000,300,,
        052889,2006,Sooes,3F1,H,N,,2007,5,5500,100,,,0500,700,9009,200
        !07A,2007,Sooes,3F1,H,N,200806,,,,,,,5000,100,,
        052890,2007,Sooes,3F1,H,D,,,,5000,999,,,,,,
        610411,2007,,,W,N,,,,5000,500,,,,,,
    """,
    "rmis_recoveries": """
        reporting_agency,recovery_id,run_year,recovery_date,fishery,recovery_location_code,detection_method,tag_status,tag_code,catch_sample_id,sample_type,number_cwt_estimated
        A,electronic,2011,20110705,10,1M1^^113,E,1,220034,,1,2.02
        A,visual,2011,201107,10,1M1  113,V,1,220034,,1,2.02
        A,by sample,2011,20110706,10,1M1,V,1,52888,c1,1,
        A,vague,2011,2011,10,1M1,V,1,52888,,1,3
        A,select,2011,20110707,10,1M1,V,1,52888,,5,
        A,inlet,2011,20110708,10,1M1 999,V,1,52888,,1,6
        A,elsewhere,2011,20110708,40,2M,V,1,52888,,1,5
        A,ground 1,2011,20111101,54,3F1 A,V,1,52888,,4,
        A,ground 2,2011,20111101,54,3F1 A,V,1,52888,,4,0
        A,unread,2011,20111101,54,3F1 A,V,4,,,4,
        A,stray,2011,20111101,54,3F9,V,1,52888,,1,7
        A,surveyed,2011,20111101,54,6F,V,1,220034,,4,
        A,blank,2011,20111101,50,3F1 H,V,1,52888,,1,
        A,expanded 1,2012,20121101,54,3F1 A,V,1,610411,,1,9
        A,expanded 2,2012,20121101,54,3F1 A,V,1,610411,,1,9
        A,expanded 3,2012,20121101,54,3F1 A,V,1,610411,,1,9
        A,one blank,2012,20121101,54,3F1 A,V,1,610411,,1,
        A,one lost,2012,20121101,54,3F1 A,V,3,,,1,
    """,
    "rmis_catch_samples": """
        reporting_agency,catch_year,catch_sample_id,sample_type,number_caught,number_sampled,number_recovered_decoded,number_recovered_lost_cwts,number_recovered_no_cwts,number_recovered_not_processed
        A,2011,c1,1,1000,250,8,2,10,5
        B,2011,c1,1,9000,250,8,,,
    """,
    "recovery_areas": """
        fishery,terminal_area,stock,rmis_fishery,rmis_location,starts_on,ends_on
        Troll,,,10,1M1,2011-07-01,2011-07-31
        Inlet,,,,1M1 999,,
        ,Ground,O'Coast,54,3F1,,
        ,Rack,O'Coast,50,3F1,,
        ,Far River,Another,54,3F9,,
        ,Creek,,54,6F,,
    """,
    "terminal_escapements": """
        terminal_area,year,escapement,escapement_variance,carcasses_examined
        Ground,2011,2000,40000,100
        Ground,2012,800,,100
    """,
    "preferred_methods": """
        population,method
        Creek,carcass_petersen
    """,
    "indicator_tag_codes": """
        stock,tag_code
        O'Coast,52888
        Nameless,220034
        Untagged,610411
    """,
    "indicator_tallies": """
        stock,year,age,fishery,terminal_area,expanded_tags,sampling_fraction
        O'Coast,2011,4,Troll,,50,0.5
        O'Coast,2011,4,,Rack,15,1
        O'Coast,2011,2,,Rack,25,1
        Tallied,2011,4,Troll,,100,
        Tallied,2011,5,Troll,,100,
        Tallied,2011,4,,River,400,
        Tallied,2011,5,,River,2000,
        Orphan,2011,4,,River,10,
        Patchy,2011,4,Sport,,100,
        Patchy,2011,4,Seine,,0,
        Patchy,2011,4,,River,300,
    """,
    "stock_hatcheries": """
        stock,hatchery,mark
        O'Coast,sooes,
        O'Coast,3F1,
        Banded,Sooes,otolith
    """,
    "hatchery_releases": """
        stock,brood_year,released,marked
        O'Coast,2007,9,9
        O'Coast,2005,10,5
    """,
    "fisheries": """
        fishery,year,harvest,genetic_sample_size,cwt_sampling_fraction
        Troll,2011,10000,2000,0.9
        Inlet,2011,5000,100,
        Net,2011,5000,100,0.3
        Sport,2011,1000,100,0.5
        Seine,2011,1000,100,0
    """,
    "stock_proportions": """
        fishery,year,stock,proportion
        Troll,2011,O'Coast,0.1
        Inlet,2011,O'Coast,0.1
        Net,2011,O'Coast,0.1
        Troll,2011,Tallied,0.5
        Troll,2011,Untagged,0.1
        Troll,2011,Patchy,0.1
        Sport,2011,Patchy,0.1
        Seine,2011,Patchy,0.1
    """,
    "aged_samples": """
        fishery,year,stock,age,marked,unmarked
        Troll,2011,O'Coast,4,5,45
        Net,2011,O'Coast,4,1,9
        Troll,2011,Tallied,4,0,400
        Troll,2011,Tallied,5,0,400
        Troll,2011,Untagged,4,0,1
        Troll,2011,Patchy,4,0,10
        Sport,2011,Patchy,4,0,10
        Seine,2011,Patchy,4,0,10
    """,
    "terminal_age_samples": """
        stock,year,stream,age,count,stream_weight
        Tallied,2011,Big,4,450,3
        Tallied,2011,Big,5,50,
        Tallied,2011,Small,4,250,1
        Tallied,2011,Small,5,250,1
    """,
    "carcass_recoveries": """
        population,year,tag_id,surveyed_on
        Creek,2011,T1,2011-11-08
    """,
    "carcasses": """
        population,year,surveyed_on,count,is_ad_clipped,cwt_code,cwt_status,tag_id
        Creek,2011,2011-11-01,1,false,,,T1
        Creek,2011,2011-11-01,1,false,,,T2
        Creek,2011,2011-11-01,1,false,,,T3
        Creek,2011,2011-11-08,180,false,,
        Creek,2011,2011-11-01,6,true,52888,
        Creek,2011,2011-11-01,2,true,052889,
        Creek,2011,2011-11-01,1,true,610411,
        Creek,2011,2011-11-01,1,true,999999,
        Creek,2011,2011-11-01,2,true,,unreadable
        Creek,2011,2011-11-01,3,true,,no_tag
        Creek,2011,2011-11-01,2,true,,no_snout
        Creek,2012,2012-11-01,1,true,999999,
    """,
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    tables = simulate(OceanDesign(), np.random.default_rng(1))
    for name, text in BY_HAND.items():
        rows = pd.read_csv(io.StringIO(text), dtype=str, skipinitialspace=True).dropna(how="all")
        tables[name] = pd.concat([tables.get(name, rows[:0]).astype("string"), rows])
    folder = write_folder(tmp_path_factory.mktemp("tags") / "folder", **tables)
    models = ["tag_totals_add_up", "int_tags_result_findings", "int_input_findings"]
    models += ["hatchery_mark_rates", "terminal_run_comparisons", "estimates_are_sound"]
    return build_folder(folder, [f"+{model}" for model in models])


def runs_of(built, population):
    return built.sql(
        "select * from estimates where population = ? and is_preferred", population
    ).set_index(["origin", "age"])


def test_the_simulated_run_is_found_from_genotypes_and_rmis_files(built):
    truth = built.sql("select * from raw.simulated_truth").set_index(["origin", "age"])["value"]
    runs = runs_of(built, "Simulated River").loc[truth.index]
    assert set(runs.method) == {"driver_stock_shared_ratio"}
    assert ((runs.estimate - truth).abs() < 3 * runs.se).all()
    whole = runs.loc["all", "all"]
    assert whole.lower_95 < truth["all", "all"] < whole.upper_95
    assert whole.cv < 0.16
    assert pd.isna(whole.caution)


def test_the_simulated_indicator_passes_the_diagnostic(built):
    [row] = built.sql("from age_diagnostics where population = 'Simulated River'").itertuples()
    assert row.p_value > 0.01


def test_multipliers_and_partial_dates(built):
    releases = built.sql("select * from tag_releases").set_index("release_id")
    assert releases.production_multiplier["220034"] == pytest.approx(2.27063, abs=1e-5)
    assert releases.clipped_production_multiplier["220034"] == pytest.approx(2.28792, abs=1e-5)
    dates = releases.first_release_date[["220034", "052888", "052889", "!07A"]]
    assert list(dates) == ["2008-05-01", "2008", "2007-05", "2008-06"]


def test_mark_rates_count_untagged_groups_and_no_destroyed_ones(built):
    hatchery = built.sql("from hatchery_mark_rates where hatchery = 'Sooes' order by brood_year")
    assert list(hatchery.clip_rate) == [100 / 800, 200 / 500]
    assert list(hatchery.unrepresented) == [0, 100]
    stocks = built.sql("from stock_mark_rates").set_index(["population", "brood_year"]).mark_rate
    assert stocks["O'Coast"].to_dict() == {2005: 0.5, 2006: 100 / 800, 2007: 200 / 500}
    assert stocks["Banded"].to_dict() == {2006: 0.8, 2007: 0}


@pytest.fixture(scope="module")
def recoveries(built):
    return built.sql("from tag_recoveries where reporting_agency = 'A'").set_index("recovery_id")


def test_expansions(built, recoveries):
    [[escapement]] = built.sql(
        """
        select estimate from estimates
        where population = 'Creek' and year = 2011 and method = 'carcass_petersen'
            and quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all'
        """
    ).values
    expected = {
        "by sample": 1000 / 250 * 10 / 8 * 25 / 20,
        "select": 0,
        "ground 1": 2000 / 100 * 3 / 2,
        "ground 2": 2000 / 100 * 3 / 2,
        "one blank": 800 / 100 * 5 / 4,
        "surveyed": escapement / 200 * 17 / 15 * 12 / 10,
    }
    assert recoveries.expansion[list(expected)].to_dict() == pytest.approx(expected)
    assert recoveries.expansion[["unread", "blank"]].isna().all()
    assert recoveries.hatchery_fish["electronic"] == pytest.approx(4.587, abs=5e-4)
    assert recoveries.hatchery_fish["visual"] == pytest.approx(2.02 * 2.28792, abs=5e-4)


def test_recoveries_go_to_the_most_specific_rule(recoveries):
    assert recoveries.fishery.dropna().to_dict() == {
        **dict.fromkeys(["electronic", "visual", "by sample", "select"], "Troll"),
        "inlet": "Inlet",
    }


def test_recoveries_and_tallies_meet_in_one_run(built):
    # Troll's recoveries replace its tally, Rack's tally replaces a recovery without an expansion,
    # the stray is left out, and so are Inlet (no aged fish) and Net (no tag sampling).
    runs = runs_of(built, "O'Coast")
    run = (60 + 15) / 6.25 * 10_000 * 0.1
    assert runs.estimate["all", "all"] == pytest.approx(run)
    assert runs.estimate["hatchery", "4"] == pytest.approx(run * 0.1 / 0.4)
    for words in ("lacks age 2", "25% of the", "Inlet fishery is left out", "Net fishery is left"):
        assert words in runs.caution["all", "all"]
    errors = built.sql(
        "select se_from_escapement from indicator_tags where terminal_area = 'Ground'"
    )
    assert errors.values.tolist() == [[pytest.approx(60 * 0.1)]]


def test_a_fishery_not_searched_for_the_stocks_tags_adds_no_catch(built):
    # Only other stocks have records in Troll, and none of Seine's catch was examined.
    whole = runs_of(built, "Patchy").loc["all", "all"]
    assert whole.estimate == pytest.approx(300 / 100 * 1000 * 0.1)
    assert "Troll fishery is left out" in whole.caution
    assert "Seine fishery is left out" in whole.caution


@pytest.mark.parametrize("population", ["Orphan", "Untagged"])
def test_a_stock_with_half_of_its_data_gets_a_reason(built, population):
    runs = runs_of(built, population)
    assert pd.isna(runs.estimate["all", "all"])
    assert runs.caution["all", "all"]


def test_weighted_streams_reach_the_diagnostic(built):
    [row] = built.sql("from age_diagnostics where population = 'Tallied'").itertuples()
    assert row.projected_fraction == pytest.approx(0.05 / 1.05)  # odds of 1/5 × 1 ÷ 4


def test_hatchery_contributions(built):
    rows = built.sql("from hatchery_contributions where year = 2011")
    rows = rows.set_index(["hatchery", "brood_year", "tag_code"]).sort_index()
    expansion = 17 / 15 * 12 / 9  # the code without a release counts as not read
    assert rows.carcasses["Sooes", "2007", "052888"] == pytest.approx(6 * 4 * expansion)
    assert rows.carcasses["all", "2006", "all"] == pytest.approx(2 * 10 * expansion)
    assert rows.carcasses["unknown", "2007", "610411"] == 0
    whole = rows.loc["all", "all", "all"]
    assert whole.fraction == pytest.approx(44 * expansion / 200)
    assert whole.lower_95 < whole.spawners < whole.upper_95
    assert "no clipped tag represents" in whole.caution
    [[caution]] = built.sql(
        """select caution from estimates where population = 'Creek' and year = 2011
        and quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all'
        and is_preferred"""
    ).values
    assert caution in whole.caution
    [later] = built.sql("from hatchery_contributions where year = 2012").itertuples()
    assert "has a release" in later.caution


@pytest.mark.parametrize(
    ("check_name", "words"),
    [
        ("recovery_unexpanded", "Rack"),
        ("expansion_supplied", "catch/sample"),
        ("expansion_supplied", "escapement over carcasses"),
        ("tag_tallies_disagree", "6.25"),
        ("tag_tallies_preferred", "Rack"),
        ("terminal_tags_from_both", "same name"),
        ("indicator_without_proportions", "no terminal run"),
        ("indicator_ages_differ", "50%"),
    ],
)
def test_result_findings(built, check_name, words):
    found = built.sql("from intermediate.int_tags_result_findings where check_name = ?", check_name)
    assert found.message.str.contains(words).any()
