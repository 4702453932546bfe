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


def fit(session, seed, **tables):
    from salmonrun.genetics.assumptions.tables import check_rows
    from salmonrun.warehouse.models import rows_of, typed

    rows = {name: rows_of(table) for name, table in tables.items()}
    return typed(session, check_rows(**rows, seed=seed), COLUMNS)


def model(dbt, session):
    from salmonrun.warehouse.carrying import fit_changed
    from salmonrun.warehouse.models import seed_of

    tables = {
        "seasons": dbt.ref("int_genetics_counts"),
        "tallies": dbt.ref("int_genetics_assumption_tallies"),
        "spawners": dbt.ref("int_genetics_spawner_tallies"),
        "weeks": dbt.ref("weekly_genetic_sampling"),
        "marks": dbt.ref("spawner_offspring"),
    }
    return fit_changed(dbt, session, fit, tables, {"seed": seed_of(dbt.ref("build_info"))})
