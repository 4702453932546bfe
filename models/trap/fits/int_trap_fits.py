LIMITS = {"lower_95": "double", "upper_95": "double"}
WEEKS = {
    **dict.fromkeys(("method", "origin"), "varchar"),
    **dict.fromkeys(("week_order", "efficiency_stratum"), "integer"),
    **dict.fromkeys(("estimate", "se", "filled", "efficiency"), "double"),
    **LIMITS,
}
STEPS = {
    "origin": "varchar",
    **dict.fromkeys(("step_order", "week_order", "days"), "integer"),
    "starts_on": "date",
    **dict.fromkeys(("outmigrants", "filled", "curve", "share_fished", "flow"), "double"),
    **dict.fromkeys(("efficiency", "efficiency_lower_95", "efficiency_upper_95"), "double"),
    **LIMITS,
    "is_jump": "boolean",
}
TRIALS = {
    "trial_order": "integer",
    "efficiency": "double",
    **LIMITS,
    **dict.fromkeys(("is_outlier", "is_used"), "boolean"),
}


def model(dbt, session):
    from salmonrun.trap.tables import fit_seasons
    from salmonrun.warehouse.models import (
        ESTIMATE_COLUMNS,
        SEASON,
        run_jobs,
        seed_of,
        settings_of,
        typed_lists,
    )

    settings = settings_of(dbt.ref("build_settings"))
    tables = fit_seasons(
        dbt.ref("int_trap_weeks").df(),
        dbt.ref("trap_counts").df(),
        dbt.ref("int_trap_catches").df(),
        dbt.ref("int_trap_trials").df(),
        dbt.ref("river_flows").df(),
        settings.trap,
        seed_of(dbt.ref("build_info")),
        run_jobs,
    )
    columns = {"estimates": ESTIMATE_COLUMNS, "weeks": WEEKS, "steps": STEPS, "trials": TRIALS}
    return typed_lists(session, tables, SEASON, columns)
