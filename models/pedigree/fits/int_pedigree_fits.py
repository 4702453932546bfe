def model(dbt, session):
    from salmonrun.pedigree.tables import COLUMNS, pedigree_tables
    from salmonrun.warehouse.models import SEASON, run_jobs, seed_of, settings_of, typed_lists

    samples = dbt.ref("int_genetics_screened_samples").project(
        "population, year, sample_id, role, sex,"
        " exclusion_reason is not distinct from 'yearling' as is_yearling"
    )
    # Where adults cannot be compared with them, the juveniles still get their sibships.
    genotypes = (
        dbt.ref("int_genetics_screened_genotypes")
        .join(dbt.ref("int_genetics_panels"), "population, year")
        .filter(
            "role = 'juvenile' or is_comparable_with_juveniles and reason_not_comparable is null"
        )
        .project("population, year, sample_id, locus, allele_1, allele_2")
    )
    tables = pedigree_tables(
        samples.df(),
        genotypes.to_arrow_table().to_pandas(),
        settings_of(dbt.ref("build_settings")),
        seed_of(dbt.ref("build_info")),
        run_jobs,
    )
    return typed_lists(session, tables, SEASON, COLUMNS)
