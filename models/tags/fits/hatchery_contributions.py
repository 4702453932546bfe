def model(dbt, session):
    from salmonrun.releases.tables import contribution_rows
    from salmonrun.warehouse.models import typed

    escapements = dbt.ref("int_chosen_spawners")
    columns = {
        "population": "varchar",
        "year": "integer",
        "hatchery": "varchar",
        "brood_year": "varchar",
        "tag_code": "varchar",
        "tags_read": "integer",
        "carcasses": "double",
        "fraction": "double",
        "fraction_se": "double",
        "spawners": "double",
        "se": "double",
        "lower_95": "double",
        "upper_95": "double",
        "interval_method": "varchar",
        "escapement_method": "varchar",
        "caution": "varchar",
    }
    rows = contribution_rows(dbt.ref("int_carcass_tag_codes").df(), escapements.df())
    return typed(session, rows, columns)
