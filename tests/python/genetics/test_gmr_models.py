"""From input rows to totals, through two builds: the defaults, and every screen turned off."""

import runpy

import pytest

from genetics import gmr_seasons
from genetics.gmr_seasons import shift, simulated, stack
from harness import CHECKOUT, SHARED, build_folder, real_path, write_folder

RESULT_CHECKS = ["+path:models/genetics/checks", "+path:models/pedigree/checks"]
MODELS = [
    *RESULT_CHECKS,
    "+gmr_differences",
    "+gmr_weekly_counts",
    "+pedigree_agreement",
]
SCREEN_TABLES = {
    "reaches": "population,reach,is_above_trap\nScreens,Estuary,false",
    "loci": "locus,min_size_bp,max_size_bp\nL0,100,300",
}
TALLIES = {
    "gmr_tallies": """
        population,year,marks,juveniles,recaptures,unique_parents,unique_recaptures
        Screens,2020,5,10,9,,
        No juveniles,2020,50,200,20,,
        No recaptures,2020,50,200,0,300,0
        Checked,2020,100,500,49,400,30
        Swamped,2020,100,20,10,,
        Undercaught,2020,100,500,49,,
        Unlike,2020,50,200,20,,
    """,
    "gmr_weekly_tallies": """
        population,year,week,juveniles,recaptures
        Weekly,2020,10,100,9
        Weekly,2020,11,50,
        Weekly,2021,10,100,9
    """,
    "gmr_collections": """
        population,year,role,collection,is_above_trap,genotyped
        Weekly,2020,spawner,upper,,40
        Weekly,2020,spawner,lower,false,7
    """,
    "hatchery_mark_checks": """
        population,year,marked_in_check,unmarked_in_check,marked_caught,unmarked_caught
        Checked,2020,990,10,1980,1000
        Swamped,2020,500,500,1000,1000
        Undercaught,2020,990,10,1980,400
        Nowhere,2020,990,10,1980,1000
    """,
}


def invented(*additions):
    seasons = gmr_seasons.Seasons()
    for add in additions:
        add(seasons)
    return seasons.tables()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folders = [
        invented(gmr_seasons.add_screens, gmr_seasons.add_lengths, gmr_seasons.add_thin_seasons),
        invented(gmr_seasons.add_partial_lists, gmr_seasons.add_few_parents),
        invented(gmr_seasons.add_changed_panels, gmr_seasons.add_gaps),
        simulated("Sound", broodstock=20, hatchery_juveniles=10, yearlings=5),
        simulated("Shifted", shift(4)),
        simulated("One locus shifted", shift(-1, loci=1)),
        simulated("Renamed", lambda calls: calls.assign(locus=calls.locus + "b")),
        simulated("Weak", microsatellites=3),
    ]
    if (chilkat := SHARED / "real" / "chilkat").exists():
        script = runpy.run_path(str(CHECKOUT / "benchmarks" / "genetics_chilkat.py"))
        folders.append(script["chilkat_tables"](chilkat))
    folder = tmp_path_factory.mktemp("gmr") / "folder"
    # No two chains agree this closely, so every pedigree is reported as not converged.
    settings = "[pedigree]\nsweeps = 12\nmax_between_chain_cv = 1e-9"
    write_folder(folder, settings=settings, **stack(*folders), **SCREEN_TABLES, **TALLIES)
    return build_folder(folder, MODELS)


@pytest.fixture(scope="module")
def unscreened(tmp_path_factory):
    settings = """
        [genetics]
        infer_pedigree = false
        exclude_too_few_loci = false
        exclude_duplicates = false
        exclude_other_species = false
        exclude_yearlings = false
        find_yearlings_by_length = false
        exclude_hatchery_juveniles = false
        exclude_below_trap = false
        [pedigree]
        mismatch_rule = "all"
    """
    folder = tmp_path_factory.mktemp("gmr") / "folder"
    write_folder(folder, settings=settings, **invented(gmr_seasons.add_screens), **SCREEN_TABLES)
    return build_folder(folder, RESULT_CHECKS)


def rows(warehouse, columns, table, population, where="true"):
    query = f"select {columns} from {table} where population = ? and {where} order by all"
    frame = warehouse.sql(query, population).astype(object)
    return [tuple(row) for row in frame.where(frame.notna(), None).to_numpy()]


def counts(warehouse, population, source):
    columns = "marks, juveniles, recaptures, unique_parents, unique_recaptures"
    (row,) = rows(warehouse, columns, "gmr_counts", population, f"source = '{source}'")
    return row


def totals(warehouse, population, source, year=2020):
    query = """
        select * from intermediate.int_genetics_totals
        where (population, source, year, quantity) = (?, ?, ?, 'spawners')
    """
    return warehouse.sql(query, population, source, year).set_index("method")


def findings(warehouse, population):
    models = ["input", "genetics_count", "genetics_assumption", "pedigree_link"]
    tables = [f"from intermediate.int_{name}_findings" for name in (*models, "pedigree_exclusion")]
    both = f"({' union all '.join(tables)})"
    return {name for (name,) in rows(warehouse, "check_name", both, population)}


def test_each_excluded_fish_stands_beside_its_reason(built):
    where = "source is distinct from 'salmonrun'"
    assert dict(rows(built, "sample_id, reason", "excluded_samples", "Screens", where)) == {
        "AGED": "yearling",
        "BELOW": "below_trap",
        "BLANK": "not_genotyped",
        "COHO": "other_species",
        "COPY": "duplicate",
        "LONG": "yearling",
        "M1-AGAIN": "duplicate",
        "NINE": "too_few_loci",
        "STRAY": "hatchery_juvenile",
    }
    assert built.sql("select * from excluded_samples where detail is null or line is null").empty


@pytest.mark.parametrize("population", ["Wider juveniles", "One rerun"])
def test_loci_that_only_some_fish_were_tried_at_count_against_no_other(built, population):
    assert rows(built, "sample_id, reason", "excluded_samples", population) == [
        (f"{population} copy", "duplicate"),
        (f"{population} nine", "too_few_loci"),
    ]
    assert counts(built, population, "COLONY") == (3, 6, 4, 10, 3)
    assert counts(built, population, "salmonrun")[:2] == (3, 6)


def test_an_imported_pedigree_outlives_panels_that_have_nothing_in_common(built):
    found = totals(built, "Renamed", "simulated_truth", 2024).loc["gmr_binomial"]
    assert found.estimate == pytest.approx(200, rel=0.3)
    assert "no loci in common" in found.caution


def test_a_link_to_broodstock_stands_without_that_adults_genotype(built):
    where = "source = 'COLONY'"
    assert rows(built, "sample_id", "excluded_samples", "Gaps", where) == [("gap stray",)]


def test_known_yearlings_do_not_hide_another_in_their_week(built):
    where = "sample_id = 'gap 102'"
    columns = "others_median_length_mm, age_class"
    assert rows(built, columns, "juvenile_lengths", "Gaps", where) == [(40, "yearling")]


def test_juveniles_that_a_source_never_saw_are_a_caution_on_its_estimates(built):
    assert "no row for 1 of the 7" in totals(built, "Gaps", "COLONY").caution["gmr_binomial"]
    assert "no row" not in totals(built, "Screens", "FRANz").caution["gmr_binomial"]


def test_spawning_below_the_trap_is_not_lost_or_counted_twice_in_silence(built, unscreened):
    for season in (("Screens", "COLONY"), ("Weekly", "input")):
        assert "only those above" in totals(built, *season).caution["gmr_binomial"]
    assert "only those above" not in totals(built, "Checked", "input").caution["gmr_binomial"]
    (caution,) = rows(unscreened, "caution", "gmr_counts", "Screens", "source = 'COLONY'")[0]
    assert "below the trap count as marks" in caution


def test_counts_follow_a_duplicate_to_its_kept_copy_and_skip_excluded_parents(built):
    assert counts(built, "Screens", "COLONY") == (5, 10, 7, 12, 3)
    where = "source = 'COLONY'"
    offspring = dict(rows(built, "sample_id, offspring", "spawner_offspring", "Screens", where))
    assert offspring == {"M1": 3, "M2": 2, "M3": 2, "M4": 0, "TEN": 0}


def test_the_estimate_is_shown_with_and_without_the_juvenile_exclusions(built):
    estimates = totals(built, "Screens", "COLONY").estimate
    assert estimates["gmr_binomial"] == pytest.approx(5 * 21 / 8)
    assert estimates["gmr_binomial_all_juveniles"] == pytest.approx(5 * 27 / 9)


def test_a_source_with_unknown_parents_has_no_hypergeometric_estimate(built):
    assert counts(built, "Screens", "FRANz") == (5, 11, 3, None, 3)
    assert "gmr_hypergeometric" not in totals(built, "Screens", "FRANz").index


def test_weekly_strata_come_from_the_pedigree(built):
    columns = "week, collected, yearlings, hatchery_juveniles, juveniles, recaptures"
    assert rows(built, columns, "gmr_weekly_counts", "Screens", "source = 'COLONY'") == [
        (15, 5, 1, 0, 4, 4),
        (19, 3, 0, 0, 3, 0),
        (None, 6, 1, 1, 3, 3),
    ]


def test_sources_are_compared_whichever_slot_a_parent_is_in(built):
    columns = "juveniles, juveniles_agreed, assignments, other_assignments, shared_assignments"
    where = "source = 'COLONY' and other_source = 'FRANz'"
    assert rows(built, columns, "pedigree_agreement", "Screens", where) == [(10, 4, 7, 3, 2)]


def test_imported_links_show_their_mismatches_and_are_rejected_only_on_request(built, unscreened):
    columns = "parent_1_id, parent_1_loci_compared, parent_1_mismatches, recaptures"
    query = (columns, "pedigree", "Screens", "source = 'COLONY' and offspring_id in ('J8', 'J9')")
    assert rows(built, *query) == [("M3", 14, 1, 1), ("M3", 14, 2, 1)]
    assert rows(unscreened, *query) == [("M3", 14, 1, 1), ("not M3", 14, 2, 0)]
    assert not unscreened.sql(
        "from intermediate.int_pedigree_link_findings where check_name = 'links_rejected'"
    ).empty


def test_every_screen_can_be_turned_off(unscreened):
    assert rows(unscreened, "sample_id", "excluded_samples", "Screens") == [("BLANK",)]
    assert counts(unscreened, "Screens", "COLONY") == (8, 14, 8, None, 6)
    assert rows(unscreened, "source", "gmr_counts", "Screens") == [("COLONY",), ("FRANz",)]
    assert rows(unscreened, "distinct aged_by", "juvenile_lengths", "Screens") == [
        ("scale",),
        (None,),
    ]


def test_length_at_date_ages_fish_against_those_with_scales(built):
    where = "aged_by = 'length_at_date'"
    assert dict(rows(built, "sample_id, age_class", "juvenile_lengths", "Lengths", where)) == {
        "2021-02-01 42": "subyearling",
        "2021-02-01 62": "doubtful",
        "2021-02-01 85": "yearling",
        "2021-06-01 85": "subyearling",
    }
    unaged = "sample_id not like 'scale%'"
    assert rows(built, "sample_id", "excluded_samples", "Lengths", unaged) == [("2021-02-01 85",)]


def test_fish_win_over_a_total_unless_they_lack_a_generation(built):
    assert rows(built, "distinct basis", "gmr_counts", "Screens") == [("fish",)]
    assert totals(built, "No juveniles", "input").estimate["gmr_binomial"] == 50 * 401 / 21


def test_a_total_is_used_where_our_own_pedigree_cannot_be(built):
    assert totals(built, "Unlike", "input").estimate["gmr_binomial"] == 50 * 401 / 21


def test_weekly_tallies_take_their_marks_from_the_collections(built):
    assert totals(built, "Weekly", "input").estimate["gmr_binomial"] == 40 * 301 / 10


def test_quality_control_counts_correct_the_captures(built):
    estimates = totals(built, "Checked", "input").estimate
    assert estimates["gmr_binomial"] == pytest.approx(100 * (2 * 490 + 1) / 50)
    assert estimates["gmr_hypergeometric"] == pytest.approx(101 * 391 / 31 - 1)
    assert estimates["gmr_binomial_all_juveniles"] == pytest.approx(100 * 1001 / 50)


@pytest.mark.parametrize(
    ("season", "method", "reason"),
    [
        (("No marks", "COLONY"), "gmr_binomial_family", "no marks"),
        (("No marks", "salmonrun"), "gmr_hypergeometric", "no marks"),
        (("No juveniles", "salmonrun"), "gmr_binomial", "no captures"),
        (("No recaptures", "input"), "gmr_hypergeometric", "no upper limit"),
        (("Swamped", "input"), "gmr_binomial", "fewer captures than recaptures"),
        (("Weekly", "input", 2021), "gmr_binomial", "no marks"),
        (("O'Brien {{ x }}", "COLONY"), "gmr_binomial_family", "family sizes"),
        (("Shifted", "salmonrun", 2024), "gmr_binomial", "shifted"),
        (("Renamed", "salmonrun", 2024), "gmr_binomial", "no loci in common"),
    ],
)
def test_too_little_data_gives_no_number_and_a_reason(built, season, method, reason):
    row = totals(built, *season).loc[[method]]
    assert row.estimate.isna().all()
    assert reason in row.caution.item()


@pytest.mark.parametrize(
    ("population", "check_name"),
    [
        ("Screens", "gmr_tallies_disagree"),
        ("Screens", "samples_excluded"),
        ("Screens", "duplicate_across_roles"),
        ("Screens", "juveniles_without_parentage"),
        ("Screens", "links_to_excluded_parents"),
        ("Assigned juveniles", "only_assigned_fish_listed"),
        ("Assigned marks", "only_assigned_fish_listed"),
        ("Lengths", "doubtful_ages"),
        ("Lengths", "samples_without_pedigree"),
        ("No marks", "season_lacks_a_generation"),
        ("Nowhere", "mark_check_unused"),
        ("Shifted", "allele_sizes_shifted"),
        ("One locus shifted", "allele_sizes_shifted"),
        ("Renamed", "no_loci_in_common"),
        ("Gaps", "most_samples_excluded"),
        ("Gaps", "yearlings_with_marked_parents"),
        ("Screens", "juveniles_not_aged"),
        ("Assigned marks", "samples_taken_as_genotyped"),
        ("Undercaught", "more_genotyped_than_caught"),
        ("Weak", "weak_panel"),
        ("Few parents", "pedigree_caution"),
    ],
)
def test_findings_fire_where_they_should_and_not_in_a_sound_season(built, population, check_name):
    assert check_name in findings(built, population)
    assert check_name not in findings(built, "Sound") - {"samples_excluded", "juveniles_not_aged"}


@pytest.mark.parametrize("population", ["Sound", "One locus shifted"])
def test_genotypes_alone_give_the_estimates_of_the_true_pedigree(built, population):
    ours = totals(built, population, "salmonrun", 2024)
    true = totals(built, population, "simulated_truth", 2024)
    for method in ("gmr_binomial_family", "gmr_hypergeometric"):
        assert ours.estimate[method] == pytest.approx(true.estimate[method], rel=0.1)
    assert ours.interval_method["gmr_hypergeometric"] == "lognormal"


def test_our_binomial_estimates_follow_from_the_mean_recaptures_in_gmr_counts(built):
    columns = "marks * (captures + 1) / (recaptures_mean + 1), recaptures_mean - recaptures"
    ((expected, doubtful),) = rows(built, columns, "gmr_counts", "Weak", "source = 'salmonrun'")
    assert abs(doubtful) > 0.1
    found = totals(built, "Weak", "salmonrun", 2024).estimate.drop("gmr_hypergeometric")
    assert found.tolist() == pytest.approx([expected] * 3)


def test_chains_that_disagree_are_reported_in_findings_and_on_the_estimates(built):
    assert "pedigree_not_converged" in findings(built, "Sound")
    assert totals(built, "Sound", "salmonrun", 2024).caution.str.contains("not converged").all()


def test_our_pedigree_finds_the_hatchery_juveniles(built):
    where = "reason = 'hatchery_juvenile' and source = "
    query = (built, "sample_id", "excluded_samples", "Sound")
    true = rows(*query, where + "'simulated_truth'")
    assert len(true) >= 8
    assert rows(*query, where + "'salmonrun'") == true


def test_juveniles_that_cannot_be_compared_with_adults_still_get_sibships(built):
    where = "source = 'salmonrun'"
    assert rows(built, "distinct parent_1_role", "pedigree", "Shifted", where) == [("unsampled",)]


def test_chilkat_with_colonys_pedigree(built):
    real_path("chilkat")
    assert counts(built, "Chilkat", "COLONY") == (583, 682, 237, 745, 148)
    found = totals(built, "Chilkat", "COLONY")[["estimate", "lower_95", "upper_95"]].round()
    assert found.loc["gmr_binomial"].tolist() == [3344, 2958, 3729]
    assert found.loc["gmr_hypergeometric"].tolist() == [2923, 2562, 3284]
    assert found.loc["gmr_binomial_family"].tolist() == [3344, 2840, 3936]
