"""One row per season and source whose juveniles are corrected for unmarked hatchery fish."""

COLUMNS = {
    "population": "varchar",
    "year": "integer",
    "source": "varchar",
    "juveniles": "double",
    "variance": "double",
}


def model(dbt, session):
    from salmonrun.genetics.hatchery_correction import correction_rows
    from salmonrun.warehouse.models import build_context, typed

    tallies = dbt.ref("int_genetics_tallies").filter("is_used and juveniles > 0")
    seasons = tallies.join(dbt.ref("hatchery_mark_checks"), "population, year").df()
    is_on = build_context().settings.genetics.exclude_hatchery_juveniles
    return typed(session, correction_rows(seasons) if is_on else [], COLUMNS)
