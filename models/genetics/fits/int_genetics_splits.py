def model(dbt, session):
    from salmonrun.genetics.splits.tables import split_rows
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, rows_of, typed

    counts = (
        dbt.ref("int_genetics_counts")
        .join(dbt.ref("int_genetics_hatchery_corrections"), "population, year, source", how="left")
        .join(dbt.ref("int_redd_share_above_trap"), "population, year", how="left")
    )
    rows = split_rows(
        rows_of(dbt.ref("int_genetics_spawner_tallies")),
        rows_of(dbt.ref("int_genetics_totals")),
        rows_of(counts),
    )
    return typed(session, rows, ESTIMATE_COLUMNS)
