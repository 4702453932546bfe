def model(dbt, session):
    from dataclasses import asdict

    from salmonrun.warehouse.models import FINDING_COLUMNS, typed
    from salmonrun.warehouse.record import stored_record

    rows = [asdict(finding) for finding in stored_record(session).reader_findings]
    return typed(session, rows, FINDING_COLUMNS)
