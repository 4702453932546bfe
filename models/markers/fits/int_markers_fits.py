EVERY_TABLE = {"collection": "varchar", "fish": "integer", "caution": "varchar"}
DIVERSITY = dict.fromkeys(
    (
        *("observed_heterozygosity", "expected_heterozygosity", "gene_diversity", "fis"),
        *("deficit_p_value", "excess_p_value"),
    ),
    "double",
)
COLUMNS = {
    "loci": {
        **EVERY_TABLE,
        **DIVERSITY,
        "locus": "varchar",
        **dict.fromkeys(("alleles", "richness_fish"), "integer"),
        **dict.fromkeys(("allelic_richness", "null_allele_frequency"), "double"),
        **dict.fromkeys(("hwe_p_value", "hwe_p_value_se", "hwe_q_value"), "double"),
        **dict.fromkeys(("deficit_q_value", "excess_q_value"), "double"),
        "has_likely_null_allele": "boolean",
    },
    "pairs": {
        **EVERY_TABLE,
        **dict.fromkeys(("locus_1", "locus_2"), "varchar"),
        **dict.fromkeys(("r_squared", "p_value"), "double"),
        "permutations": "integer",
    },
    "collections": {
        **EVERY_TABLE,
        **DIVERSITY,
        "mean_alleles": "double",
        **dict.fromkeys(("loci", "loci_out_of_equilibrium", "loci_with_null_allele"), "integer"),
        **dict.fromkeys(("pairs_linked_at_5_percent", "pairs_linked_at_1_percent"), "integer"),
        "pairs_tested": "integer",
    },
}


def model(dbt, session):
    from salmonrun.markers.tables import CALLS, marker_tables
    from salmonrun.warehouse.models import SEASON, run_jobs, seed_of, settings_of, typed_lists

    settings = settings_of(dbt.ref("build_settings"))
    genotypes = (
        dbt.ref("int_lab_calls")
        .filter("allele_2 is not null")
        .join(dbt.ref("int_markers_collection_samples"), "sample_id")
        .select("population", "year", *CALLS)
    )
    tables = marker_tables(
        genotypes.to_arrow_table().to_pandas(),
        settings.markers,
        seed_of(dbt.ref("build_info")),
        run_jobs,
    )
    return typed_lists(session, tables, SEASON, COLUMNS)
