FITS = {
    **dict.fromkeys(("series", "method", "years_used", "caution"), "varchar"),
    **dict.fromkeys(("slope", "slope_se", "intercept", "residual_sd", "r_squared"), "double"),
    "years": "integer",
    "is_applied": "boolean",
}
REDD_YEARS = {
    **dict.fromkeys(("series", "source", "exclusion_reason"), "varchar"),
    **dict.fromkeys(("figure", "reference", "se"), "double"),
    "year": "integer",
}
STREAM_YEARS = {
    **dict.fromkeys(("method", "measure", "exclusion_reason"), "varchar"),
    **dict.fromkeys(("reference_method", "reference_source"), "varchar"),
    **dict.fromkeys(("stream_count", "reference_spawners", "ratio"), "double"),
    "year": "integer",
}
TOTALS = "quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all'"


def model(dbt, session):
    from salmonrun.calibration.tables import redd_tables, stream_tables
    from salmonrun.warehouse.models import (
        ESTIMATE_COLUMNS,
        fit_rows,
        rows_of,
        settings_of,
        typed_lists,
    )

    settings = settings_of(dbt.ref("build_settings"))
    of_other_surveys = (
        fit_rows(dbt.ref("int_live_fits"), "estimates"),
        dbt.ref("int_carcass_estimates"),
        dbt.ref("stg_reported_estimates"),
    )

    def totals(genetic):
        return [
            row for each in (*of_other_surveys, genetic) for row in rows_of(each.filter(TOTALS))
        ]

    redd_years = rows_of(dbt.ref("redd_summary"))
    of_one_pedigree = dbt.ref("int_genetics_preferred_totals")
    tables = redd_tables(
        redd_years,
        totals(of_one_pedigree) if redd_years else [],
        rows_of(dbt.ref("redd_seasons")),
        rows_of(fit_rows(dbt.ref("int_redd_fits"), "reaches")),
        settings.redd.calibrate_on,
    )
    tables["stream_years"] = []
    if reaches := rows_of(dbt.ref("live_reach_counts")):
        streams = stream_tables(
            reaches,
            totals(dbt.ref("int_genetics_estimates")),
            rows_of(dbt.ref("live_seasons")),
            rows_of(dbt.ref("preferred_methods")),
            settings.live.peak_includes_dead,
        )
        for name, rows in streams.items():
            tables[name] += rows
    columns = {
        "estimates": ESTIMATE_COLUMNS,
        "fits": FITS,
        "redd_years": REDD_YEARS,
        "stream_years": STREAM_YEARS,
    }
    return typed_lists(session, tables, {"population": "varchar"}, columns)
