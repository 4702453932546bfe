BOTH = {"basis": "varchar", "redds": "double", "fish_passed": "bigint", "spawners": "double"}
REACHES = BOTH | {
    "reach": "varchar",
    "is_above_trap": "boolean",
    "ground_surveys": "integer",
    "ground_redds": "bigint",
    "flights": "integer",
    "aerial_redds": "double",
}
SUMMARY = BOTH | {"spawners_per_redd": "double", "spawners_above_trap": "double"}


def model(dbt, session):
    from salmonrun.redd.tables import fit_seasons
    from salmonrun.warehouse.models import (
        CAUTIONS,
        ESTIMATE_COLUMNS,
        SEASON,
        settings_of,
        typed_lists,
    )

    settings = settings_of(dbt.ref("build_settings"))
    tables = fit_seasons(
        dbt.ref("int_redd_tallies").df(),
        dbt.ref("aerial_redd_counts").df(),
        dbt.ref("redd_seasons").df(),
        settings.redd,
    )
    columns = {"estimates": ESTIMATE_COLUMNS, "reaches": REACHES | CAUTIONS, "summary": SUMMARY}
    return typed_lists(session, tables, SEASON, columns)
