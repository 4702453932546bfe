def model(dbt, session):
    from salmonrun.verdicts.tables import COLUMNS, judged_tables
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, SEASON, rows_of, typed_lists

    tables = judged_tables(
        rows_of(dbt.ref("int_estimates_terminal_runs")),
        rows_of(dbt.ref("int_estimates_tag_doubts")),
        rows_of(dbt.ref("preferred_methods")),
    )
    columns = COLUMNS | {"estimates": ESTIMATE_COLUMNS | COLUMNS["estimates"]}
    return typed_lists(session, tables, SEASON, columns)
