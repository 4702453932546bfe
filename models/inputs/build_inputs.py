def model(dbt, session):
    from dataclasses import asdict

    from salmonrun.warehouse.models import typed
    from salmonrun.warehouse.record import stored_record

    columns = {"file": "varchar", "size_bytes": "bigint", "sha256": "varchar"}
    return typed(session, [asdict(file) for file in stored_record(session).inputs], columns)
