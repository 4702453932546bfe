"""One row per problem that the reader found in the folder's files."""


def model(dbt, session):
    from dataclasses import asdict

    from salmonrun.warehouse.models import FINDING_COLUMNS, build_context, typed

    rows = [asdict(finding) for finding in build_context().reader_findings]
    return typed(session, rows, FINDING_COLUMNS)
