"""Each season's outmigrants, by season and by week, and the verdict on each trial."""


def model(dbt, session):
    from salmonrun.trap.tables import fit_seasons
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, build_context, typed_parts

    parts = fit_seasons(
        dbt.ref("int_trap_weeks").df(),
        dbt.ref("trap_counts").df(),
        dbt.ref("int_trap_catches").df(),
        dbt.ref("int_trap_trials").df(),
        build_context().settings.trap,
    )
    columns = ESTIMATE_COLUMNS | {
        "week_order": "integer",
        "filled": "double",
        "efficiency": "double",
        "efficiency_stratum": "integer",
        "trial_order": "integer",
        "is_outlier": "boolean",
        "is_used": "boolean",
    }
    return typed_parts(session, parts, columns)
