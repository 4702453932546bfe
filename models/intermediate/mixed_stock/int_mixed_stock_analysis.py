"""Duplicates, the baseline's confusion matrix, and each mixture's stocks and fish, by `part`."""

COLUMNS = {
    "fishery": "varchar",
    "year": "integer",
    "method": "varchar",
    "stock": "varchar",
    "sample_id": "varchar",
    "duplicate_of": "varchar",
    "assigned_stock": "varchar",
    "fish": "integer",
    "mean_probability": "double",
    "stock_fish": "integer",
    "dealt_fish": "integer",
    "proportion": "double",
    "sd": "double",
    "lower_90": "double",
    "upper_90": "double",
    "rhat": "double",
    "monte_carlo_error": "double",
    "sweeps": "integer",
    "is_converged": "boolean",
    "sample_size": "integer",
    "misclassification_factor": "double",
    "self_assignment_rate": "double",
    "probability": "double",
    "likeliest_collection": "varchar",
    "log_likelihood": "double",
    "z_score": "double",
}


def model(dbt, session):
    from salmonrun.warehouse.models import build_context, typed_parts

    samples = dbt.ref("int_mixed_stock_samples").filter("exclusion_reason is null")
    calls = samples.join(dbt.ref("stg_genotypes"), "sample_id")
    calls = calls.project("sample_id, collection, stock, fishery, year, locus, allele_1, allele_2")
    calls, counts = calls.df(), dbt.ref("int_mixed_stock_allele_counts").df()
    if calls.empty and counts.empty:
        return typed_parts(session, {}, COLUMNS)

    from salmonrun.mixed_stock.analysis import analyse_fisheries

    context = build_context()
    parts = analyse_fisheries(
        calls,
        counts,
        dbt.ref("stock_proportions").df(),
        dbt.ref("confused_stocks").df(),
        context.settings.mixed_stock,
        context.seed,
        context.run_jobs,
    )
    return typed_parts(session, parts, COLUMNS)
