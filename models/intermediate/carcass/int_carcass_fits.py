# Each season's spawners by every method, and the details of the stratified and open fits.
def model(dbt, session):
    from salmonrun.carcass.totals import FIT_COLUMNS, fit_seasons
    from salmonrun.warehouse.models import build_context, typed_parts

    context = build_context()
    parts = fit_seasons(
        counts=dbt.ref("carcass_counts").df(),
        weeks=dbt.ref("carcass_weeks").df(),
        recoveries=dbt.ref("carcass_recovery_matrix").df(),
        density=dbt.ref("carcass_density").df(),
        unsurveyed=dbt.ref("unsurveyed_reaches").df(),
        settings=context.settings.carcass,
        seed=context.seed,
        run_jobs=context.run_jobs,
    )
    return typed_parts(session, parts, FIT_COLUMNS)
