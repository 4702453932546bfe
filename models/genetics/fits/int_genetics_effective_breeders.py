def model(dbt, session):
    from salmonrun.genetics.breeders.tables import effective_breeder_rows
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, rows_of, run_jobs, typed

    left_out = dbt.ref("excluded_samples").project("sample_id")
    genotypes = (
        dbt.ref("int_genetics_screened_genotypes")
        .filter("role = 'juvenile'")
        .join(left_out, "sample_id", how="anti")
    )
    counts = dbt.ref("int_genetics_counts").join(
        dbt.ref("int_genetics_hatchery_corrections"), "population, year, source", how="left"
    )
    rows = effective_breeder_rows(
        dbt.ref("pedigree").filter("is_counted").df(),
        genotypes.to_arrow_table().to_pandas(),
        rows_of(counts),
        rows_of(dbt.ref("int_genetics_screen_cautions")),
        run_jobs,
    )
    return typed(session, rows, ESTIMATE_COLUMNS)
