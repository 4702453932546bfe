COLUMNS = {
    "product": "varchar",
    "product_version": "varchar",
    "format_version": "integer",
    "built_at_utc": "timestamp",
    "seed": "bigint",
    "code_hash": "varchar",
    "build_hash": "varchar",
    "library_versions": "varchar",
}


def model(dbt, session):
    from salmonrun.warehouse.models import typed
    from salmonrun.warehouse.provenance import build_row
    from salmonrun.warehouse.record import stored_record

    return typed(session, [build_row(stored_record(session).seed)], COLUMNS)
