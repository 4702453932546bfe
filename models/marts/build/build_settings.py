def model(dbt, session):
    from salmonrun.warehouse.models import build_context, typed
    from salmonrun.warehouse.provenance import setting_rows

    columns = {"name": "varchar", "value": "varchar", "is_default": "boolean"}
    return typed(session, setting_rows(build_context().settings), columns)
