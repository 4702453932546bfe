"""The fits of genetic on redd-based estimates, and their estimates for years with only redds."""


def model(dbt, session):
    from salmonrun.redd.calibration_tables import calibrate
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, build_context, typed_parts

    parts = calibrate(
        dbt.ref("redd_calibration_years").df(),
        dbt.ref("redd_summary").df(),
        dbt.ref("redd_reach_counts").df(),
        build_context().settings.redd.calibrate_on,
    )
    columns = ESTIMATE_COLUMNS | {
        "series": "varchar",
        "years_used": "varchar",
        "years": "integer",
        "is_applied": "boolean",
        "slope": "double",
        "slope_se": "double",
        "intercept": "double",
        "residual_sd": "double",
        "r_squared": "double",
    }
    return typed_parts(session, parts, columns)
