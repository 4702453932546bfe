COLUMNS = {
    "years": {
        **dict.fromkeys(("origin", "age", "basis", "method", "source"), "varchar"),
        **dict.fromkeys(("given_quantity", "calibrated_on", "reference", "caution"), "varchar"),
        **dict.fromkeys(("estimate", "cv", "lower_95", "upper_95"), "double"),
        **dict.fromkeys(("given_estimate", "factor", "natural_spawners"), "double"),
        "year": "integer",
    },
    "scales": {
        **dict.fromkeys(("quantity", "method", "source", "origin", "age"), "varchar"),
        **dict.fromkeys(("role", "calibrated_on", "overlap_years"), "varchar"),
        **dict.fromkeys(("factor", "factor_cv", "scatter_cv"), "double"),
        **dict.fromkeys(("first_year", "last_year"), "integer"),
    },
    "changes": {"year": "integer", "is_certain": "boolean", "message": "varchar"},
    "broods": {
        **dict.fromkeys(("recruits", "share_returned", "share_above_trap"), "double"),
        **dict.fromkeys(("recruits_origin", "caution"), "varchar"),
        "year": "integer",
        "is_complete": "boolean",
    },
}
WANTED = """
    sex = 'all' and quantity in (
        'spawners', 'spawner_index', 'spawners_above_trap', 'hatchery_fraction', 'age_fraction'
    )
"""
KEY = "population, year, quantity, method, source, origin, sex, age"
UNWANTED = "caution, meets_cv_standard, cv_verdict, cv_verdict_reason, preference_reason"


def fit(session, estimates, stream_years, **seasons):
    from salmonrun.calibration.tables import history_tables
    from salmonrun.warehouse.models import rows_of, typed_lists

    tables = history_tables(
        rows_of(estimates.order(KEY)),
        rows_of(stream_years),
        [row | {"survey": survey} for survey, own in seasons.items() for row in rows_of(own)],
    )
    return typed_lists(session, tables, {"population": "varchar"}, COLUMNS)


def model(dbt, session):
    from salmonrun.warehouse.carrying import fit_changed
    from salmonrun.warehouse.models import fit_rows

    estimates = fit_rows(dbt.ref("int_spawners_fits"), "estimates")
    reported = dbt.ref("stg_reported_estimates").project(f"{KEY}, is_best_value, agency")
    estimates = estimates.filter(WANTED).project(f"* exclude ({UNWANTED})")
    tables = {
        "estimates": estimates.join(reported, KEY, how="left"),
        "stream_years": dbt.ref("stream_calibration_years"),
        "redd": dbt.ref("redd_seasons").filter("not is_used_in_calibration"),
        "stream_counts": dbt.ref("live_seasons").filter("not is_used_in_calibration"),
    }
    return fit_changed(dbt, session, fit, tables)
