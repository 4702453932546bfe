FITS = {
    **dict.fromkeys(("series", "method", "years_used", "caution"), "varchar"),
    **dict.fromkeys(("slope", "slope_se", "intercept", "residual_sd", "r_squared"), "double"),
    "years": "integer",
    "is_applied": "boolean",
}


def model(dbt, session):
    from salmonrun.calibration.tables import calibrate
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, fit_rows, settings_of, typed_lists

    settings = settings_of(dbt.ref("build_settings"))
    tables = calibrate(
        dbt.ref("redd_calibration_years").df(),
        dbt.ref("redd_summary").df(),
        fit_rows(dbt.ref("int_redd_fits"), "reaches").df(),
        settings.redd.calibrate_on,
    )
    columns = {"estimates": ESTIMATE_COLUMNS, "fits": FITS}
    return typed_lists(session, tables, {"population": "varchar"}, columns)
