COLUMNS = {
    "population": "varchar",
    "year": "integer",
    "source": "varchar",
    "check_name": "varchar",
    "outcome": "varchar",
    "reading": "varchar",
    "test": "varchar",
    "statistic": "double",
    "degrees_of_freedom": "integer",
    "p_value": "double",
}


def model(dbt, session):
    from salmonrun.genetics.assumptions.tables import check_rows
    from salmonrun.warehouse.models import rows_of, seed_of, typed

    tables = (
        dbt.ref("int_genetics_counts"),
        dbt.ref("int_genetics_assumption_tallies"),
        dbt.ref("int_genetics_spawner_tallies"),
        dbt.ref("weekly_genetic_sampling"),
        dbt.ref("spawner_offspring"),
    )
    rows = check_rows(*map(rows_of, tables), seed=seed_of(dbt.ref("build_info")))
    return typed(session, rows, COLUMNS)
