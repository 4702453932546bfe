FITS = {
    "method": "varchar",
    **dict.fromkeys(("juveniles", "unique_parents"), "bigint"),
    **dict.fromkeys(("initial_slope", "mean_aicc"), "double"),
}
POINTS = {
    "juveniles": "bigint",
    **dict.fromkeys(("mean_parents", "resampling_lower_95", "resampling_upper_95"), "double"),
    **dict.fromkeys(("beverton_holt_parents", "hockey_stick_parents"), "double"),
}
SUCCESS = {"origin": "varchar", "sex": "varchar", "marks": "bigint", "offspring": "bigint"}
EFFECTS = {
    **dict.fromkeys(("term", "unit", "caution"), "varchar"),
    **dict.fromkeys(("coefficient", "se", "z", "p_value", "rate_ratio"), "double"),
    **dict.fromkeys(("lower_95", "upper_95", "theta"), "double"),
    "marks": "bigint",
}


def model(dbt, session):
    import pandas as pd

    from salmonrun.genetics.breeders.tables import (
        breeder_tables,
        success_rows,
        with_season_cautions,
    )
    from salmonrun.warehouse.models import (
        ESTIMATE,
        SOURCE_SEASON,
        rows_of,
        run_jobs,
        seed_of,
        settings_of,
        typed_lists,
    )

    settings = settings_of(dbt.ref("build_settings"))
    tables = breeder_tables(
        dbt.ref("pedigree").filter("is_counted").df(),
        dbt.ref("spawner_offspring").df(),
        settings.breeders.resamples,
        seed_of(dbt.ref("build_info")),
        run_jobs,
    )
    tallies = rows_of(dbt.ref("int_genetics_spawner_tallies"))
    tables["success"] = pd.DataFrame(success_rows(tallies), dtype=object)
    counts = dbt.ref("int_genetics_counts").join(
        dbt.ref("int_genetics_hatchery_corrections"), "population, year, source", how="left"
    )
    columns = {
        "fits": FITS | ESTIMATE,
        "points": POINTS,
        "success": SUCCESS | ESTIMATE,
        "effects": EFFECTS,
    }
    tables = with_season_cautions(tables, rows_of(counts))
    return typed_lists(session, tables, SOURCE_SEASON, columns)
