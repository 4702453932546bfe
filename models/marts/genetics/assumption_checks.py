"""One row per population, year, source and check of an assumption."""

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
    from salmonrun.genetics.assumptions.rows import check_rows
    from salmonrun.warehouse.models import build_context, typed

    tables = (
        dbt.ref("gmr_counts"),
        dbt.ref("int_genetics_assumption_tallies"),
        dbt.ref("int_genetics_spawner_tallies"),
        dbt.ref("weekly_genetic_sampling"),
    )
    rows = (table.to_arrow_table().to_pylist() for table in tables)
    return typed(session, check_rows(*rows, seed=build_context().seed), COLUMNS)
