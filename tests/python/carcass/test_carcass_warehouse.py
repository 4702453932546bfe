"""One build of many rivers, from rows of fish to estimates."""

import numpy as np
import pandas as pd
import pytest

from harness import SHARED, build_folder, real_path, write_folder
from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.open_model.season import estimate_open
from salmonrun.carcass.open_model.tags import easy_tags_p_value
from salmonrun.carcass.simulate import CarcassDesign, draw_fish, draw_histories, simulate
from salmonrun.carcass.simulate_counts import class_counts, tag_loss
from salmonrun.carcass.simulate_river import draw_sightings
from salmonrun.carcass.weekly import WeeklySurvey
from salmonrun.cli.import_escapemr import import_escapemr
from salmonrun.cli.import_jolly_seber import import_jolly_seber
from salmonrun.inputs.writing import add_to_folder
from salmonrun.report.carcass_charts import recovery_by_length
from salmonrun.report.marts import Marts
from salmonrun.warehouse.file import open_warehouse

SIMULATED = CarcassDesign(spawners=12_000, weeks=16, missed_week=5, chop_rate=0.5)
SMUDGED = CarcassDesign(population="Smudged", spawners=12_000, unreadable_rate=0.3)
SELECTIVE = CarcassDesign(population="Selective", size_effect=0.5)
DOUBLED = CarcassDesign(
    population="Doubled", tag_loss_rate=0.15, double_tag_share=0.4, subsampled_weeks=(6, 7)
)
HANDLED = CarcassDesign(population="Handled", chop_rate=0, handling_effect=1.5)
ESCAPEMR = {"AR_2021": 11103, "FR_2021": 9592, "SRwinter_2021": 6050, "Butte_2022": 1830}

# Tag A is seen three times, and B in its own week. X is unknown, and C is seen after its chop.
TABLES = {
    "carcasses": """
        population,year,surveyed_on,tag_id,count,reach,sex,fork_length_mm,condition,spawn_status,is_ad_clipped,scale_age
        O'Hand,2020,2020-12-22,A,,Upper,F,700,F1,1,false,3
        O'Hand,2020,2020-12-22,B,,Upper,F,800,F1,3,false,4
        O'Hand,2020,2020-12-22,C,,Upper,F,750,D2,2,false,4
        O'Hand,2020,2020-12-29,D,,Lower,M,600,F1,,false,2
        O'Hand,2020,2020-12-29,E,,Lower,M,900,D2,,false,4
        O'Hand,2020,2020-12-29,F,,Lower,F,590,D2,3,false,2
        O'Hand,2020,2020-12-29,,2,Upper,F,750,F1,1,true,3
        O'Hand,2020,2021-01-12,,12,Upper,M,999,N,,true,5
        O'Hand,2021,2021-10-05,A,,Lower,,,,,,
        O'Hand,2021,2021-10-12,,4,Lower,,,,,,
        One fish,2020,2020-10-06,A,,,,,,,,
        No fish,2020,2020-10-06,,0,,,,,,,
        No cut-off,2020,2020-10-06,A,,,F,700,,1,true,
        No cut-off,2020,2020-10-13,,3,,M,500,,,false,
    """,
    "carcass_recoveries": """
        population,year,tag_id,surveyed_on,is_chopped
        O'Hand,2020,A,2020-12-29,false
        O'Hand,2020,A,2020-12-30,false
        O'Hand,2020,A,2021-01-12,
        O'Hand,2020,B,2020-12-23,
        O'Hand,2020,C,2020-12-29,
        O'Hand,2020,C,2021-01-12,
        O'Hand,2020,unreadable,2021-01-12,
        O'Hand,2020,X,2021-01-12,
        O'Hand,2021,A,2021-10-12,
        No cut-off,2020,A,2020-10-06,
    """,
    "carcass_tallies": """
        population,year,tagged,captured,recovered
        O'Hand,2020,1,2,1
        Klamath copy,2011,736,2403,300
        Zeros,2020,0,0,0
        Selective,2023,1000,2000,520
    """,
    "carcass_seasons": """
        population,year,jack_max_length_mm,hatchery_clip_rate,eggs_per_female,examined_for_clips,expanded_hatchery_carcasses
        O'Hand,2020,600,0.5,1000,,
        Seasons alone,2020,,,,,
        Coded,2020,,0.5,,,
        Codes lost,2020,,,,100,36
    """,
    "rmis_releases": """
        tag_code_or_release_id,release_agency,species,brood_year,cwt_1st_mark,cwt_1st_mark_count,non_cwt_1st_mark,non_cwt_1st_mark_count
        060101,CDFW,1,2017,5000,25000,0000,75000
    """,
    "reaches": "population,reach,length_km\nO'Hand,Upper,2\nO'Hand,Lower,0.5",
    "unsurveyed_reaches": "population,year,reach\nO'Hand,2021,Upper",
    "basin_totals": """
        population,year,basin,total,age
        Klamath copy,2011,Basin,50000,
        Klamath copy,2011,Basin,40000,adult
    """,
}

CODED = """
    population,year,surveyed_on,count,condition,is_ad_clipped,cwt_code,cwt_status
    Coded,2020,2020-10-06,90,fresh,false,,
    Coded,2020,2020-10-06,6,fresh,true,060101,
    Coded,2020,2020-10-06,1,decayed,true,,unreadable
    Coded,2020,2020-10-06,1,decayed,true,,no_tag
    Coded,2020,2020-10-06,2,decayed,true,,
    Coded,2020,2020-10-06,5,rotten,true,060101,
    Codes lost,2020,2020-10-06,90,fresh,false,,
    Codes lost,2020,2020-10-06,10,fresh,true,,
"""


def trinity_ages():
    return pd.read_csv(real_path("scale_ages") / "trinity_read_ages_and_published.csv")


def drawn_counts(design):
    rng = np.random.default_rng(1)
    fish = draw_fish(design, rng)
    sightings = draw_sightings(design, fish, rng)
    return class_counts(design, fish, sightings), tag_loss(sightings)


def add_summaries(folder):
    """One selective season by jacks and adults, as weekly tallies and as Jolly-Seber statistics."""
    rng = np.random.default_rng(1)
    fish = draw_fish(SELECTIVE, rng)
    histories, weeks = draw_histories(SELECTIVE, fish, rng), SELECTIVE.surveyed_weeks
    counts, cells = [], []
    for size_class, is_in in {"jack": fish.age == 2, "adult": fish.age > 2}.items():
        survey = WeeklySurvey.from_histories(weeks, histories[is_in])
        tags = {"tagged": survey.tagged, "released": survey.released}
        again = {
            "resighted": survey.resighted.sum(axis=0),
            "seen_later": survey.resighted.sum(axis=1),
        }
        table = pd.DataFrame({"week": weeks, "captured": survey.captured} | tags | again, dtype=int)
        counts.append(table.assign(size_class=size_class, handled=table.captured + table.resighted))
        tagged, found = np.nonzero(survey.recovered)
        pairs = {"tag_week": weeks[tagged], "recovery_week": weeks[found]}
        table = pd.DataFrame(pairs | {"recovered": survey.recovered[tagged, found]}, dtype=int)
        cells.append(table.assign(size_class=size_class))
    counts, cells = pd.concat(counts, ignore_index=True), pd.concat(cells, ignore_index=True)
    tallies = counts[["week", "size_class", "captured", "tagged"]]
    unsplit = cells.groupby(["tag_week", "recovery_week"], as_index=False).recovered.sum()
    for population, tables in {
        "Tallied": {"carcass_weekly_tallies": tallies, "carcass_weekly_recoveries": cells},
        "Half split": {"carcass_weekly_tallies": tallies, "carcass_weekly_recoveries": unsplit},
        "Summarised": {"carcass_jolly_seber": counts.drop(columns=["captured", "tagged"])},
    }.items():
        season = {"population": population, "year": 2024}
        add_to_folder(folder, {name: table.assign(**season) for name, table in tables.items()})


def add_real_data(folder):
    import_jolly_seber(real_path("jolly_seber") / "lewis_summary_statistics.csv", folder, "Lewis")
    for season in ESCAPEMR:
        import_escapemr(sorted(real_path("carcass_histories").glob(f"{season}_*")), folder)
    read = pd.wide_to_long(trinity_ages(), "read_age", "sector", "age").reset_index()
    known = pd.read_csv(real_path("scale_ages") / "validation_matrices.csv")
    known = pd.wide_to_long(known[known.basin == "Trinity"], "known", "read_age", "known_age")
    matrix = np.loadtxt(real_path("stratified_tags") / "Conne1992.csv", delimiter=",", dtype=int)
    rows, columns = np.nonzero(matrix[:-1, :-1])
    tagged = matrix[:-1].sum(axis=1)
    tables = {
        "scale_ages": {"population": read.sector, "age": read.age, "count": read.read_age},
        "scale_validations": known.known.rename("count").reset_index(),
        "carcass_weekly_tallies": {
            "population": "Conne",
            "week": range(1, 7),
            "tagged": tagged,
            "captured": tagged + matrix[-1, :-1],
        },
        "carcass_weekly_recoveries": {
            "population": "Conne",
            "tag_week": rows + 1,
            "recovery_week": columns + 1,
            "recovered": matrix[rows, columns],
        },
    }
    add_to_folder(folder, {name: pd.DataFrame(it).assign(year=2025) for name, it in tables.items()})


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = write_folder(tmp_path_factory.mktemp("carcass") / "rivers", **TABLES)
    write_folder(folder / "carcasses", coded=CODED)
    for design in SIMULATED, SMUDGED, SELECTIVE, DOUBLED, HANDLED:
        add_to_folder(folder, simulate(design, np.random.default_rng(1)))
    add_summaries(folder)
    if (SHARED / "real").exists():
        add_real_data(folder)
    return build_folder(folder)


def rows(warehouse, table, population="O'Hand", year=2020):
    return warehouse.sql(f"from {table} where population = ? and year = ?", population, year)


def estimates(warehouse, population="O'Hand", year=2020):
    found = rows(warehouse, "estimates", population, year)
    return found.set_index(["quantity", "method", "origin", "sex", "age"]).sort_index()


def total(warehouse, method, population="O'Hand", year=2020):
    return estimates(warehouse, population, year).loc["spawners", method, "all", "all", "all"]


def test_rows_of_fish_win_and_each_tag_is_one_recovery(warehouse):
    counts = rows(warehouse, "carcass_counts").iloc[0]
    assert (counts.tagged, counts.captured, counts.recovered, counts.examined) == (6, 20, 5, 19)
    assert total(warehouse, "carcass_petersen").estimate == pytest.approx(7 * 21 / 6 - 1)
    assert total(warehouse, "carcass_petersen_examined").estimate == pytest.approx(7 * 20 / 6 - 1)


def test_weeks_run_past_new_year_and_show_the_missed_one(warehouse):
    weeks = rows(warehouse, "carcass_weeks").set_index("week")
    assert weeks.is_surveyed.to_dict() == {52: True, 53: True, 54: False, 55: True}
    counts = weeks[weeks.is_surveyed][["captured", "tagged", "recovered", "resighted", "released"]]
    assert counts.to_numpy().tolist() == [[3, 3, 1, 0, 2], [5, 3, 2, 2, 4], [12, 0, 2, 3, 0]]
    assert weeks.prespawn_mortality.dropna().to_dict() == {52: 0.5, 53: 0}


def test_the_matrix_has_first_recoveries_and_histories(warehouse):
    cells = rows(warehouse, "carcass_recovery_matrix").astype({"tag_week": float}).fillna(0)
    assert cells[["tag_week", "recovery_week", "recovered", "resighted"]].to_numpy().tolist() == [
        [52, 52, 1, 0],
        [52, 53, 2, 2],
        [53, 55, 0, 1],
        [0, 55, 2, 2],
    ]


def test_density_counts_every_condition_and_lengths_leave_out_the_rotten(warehouse):
    density = rows(warehouse, "carcass_density").set_index("reach")
    assert density.carcasses_per_km.to_dict() == {"Lower": 6, "Upper": 8.5}
    lengths = rows(warehouse, "carcass_lengths").set_index(["size_class", "sex"])
    assert lengths.mean_length_mm.to_dict() == {
        ("adult", "female"): 750,
        ("adult", "male"): 900,
        ("jack", "all"): 595,
    }
    assert lengths.sd_length_mm.iloc[0] == pytest.approx(np.std([700, 800, 750, 750, 750], ddof=1))


def test_shares_and_eggs_follow_the_report(warehouse):
    found = estimates(warehouse).estimate
    assert found["age_fraction", "length_cutoff", "all", "all", "jack"] == 2 / 8
    assert found["female_fraction", "carcass_sample", "all", "all", "adult"] == pytest.approx(5 / 6)
    assert found["prespawn_mortality"].item() == 1 / 5
    assert found["hatchery_fraction"].item() == 2 / 8 / 0.5
    females = 23.5 * 6 / 8 * 5 / 6
    assert found["partly_spawned_females", "carcass_petersen"].item() == pytest.approx(females / 5)
    assert found["eggs", "carcass_petersen"].item() == pytest.approx(1000 * females * 3.5 / 5)
    assert rows(warehouse, "carcass_samples").females_per_male.item() == 5


def test_tags_expand_for_lost_snouts_and_are_preferred_to_the_clip_rate(warehouse):
    shares = rows(warehouse, "estimates", "Coded").query("quantity == 'hatchery_fraction'")
    assert shares.set_index("method").estimate.to_dict() == pytest.approx(
        {"cwt_expansion": 6 * (10 / 8) * (7 / 6) * 4 / 100, "clip_rate": 10 / 100 / 0.5}
    )
    assert shares[shares.is_preferred].method.item() == "cwt_expansion"


def test_a_stated_expansion_serves_rows_of_fish_without_codes(warehouse):
    shares = estimates(warehouse, "Codes lost").estimate
    assert shares["hatchery_fraction", "cwt_expansion"].item() == pytest.approx(0.36)


def test_an_unsurveyed_reach_takes_its_share_of_other_years(warehouse):
    filled = total(warehouse, "carcass_petersen", year=2021)
    assert filled.estimate == pytest.approx(5 + 23.5 * 17 / 20)
    assert "unsurveyed reach Upper" in filled.caution


def test_a_changed_count_moves_the_estimate_and_the_basin_share(warehouse):
    changed = total(warehouse, "carcass_petersen", "Klamath copy", 2011)
    assert changed.estimate == pytest.approx(737 * 2404 / 301 - 1)
    shares = rows(warehouse, "basin_shares", "Klamath copy", 2011).set_index("age")
    assert shares.share["all"] == pytest.approx((737 * 1968 / 301 - 1) / 50000)
    assert "no estimate" in shares.caution["adult"]


@pytest.mark.parametrize("population", ["One fish", "No fish", "Zeros"])
def test_too_little_data_gives_a_reason(warehouse, population):
    found = estimates(warehouse, population)
    assert found.estimate.isna().tolist() == [True, True]
    assert found.caution.str.contains("no estimate").all()


def test_notes_say_what_is_missing(warehouse):
    notes = rows(warehouse, "findings", "No cut-off").check_name
    assert {"no_jack_cutoff", "no_hatchery_share"} <= set(notes)
    assert "missed_survey_week" in set(rows(warehouse, "findings").check_name)
    females = estimates(warehouse, "No cut-off").loc[
        "spawners", "carcass_petersen", "all", "female"
    ]
    assert females.estimate.to_dict() == {"all": 1}


def test_recovery_that_favours_large_fish_is_flagged(warehouse):
    found = warehouse.sql("from findings where check_name = 'recovery_depends_on_length'")
    messages = found.set_index("population").message
    assert "mm longer" in messages["Selective"]
    assert SIMULATED.population not in messages


def test_sql_tallies_give_the_fit_of_the_histories_themselves(warehouse):
    rng = np.random.default_rng(1)
    histories = draw_histories(SIMULATED, draw_fish(SIMULATED, rng), rng)
    survey = WeeklySurvey.from_histories(SIMULATED.surveyed_weeks, histories)
    built = total(warehouse, "carcass_cjs", SIMULATED.population, SIMULATED.year)
    assert built.estimate == pytest.approx(fit_cjs(survey, 100, rng).estimate.estimate)
    counts = rows(warehouse, "carcass_counts", SIMULATED.population, SIMULATED.year)
    assert counts.recovered.item() == survey.recovered.sum()


@pytest.mark.parametrize("design", [SIMULATED, SMUDGED], ids=["missed week", "unreadable tags"])
def test_preferred_estimates_recover_the_truth(warehouse, design):
    found = warehouse.sql(
        "from raw.simulated_truth natural join (from estimates where is_preferred) "
        "where population = ?",
        design.population,
    )
    assert len(found) == 14
    assert set(found.method) == {"carcass_open", "carcass_sample"}
    assert ((found.estimate - found.value).abs() < 3 * found.se).all()


@pytest.mark.parametrize(("season", "expected"), ESCAPEMR.items())
def test_cjs_matches_escapemr(warehouse, season, expected):
    real_path("carcass_histories")
    population, year = season.split("_")
    found = total(warehouse, "carcass_cjs", population, int(year))
    assert found.estimate == pytest.approx(expected, rel=0.002)
    if limits := {"AR": (10289, 12220), "FR": (9163, 10032)}.get(population):
        assert (found.lower_95, found.upper_95) == pytest.approx(limits, rel=0.025)


def test_weekly_tallies_give_the_spas_estimate(warehouse):
    real_path("stratified_tags")
    found = total(warehouse, "carcass_stratified", "Conne", 2025)
    assert (found.estimate, found.se) == pytest.approx((71127, 2246), abs=1)
    assert round(total(warehouse, "carcass_petersen_examined", "Conne", 2025).estimate) == 71956
    assert "pooling_not_justified" in set(rows(warehouse, "findings", "Conne", 2025).check_name)


def test_trinity_ages(warehouse):
    for sector in trinity_ages().to_dict("records"):
        found = estimates(warehouse, sector["sector"], 2025)
        shares = found[found.is_preferred].estimate["age_fraction", "kimura_chikuni", "all", "all"]
        for age in "2345":
            assert shares[age] == pytest.approx(sector[f"published_p_age{age}"], abs=1e-4)


def open_rows(warehouse, design):
    found = estimates(warehouse, design.population, design.year)
    return found.xs("carcass_open", level="method")


def caution_codes(warehouse, design, method):
    found = rows(warehouse, "estimate_cautions", design.population, design.year)
    return set(found[found.method == method].code)


@pytest.mark.parametrize("design", [SIMULATED, DOUBLED], ids=["re-released", "double tags"])
def test_sql_classes_give_the_open_fit_of_the_sightings_themselves(warehouse, design):
    counts, loss = drawn_counts(design)
    _, expected = estimate_open(counts.binned(), loss, 100, np.random.default_rng(1))
    built = open_rows(warehouse, design).loc["spawners", "all", "all", "all"]
    assert built.estimate == pytest.approx(expected.estimate)
    assert built.lower_95 < design.spawners < built.upper_95
    fit = rows(warehouse, "carcass_open_fits", design.population, design.year).iloc[0]
    assert fit.easy_tags_p_value == pytest.approx(
        easy_tags_p_value(counts.binned()) or np.nan, nan_ok=True
    )


def test_only_the_open_model_is_free_of_the_cautions_that_it_allows_for(warehouse):
    for design, code in [
        (SELECTIVE, "recovery_depends_on_length"),
        (DOUBLED, "tags_were_lost"),
        (DOUBLED, "carcasses_subsampled"),
    ]:
        assert code in caution_codes(warehouse, design, "carcass_cjs")
        assert not caution_codes(warehouse, design, "carcass_open")
    for method in ("carcass_open", "carcass_cjs"):
        assert "tagged_found_more_easily" in caution_codes(warehouse, HANDLED, method)


def test_open_splits_are_corrected_for_selective_recovery_and_add_up(warehouse):
    found = rows(warehouse, "raw.simulated_truth natural join estimates", "Selective", 2024)
    errors = (found.estimate - found.value) / found.se
    assert errors[found.is_preferred].abs().max() < 3
    assert errors[(found.method == "carcass_cjs") & (found.age == "jack")].item() < -5
    own = open_rows(warehouse, SELECTIVE).estimate
    whole = own["spawners", "all", "all", "all"]
    assert own["spawners", "all", "all"][list("2345")].sum() == pytest.approx(whole)
    assert own["spawners", "hatchery"].item() == pytest.approx(
        whole * own["hatchery_fraction"].item()
    )
    assert own["spawners", "all", "all", "jack"] == pytest.approx(
        whole * own["age_fraction", "all", "all", "jack"]
    )


def test_the_report_draws_recovery_by_length_beside_the_model(warehouse):
    with open_warehouse(warehouse.path) as connection:
        axes = recovery_by_length(Marts(connection, SELECTIVE.population)).axes
    [males] = (line for line in axes.lines if line.get_label() == "Male, model")
    lengths, found = map(np.asarray, males.get_data())
    assert lengths[0] < 550 < 850 < lengths[-1]
    assert found[0] + 20 < found[-1] < 100


def test_tallies_and_jolly_seber_statistics_of_one_season_give_one_estimate(warehouse):
    tallied, summarised = (estimates(warehouse, it, 2024) for it in ("Tallied", "Summarised"))
    for age in ("all", "jack"):
        key = "spawners", "carcass_open", "all", "all", age
        assert tallied.estimate[key] == pytest.approx(summarised.estimate[key])
    assert tallied.lower_95[key] < SELECTIVE.spawners * SELECTIVE.jack_share < tallied.upper_95[key]
    assert set(summarised.index.get_level_values("method")) == {"carcass_open"}
    assert "recovery_depends_on_class" in set(
        rows(warehouse, "findings", "Tallied", 2024).check_name
    )
    assert "size_classes_not_used" in set(
        rows(warehouse, "findings", "Half split", 2024).check_name
    )


def test_a_year_of_totals_is_corrected_from_its_own_populations_weekly_years(warehouse):
    weekly, totals = (estimates(warehouse, "Selective", year).estimate for year in (2024, 2023))
    key = "all", "all", "all"
    multiplier = (
        weekly["spawners", "carcass_open", *key] / weekly["spawners", "carcass_petersen", *key]
    )
    assert totals["spawners", "carcass_petersen_corrected", *key] == pytest.approx(
        multiplier * totals["spawners", "carcass_petersen", *key], rel=0.03
    )
    corrected = warehouse.sql("from estimates where method = 'carcass_petersen_corrected'")
    assert corrected.population.tolist() == ["Selective"]
    assert corrected.is_preferred.all()


def test_constant_fits_match_those_that_california_stored(warehouse):
    stored = pd.read_csv(real_path("carcass_covariates") / "ref_cdfw_stored.csv")
    stored = stored.replace({"1": "nothing", "length": "size"})
    ours = warehouse.sql("select population || '_' || year as data, * from carcass_constant_fits")
    ours = ours.rename(columns={"capture_by": "capture", "persistence_by": "survival"})
    both = stored[stored.status != "not checked"].merge(ours)
    assert len(both) == 22
    assert (both.neg_log_likelihood <= both.neg_loglik + 1e-3).all()
    agreed = both[both.status == "agrees with refit"]
    assert agreed.escapemr_spawners.tolist() == pytest.approx(agreed.escapement.tolist(), rel=0.005)


def test_constant_fits_match_washingtons_medians_on_the_lewis(warehouse):
    stored = pd.read_csv(real_path("jolly_seber") / "ref_wdfw.csv")
    medians = stored.query("model == 'sst' and quantity == 'Nsuper'").q50
    ours = warehouse.sql(
        "from carcass_constant_fits where population = 'Lewis' and parameters = 2 order by year"
    )
    assert ours.spawners.tolist() == pytest.approx(medians.tolist(), rel=0.015)
