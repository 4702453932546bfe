"""Redds and spawners for each reach and season, and the redd_count estimates."""


def model(dbt, session):
    from salmonrun.redd.season import fit_seasons
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, build_context, typed_parts

    parts = fit_seasons(
        dbt.ref("int_redd_tallies").df(),
        dbt.ref("aerial_redd_counts").df(),
        dbt.ref("redd_seasons").df(),
        build_context().settings.redd,
    )
    columns = ESTIMATE_COLUMNS | {
        "reach": "varchar",
        "is_above_trap": "boolean",
        "basis": "varchar",
        "ground_surveys": "integer",
        "ground_redds": "bigint",
        "flights": "integer",
        "aerial_redds": "double",
        "redds": "double",
        "fish_passed": "bigint",
        "spawners_per_redd": "double",
        "spawners": "double",
        "spawners_above_trap": "double",
    }
    return typed_parts(session, parts, columns)
