def model(dbt, session):
    from dataclasses import asdict

    from salmonrun.warehouse.models import build_context, typed

    columns = {"file": "varchar", "size_bytes": "bigint", "sha256": "varchar"}
    return typed(session, [asdict(file) for file in build_context().inputs], columns)
