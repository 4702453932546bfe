def model(dbt, session):
    from salmonrun.releases.tables import season_rows
    from salmonrun.warehouse.models import CAUTIONS, typed

    columns = {
        "population": "varchar",
        "year": "integer",
        "hatchery_carcasses": "double",
        "variance": "double",
        **CAUTIONS,
    }
    return typed(session, season_rows(dbt.ref("int_carcass_tag_codes").df()), columns)
