COLUMNS = {"unmarked_hatchery_juveniles": "double", "unmarked_hatchery_variance": "double"}


def model(dbt, session):
    from salmonrun.genetics.tables import correction_rows
    from salmonrun.warehouse.models import SOURCE_SEASON, rows_of, settings_of, typed

    settings = settings_of(dbt.ref("build_settings"))
    tallies = dbt.ref("int_genetics_tallies").filter("is_used and juveniles > 0")
    seasons = rows_of(tallies.join(dbt.ref("hatchery_mark_checks"), "population, year"))
    is_on = settings.genetics.exclude_hatchery_juveniles
    return typed(session, correction_rows(seasons) if is_on else [], SOURCE_SEASON | COLUMNS)
