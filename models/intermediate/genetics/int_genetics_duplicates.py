"""One row per sample that is a less complete copy of another of its season."""

COLUMNS = {
    "sample_id": "varchar",
    "duplicate_of": "varchar",
    "loci_compared": "integer",
    "loci_alike": "integer",
}


def model(dbt, session):
    from salmonrun.genetics.duplicates import find_duplicates
    from salmonrun.warehouse.models import build_context, typed

    settings = build_context().settings.genetics
    sound = dbt.ref("int_genetics_sample_quality").filter("genotype_fault is null")
    calls = dbt.ref("stg_genotypes").join(sound, "sample_id")
    rows = []
    if settings.exclude_duplicates:
        columns = "population, year, panel_loci, sample_id, locus, allele_1, allele_2"
        genotypes = calls.project(columns).to_arrow_table().to_pandas()
        for _, season in genotypes.groupby(["population", "year"]):
            panel_loci = int(season["panel_loci"].min())
            found = find_duplicates(season, settings.duplicate_share_alike, panel_loci)
            rows += found.to_dict("records")
    return typed(session, rows, COLUMNS)
