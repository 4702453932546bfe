def model(dbt, session):
    from salmonrun.verdicts.tables import COLUMNS, judged_tables
    from salmonrun.warehouse.models import (
        ESTIMATE_COLUMNS,
        SEASON,
        rows_of,
        settings_of,
        typed_lists,
    )

    settings = settings_of(dbt.ref("build_settings"))
    years = rows_of(dbt.ref("redd_calibration_years").filter("is_included"))
    stream_years = dbt.ref("stream_calibration_years").filter("is_included")
    stream_years = stream_years.project(
        "population, year, reference_method as series, reference_source as source, "
        "'stream_counts' as survey"
    )
    tables = judged_tables(
        rows_of(dbt.ref("int_spawners_candidates")),
        rows_of(dbt.ref("int_spawners_doubts")),
        rows_of(dbt.ref("preferred_methods")),
        [row for row in years if row["series"] == settings.redd.calibrate_on]
        + rows_of(stream_years),
    )
    columns = COLUMNS | {"estimates": ESTIMATE_COLUMNS | COLUMNS["estimates"]}
    return typed_lists(session, tables, SEASON, columns)
