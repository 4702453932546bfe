COLUMNS = {
    "sample_id": "varchar",
    "duplicate_of": "varchar",
    "loci_compared": "integer",
    "loci_alike": "integer",
}


def model(dbt, session):
    from salmonrun.screening.tables import duplicate_rows
    from salmonrun.warehouse.models import settings_of, typed

    settings = settings_of(dbt.ref("build_settings"))
    sound = dbt.ref("int_genetics_sample_quality").filter("genotype_fault is null")
    calls = (
        dbt.ref("int_lab_calls")
        .join(sound, "sample_id")
        .project("population, year, panel_loci, sample_id, locus, allele_1, allele_2")
    )
    return typed(
        session, duplicate_rows(calls.to_arrow_table().to_pandas(), settings.genetics), COLUMNS
    )
