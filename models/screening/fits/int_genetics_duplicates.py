COLUMNS = {
    "population": "varchar",
    "sample_id": "varchar",
    "duplicate_of": "varchar",
    "loci_compared": "integer",
    "loci_alike": "integer",
}


def fit(session, calls, settings):
    from salmonrun.screening.tables import duplicate_rows
    from salmonrun.warehouse.models import typed

    return typed(session, duplicate_rows(calls.to_arrow_table().to_pandas(), settings), COLUMNS)


def model(dbt, session):
    from salmonrun.warehouse.carrying import fit_changed
    from salmonrun.warehouse.models import settings_of

    sound = dbt.ref("int_genetics_sample_quality").filter("genotype_fault is null")
    calls = (
        dbt.ref("int_lab_calls")
        .join(sound, "sample_id")
        .project("population, year, panel_loci, sample_id, locus, allele_1, allele_2")
    )
    settings = settings_of(dbt.ref("build_settings")).genetics
    return fit_changed(dbt, session, fit, {"calls": calls}, {"settings": settings})
