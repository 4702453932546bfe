"""One row per population, year, hatchery, brood year and tag code, and their sums."""


def model(dbt, session):
    from salmonrun.tags.contribution_tables import contribution_rows
    from salmonrun.warehouse.models import typed

    escapements = dbt.ref("estimates").filter(
        "is_preferred and quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all'"
    )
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
    rows = contribution_rows(dbt.ref("int_tags_carcass_codes").df(), escapements.df())
    return typed(session, rows, columns)
