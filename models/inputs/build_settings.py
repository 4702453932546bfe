def model(dbt, session):
    from salmonrun.warehouse.models import typed
    from salmonrun.warehouse.record import stored_record

    columns = {"name": "varchar", "value": "varchar", "is_default": "boolean"}
    return typed(session, stored_record(session).setting_rows(), columns)
