SHARES = {"origin": "varchar", "age": "varchar", "estimate": "double", "se": "double"}
DISTRIBUTIONS = SHARES | {"distribution": "varchar", "basis": "varchar"}
AGE_COMPARISONS = SHARES | {"field_estimate": "double", "field_se": "double"}
DIAGNOSTICS = {
    **dict.fromkeys(("origin", "basis", "caution"), "varchar"),
    **dict.fromkeys(("younger_age", "older_age"), "integer"),
    **dict.fromkeys(("projected_fraction", "observed_fraction", "difference"), "double"),
    **dict.fromkeys(("difference_se", "lower_95", "upper_95", "p_value"), "double"),
}


def model(dbt, session):
    from salmonrun.tags.tables import driver_stock_tables
    from salmonrun.warehouse.models import (
        ESTIMATE_COLUMNS,
        SEASON,
        seed_of,
        settings_of,
        typed_lists,
    )

    settings = settings_of(dbt.ref("build_settings"))
    cautions = dbt.ref("int_mixed_stock_proportion_tallies").project(
        "stock as population, year, fishery, cautions"
    )
    fisheries = dbt.ref("driver_stock_fisheries")
    tables = {
        "fisheries": fisheries.join(cautions, "population, year, fishery", how="left"),
        "tags": dbt.ref("tag_ratios"),
        "areas": dbt.ref("indicator_tags").filter("se_from_escapement > 0"),
        "aged": dbt.ref("int_mixed_stock_age_tallies"),
        "reported_ages": dbt.ref("reported_age_distributions"),
        "stream_ages": dbt.ref("terminal_age_samples"),
    }
    frames = {name: t.df().rename(columns={"stock": "population"}) for name, t in tables.items()}
    results = driver_stock_tables(frames, settings.tags, seed_of(dbt.ref("build_info")))
    columns = {
        "estimates": ESTIMATE_COLUMNS,
        "distributions": DISTRIBUTIONS,
        "diagnostics": DIAGNOSTICS,
        "age_comparisons": AGE_COMPARISONS,
    }
    return typed_lists(session, results, SEASON, columns)
