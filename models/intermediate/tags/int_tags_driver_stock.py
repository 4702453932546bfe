"""Terminal runs, age distributions, diagnostics and age comparisons, told apart by `part`."""


def model(dbt, session):
    from salmonrun.tags.driver_stock_tables import driver_stock_tables
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, build_context, typed_parts

    context = build_context()
    tables = {
        "fisheries": dbt.ref("driver_stock_fisheries"),
        "tags": dbt.ref("tag_ratios"),
        "areas": dbt.ref("indicator_tags").filter("se_from_escapement > 0"),
        "aged": dbt.ref("int_mixed_stock_age_tallies"),
        "reported_ages": dbt.ref("reported_age_distributions"),
        "stream_ages": dbt.ref("terminal_age_samples"),
    }
    frames = {name: t.df().rename(columns={"stock": "population"}) for name, t in tables.items()}
    columns = ESTIMATE_COLUMNS | {
        "distribution": "varchar",
        "basis": "varchar",
        "younger_age": "integer",
        "older_age": "integer",
        "projected_fraction": "double",
        "observed_fraction": "double",
        "difference": "double",
        "difference_se": "double",
        "p_value": "double",
        "field_estimate": "double",
        "field_se": "double",
    }
    parts = driver_stock_tables(frames, context.settings.tags, context.seed)
    return typed_parts(session, parts, columns)
