KEY = {"fishery": "varchar", "year": "integer"}
COLUMNS = {
    "duplicates": {"sample_id": "varchar", "duplicate_of": "varchar"},
    "confusion": {
        **dict.fromkeys(("stock", "assigned_stock"), "varchar"),
        **dict.fromkeys(("fish", "stock_fish", "dealt_fish"), "integer"),
        "mean_probability": "double",
    },
    "composition": {
        **dict.fromkeys(("method", "stock"), "varchar"),
        **dict.fromkeys(("proportion", "sd", "lower_90", "upper_90", "rhat"), "double"),
        **dict.fromkeys(("monte_carlo_error", "misclassification_factor"), "double"),
        **dict.fromkeys(("sweeps", "sample_size"), "integer"),
        **dict.fromkeys(("self_assignment_rate", "baseline_sd"), "double"),
        **dict.fromkeys(("is_converged", "is_baseline_error_large"), "boolean"),
    },
    "assignments": {
        **dict.fromkeys(("sample_id", "method", "stock", "likeliest_collection"), "varchar"),
        **dict.fromkeys(("probability", "log_likelihood", "z_score"), "double"),
    },
}


def model(dbt, session):
    from salmonrun.warehouse.models import run_jobs, seed_of, settings_of, typed_lists

    settings = settings_of(dbt.ref("build_settings"))
    samples = dbt.ref("int_mixed_stock_samples").filter("exclusion_reason is null")
    calls = dbt.ref("int_lab_calls").join(samples, "sample_id", how="semi")
    calls = calls.project("sample_id, locus, allele_1, allele_2").to_arrow_table().to_pandas()
    counts = dbt.ref("int_mixed_stock_allele_counts").df()
    if calls.empty and counts.empty:
        return typed_lists(session, dict.fromkeys(COLUMNS, ()), KEY, COLUMNS)

    from salmonrun.mixed_stock.tables import analyse_fisheries

    tables = analyse_fisheries(
        samples.to_arrow_table().to_pandas(),
        calls,
        counts,
        dbt.ref("stock_proportions").df(),
        dbt.ref("confused_stocks").df(),
        settings.mixed_stock,
        seed_of(dbt.ref("build_info")),
        run_jobs,
    )
    return typed_lists(session, tables, KEY, COLUMNS)
