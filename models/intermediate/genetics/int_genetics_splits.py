"""Rows of `estimates` for the splits of each total, the estimates by sex and hatchery fractions."""


def model(dbt, session):
    from salmonrun.genetics.splits.rows import split_rows
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, typed

    tallies = dbt.ref("int_genetics_spawner_tallies")
    totals = dbt.ref("int_genetics_totals")
    shares = dbt.ref("int_redd_share_above_trap")
    counts = dbt.ref("gmr_counts").join(shares, "population, year", how="left")
    rows = split_rows(*(table.to_arrow_table().to_pylist() for table in (tallies, totals, counts)))
    return typed(session, rows, ESTIMATE_COLUMNS)
