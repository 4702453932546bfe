def model(dbt, session):
    from salmonrun.warehouse.models import typed
    from salmonrun.warehouse.record import stored_record

    columns = dict.fromkeys(("table_name", "file", "column_name", "sentence"), "varchar")
    rows = [dict(zip(columns, row, strict=True)) for row in stored_record(session).headers]
    return typed(session, rows, columns)
