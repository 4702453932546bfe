# Each total with its splits by age, sex and origin, the shares behind them, and eggs.
def model(dbt, session):
    from salmonrun.carcass.rows import estimate_rows
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, build_context, typed

    rows = estimate_rows(
        totals=dbt.ref("int_carcass_totals").df(),
        samples=dbt.ref("int_carcass_samples").df(),
        ages=dbt.ref("int_carcass_scale_ages").df(),
        validations=dbt.ref("scale_validations").df(),
        tag_expansions=dbt.ref("int_tags_hatchery_carcasses").df(),
        settings=build_context().settings.carcass,
    )
    return typed(session, rows, ESTIMATE_COLUMNS)
