def model(dbt, session):
    from salmonrun.warehouse.models import build_context, typed
    from salmonrun.warehouse.provenance import build_row

    context = build_context()
    columns = {
        "product": "varchar",
        "product_version": "varchar",
        "format_version": "integer",
        "built_at_utc": "timestamp",
        "seed": "bigint",
        "code_hash": "varchar",
        "build_hash": "varchar",
    }
    return typed(session, [build_row(context.inputs, context.seed)], columns)
