def model(dbt, session):
    from salmonrun.carcass.tables import estimate_rows
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, fit_rows, settings_of, typed

    settings = settings_of(dbt.ref("build_settings"))
    rows = estimate_rows(
        totals=fit_rows(dbt.ref("int_carcass_fits"), "totals").df(),
        samples=dbt.ref("int_carcass_samples").df(),
        ages=dbt.ref("int_carcass_scale_ages").df(),
        validations=dbt.ref("scale_validations").df(),
        tag_expansions=dbt.ref("int_carcass_hatchery_fish").df(),
        levels=fit_rows(dbt.ref("int_carcass_fits"), "levels").df(),
        open_fits=fit_rows(dbt.ref("int_carcass_fits"), "open").df(),
        settings=settings.carcass,
    )
    return typed(session, rows, ESTIMATE_COLUMNS)
