def fit(session, juveniles, genotypes, counts, screens):
    from salmonrun.genetics.breeders.tables import effective_breeder_rows
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, rows_of, run_jobs, typed

    calls = genotypes.to_arrow_table().to_pandas()
    rows = effective_breeder_rows(
        juveniles.df(), calls, rows_of(counts), rows_of(screens), run_jobs
    )
    return typed(session, rows, ESTIMATE_COLUMNS)


def model(dbt, session):
    from salmonrun.warehouse.carrying import fit_changed

    left_out = dbt.ref("excluded_samples").project("sample_id")
    genotypes = dbt.ref("int_genetics_screened_genotypes").filter("role = 'juvenile'")
    tables = {
        "juveniles": dbt.ref("pedigree").filter("is_counted"),
        "genotypes": genotypes.join(left_out, "sample_id", how="anti"),
        "counts": dbt.ref("int_genetics_counts").join(
            dbt.ref("int_genetics_hatchery_corrections"), "population, year, source", how="left"
        ),
        "screens": dbt.ref("int_genetics_screen_cautions"),
    }
    return fit_changed(dbt, session, fit, tables)
