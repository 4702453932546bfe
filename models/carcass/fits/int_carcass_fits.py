TESTS = {
    "test": "varchar",
    **dict.fromkeys(("chi_square", "p_value"), "double"),
    **dict.fromkeys(("degrees_of_freedom", "sparse_cells"), "integer"),
    "is_passed": "boolean",
}
STRATA = {
    "stratum_of": "varchar",
    **dict.fromkeys(("first_week", "last_week"), "integer"),
    **dict.fromkeys(("tagged", "untagged", "recovered", "tagged_share", "carcasses"), "double"),
}
CJS = {
    **dict.fromkeys(("capture_probability", "weekly_persistence", "fit_p_value"), "double"),
    "failed_replicates": "integer",
}


def model(dbt, session):
    from salmonrun.carcass.tables import fit_seasons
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
        counts=dbt.ref("carcass_counts").df(),
        weeks=dbt.ref("carcass_weeks").df(),
        recoveries=dbt.ref("carcass_recovery_matrix").df(),
        density=dbt.ref("carcass_density").df(),
        unsurveyed=dbt.ref("unsurveyed_reaches").df(),
        settings=settings.carcass,
        seed=seed_of(dbt.ref("build_info")),
        run_jobs=run_jobs,
    )
    columns = {"totals": ESTIMATE_COLUMNS, "tests": TESTS, "strata": STRATA, "cjs": CJS}
    return typed_lists(session, tables, SEASON, columns)
