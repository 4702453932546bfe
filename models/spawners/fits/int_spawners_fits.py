def fit(session, estimates, doubts, choices, redd_years, stream_years, calibrate_on):
    from salmonrun.verdicts.tables import COLUMNS, judged_tables
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, SEASON, rows_of, typed_lists

    years = [row for row in rows_of(redd_years) if row["series"] == calibrate_on]
    tables = judged_tables(
        rows_of(estimates), rows_of(doubts), rows_of(choices), years + rows_of(stream_years)
    )
    columns = COLUMNS | {"estimates": ESTIMATE_COLUMNS | COLUMNS["estimates"]}
    return typed_lists(session, tables, SEASON, columns)


def model(dbt, session):
    from salmonrun.warehouse.carrying import fit_changed
    from salmonrun.warehouse.models import settings_of

    stream_years = dbt.ref("stream_calibration_years").filter("is_included")
    tables = {
        "estimates": dbt.ref("int_spawners_candidates"),
        "doubts": dbt.ref("int_spawners_doubts"),
        "choices": dbt.ref("preferred_methods"),
        "redd_years": dbt.ref("redd_calibration_years").filter("is_included"),
        "stream_years": stream_years.project(
            "population, year, reference_method as series, reference_source as source, "
            "'stream_counts' as survey"
        ),
    }
    settings = settings_of(dbt.ref("build_settings"))
    return fit_changed(dbt, session, fit, tables, {"calibrate_on": settings.redd.calibrate_on})
