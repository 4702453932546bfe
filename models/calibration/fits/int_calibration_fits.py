FITS = {
    **dict.fromkeys(("series", "method", "years_used", "caution"), "varchar"),
    **dict.fromkeys(("slope", "slope_se", "intercept", "residual_sd", "r_squared"), "double"),
    "years": "integer",
    "is_applied": "boolean",
}
STREAM_YEARS = {
    **dict.fromkeys(("method", "measure", "exclusion_reason"), "varchar"),
    **dict.fromkeys(("reference_method", "reference_source"), "varchar"),
    **dict.fromkeys(("stream_count", "reference_spawners", "ratio"), "double"),
    "year": "integer",
}
TOTALS = "quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all'"


def model(dbt, session):
    from salmonrun.calibration.tables import calibrate, stream_tables
    from salmonrun.warehouse.models import (
        ESTIMATE_COLUMNS,
        fit_rows,
        rows_of,
        settings_of,
        typed_lists,
    )

    settings = settings_of(dbt.ref("build_settings"))
    tables = calibrate(
        dbt.ref("redd_calibration_years").df(),
        dbt.ref("redd_summary").df(),
        fit_rows(dbt.ref("int_redd_fits"), "reaches").df(),
        settings.redd.calibrate_on,
    )
    tables["stream_years"] = []
    if reaches := rows_of(dbt.ref("live_reach_counts")):
        estimates = (
            fit_rows(dbt.ref("int_live_fits"), "estimates"),
            dbt.ref("int_carcass_estimates"),
            dbt.ref("int_genetics_estimates"),
            dbt.ref("stg_reported_estimates"),
        )
        streams = stream_tables(
            reaches,
            [row for relation in estimates for row in rows_of(relation.filter(TOTALS))],
            rows_of(dbt.ref("live_seasons")),
            rows_of(dbt.ref("preferred_methods")),
            settings.live.peak_includes_dead,
        )
        for name, rows in streams.items():
            tables[name] += rows
    columns = {"estimates": ESTIMATE_COLUMNS, "fits": FITS, "stream_years": STREAM_YEARS}
    return typed_lists(session, tables, {"population": "varchar"}, columns)
