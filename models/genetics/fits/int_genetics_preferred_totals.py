def model(dbt, session):
    from salmonrun.verdicts.tables import preferred_sources
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, rows_of, typed

    totals = dbt.ref("int_genetics_totals").filter("quantity = 'spawners'")
    rows = preferred_sources(rows_of(totals), rows_of(dbt.ref("preferred_methods")))
    return typed(session, rows, ESTIMATE_COLUMNS)
