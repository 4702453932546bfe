def model(dbt, session):
    from salmonrun.core.reported import reported_row
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, rows_of, typed

    return typed(
        session, map(reported_row, rows_of(dbt.ref("reported_estimates"))), ESTIMATE_COLUMNS
    )
