import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harness import build_folder, check_folder, write_folder
from salmonrun.genetics.simulate import GeneticDesign, simulate

SMALL = {"spawners": 300, "marks": 80, "juveniles": 300, "microsatellites": 0}
DESIGNS = [
    GeneticDesign("Typed", **SMALL | {"microsatellites": 8, "broodstock": 2}),
    GeneticDesign("Weak's hatchery", marks=600, microsatellites=0, hatchery_success=0.3),
    GeneticDesign("No adults", **SMALL | {"marks": 0}),
    GeneticDesign("One fish", **SMALL | {"marks": 1, "juveniles": 1}),
    GeneticDesign("Bare", **SMALL),
    GeneticDesign("No recaptures", **SMALL),
    GeneticDesign("Parents only", **SMALL),
]
MODELS = [
    *(
        "+int_genetics_estimates",
        "+int_genetics_assumption_findings",
        "+rarefaction_fits",
        "+gmr_counts",
    ),
    *("+rarefaction_curves", "+reproductive_success", "+reproductive_success_effects"),
    *("+collection_statistics", "+locus_linkage"),
]


def simulated_tables():
    seasons = [simulate(design, np.random.default_rng(1)) for design in DESIGNS]
    tables = {
        name: pd.concat([season[name] for season in seasons if name in season], ignore_index=True)
        for name in ("genetic_samples", "genotypes", "parentage")
    }
    samples, genotypes, parentage = tables.values()
    traits = ["sampled_on", "sex", "origin", "age", "fork_length_mm"]
    samples.loc[samples.population == "Bare", traits] = None
    is_lost = parentage.offspring_id.str.contains("No_recaptures")
    parentage.loc[is_lost, ["parent_1_id", "parent_2_id"]] = None
    has_offspring = samples.sample_id.isin([*parentage.parent_1_id, *parentage.parent_2_id])
    is_barren = (samples.role == "spawner") & ~has_offspring
    samples = samples[~is_barren | (samples.population != "Parents only")].copy()
    carcasses = samples.query("population == 'Typed' and role == 'spawner'")
    samples.loc[carcasses.index, "tissue"] = ["scale"] * 20 + ["fin"] * 60
    genotypes = genotypes[~genotypes.sample_id.isin(carcasses.sample_id[:15])]
    is_dropped = (genotypes.locus == genotypes.locus.iloc[0]) & (genotypes.index % 3 == 0)
    genotypes = genotypes.assign(allele_2=genotypes.allele_2.mask(is_dropped, genotypes.allele_1))
    baseline = pd.DataFrame({"sample_id": list("abcdef"), "collection": "Creek", "stock": "Coast"})
    calls = baseline[["sample_id"]].assign(locus="Fixed", allele_1="A", allele_2="A")
    return tables | {
        "genetic_samples": samples,
        "genotypes": pd.concat([genotypes, calls]),
        "baseline_samples": baseline,
    }


@pytest.fixture(scope="module")
def tables():
    return simulated_tables()


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory, tables):
    folder = write_folder(
        tmp_path_factory.mktemp("breeders") / "in",
        **tables,
        gmr_tallies="""
            population,year,marks,juveniles,recaptures,source
            Tallied,2020,50,400,40,COLONY
            Tallied,2020,50,400,44,FRANz
        """,
        gmr_spawner_tallies="""
            population,year,origin,sex,age,marks,offspring,source
            Tallied,2020,hatchery,female,4,10,10,COLONY
            Tallied,2020,natural,male,,30,30,COLONY
            Tallied,2020,,,3,10,0,COLONY
            Tallied,2020,,,,50,40,Typo
            Alone,2020,hatchery,,,5,,
            Alone,2020,,,,0,,
            Bare,2024,hatchery,,,80,,
        """,
        settings="""
            [genetics]
            infer_pedigree = false
            [breeders]
            resamples = 200
        """,
    )
    return build_folder(folder, MODELS)


def spawners(warehouse, population, method, source="simulated_truth"):
    return (
        warehouse.sql(
            """
        select * from intermediate.int_genetics_estimates
        where population = ? and method = ? and source = ? and quantity = 'spawners'
        """,
            *(population, method, source),
        )
        .set_index(["origin", "sex", "age"])
        .sort_index()
    )


def test_splits_of_fish_follow_the_marks(warehouse, tables):
    marks = tables["genetic_samples"].query(
        "population.str.startswith('Weak') and role == 'spawner'"
    )
    parts = spawners(warehouse, "Weak's hatchery", "gmr_binomial_family")
    shares = parts.estimate / parts.estimate["all", "all", "all"]
    assert shares["hatchery", "all", "all"] == pytest.approx((marks.origin == "hatchery").mean())
    assert shares["all", "male", "all"] == pytest.approx((marks.sex.dropna() == "male").mean())
    assert shares["natural", "all", "4"] == pytest.approx(
        ((marks.origin == "natural") & (marks.age == 4)).mean()
    )
    assert f"sex of {marks.sex.isna().sum()} of 600 marks" in parts.caution["all", "male", "all"]


def test_the_estimate_by_sex_counts_each_sexs_offspring(warehouse, tables):
    samples = tables["genetic_samples"]
    males = samples.sample_id[samples.population.str.startswith("Weak") & (samples.sex == "male")]
    recaptures = tables["parentage"].parent_2_id.isin(males).sum()
    for method in ("gmr_binomial_by_sex", "gmr_binomial_family_by_sex"):
        found = spawners(warehouse, "Weak's hatchery", method).estimate["all", "male", "all"]
        assert found == pytest.approx(len(males) * 1110 / (recaptures + 1))


def test_a_tally_splits_every_source_and_gives_offspring_to_its_own(warehouse):
    franz = spawners(warehouse, "Tallied", "gmr_binomial", "FRANz").estimate
    assert franz["hatchery", "all", "all"] == pytest.approx(50 * 801 / 45 / 4)
    assert spawners(warehouse, "Tallied", "gmr_binomial_by_sex", "FRANz").empty
    by_sex = spawners(warehouse, "Tallied", "gmr_binomial_by_sex", "COLONY").estimate
    assert by_sex["all", "all", "all"] == pytest.approx(10 * 401 / 11 + 30 * 401 / 31)


def test_every_estimate_has_limits_or_a_reason(warehouse):
    rows = warehouse.sql("select * from intermediate.int_genetics_estimates")
    known = rows.dropna(subset="estimate")
    assert rows.caution[rows.estimate.isna()].notna().all()
    assert (known.lower_95 <= known.estimate).all()
    assert (known.estimate <= known.upper_95).all()
    assert not rows.duplicated(rows.columns[:8]).any()


def test_rarefaction_needs_no_sampled_adults(warehouse):
    fits = warehouse.sql(
        "select population, count(asymptote) as fits from rarefaction_fits group by all"
    ).set_index("population")
    assert fits.fits[["No adults", "One fish", "No recaptures"]].tolist() == [2, 0, 0]
    last = warehouse.sql(
        """
        select * from rarefaction_curves
        inner join gmr_counts using (population, year, source, juveniles)
        where population = 'No adults'
        """
    ).iloc[0]
    assert last.mean_parents == last.unique_parents
    assert last.hockey_stick_parents == pytest.approx(last.unique_parents, rel=0.05)


def test_weak_hatchery_fish_show_in_the_ratio_and_the_model(warehouse):
    for table, row in [
        ("reproductive_success", "origin = 'hatchery' and sex = 'all'"),
        ("reproductive_success_effects", "term = 'origin'"),
    ]:
        found = warehouse.sql(f"select * from {table} where population like 'Weak%' and {row}")
        assert found.lower_95[0] < 0.3 < found.upper_95[0] < 0.6


def test_a_caution_about_the_marks_reaches_their_success(warehouse):
    for table in "reproductive_success", "reproductive_success_effects":
        found = warehouse.sql(f"select * from {table} where population = 'Parents only'")
        assert set(found.caution.str.contains("Every mark has offspring")) == {True}


def test_every_season_has_every_check_and_a_concern_is_a_finding(warehouse):
    checks = warehouse.sql("select * from assumption_checks")
    assert set(checks.groupby(["population", "source"]).size()) == {10}
    assert set(checks.query("population == 'No recaptures'").outcome) == {"not_testable"}
    findings = warehouse.sql("select * from intermediate.int_genetics_assumption_findings")
    tissue = findings.query("value == 'genotyping_success_by_tissue'")
    assert '25.0% (5 of 20) for "scale"' in tissue.message.item()
    unused = findings.query("check_name == 'spawner_tally_unused'")
    assert sorted(unused.line) == [5, 8]


def test_collections_are_by_role_and_origin_and_baseline(warehouse):
    found = warehouse.sql("select * from collection_statistics").set_index("collection")
    assert (
        found.fish["hatchery spawners"] + found.fish["natural spawners"] == found.fish["spawners"]
    )
    assert found.pairs_tested["juveniles"] == 28
    assert found.allelic_richness["spawners"] == pytest.approx(
        found.allelic_richness["juveniles"], rel=0.1
    )
    assert found.index[found.fis.isna()].tolist() == ["Creek", "broodstock"]
    assert "monomorphic" in found.caution["Creek"]
    assert "fewer than 5 fish" in found.caution["broodstock"]


def test_a_locus_that_loses_alleles_is_a_finding(warehouse, tables):
    findings = warehouse.sql("select * from intermediate.int_genetics_assumption_findings")
    flagged = findings.query("check_name == 'likely_null_allele'")
    assert tables["genotypes"].locus.iloc[0] in flagged.value.tolist()


def test_bad_tallies_are_found(tmp_path):
    findings = check_folder(
        write_folder(
            tmp_path / "in",
            gmr_tallies="population,year,marks,juveniles,recaptures\nA,2020,50,400,40",
            gmr_spawner_tallies="""
                population,year,origin,marks,offspring
                A,2020,hatchery,0,3
                A,2020,natural,20,
            """,
        )
    ).query("table_name == 'gmr_spawner_tallies'")
    assert sorted(zip(findings.check_name, findings.line, findings.column_name, strict=True)) == [
        ("offspring_partly_given", 3, "offspring"),
        ("offspring_without_marks", 2, "offspring"),
        ("spawner_tallies_disagree", 2, "marks"),
        ("spawner_tallies_disagree", 2, "offspring"),
    ]


def test_stillaguamish_origins_reproduce(published):
    found = published.sql(
        """
        select estimate from estimates
        where population = 'Stillaguamish' and quantity = 'spawners' and method = 'gmr_binomial'
            and origin != 'all' and sex = 'all'
        order by year, origin
        """
    )
    assert found.estimate.round().tolist() == [781, 565, 725, 1024]


def test_printed_shares_and_offspring_reproduce_or_have_a_reason(published):
    figures = published.sql(
        "select * from published_comparison where method in ('gmr_composition', 'count')"
    )
    assert figures.is_reproduced.sum() == len(figures) - 5 == 31
    assert not figures.reason.dropna().str.startswith("No reason").any()


def test_the_published_weeks_are_tested_as_their_rows_stand(published):
    weeks = published.sql("select * from gmr_weekly_counts where year = 2009 and captures > 0")
    expected = stats.chi2_contingency([weeks.recaptures, weeks.captures - weeks.recaptures])
    checks = published.sql(
        """
        select * from assumption_checks
        where population = 'Stillaguamish' and check_name = 'marked_share_across_weeks'
        """
    ).set_index("year")
    assert checks.outcome.tolist() == ["no_concern"] * 6
    assert checks.statistic[2009] == pytest.approx(expected.statistic)
    assert checks.p_value[2009] == pytest.approx(expected.pvalue, abs=0.04)


def test_published_sampling_is_set_against_outmigration(published):
    totals = published.sql(
        """
        select sum(juveniles) as juveniles, sum(share_of_outmigrants) as run
        from weekly_genetic_sampling where population = 'Stillaguamish' and year = 2012
        """
    )
    assert totals.iloc[0].tolist() == pytest.approx([1109, 1])
