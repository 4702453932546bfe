KEY = "population, year, source"


def model(dbt, session):
    from salmonrun.genetics.tables import total_rows
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, fit_rows, rows_of, typed

    families = dbt.ref("spawner_offspring").aggregate(
        f"{KEY}, list(offspring order by offspring) as offspring_per_mark", KEY
    )
    lists = ", ".join(
        f"list({count} order by chain, draw) as {count}_draws"
        for count in ("recaptures", "unique_parents", "unique_recaptures")
    )
    draws = fit_rows(dbt.ref("int_pedigree_fits"), "draw_counts").aggregate(
        f"population, year, 'salmonrun' as source, {lists}", "population, year"
    )
    seasons = (
        dbt.ref("int_genetics_counts")
        .join(dbt.ref("int_genetics_hatchery_corrections"), KEY, how="left")
        .join(families.set_alias("families"), KEY, how="left")
        .join(draws.set_alias("draws"), KEY, how="left")
        .join(dbt.ref("int_redd_share_above_trap"), "population, year", how="left")
    )
    rows = [row for season in rows_of(seasons) for row in total_rows(season)]
    return typed(session, rows, ESTIMATE_COLUMNS)
