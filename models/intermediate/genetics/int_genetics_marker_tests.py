"""Each collection's statistics: by locus, by pair of loci, and in summary."""


def model(dbt, session):
    from salmonrun.genetics.markers.tables import CALLS, marker_tables
    from salmonrun.warehouse.models import build_context, typed_parts

    context = build_context()
    genotypes = (
        dbt.ref("stg_genotypes")
        .filter("allele_2 is not null")
        .join(dbt.ref("int_genetics_collection_samples"), "sample_id")
        .select("population", "year", *CALLS)
    )
    parts = marker_tables(genotypes.df(), context.settings.markers, context.seed, context.run_jobs)
    names = ["population", "collection", "locus", "locus_1", "locus_2", "caution"]
    counts = [
        *("year", "fish", "alleles", "loci", "richness_fish", "permutations", "pairs_tested"),
        *("pairs_linked_at_5_percent", "pairs_linked_at_1_percent"),
        *("loci_out_of_equilibrium", "loci_with_null_allele"),
    ]
    measures = [
        *("observed_heterozygosity", "expected_heterozygosity", "gene_diversity", "fis"),
        *("mean_alleles", "allelic_richness", "null_allele_frequency", "r_squared", "p_value"),
        *("hwe_p_value", "hwe_p_value_se", "deficit_p_value", "excess_p_value"),
        *("hwe_q_value", "deficit_q_value", "excess_q_value"),
    ]
    columns = dict.fromkeys(names, "varchar") | dict.fromkeys(counts, "integer")
    columns |= dict.fromkeys(measures, "double") | {"has_likely_null_allele": "boolean"}
    return typed_parts(session, parts, columns)
