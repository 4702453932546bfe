"""One row per population and year with tags read from carcasses."""


def model(dbt, session):
    from salmonrun.tags.contribution_tables import season_rows
    from salmonrun.warehouse.models import typed

    columns = {
        "population": "varchar",
        "year": "integer",
        "hatchery_carcasses": "double",
        "variance": "double",
        "caution": "varchar",
    }
    return typed(session, season_rows(dbt.ref("int_tags_carcass_codes").df()), columns)
